// SPDX-License-Identifier: MIT
/*
 * Plays random steps while a thread kills AMS and WMS at random moments, most of them while the
 * daemon is at work. Then it plays the same steps in peace. After each step, both runs must have had
 * the same callbacks, and hold the same tasks, states, tokens and windows in the same order.
 *
 * SEED picks the steps, and KILLS is the number of kills.
 */
#include <err.h>
#include <pthread.h>
#include <sched.h>
#include <semaphore.h>
#include <stdatomic.h>
#include <string.h>
#include <unistd.h>

#include "driver/support/process.h"
#include "runner/agreement.h"
#include "runner/walk.h"

#define LONGEST_NAP_US 400
#define KSFT_SKIP      4

struct killer {
	struct system *system;
	struct system_status status;
	unsigned int random;
	unsigned int n_wanted;
	atomic_uint n_kills;
	unsigned int n_at_work;
	sem_t steps; /* one kill for each step, so that the steps get on at any speed */
};

struct record {
	struct record *next;
	const char *text;
};

/* On one CPU, a daemon is caught at work only by those who can take the CPU from it. */
static void take_precedence(pid_t pid)
{
	if (sched_setscheduler(pid, SCHED_FIFO | SCHED_RESET_ON_FORK, &(struct sched_param){ 1 }))
		warn("cannot raise the priority, so fewer kills will catch a daemon at work");
}

static bool is_at_work(struct killer *killer, enum daemon_id daemon)
{
	struct tessera_peer_args peer;

	return !tessera_peer_get(system_conn(killer->system), killer->status.daemons[daemon].peer,
				 &peer) &&
	       (peer.n_open || peer.n_calls);
}

static void *kill_daemons(void *context)
{
	struct killer *killer = context;

	take_precedence(0);
	while (killer->n_kills < killer->n_wanted) {
		enum daemon_id daemon = killer->n_kills % N_DAEMONS;
		int n_glances = rand_r(&killer->random) % 200, error;
		bool at_work;

		TEMP_FAILURE_RETRY(sem_wait(&killer->steps));
		do {
			usleep(1 + rand_r(&killer->random) % LONGEST_NAP_US);
			at_work = is_at_work(killer, daemon);
		} while (!(at_work && rand_r(&killer->random) % 2) && n_glances--);
		error = system_kill_daemon(killer->system, daemon);
		if (error)
			errx(EXIT_FAILURE, "cannot kill %s: %s", daemon_name(daemon),
			     tessera_strerror(error));
		killer->n_at_work += at_work;
		while (!sem_trywait(&killer->steps))
			continue;
		killer->n_kills++;
	}
	return NULL;
}

static void describe_display(FILE *out, struct names *names, const struct display_entry *tasks,
			     const struct wms_display_info *display)
{
	fprintf(out, "\ndisplay %u:", display->id);
	for (const struct task_entry *task = tasks->tasks; task < tasks->tasks + tasks->n_tasks;
	     task++) {
		fputs("\n  task:", out);
		for (size_t i = 0; i < task->n_activities; i++)
			fprintf(out, " %s=%s", names_label(names, task->activities[i].token),
				activity_state_name(task->activities[i].state));
	}
	fputs("\n  tokens:", out);
	for (const struct wms_token_info *token = display->tokens;
	     token < display->tokens + display->n_tokens; token++)
		fprintf(out, " %s", names_thing(names, token->token)->name ?: token->name);
	fputs("\n  windows:", out);
	for (const struct wms_window_info *window = display->windows;
	     window < display->windows + display->n_windows; window++)
		fprintf(out, " %s%s%s", names_thing(names, window->client)->name ?: window->title,
			window->visible ? "" : "(hidden)", window->focused ? "(focused)" : "");
}

/* By names, since ids and pids differ from run to run. A name keeps its token for the whole run. */
static const char *describe(struct session *session, struct pool *pool)
{
	struct player *player = &session->player;
	struct views views;
	const char *result;
	char *text;
	size_t size;
	FILE *out = open_memstream(&text, &size);

	need_memory(out);
	session_require(session,
			views_take(&views, &player->stage) && views_agree(&views, &player->stage));
	fputs("callbacks:", out);
	for (const struct call_record *call = player->names.calls; call; call = call->next)
		fprintf(out, " %s.%s", call->activity->name, callback_label(&call->callback).text);
	names_clear_calls(&player->names);
	for (size_t i = 0; i < views.windows.n_displays; i++)
		describe_display(out, &player->names, &views.activities.displays[i],
				 &views.windows.displays[i]);
	views_deinit(&views);
	need_memory(!fclose(out));
	result = pool_copy(pool, text, size);
	free(text);
	return result;
}

static struct record *play_under_fire(struct pool *pool, unsigned int seed, struct killer *killer)
{
	struct record *records = NULL, **end = &records;
	struct session session;
	struct walk walk;
	pthread_t thread;

	session_open(&session);
	walk_begin(&walk, &session, seed, false);
	killer->status = session.player.stage.status;
	take_precedence(killer->status.pid);
	if (sem_init(&killer->steps, 0, 0) || system_attach(&killer->system) ||
	    pthread_create(&thread, NULL, kill_daemons, killer))
		errx(EXIT_FAILURE, "cannot start the killer");
	while (killer->n_kills < killer->n_wanted) {
		sem_post(&killer->steps);
		walk_step(&walk);
		POOL_NEW(pool, *end, 1);
		(*end)->text = describe(&session, pool);
		end = &(*end)->next;
	}
	pthread_join(thread, NULL);
	system_detach(killer->system);
	walk_end(&walk);
	killer->status = session.player.stage.status;
	session_close(&session);
	return records;
}

static unsigned int replay_in_peace(struct pool *pool, unsigned int seed,
				    const struct record *records)
{
	unsigned int n_steps = 0;
	struct session session;
	struct walk walk;

	session_open(&session);
	walk_begin(&walk, &session, seed, false);
	for (; records; records = records->next, n_steps++) {
		const char *text;

		walk_step(&walk);
		text = describe(&session, pool);
		if (!strcmp(text, records->text))
			continue;
		print_indented(stdout, "# in peace:   ", text);
		print_indented(stdout, "# with kills: ", records->text);
		session_require(&session,
				stage_fail(&session.player.stage, "the kills made a difference"));
	}
	session_close(&session);
	return n_steps;
}

int main(void)
{
	unsigned int seed = number_from_environment("SEED", 1), n_steps, n_restarts = 0;
	struct killer killer = { .random = seed,
				 .n_wanted = number_from_environment("KILLS", 200) };
	struct pool pool;

	setlinebuf(stdout);
	puts("TAP version 13");
	if (!system_may_start()) {
		puts("1..0 # SKIP needs root");
		return KSFT_SKIP;
	}
	printf("1..1\n# seed %u\n", seed);
	pool_init(&pool);
	n_steps = replay_in_peace(&pool, seed, play_under_fire(&pool, seed, &killer));
	pool_deinit(&pool);
	for (enum daemon_id daemon = 0; daemon < N_DAEMONS; daemon++)
		n_restarts += killer.status.daemons[daemon].n_restarts;
	printf("# %u steps, %u restarts; %u kills caught the daemon at work\n", n_steps, n_restarts,
	       killer.n_at_work);
	printf("%s 1 %u kills of AMS and WMS change nothing\n",
	       n_restarts == killer.n_wanted ? "ok" : "not ok", killer.n_wanted);
	return n_restarts != killer.n_wanted;
}
