// SPDX-License-Identifier: MIT
#include "init/probe.h"

#include <signal.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#include "daemon/daemon.h"
#include "init/client.h"

enum kind {
	KIND_COUNTER,
	KIND_EXPIRED,
	KIND_EXIT,
	KIND_RECORD,
};

static struct daemon probe;

static int64_t load(enum kind kind, uint64_t id, int64_t absent)
{
	const int64_t *number = store_get(probe.store, kind, id, NULL);

	return number ? *number : absent;
}

static int64_t save(enum kind kind, uint64_t id, int64_t number)
{
	store_put(probe.store, kind, id, &number, sizeof(number));
	return number;
}

static int64_t start(uint64_t id, uid_t uid, const char *name)
{
	struct init_process process = { .id = id, .uid = uid };
	char program[4096] = "/nonexistent";

	snprintf(process.package, sizeof(process.package), "test.uid%u", uid);
	snprintf(process.name, sizeof(process.name), "%s", name);
	if (strcmp(name, "missing") != 0 && !realpath("/proc/self/exe", program))
		return -errno;
	return init_start_process(probe.conn, probe.init, &process, program);
}

static int64_t count(struct request_id request, enum probe_crash crash)
{
	const int64_t *earlier = request_recall(probe.store, request, NULL);
	int64_t value;

	if (earlier)
		return *earlier;
	value = save(KIND_COUNTER, 0, load(KIND_COUNTER, 0, 0) + 1);
	request_remember(probe.store, request, &value, sizeof(value));
	if (crash == PROBE_DIE_AFTER_COMMIT)
		daemon_commit(&probe);
	if (crash != PROBE_LIVE)
		raise(SIGKILL);
	return value;
}

static int64_t make_record(bool noted)
{
	struct tessera_token_spec spec = { .name = "record" };
	struct tessera_ref token;
	int error = tessera_token_create(probe.conn, &spec, &token);

	return error || !noted ? error : save(KIND_RECORD, token.handle, 1);
}

static int64_t obey(const struct tessera_message *message, uint64_t a, uint64_t b, const char *text)
{
	switch (message->method) {
	case PROBE_START:
		return start(a, (uid_t)b, text);
	case PROBE_KILL:
		return init_kill_process(probe.conn, probe.init, a);
	case PROBE_EXIT_OF:
		return load(KIND_EXIT, a, -ESRCH);
	case PROBE_COUNT:
		return count((struct request_id){ message->uid, a }, b);
	case PROBE_START_TIMER:
		timers_start(probe.timers, 0, a, b);
		return 0;
	case PROBE_EXPIRED:
		return load(KIND_EXPIRED, 0, 0);
	case PROBE_MAKE_RECORD:
		return make_record(a);
	case PROBE_ADD_DISPLAY:
		return tessera_display_add(probe.conn, probe.table, (uint32_t)a, NULL, 0);
	default:
		return -ENOSYS;
	}
}

static int handle(struct tessera_message *message)
{
	uint64_t a = tessera_read_u64(message->request), b = tessera_read_u64(message->request);

	tessera_write_i64(message->reply,
			  obey(message, a, b, tessera_read_string(message->request)));
	return 0;
}

static void timer_expired(void *context, uint16_t kind, uint64_t id)
{
	save(KIND_EXPIRED, 0, load(KIND_EXPIRED, 0, 0) * 10 + (int64_t)id);
}

static void process_exited(void *context, uint64_t id, int wait_status)
{
	save(KIND_EXIT, id, wait_status);
}

static bool in_use(void *context, const struct tessera_describe_args *info)
{
	return load(KIND_RECORD, info->handle, 0);
}

/* Publishes "app.ID" once it has done its deed, and stays. */
static int play_app(const char *name)
{
	struct tessera_token_spec spec = { .name = name };
	struct tessera_conn *conn;
	struct tessera_ref token;
	char published[64];

	if (!strcmp(name, "quitter")) {
		printf("\033[2Jwiped\nlast words");
		return 3;
	}
	for (int i = 0; !strcmp(name, "chatterer") && i < 3000; i++)
		printf("line %d\n", i);
	fflush(stdout);
	/* Its child leaves the process group, and publishes in its place. */
	if (!strcmp(name, "forker") && (fork() || setsid() < 0))
		return pause();

	snprintf(published, sizeof(published), "app.%s", getenv(INIT_ENV_START_ID));
	if (tessera_open(&conn) || tessera_token_create(conn, &spec, &token) ||
	    tessera_publish(conn, published, token.handle))
		return EXIT_FAILURE;
	return pause();
}

int main(int argc, char **argv)
{
	static const struct daemon_ops ops = { timer_expired, process_exited };
	static const struct tessera_service service = { &probe_interface, handle };
	const char *app = getenv(INIT_ENV_PROCESS), *poison = getenv(PROBE_ENV_POISON);
	enum daemon_id id = strstr(argv[0], "tessera-ams") ? DAEMON_AMS : DAEMON_WMS;

	if (app)
		return play_app(app);
	if (poison && !access(poison, F_OK))
		return 7;
	daemon_start(&probe, id, &ops, NULL);
	daemon_sweep(&probe, in_use);
	daemon_publish(&probe, daemon_name(id), &service, NULL);
	daemon_run(&probe);
}
