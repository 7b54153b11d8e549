// SPDX-License-Identifier: MIT
#include "cli/scenario/casting.h"

#include <string.h>

#include "android/activity_dump.h"
#include "android/wms_inspect.h"

static bool cast_actor(struct scene *scene, struct actor *actor)
{
	scene->actor = actor;
	return actor->scripted ||
	       stage_fail(&scene->player->stage,
			  "%s has a program of its own, and only the scripted app takes steps",
			  actor->process.package);
}

bool casting_by_package(struct scene *scene, const char *package)
{
	struct player *player = scene->player;
	struct stage *stage = &player->stage;
	struct actor *actor = cast_find_process(&player->cast, package);
	int error;

	if (actor)
		return cast_actor(scene, actor);
	error = am_start_process(&stage->am, package, NULL, NULL);
	if (error)
		return stage_fail(stage, "cannot start a process of %s: %s", package,
				  tessera_strerror(error));
	if (!player_settle(player))
		return false;
	actor = cast_find_process(&player->cast, package);
	return actor ? cast_actor(scene, actor) :
		       stage_fail(stage, "the process of %s ended as it started", package);
}

static bool cast_package_of(struct scene *scene, const char *component)
{
	return casting_by_package(scene, pool_copy(&scene->player->stage.pool, component,
						   strcspn(component, "/")));
}

bool casting_by_activity(struct scene *scene, const struct thing *activity)
{
	if (thing_has_process(activity))
		return cast_actor(scene, activity->actor);
	return cast_package_of(scene, activity->component);
}

struct thing *casting_need_activity(struct scene *scene, const char *name)
{
	struct thing *activity = names_need(&scene->player->names, name, REFERS_TO_ACTIVITY);

	if (!activity || activity->id)
		return activity;
	stage_fail(&scene->player->stage, "there is no activity \"%s\": its start was refused",
		   name);
	return NULL;
}

/* A word without a dot is seldom a package, so it gets the hint that is meant for names. */
bool casting_by_context(struct scene *scene, const char *name, struct thing **activity)
{
	struct names *names = &scene->player->names;
	struct stage *stage = &scene->player->stage;
	struct package_dump dump;

	*activity = &names->nothing;
	if (!names_find(names, name, REFERS_TO_ACTIVITY, NULL)) {
		if (strchr(name, '.'))
			return casting_by_package(scene, name);
		if (!am_dump_packages(&stage->am, name, &dump)) {
			package_dump_deinit(&dump);
			return casting_by_package(scene, name);
		}
	}
	*activity = casting_need_activity(scene, name);
	return *activity && casting_by_activity(scene, *activity);
}

static pid_t owner_of(const struct wms_snapshot *snapshot, uint64_t client)
{
	for (size_t i = 0; i < snapshot->n_displays; i++) {
		const struct wms_display_info *display = &snapshot->displays[i];

		for (size_t j = 0; j < display->n_windows; j++) {
			if (display->windows[j].client == client)
				return display->windows[j].pid;
		}
	}
	return 0;
}

/* WMS is asked only where a client has been used by more than one process. */
bool casting_by_window(struct scene *scene, const struct thing *client)
{
	struct player *player = scene->player;
	struct actor *actor = client->actor;
	struct wms_snapshot snapshot;

	if (client->shared) {
		if (!stage_check(&player->stage, wms_get_snapshot(&player->stage.wms, &snapshot),
				 "list the windows"))
			return false;
		actor = cast_find(&player->cast, owner_of(&snapshot, client->id)) ?: actor;
		wms_snapshot_deinit(&snapshot);
	}
	if (!actor)
		return stage_fail(&player->stage, "that window has never been added");
	return actor->gone ? casting_by_package(scene, actor->process.package) :
			     cast_actor(scene, actor);
}
