// SPDX-License-Identifier: MIT
#include "cli/scenario/story.h"

#include <inttypes.h>
#include <string.h>
#include <unistd.h>

#include "android/activity_dump.h"
#include "android/ending.h"
#include "android/window.h"
#include "cli/scenario/expectations.h"

#define WHO_WIDTH  26
#define CALL_WIDTH 23

/* The call that each step comes down to. Those without one are told elsewhere, or not at all. */
static const char *const calls[N_VERBS] = {
	[VERB_PACKAGE] = "installPackage",
	[VERB_ACTIVITY] = "addComponent",
	[VERB_INSTALL] = "installPackage",
	[VERB_DISPLAY] = "addDisplay",
	[VERB_REMOVE_DISPLAY] = "removeDisplay",
	[VERB_TIMEOUTS] = "setTimeouts",
	[VERB_START] = "startActivity",
	[VERB_EMBED] = "embedActivity",
	[VERB_FINISH] = "finishActivity",
	[VERB_BACK] = "back",
	[VERB_FRONT] = "moveTaskToFront",
	[VERB_MOVE] = "moveTaskToDisplay",
	[VERB_ROTATE] = "rotate",
	[VERB_KILL] = "SIGKILL",
	[VERB_FORCE_STOP] = "forceStopPackage",
	[VERB_BINDER] = "createRecord",
	[VERB_DROP] = "dropRecord",
	[VERB_TOKEN] = "addWindowToken",
	[VERB_REMOVE_TOKEN] = "removeWindowToken",
	[VERB_ADD] = "addToDisplay",
	[VERB_VIEW] = "addToDisplay",
	[VERB_DIALOG] = "addToDisplay",
	[VERB_POPUP] = "addToDisplay",
	[VERB_TOAST] = "addToDisplay",
	[VERB_REMOVE] = "removeWindow",
};

struct speaker {
	const char *name;
	pid_t pid;
	enum text_style style;
};

static struct speaker as_app(const struct actor *actor)
{
	return (struct speaker){ actor->process.name, actor->process.pid, TEXT_CYAN };
}

static struct speaker as_ams(const struct player *player)
{
	return (struct speaker){ daemon_name(DAEMON_AMS),
				 player->stage.status.daemons[DAEMON_AMS].pid, TEXT_MAGENTA };
}

static struct speaker as_runner(void)
{
	return (struct speaker){ "tessera", getpid(), TEXT_DIM };
}

/* Starts a line, and returns where to end it. */
static FILE *tell(struct player *player, struct speaker speaker, const char *call)
{
	FILE *out = player->options.out;
	char who[INIT_MAX_NAME + 16];

	snprintf(who, sizeof(who), "%s[%d]", speaker.name, speaker.pid);
	text_print(out, speaker.style, "  %-*s ", WHO_WIDTH, who);
	text_print(out, TEXT_BOLD, "%-*s ", CALL_WIDTH, call);
	return out;
}

static const char *token_text(struct player *player, uint64_t id)
{
	const char *name = names_thing(&player->names, id)->name;
	struct pool *pool = &player->stage.pool;

	if (!id)
		return "token null";
	return name ? pool_print(pool, "token %" PRIu64 " (%s)", id, name) :
		      pool_print(pool, "token %" PRIu64, id);
}

static void activity_died(const struct tessera_notice *notice)
{
	struct player *player = notice->context;
	const char *why = ending_phrase(notice->reason);

	text_print(tell(player, as_ams(player), "dropRecord"), TEXT_PLAIN,
		   "%s is dead everywhere%s%s\n", token_text(player, notice->token),
		   why ? ", because " : "", why ?: "");
}

static void tell_new_token(struct player *player, const struct thing *activity)
{
	struct stage *stage = &player->stage;
	struct tessera_lookup_args entry = {
		.type = TESSERA_OBJECT_ENTRY,
		.table = stage->table,
		.handle = activity->handle,
	};

	if (activity->handle &&
	    !tessera_watch(stage->conn, activity->handle, activity_died, player) &&
	    tessera_table_next(stage->conn, &entry, NULL, 0) > 0 && !activity->created)
		text_print(tell(player, as_ams(player), "addAppToken"), TEXT_PLAIN,
			   "%s is in the table of display %u\n", token_text(player, activity->id),
			   entry.display);
}

static const char *describe_window(const struct scene *scene)
{
	const struct step *step = scene->step;
	struct pool *pool = &scene->player->stage.pool;
	const char *token = token_text(scene->player, scene->outcome.layout_token);

	if (step->token && !strcasecmp(step->token, STEP_FORGED))
		token = "a forged token";
	return pool_print(pool, "%s \"%s\" with %s",
			  step_has(step, FIELD_TYPE) ?
				  pool_print(pool, "%s window",
					     window_type_label(step->type).text) :
				  verb_syntax[step->verb].name,
			  step->name, token);
}

