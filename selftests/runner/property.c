// SPDX-License-Identifier: MIT
/*
 * Plays random steps. After each, AMS, WMS and the driver's table must agree, and each activity's
 * callbacks must have followed a legal order. At the end nothing may be left.
 *
 * SEED is the first walk's seed, WALKS their number and STEPS their length; STORY=1 tells them.
 */
#include <inttypes.h>
#include <sys/wait.h>

#include "driver/support/process.h"
#include "runner/agreement.h"
#include "runner/walk.h"

#define KIND(name) (1U << CALLBACK_##name)
#define DELIVERY   (KIND(NEW_INTENT) | KIND(ACTIVITY_RESULT))
#define KSFT_SKIP  4

/*
 * What may follow each callback of the lifecycle. A delivery does not move the lifecycle on. An
 * activity that finishes in onCreate or onRestart misses its onStart.
 */
static const unsigned int successors[] = {
	[CALLBACK_CREATE] = KIND(START) | KIND(DESTROY),
	[CALLBACK_RESTART] = KIND(START) | KIND(DESTROY) | DELIVERY,
	[CALLBACK_START] = KIND(RESUME) | KIND(STOP) | DELIVERY,
	[CALLBACK_RESUME] = KIND(PAUSE),
	[CALLBACK_PAUSE] = KIND(RESUME) | KIND(STOP) | DELIVERY,
	[CALLBACK_STOP] = KIND(RESTART) | KIND(DESTROY) | KIND(ACTIVITY_RESULT),
	[CALLBACK_DESTROY] = KIND(CREATE),
};

struct holdings {
	uint64_t n_records;
	uint64_t n_handles;
};

struct checker {
	struct session session;
	struct map latest; /* each activity's latest call_record of the lifecycle, by its token */
	size_t n_calls;
	size_t n_windows; /* the most at one time */
};

static bool check_order(struct checker *checker)
{
	struct player *player = &checker->session.player;

	for (struct call_record *call = player->names.calls; call; call = call->next) {
		const struct call_record *latest = map_get(&checker->latest, 0, call->activity->id);
		enum callback_kind kind = call->callback.kind, before = CALLBACK_DESTROY;

		if (latest && latest->actor == call->actor)
			before = latest->callback.kind;
		else if (latest && !latest->actor->gone &&
			 latest->callback.kind != CALLBACK_DESTROY)
			return stage_fail(&player->stage, "two processes run %s",
					  call->activity->name);
		if (!(successors[before] & 1U << kind))
			return stage_fail(&player->stage, "%s.%s follows %s", call->activity->name,
					  callback_name(kind), callback_name(before));
		if (!(DELIVERY & 1U << kind))
			need_memory(!map_put(&checker->latest, 0, call->activity->id, call));
		checker->n_calls++;
	}
	names_clear_calls(&player->names);
	return true;
}

static unsigned int callbacks_for_state(enum activity_state state)
{
	switch (state) {
	case ACTIVITY_RESUMED:
		return KIND(RESUME);
	case ACTIVITY_PAUSED:
		return KIND(PAUSE) | KIND(START);
	case ACTIVITY_STOPPED:
		return KIND(STOP);
	case ACTIVITY_INITIALIZING:
	case ACTIVITY_DESTROYED:
		return KIND(DESTROY);
	default:
		return ~0U;
	}
}

/* An app that neither hangs nor has died is where AMS believes it to be. */
static bool check_states(struct checker *checker, const struct views *views)
{
	const struct call_record *latest;

	for (size_t cursor = 0; (latest = map_next(&checker->latest, &cursor));) {
		const struct activity_entry *entry = activity_dump_find(&views->activities,
									latest->activity->id);
		unsigned int allowed = entry ? callbacks_for_state(entry->state) : KIND(DESTROY);

		if (latest->actor->gone || latest->actor->n_holds || (entry && entry->finishing) ||
		    allowed & 1U << latest->callback.kind)
			continue;
		return stage_fail(&checker->session.player.stage, "AMS has %s as %s, after its %s",
				  latest->activity->name,
				  entry ? activity_state_name(entry->state) : "gone",
				  callback_name(latest->callback.kind));
	}
	return true;
}

