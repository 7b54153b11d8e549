// SPDX-License-Identifier: MIT
#include "daemon/daemon.h"

#include <signal.h>
#include <sys/prctl.h>
#include <unistd.h>

#include "daemon/control.h"
#include "daemon/inheritance.h"
#include "init/client.h"
#include "init/protocol.h"
#include "util/privilege.h"

/* How many waiting messages go before a timer that has expired. */
#define MAX_BACKLOG 256

static void require(int result, const char *action)
{
	if (result < 0)
		log_fatal("cannot %s: %s", action, tessera_strerror(result));
}

static void meet_init(struct daemon *daemon)
{
	struct tessera_describe_args init;
	struct init_welcome welcome;

	require(init_connect(daemon->conn, &daemon->init), "find init");
	require(init_hello(daemon->conn, daemon->init, &welcome), "greet init");
	daemon->table = welcome.table;
	daemon->n_restarts = welcome.n_restarts;
	daemon->clock = welcome.manual_clock ? TIMERS_MANUAL : TIMERS_REAL;

	/* Each predecessor got its own handles to init, the registry and the table. */
	require(tessera_describe(daemon->conn, daemon->init, &init), "describe init");
	inheritance_release_from(daemon->inheritance, init.owner);
}

void daemon_start(struct daemon *daemon, enum daemon_id id, const struct daemon_ops *ops,
		  void *context)
{
	*daemon = (struct daemon){ .id = id, .ops = ops, .context = context };
	program_invocation_short_name = (char *)daemon_name(id);
	prctl(PR_SET_NAME, daemon_name(id));
	signal(SIGPIPE, SIG_IGN);
	if (tessera_adopt(DAEMON_PEER_FD, &daemon->conn))
		log_fatal("this program is started by init; type: tessera up");
	if (privilege_keep(PRIVILEGE(CAP_NET_ADMIN)))
		log_fatal("cannot give up capabilities: %m");

	daemon->inheritance = inheritance_list(daemon->conn);
	meet_init(daemon);
	daemon->store = store_open(DAEMON_STORE_FD);
	daemon->timers = timers_new(daemon->store, daemon->clock);
	requests_recover(daemon->store);
}

void daemon_sweep(struct daemon *daemon,
		  bool (*in_use)(void *context, const struct tessera_describe_args *handle))
{
	inheritance_sweep(daemon->inheritance, in_use, daemon->context);
}

void daemon_commit(struct daemon *daemon)
{
	if (daemon->ops->before_commit)
		daemon->ops->before_commit(daemon->context);
	store_commit(daemon->store);
	if (daemon->ops->after_commit) {
		daemon->ops->after_commit(daemon->context);
		store_commit(daemon->store);
	}
	daemon->committed = true;
}

static void commit_before_reply(void *daemon)
{
	daemon_commit(daemon);
}

uint64_t daemon_publish(struct daemon *daemon, const char *name,
			const struct tessera_service *service, void *context)
{
	struct tessera_token_spec spec = { .name = name, .cookie = INHERITANCE_PUBLISHED };
	struct tessera_ref token = { inheritance_find_published(daemon->inheritance, name) };

	if (!token.handle)
		require(tessera_token_create(daemon->conn, &spec, &token), "make a token");
	require(tessera_token_bind(daemon->conn, token.handle, service, context), "serve a token");
	require(tessera_publish(daemon->conn, name, token.handle), "publish a name");
	return token.handle;
}

static void end_turn(struct daemon *daemon)
{
	if (!daemon->committed)
		daemon_commit(daemon);
	daemon->committed = false;
}

/*
 * An answer that came in time must win against its timeout, also when the daemon was down or short
 * of CPU meanwhile. So what is queued goes first.
 */
static void run_expired_timers(struct daemon *daemon)
{
	uint64_t now = timers_now(daemon->timers);

	for (int i = 0; i < MAX_BACKLOG && tessera_dispatch(daemon->conn, 1) > 0; i++)
		end_turn(daemon);
	while (timers_next(daemon->timers) <= now && control_run_timer(daemon))
		daemon_commit(daemon);
	daemon->committed = false;
}

void daemon_run(struct daemon *daemon)
{
	uint64_t control = daemon_publish(daemon, control_name(daemon->id), &control_service,
					  daemon);

	daemon->inheritance = inheritance_free(daemon->inheritance);
	daemon->committed = false;
	end_turn(daemon);
	tessera_before_reply(daemon->conn, commit_before_reply, daemon);
	require(init_ready(daemon->conn, daemon->init, control), "report to init");

	for (;;) {
		uint64_t expiry = daemon->clock == TIMERS_REAL ? timers_next(daemon->timers) :
								 TIMERS_NEVER;
		int result;

		if (expiry != TIMERS_NEVER && expiry <= timers_now(daemon->timers)) {
			run_expired_timers(daemon);
			continue;
		}
		result = tessera_serve_one(daemon->conn,
					   expiry == TIMERS_NEVER ? TESSERA_FOREVER : expiry);
		if (result == -ETIMEDOUT || result == -EINTR)
			continue;
		require(result, "receive");
		end_turn(daemon);
	}
}
