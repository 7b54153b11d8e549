// SPDX-License-Identifier: MIT
#include "ams/fuzz/world.h"

#include <string.h>

#include "ams/activities.h"
#include "ams/tasks.h"

static void step(struct port *world)
{
	if (world->may_crash && world->steps_to_crash && !--world->steps_to_crash)
		longjmp(world->crashed, 1);
}

int port_create_token(struct port *world, const char *name, struct tessera_ref *token)
{
	require(*name && strlen(name) <= TESSERA_MAX_NAME);
	if (world->n_tokens + 1 >= WORLD_MAX)
		return -EDQUOT;
	world->tokens[++world->n_tokens].alive = true;
	*token = (struct tessera_ref){ .handle = world->n_tokens, .id = world->n_tokens };
	return 0;
}

void port_end_token(struct port *world, uint64_t handle, enum ending reason)
{
	require(ending_phrase(reason));
	step(world);
	world->tokens[handle].alive = false;
	step(world);
}

void port_release(struct port *world, uint64_t handle)
{
	step(world);
}

bool port_token_is_from(struct port *world, uint64_t handle, pid_t pid)
{
	return handle == (uint64_t)pid;
}

static void follow(struct world_token *token, size_t app, const struct transaction *transaction)
{
	enum client_state up = transaction->paused ? CLIENT_PAUSED : CLIENT_RESUMED;
	enum client_state state = token->host == app ? token->client : CLIENT_NONE;

	/* Its launch is dropped if it ends in a backlog. */
	if (!token->alive && state == CLIENT_NONE)
		return;
	require(state != CLIENT_DESTROYED);
	require((state == CLIENT_NONE) == (transaction->kind == TRANSACTION_LAUNCH));
	token->host = app;
	switch (transaction->kind) {
	case TRANSACTION_RESUME:
		require(state != CLIENT_RESUMED);
		token->client = CLIENT_RESUMED;
		break;
	case TRANSACTION_LAUNCH:
	case TRANSACTION_RELAUNCH:
		token->client = up;
		break;
	case TRANSACTION_PAUSE:
	case TRANSACTION_SHOW:
		require(state ==
			(transaction->kind == TRANSACTION_PAUSE ? CLIENT_RESUMED : CLIENT_STOPPED));
		token->client = CLIENT_PAUSED;
		break;
	case TRANSACTION_STOP:
		require(state == CLIENT_PAUSED);
		token->client = CLIENT_STOPPED;
		break;
	case TRANSACTION_DESTROY:
		token->client = CLIENT_DESTROYED;
		break;
	case TRANSACTION_DELIVER:
		require(state != CLIENT_STOPPED);
		break;
	case TRANSACTION_MOVED:
		break;
	}
}

int port_send(struct port *world, uint64_t thread, const struct transaction *transaction)
{
	size_t index = thread - WORLD_FIRST_PID;
	struct world_app *app = &world->apps[index];

	require(index < world->n_apps);
	step(world);
	if (!app->alive)
		return -EOWNERDEAD;
	if (app->n_queued == WORLD_QUEUE)
		return -EAGAIN;
	if (transaction->sequence > app->sequence) {
		app->sequence = transaction->sequence;
		if (transaction->kind == TRANSACTION_LAUNCH)
			require(world->tokens[transaction->token.handle].registered);
		follow(&world->tokens[transaction->activity], index, transaction);
		app->queue[app->n_queued++] = (struct world_letter){
			.kind = transaction->kind,
			.activity = transaction->activity,
			.paused = transaction->paused,
		};
	}
	step(world);
	return 0;
}

static struct world_app *find_app(struct port *world, uint64_t id)
{
	for (size_t i = 0; i < world->n_apps; i++)
		if (world->apps[i].id == id && world->apps[i].alive)
			return &world->apps[i];
	return NULL;
}

pid_t port_start_process(struct port *world, const struct init_process *process,
			 const char *program)
{
	struct world_app *app = find_app(world, process->id);

	step(world);
	if (!app && (world->refuse_starts || world->n_apps == WORLD_MAX))
		return -EAGAIN;
	if (!app) {
		app = &world->apps[world->n_apps++];
		*app = (struct world_app){ .id = process->id, .uid = process->uid, .alive = true };
	}
	step(world);
	return WORLD_FIRST_PID + (pid_t)(app - world->apps);
}

void port_kill_process(struct port *world, uint64_t id)
{
	struct world_app *app = find_app(world, id);

	step(world);
	if (app) {
		app->alive = false;
		app->exit_pending = true;
	}
	step(world);
}