static const char *describe(const struct scene *scene)
{
	const struct step *step = scene->step;
	struct pool *pool = &scene->player->stage.pool;
	const char *token = token_text(scene->player, scene->subject ? scene->subject->id : 0);

	switch (step->verb) {
	case VERB_PACKAGE:
	case VERB_INSTALL:
		return scene->outcome.exception ?
			       step->package_info->name :
			       pool_print(pool, "%s, uid %u", step->package_info->name, scene->uid);
	case VERB_ACTIVITY:
		return step->component;
	case VERB_DISPLAY:
	case VERB_REMOVE_DISPLAY:
	case VERB_BACK:
	case VERB_ROTATE:
		return pool_print(pool, "display %u", step->display);
	case VERB_START:
	case VERB_EMBED:
		return scene->outcome.exception ?
			       step->component :
			       pool_print(pool, "%s gets %s", step->component, token);
	case VERB_MOVE:
	case VERB_TOKEN:
	case VERB_REMOVE_TOKEN:
		return pool_print(pool, "%s, display %u", token, step->display);
	case VERB_KILL:
	case VERB_FORCE_STOP:
		return step->package ?: step->name;
	case VERB_ADD ... VERB_TOAST:
		return describe_window(scene);
	default:
		return scene->subject ? token : step->text;
	}
}

void story_scene(const struct scene *scene)
{
	const struct outcome *outcome = &scene->outcome;
	struct player *player = scene->player;
	const char *call = calls[scene->step->verb];
	bool refused = outcome->exception || *outcome->explanation;
	FILE *out;

	if (!player->options.story || !call)
		return;
	out = tell(player, scene->actor ? as_app(scene->actor) : as_runner(), call);
	text_print(out, TEXT_PLAIN, "%s", describe(scene));
	if (refused || outcome->add_result >= 0) {
		fputs(": ", out);
		text_print(out, refused ? TEXT_RED : TEXT_GREEN, "%s, %s",
			   refused ? "refused" : "let in", outcome_name(outcome));
	}
	fputc('\n', out);
	if (outcome->exception)
		text_print(out, TEXT_RED, "    %s: %s\n", exception_name(outcome->exception),
			   outcome->message);
	if (scene->step->verb == VERB_START)
		tell_new_token(player, scene->subject);
}

void story_wait(struct player *player, const struct step *step)
{
	if (player->options.story)
		text_print(tell(player, as_runner(), "wait"), TEXT_PLAIN, "%g s pass\n",
			   (double)step->times[0] / 1e9);
}

void story_expectation(struct player *player, const struct step *step)
{
	if (player->options.story)
		text_print(tell(player, as_runner(), "holds"), TEXT_DIM, "%s\n", step->text);
}

void story_process(struct player *player, const struct actor *actor)
{
	if (player->options.story)
		text_print(tell(player, as_app(actor), "attachApplication"), TEXT_PLAIN,
			   "a process under uid %u, bound to %s\n", actor->process.uid,
			   actor->process.package);
}

/* An app also pauses by itself, for a new intent or a relaunch. */
static bool ams_awaits_pause(struct player *player, const struct thing *activity)
{
	struct task_dump dump;
	bool pausing;

	if (am_dump_task(&player->stage.am, activity->id, false, &dump))
		return false;
	pausing = dump.task.n_activities && dump.task.activities->state == ACTIVITY_PAUSING;
	task_dump_deinit(&dump);
	return pausing;
}

void story_callback(struct player *player, struct thing *activity, const struct callback *callback)
{
	const char *token, *cause = NULL;

	if (!player->options.story)
		return;
	token = token_text(player, activity->id);
	if (callback->kind == CALLBACK_CREATE && !activity->created && !activity->embedded) {
		tell_new_token(player, activity);
		cause = "scheduleLaunchActivity";
	} else if (callback->kind == CALLBACK_PAUSE && ams_awaits_pause(player, activity)) {
		cause = "schedulePauseActivity";
	}
	if (cause)
		text_print(tell(player, as_ams(player), cause), TEXT_PLAIN, "%s, to %s\n", token,
			   activity->actor->process.name);
	text_print(tell(player, as_app(activity->actor), callback_label(callback).text), TEXT_PLAIN,
		   "%s\n", token);
}

void story_hang(struct player *player, const struct thing *activity,
		const struct callback *callback)
{
	if (player->options.story)
		text_print(tell(player, as_app(activity->actor), "hangs"), TEXT_YELLOW,
			   "in %s.%s\n", activity->name, callback_name(callback->kind));
}

void story_main_window(struct player *player, const struct thing *activity)
{
	FILE *out;

	if (!player->options.story || activity->embedded)
		return;
	if (!activity->created) {
		text_print(tell(player, as_app(activity->actor), "runs"), TEXT_PLAIN, "%s as %s\n",
			   activity->component, token_text(player, activity->id));
		return;
	}
	out = tell(player, as_app(activity->actor), "addToDisplay");
	text_print(out, TEXT_PLAIN,
		   "main window \"%s" STEP_WINDOW_SUFFIX "\" with %s: ", activity->name,
		   token_text(player, activity->id));
	text_print(out, TEXT_GREEN, "let in, %s\n", add_result_name(TESSERA_ADD_OKAY));
}

void story_leak(struct player *player, const struct actor *actor, const struct thing *activity,
		uint64_t client)
{
	if (player->options.story)
		text_print(tell(player, as_app(actor), "WindowLeaked"), TEXT_YELLOW,
			   "%s left \"%s\" open\n", token_text(player, activity->id),
			   names_label(&player->names, client));
}
