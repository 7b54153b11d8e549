/* SPDX-License-Identifier: GPL-2.0-only */
/* A fresh system of probes for each test, and the means to command them. */
#ifndef SELFTESTS_INIT_FIXTURE_H
#define SELFTESTS_INIT_FIXTURE_H

#include <fcntl.h>
#include <signal.h>

#include "init/client.h"
#include "init/harness.h"
#include "init/probe.h"
#include "init/protocol.h"
#include "init/system.h"
#include "util/serial.h"

static struct system *sys;
static struct tessera_conn *conn;
static uint64_t probes[N_DAEMONS];
static int log_fd;

static inline void bring_up(bool manual_clock)
{
	struct system_config config = { .new_domain = true, .manual_clock = manual_clock };

	claim_failures();
	log_fd = memfd_create("log", MFD_CLOEXEC);
	must_equal(0, fcntl(log_fd, F_SETFL, O_APPEND));
	config.log_fd = log_fd;
	must_equal(0, system_up(&config, &sys));
	conn = system_conn(sys);
	for (enum daemon_id id = 0; id < N_DAEMONS; id++)
		must_equal(0, tessera_lookup(conn, daemon_name(id), &probes[id]));
}

static inline int64_t tell_with(enum daemon_id id, enum probe_method method, uint64_t a, uint64_t b,
				const char *text)
{
	AUTO_PARCEL struct tessera_parcel *request = tessera_parcel_new(conn, &probe_interface);
	AUTO_PARCEL struct tessera_parcel *reply = tessera_parcel_new(conn, NULL);

	tessera_write_u64(request, a);
	tessera_write_u64(request, b);
	tessera_write_string(request, text);
	return tessera_call(conn, probes[id], method, request, reply, TESSERA_FOREVER) ?:
		       tessera_read_i64(reply);
}

static inline int64_t tell(enum daemon_id id, enum probe_method method, uint64_t a, uint64_t b)
{
	return tell_with(id, method, a, b, "");
}

/* Returns the pid of the process that says that the app runs. */
static inline pid_t run_app(uint64_t id, uid_t uid, const char *name)
{
	struct tessera_name entry;
	char published[32];
	uint64_t handle;

	must(tell_with(DAEMON_AMS, PROBE_START, id, uid, name) > 0);
	snprintf(published, sizeof(published), "app.%d", (int)id);
	must_equal(0, tessera_lookup_wait(conn, published, TESSERA_FOREVER, &handle));
	must_equal(0, tessera_name_get(conn, published, &entry));
	return entry.pid;
}

static inline struct system_status status_now(void)
{
	struct system_status status;

	must_equal(0, system_status(sys, &status));
	return status;
}

static inline const char *log_text(void)
{
	static char text[1 << 17];
	ssize_t size = pread(log_fd, text, sizeof(text) - 1, 0);

	must(size >= 0);
	text[size] = '\0';
	return text;
}

static inline bool is_gone(pid_t pid)
{
	return kill(pid, 0) && errno == ESRCH;
}

FIXTURE(up){};

FIXTURE_SETUP(up)
{
	if (!system_may_start())
		SKIP(return, "needs root");
}

FIXTURE_TEARDOWN(up)
{
	if (sys)
		EXPECT_EQ(0, system_down(sys));
}

#endif