static void check_step(struct checker *checker)
{
	struct session *session = &checker->session;
	struct stage *stage = &session->player.stage;
	struct views views;

	session_require(session, views_take(&views, stage) && views_agree(&views, stage) &&
					 check_order(checker) && check_states(checker, &views));
	if (views.windows.displays[0].n_windows > checker->n_windows)
		checker->n_windows = views.windows.displays[0].n_windows;
	views_deinit(&views);
}

static struct holdings holdings_of(struct stage *stage, enum daemon_id daemon)
{
	struct tessera_peer_args peer = {};

	tessera_peer_get(stage->conn, stage->status.daemons[daemon].peer, &peer);
	return (struct holdings){ peer.n_records, peer.n_handles };
}

static bool check_nothing_left(struct stage *stage, const struct holdings *at_first)
{
	struct views views;
	bool empty;

	if (!views_take(&views, stage))
		return false;
	empty = views.activities.n_displays == 1 && !views.activities.displays[0].n_tasks &&
		!views.activities.n_processes && !views.windows.displays[0].n_tokens &&
		!views.windows.displays[0].n_windows && !views.windows.n_sessions &&
		!views.windows.n_tasks && !stage->status.n_processes;
	views_deinit(&views);
	if (!empty)
		return stage_fail(stage,
				  "a display, task, token, window, session or process is left");
	for (enum daemon_id daemon = 0; daemon < N_DAEMONS; daemon++) {
		struct holdings now = holdings_of(stage, daemon);

		if (now.n_records != at_first[daemon].n_records ||
		    now.n_handles > at_first[daemon].n_handles)
			return stage_fail(stage,
					  "%s has %" PRIu64 " records and %" PRIu64
					  " handles; it had %" PRIu64 " and %" PRIu64,
					  daemon_name(daemon), now.n_records, now.n_handles,
					  at_first[daemon].n_records, at_first[daemon].n_handles);
	}
	return true;
}

static void check_walk(unsigned int seed, unsigned int n_steps)
{
	struct checker checker = {};
	struct session *session = &checker.session;
	struct stage *stage = &session->player.stage;
	struct holdings at_first[N_DAEMONS];
	struct walk walk;

	printf("# seed %u\n", seed);
	session_open(session);
	walk_begin(&walk, session, seed, seed % 2);
	for (enum daemon_id daemon = 0; daemon < N_DAEMONS; daemon++)
		at_first[daemon] = holdings_of(stage, daemon);
	for (unsigned int i = 0; i < n_steps; i++) {
		walk_step(&walk);
		check_step(&checker);
	}
	walk_end(&walk);
	check_step(&checker);
	session_require(session, check_nothing_left(stage, at_first));
	session_require(session, (checker.n_calls && checker.n_windows) ||
					 stage_fail(stage, "the walk came to nothing"));
	printf("# %zu callbacks, up to %zu windows\n", checker.n_calls, checker.n_windows);
	map_deinit(&checker.latest);
	session_close(session);
}

/* A walk that fails ends its process, and the others are still to be tried. */
static bool walk_passes(unsigned int seed)
{
	pid_t child;
	int status;

	if (in_child(&child)) {
		check_walk(seed, number_from_environment("STEPS", 150));
		exit(EXIT_SUCCESS);
	}
	return waitpid(child, &status, 0) == child && !status;
}

int main(void)
{
	unsigned int first = number_from_environment("SEED", 1),
		     n_walks = number_from_environment("WALKS", 4);
	bool all_passed = true;

	setlinebuf(stdout);
	puts("TAP version 13");
	if (!system_may_start()) {
		puts("1..0 # SKIP needs root");
		return KSFT_SKIP;
	}
	printf("1..%u\n", n_walks);
	for (unsigned int i = 0; i < n_walks; i++) {
		bool passed = walk_passes(first + i);

		printf("%s %u random steps from seed %u\n", passed ? "ok" : "not ok", i + 1,
		       first + i);
		all_passed &= passed;
	}
	return all_passed ? EXIT_SUCCESS : EXIT_FAILURE;
}
