// SPDX-License-Identifier: MIT
/*
 * Feeds init's handlers from all kinds of sender, between deaths of its children. The functions of
 * launch.h only keep count here, so no process is made or signalled.
 *
 * A step is a byte for the sender, one for the method, one for a size, and that many bytes. They
 * are the parcel itself, or the stuff from which a well-formed one is made.
 */
#include <assert.h>
#include <signal.h>
#include <string.h>
#include <unistd.h>

#include "init/launch.h"
#include "init/protocol.h"
#include "init/service.h"

#define FIRST_APP   100
#define APP_UID	    61001
#define WELL_FORMED 0x80
#define ONE_WAY	    0x40

enum sender {
	SENDER_WMS = DAEMON_WMS,
	SENDER_AMS = DAEMON_AMS,
	SENDER_ROOT,
	SENDER_APP,
};

static enum sender sender;
static pid_t next_pid;

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size);

pid_t launch_daemon(const char *program, int peer_fd, int store_fd)
{
	return -ENOSYS;
}

pid_t launch_app(const struct init_process *process, const char *program, int output_fd)
{
	assert(sender == SENDER_AMS && *program == '/');
	assert(process->uid != (uid_t)-1);
	return next_pid++;
}

void launch_kill(pid_t pid)
{
	assert(pid > 0 && pid < next_pid && sender != SENDER_APP);
}

static void write_request(struct tessera_parcel *parcel, uint32_t method, const uint8_t *stuff,
			  size_t size)
{
	char text[UINT8_MAX + 1] = {};
	struct init_process process = { .id = size % 8, .package = "p" };

	memcpy(text, stuff, size);
	if (method == INIT_START_PROCESS) {
		process.uid = size % 5 ? APP_UID : (uid_t)(signed char)*text;
		memcpy(process.name, text, sizeof(text));
		init_write_process(parcel, &process);
	}
	if (method == INIT_START_PROCESS || method == INIT_KILL_PACKAGE)
		tessera_write_string(parcel, text);
	else if (method == INIT_KILL_PROCESS || method == INIT_GET_PROCESS)
		tessera_write_u64(parcel, size % 8);
	else if (method == INIT_KILL_DAEMON)
		tessera_write_u32(parcel, (uint32_t)size);
	else if (method == INIT_READY)
		tessera_give_token(parcel, 0, 0);
}

static void feed(struct init *init, const uint8_t step[3], size_t size)
{
	AUTO_PARCEL struct tessera_parcel *request = tessera_parcel_new(NULL, NULL);
	struct tessera_header header = {
		.kind = step[0] & ONE_WAY ? TESSERA_MSG_POST : TESSERA_MSG_CALL,
		.code = step[1] % 16,
		.pid = 1 + sender,
		.uid = sender == SENDER_APP ? APP_UID : 0,
	};
	const void *data = step + 3;
	int result;

	if (step[0] & WELL_FORMED) {
		write_request(request, header.code, step + 3, size);
		data = tessera_parcel_data(request, &size);
	}
	header.data_size = (uint32_t)size;
	result = tessera_feed(NULL, &init_service, init, &header, data, NULL, NULL);
	if (sender == SENDER_APP && header.code != INIT_STATUS &&
	    header.code != INIT_LIST_PROCESSES)
		assert(result < 0 && result != -EINPROGRESS);
}

static void check_counts(const struct apps *apps)
{
	uint32_t n_living = 0, n_killed = 0;
	const struct app *app;

	TAILQ_FOREACH(app, &apps->living, link) {
		n_living++;
		n_killed += app->killed;
	}
	assert(n_living == apps->n_living && n_killed == apps->n_killed);
	assert(apps->index.n_used == 2 * (size_t)n_living);
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
	struct init init = { .ams_control = 1 };

	next_pid = FIRST_APP;
	apps_init(&init.apps);
	for (enum daemon_id id = 0; id < N_DAEMONS; id++)
		init.daemons[id] = (struct supervisor){ .id = id, .status.pid = 1 + (pid_t)id };

	while (size >= 3) {
		size_t length = data[2] < size - 3 ? data[2] : size - 3;

		sender = data[0] % 4;
		if (data[1] >= 0xf0)
			apps_reaped(&init.apps, FIRST_APP + data[1] % 16, 0);
		else
			feed(&init, data, length);
		init_report_exits(&init);
		init_answer_waiters(&init);
		check_counts(&init.apps);
		data += 3 + length;
		size -= 3 + length;
	}

	sender = SENDER_ROOT;
	init.stopping = true;
	apps_deinit(&init.apps);
	init_answer_waiters(&init);
	assert(!init.waiters);
	return 0;
}
