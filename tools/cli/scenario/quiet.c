// SPDX-License-Identifier: MIT
#include "cli/scenario/quiet.h"

#include <poll.h>

/* An app with a program of its own reports nothing, so it is watched, and only for so long. */
#define STRANGER_PATIENCE_MS 3000
#define STRANGER_GLANCE_MS   10

#define NO_MARK	   0
#define INIT_CALLS 2 /* that a sync makes on init, if it finds no new process */

enum pass {
	PASS_QUIET,
	PASS_MOVED,
	PASS_FAILED,
};

static enum pass moved(bool succeeded)
{
	return succeeded ? PASS_MOVED : PASS_FAILED;
}

static bool is_at_mark(const struct tessera_peer_args *peer, uint64_t mark)
{
	return !peer->n_queued && peer->n_received == mark;
}

static uint64_t mark_after(const struct tessera_peer_args *peer, unsigned int n_calls)
{
	return peer->n_queued ? NO_MARK : peer->n_received + n_calls;
}

static enum pass look_at_actors(struct cast *cast)
{
	struct actor *actor;

	LIST_FOREACH(actor, &cast->awake, in_awake) {
		if (actor->scripted && !actor->call)
			break;
	}
	actor = actor ?: cast_find_waking(cast);
	return actor ? moved(cast_await(cast, actor)) : PASS_QUIET;
}

static enum pass look_at_stranger(struct cast *cast, const struct actor *actor)
{
	struct pollfd messages = { .fd = tessera_fd(cast->stage->conn), .events = POLLIN };
	struct tessera_peer_args peer = {};

	while (tessera_peer_next(cast->stage->conn, &peer) > 0) {
		if (peer.pid == actor->process.pid && peer.n_records && !peer.n_queued &&
		    !peer.n_open && !peer.n_calls)
			return PASS_QUIET;
	}
	poll(&messages, 1, STRANGER_GLANCE_MS);
	return PASS_MOVED;
}

static bool synced(struct stage *stage, int error, const char *who)
{
	if (error == -ETIMEDOUT)
		return stage_fail(stage, "stuck: %s has not answered for %u s", who,
				  stage->patience);
	return error >= 0 || stage_fail(stage, "lost %s: %s", who, tessera_strerror(error));
}

static enum pass look_at_daemon(struct stage *stage, enum daemon_id daemon, uint64_t *mark)
{
	struct tessera_peer_args peer;
	int error = tessera_peer_get(stage->conn, stage->status.daemons[daemon].peer, &peer);

	if (!error && *mark != NO_MARK && is_at_mark(&peer, *mark))
		return PASS_QUIET;
	if (!error) {
		*mark = mark_after(&peer, 1);
		error = system_sync_daemon(stage->system, daemon, stage->deadline);
	}
	return moved(synced(stage, error, daemon_name(daemon)));
}

/* Its sync also waits for a daemon that is restarting, and for a process that is being killed. */
static enum pass look_at_init(struct cast *cast, uint64_t *mark)
{
	struct stage *stage = cast->stage;
	struct tessera_peer_args peer;
	int error = tessera_peer_get(stage->conn, stage->status.peer, &peer);

	if (!error && *mark != NO_MARK && !cast->stale && is_at_mark(&peer, *mark))
		return PASS_QUIET;
	if (!error) {
		*mark = mark_after(&peer, INIT_CALLS);
		error = system_await_quiet(stage->system, stage->deadline);
	}
	if (error == -ETIMEDOUT)
		return moved(stage_fail(
			stage,
			"stuck: after %u s a daemon is still down, or a killed app still there",
			stage->patience));
	return moved(synced(stage, error, "init") && cast_refresh(cast));
}

static enum pass look_at_runner(struct cast *cast)
{
	int n = cast_listen(cast);

	return n ? moved(n > 0) : PASS_QUIET;
}

static enum pass look_at_all(struct cast *cast, struct quiet_marks *marks, bool strangers)
{
	enum pass pass = look_at_runner(cast) ?: look_at_actors(cast);
	const struct actor *actor;

	pass = pass ?: look_at_daemon(cast->stage, DAEMON_AMS, &marks->daemons[DAEMON_AMS]);
	pass = pass ?: look_at_daemon(cast->stage, DAEMON_WMS, &marks->daemons[DAEMON_WMS]);
	pass = pass ?: look_at_init(cast, &marks->init);
	LIST_FOREACH(actor, &cast->awake, in_awake) {
		if (strangers && !pass && !actor->scripted)
			pass = look_at_stranger(cast, actor);
	}
	return pass ?: look_at_runner(cast);
}

bool quiet_await(struct cast *cast, struct quiet_marks *marks)
{
	uint64_t strangers_until = tessera_deadline_in(STRANGER_PATIENCE_MS);
	struct stage *stage = cast->stage;

	for (;;) {
		uint64_t now = tessera_now();
		enum pass pass;

		if (now > stage->deadline)
			return stage_fail(stage, "stuck: the system has not settled after %u s",
					  stage->patience);
		pass = look_at_all(cast, marks, now < strangers_until);
		if (pass != PASS_MOVED)
			return pass == PASS_QUIET;
	}
}
