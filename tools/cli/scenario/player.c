// SPDX-License-Identifier: MIT
#include "cli/scenario/player.h"

#include <signal.h>
#include <string.h>
#include <sys/wait.h>

#include "android/note.h"
#include "cli/scenario/actions.h"
#include "cli/scenario/expectations.h"
#include "cli/scenario/story.h"

/* A step inside a callback can lead to another process's callback, and so on. */
#define MAX_DEPTH 256

static void heard(void *context, struct actor *actor, struct tessera_message *message)
{
	struct player *player = context;
	struct thing *activity;
	uint64_t client;

	if (message->method == RUNNER_HELLO) {
		story_process(player, actor);
	} else if (message->method == RUNNER_ACTIVITY) {
		activity = names_accept_activity(&player->names, actor, message->request);
		if (activity)
			story_main_window(player, activity);
	} else {
		activity = names_thing(&player->names, tessera_read_u64(message->request));
		client = tessera_read_u64(message->request);
		names_record_leak(&player->names, activity, client);
		story_leak(player, actor, activity, client);
	}
}

bool player_init(struct player *player, struct system *system, const struct player_options *options)
{
	*player = (struct player){
		.options = *options,
		.cast = { .stage = &player->stage,
			  .queues = -1,
			  .heard = heard,
			  .context = player },
		.names = { .stage = &player->stage, .hooks = &player->hooks },
	};
	hooks_init(&player->hooks, &player->stage.pool);
	return stage_init(&player->stage, system, options->patience, options->disposable) &&
	       cast_open(&player->cast);
}

void player_deinit(struct player *player)
{
	cast_close(&player->cast);
	names_deinit(&player->names);
	hooks_clear(&player->hooks);
	stage_deinit(&player->stage);
}

static void add_hook(struct player *player, const struct step *step)
{
	const struct thing *activity = names_find(&player->names, step->name, REFERS_TO_ACTIVITY,
						  NULL);

	hooks_add(&player->hooks, step, activity ? activity->id : 0);
}

/* The other processes come to rest first, so that a step finds none about to enter a callback. */
static bool run_hooks(struct player *player, struct hook *const *hooks, size_t n_hooks, bool *hangs)
{
	bool going = player->depth++ < MAX_DEPTH ?
			     player_settle(player) :
			     stage_fail(&player->stage, "callbacks are nested more than %d deep",
					MAX_DEPTH);

	for (size_t i = 0; i < n_hooks && going; i++) {
		if (hooks[i]->step->verb == VERB_HANG)
			*hangs = true;
		else
			going = player_play(player, hooks[i]->step->inner);
	}
	player->depth--;
	return going;
}

/* Lets the callback return, unless it @hangs. */
static bool run_callback(struct player *player, struct actor *actor, bool *hangs)
{
	struct tessera_parcel *request = actor->call->request;
	struct thing *activity = names_accept_activity(&player->names, actor, request);
	bool going = activity;
	struct callback callback;
	struct hook **hooks;
	size_t n_hooks;

	*hangs = false;
	actor->reason = RUNNER_READY;
	if (activity) {
		callback_read(request, &callback);
		story_callback(player, activity, &callback);
		names_record_call(&player->names, activity, &callback);
		/* All at once, so that a hook which one of them adds waits for the next time. */
		hooks = hooks_take(&player->hooks, activity->id, &callback, &n_hooks);
		actor->n_holds++;
		going = !hooks || run_hooks(player, hooks, n_hooks, hangs);
		actor->n_holds -= !*hangs;
		free(hooks);
	}
	player->last_actor = actor;
	if (*hangs)
		story_hang(player, activity, &callback);
	else
		cast_release(&player->cast, actor);
	return going;
}

static struct actor *next_actor(const struct player *player)
{
	struct actor *actor = player->last_actor, *oldest = NULL;

	if (actor && actor_waits_in(actor, RUNNER_CALLBACK))
		return actor;
	LIST_FOREACH(actor, &player->cast.awake, in_awake) {
		if (actor->call && (!actor->n_holds || actor_waits_in(actor, RUNNER_CALLBACK)) &&
		    (!oldest || actor->process.id < oldest->process.id))
			oldest = actor;
	}
	return oldest;
}