void port_set_package(struct port *world, const struct wms_package *package)
{
	require(package_name_is_valid(package->name));
	step(world);
}

void port_remove_package(struct port *world, const char *name)
{
	require(package_name_is_valid(name));
	step(world);
}

void port_add_display(struct port *world, const struct wms_display *display)
{
	step(world);
}

void port_remove_display(struct port *world, uint32_t display)
{
	require(display != DEFAULT_DISPLAY);
	for (size_t i = 0; i < WORLD_MAX; i++)
		require(!world->tasks[i].known || world->tasks[i].place.display != display);
	step(world);
}

void port_set_task(struct port *world, const struct wms_task *task)
{
	step(world);
	world->tasks[task->id].known = true;
	world->tasks[task->id].place = *task;
	step(world);
}

void port_remove_task(struct port *world, uint64_t task)
{
	step(world);
	world->tasks[task].known = false;
	step(world);
}

void port_add_app_token(struct port *world, const struct wms_app_token *token)
{
	step(world);
	world->tokens[token->handle].registered = true;
	port_update_app_token(world, token->handle, &token->state);
}

void port_update_app_token(struct port *world, uint64_t token, const struct wms_app_state *state)
{
	require(world->tokens[token].alive && world->tokens[token].registered);
	require(world->tasks[state->task].known);
	step(world);
	world->tokens[token].state = *state;
	step(world);
}

static void check_image(const struct ams *ams, enum kind kind, uint64_t id, const void *image,
			size_t size)
{
	size_t stored_size;
	const void *stored = store_get(ams->store, kind, id, &stored_size);

	require(stored && stored_size == size && !memcmp(stored, image, size));
}

static void check_activity(const struct port *world, const struct ams *ams,
			   const struct activity *activity)
{
	const struct world_token *token = &world->tokens[activity->id];
	const struct activity *below = activity_below(activity);
	const struct task *task = activity->task;
	enum activity_state state = activity->saved.state;

	check_image(ams, KIND_ACTIVITY, activity->id, &activity->saved, sizeof(activity->saved));
	check_image(ams, KIND_TASK, task->id, &task->saved, sizeof(task->saved));
	require(token->alive && token->registered && token->state.task == task->id);
	require(token->state.position == (int64_t)activity->saved.position);
	require(token->state.resumed == (state == ACTIVITY_RESUMED));
	require(world->tasks[task->id].place.display == task->display->id);
	require(world->tasks[task->id].place.order == (int64_t)task->saved.order);
	require(!below || (below->task == task ? below->saved.position < activity->saved.position :
						 below->task->saved.order < task->saved.order));
	for (enum role role = 0; role < N_ROLES; role++)
		require(!activity->role_display[role] ||
			activity->role_display[role] == task->display);
	require(state != ACTIVITY_RESUMED || activity == display_top_running(task->display));
	require(!activity->process ==
		(state == ACTIVITY_INITIALIZING || state == ACTIVITY_DESTROYED));
}

void world_check(const struct port *world, const struct ams *ams)
{
	check_image(ams, KIND_GLOBALS, 0, &ams->saved, sizeof(ams->saved));
	for (const struct activity *each = activities_first(ams); each;
	     each = activities_next(each))
		check_activity(world, ams, each);
	for (size_t id = 1; id <= world->n_tokens; id++)
		require(world->tokens[id].alive == !!activity_find(ams, id));
	for (size_t id = 1; id <= ams->saved.last_task; id++)
		require(world->tasks[id].known == !!map_get(&ams->map, KIND_TASK, id));
}

static void check_display_at_rest(const struct port *world, const struct display *display)
{
	const struct activity *top = display_top(display);
	bool seen = true;

	/* A process that failed to attach leaves its display as it was. */
	if (top && display_top_running(display) && !display_top_running(display)->process)
		return;
	for (const struct activity *each = top; each; each = activity_below(each)) {
		enum activity_state state = seen ? ACTIVITY_PAUSED : ACTIVITY_STOPPED;

		require(!each->saved.finishing);
		require(world->tokens[each->id].state.visible == seen);
		require(!each->process ||
			each->saved.state == (each == top ? ACTIVITY_RESUMED : state));
		seen = seen && each->origin.class.translucent;
	}
}

void world_check_at_rest(const struct port *world, const struct ams *ams)
{
	const struct display *display;

	TAILQ_FOREACH(display, &ams->displays, in_ams)
		check_display_at_rest(world, display);
}