bool player_settle(struct player *player)
{
	while (quiet_await(&player->cast, &player->marks)) {
		struct actor *actor = next_actor(player);
		bool hangs;

		if (!actor)
			return true;
		if (!actor_waits_in(actor, RUNNER_CALLBACK))
			cast_release(&player->cast, actor);
		else if (!run_callback(player, actor, &hangs))
			return false;
	}
	return false;
}

/* Until @actor stands still outside the start of a callback, or in one that @hangs. */
static bool await_call(struct player *player, struct actor *actor, bool *hangs)
{
	*hangs = false;
	while (!actor->gone && !*hangs) {
		if (actor_waits_in(actor, RUNNER_CALLBACK)) {
			if (!run_callback(player, actor, hangs))
				return false;
		} else if (actor->call) {
			return true;
		} else if (!cast_await(&player->cast, actor) || cast_listen(&player->cast) < 0) {
			return false;
		}
	}
	return !actor->gone || stage_fail(&player->stage, "%s (pid %d) died during the step",
					  actor->process.name, actor->process.pid);
}

bool player_order(struct scene *scene, const struct order *order, struct thing **made)
{
	struct player *player = scene->player;
	struct actor *actor = scene->actor;
	struct tessera_parcel *request;
	bool hangs;
	int error;

	*made = &player->names.nothing;
	if ((!actor->call && !cast_beckon(&player->cast, actor)) ||
	    !await_call(player, actor, &hangs))
		return false;
	cast_answer(&player->cast, actor, order);
	if (!await_call(player, actor, &hangs))
		return false;
	if (hangs)
		return true;

	request = actor->call->request;
	outcome_read(request, &scene->outcome);
	error = tessera_read_end(request);
	if (!error)
		*made = names_accept(&player->names, actor, request, &scene->outcome.made);
	player->last_actor = actor;
	if (!actor->n_holds)
		cast_release(&player->cast, actor);
	return stage_check(&player->stage, error, "read the app's answer");
}

static bool play(struct player *player, const struct step *step)
{
	struct scene *scene;
	bool played;

	if (verb_syntax[step->verb].items) {
		played = expectation_check(player, step);
		if (played)
			story_expectation(player, step);
		return played;
	}
	if (step->verb == VERB_ON || step->verb == VERB_HANG) {
		add_hook(player, step);
		return true;
	}

	/* It is too large for a stack that grows with each step inside a callback. */
	scene = calloc(1, sizeof(*scene));
	need_memory(scene);
	scene->player = player;
	scene->step = step;
	outcome_init(&scene->outcome);
	note_text(tessera_fd(player->stage.conn), NOTE_STEP, 0, step->text);
	played = action_take(scene);
	if (played)
		story_scene(scene);
	played = played && expectation_check_result(scene);
	free(scene);
	return played && player_settle(player);
}

bool player_play(struct player *player, const struct step *step)
{
	const struct step *outer = player->stage.step;
	bool played;

	player->stage.step = step;
	stage_renew_patience(&player->stage);
	played = play(player, step);
	player->stage.step = outer;
	return played;
}

/* SIGKILL comes from outside, and the system is made to outlive it. Any other end is a fault. */
static bool check_daemons(struct stage *stage)
{
	char ending[INIT_EXIT_TEXT_SIZE];

	if (!stage_check(stage, system_status(stage->system, &stage->status), "ask init"))
		return false;
	for (enum daemon_id id = 0; id < N_DAEMONS; id++) {
		const struct daemon_status *daemon = &stage->status.daemons[id];

		if (daemon->n_restarts &&
		    !(WIFSIGNALED(daemon->last_exit) && WTERMSIG(daemon->last_exit) == SIGKILL))
			return stage_fail(stage, "%s %s during the case", daemon_name(id),
					  init_describe_exit(ending, daemon->last_exit));
	}
	return true;
}

bool player_finish(struct player *player)
{
	struct stage *stage = &player->stage;
	const struct hook *hook;

	TAILQ_FOREACH(hook, &player->hooks.all, in_all) {
		const struct step *step = hook->step;

		if (step->verb != VERB_ON)
			continue;
		stage->step = step;
		return stage_mismatch(stage,
				      pool_print(&stage->pool, "%s.%s after this line", step->name,
						 callback_label(&step->callback).text),
				      "it never ran", NULL);
	}
	return !stage->disposable || check_daemons(stage);
}
