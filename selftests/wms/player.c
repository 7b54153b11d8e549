// SPDX-License-Identifier: MIT
/*
 * An app for the tests of the app library. An activity's extra names the scene that it plays, and
 * it prints its callbacks and what came of each step.
 */
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include <tessera/app.h>

#define LAYOUT(...) (&(struct tessera_layout){ .size = sizeof(struct tessera_layout), __VA_ARGS__ })
#define INTENT(...) (&(struct tessera_intent){ .size = sizeof(struct tessera_intent), __VA_ARGS__ })
#define NEXT	    "com.example.player/.Next"
#define FORGED	    0xdead0000

static struct tessera_app *app;
static struct tessera_activity *ended; /* the latest that was destroyed */

static struct tessera_view *view(struct tessera_activity *activity, const char *title)
{
	struct tessera_view *view;

	if (tessera_view_new(activity ? tessera_activity_context(activity) :
					tessera_app_context(app),
			     title, &view))
		abort();
	return view;
}

static struct tessera_ref token(const char *name)
{
	const struct tessera_token_spec spec = { .name = name };
	struct tessera_ref token;

	if (tessera_token_create(tessera_app_conn(app), &spec, &token))
		abort();
	return token;
}

static void report(enum tessera_exception thrown)
{
	if (thrown)
		printf("%s: %s\n", tessera_exception_name(thrown), tessera_app_message(app));
	else
		printf("ok\n");
}

static void explain(struct tessera_view *view, enum tessera_exception thrown)
{
	report(thrown);
	printf("%s", tessera_view_explanation(view));
}

static void play_messages(struct tessera_activity *activity)
{
	const uint64_t main_client = tessera_view_client(tessera_activity_decor(activity));
	struct tessera_view *v = view(NULL, "v"), *show = view(NULL, "show");
	const struct tessera_ref dead = token("dead");

	report(tessera_view_show_dialog(v));
	report(tessera_view_add(v,
				LAYOUT(.type = 1000, .token = tessera_activity_token(activity))));
	report(tessera_view_add(show, LAYOUT(.type = TESSERA_TYPE_PRESENTATION)));
	report(tessera_view_add(v, LAYOUT(.type = 2, .token = tessera_view_client(show))));
	tessera_token_drop(tessera_app_conn(app), dead.handle, 0);
	report(tessera_view_add_raw(v, LAYOUT(.type = TESSERA_TYPE_PRESENTATION), 0, dead.handle));
	report(tessera_view_add_raw(v, LAYOUT(.type = TESSERA_TYPE_PRESENTATION), 0, main_client));
	report(tessera_view_add(v, LAYOUT(.type = TESSERA_TYPE_SYSTEM_DIALOG)));
	report(tessera_view_show_presentation(v, 9));
	report(tessera_view_add(v, LAYOUT(.type = 500)));
	report(tessera_view_add(show, LAYOUT(.type = TESSERA_TYPE_PRESENTATION)));
	report(tessera_view_remove(v));
	report(tessera_view_add(v, LAYOUT(.type = 2, .token = FORGED)));
	report(tessera_view_add(v, LAYOUT(.type = TESSERA_TYPE_TOAST, .package = "system")));
	report(tessera_app_add_window_token(app, dead.handle, TESSERA_TYPE_DREAM, 0));
	report(tessera_context_start_activity(tessera_app_context(app), INTENT(.component = NEXT),
					      NULL));
}

static void play_bars(struct tessera_activity *activity)
{
	report(tessera_view_add(view(NULL, "one"), LAYOUT(.type = TESSERA_TYPE_STATUS_BAR)));
	report(tessera_view_add(view(NULL, "two"), LAYOUT(.type = TESSERA_TYPE_STATUS_BAR)));
	report(tessera_app_add_window_token(app, 0, TESSERA_TYPE_DREAM, 0));
}

static void play_sizes(struct tessera_activity *activity)
{
	struct {
		struct tessera_layout known;
		uint64_t future;
	} longer = { { .size = sizeof(longer), .type = TESSERA_TYPE_APPLICATION } };
	const struct tessera_activity_callbacks none = { sizeof(none) };

	report(tessera_view_add(view(activity, "longer"), &longer.known));
	longer.future = 1;
	report(tessera_view_add(view(activity, "unknown"), &longer.known));
	report(tessera_view_add(view(activity, "sizeless"), &(struct tessera_layout){ .type = 2 }));
	report(tessera_context_start_activity(tessera_activity_context(activity), INTENT(), NULL));
	printf("%d", tessera_app_register(app, ".Other", &none, NULL));
	printf(" %d\n", tessera_app_register(app, "com.example.player.Other", &none, NULL));
}

static void play_tokens(struct tessera_activity *activity)
{
	struct tessera_view *dialog, *served;
	struct tessera_context *service;
	struct tessera_activity *tab;

	report(tessera_activity_embed(activity, INTENT(.component = NEXT, .extra = "tab"), &tab));
	dialog = view(tab, "dialog");
	report(tessera_view_show_dialog(dialog));
	printf("own=%d app=%d layout=%d window=%d\n",
	       tessera_activity_token(tab) == tessera_activity_token(activity),
	       tessera_activity_app_token(tab) == tessera_activity_token(activity),
	       tessera_view_layout_token(dialog) == tessera_activity_token(activity),
	       tessera_view_window_token(dialog) != 0);

	if (tessera_context_new(app, 0, tessera_activity_token(activity), &service) ||
	    tessera_view_new(service, "served", &served))
		abort();
	report(tessera_view_show_dialog(served));
	report(tessera_context_start_activity(tessera_activity_context(tab),
					      INTENT(.component = NEXT, .extra = "answer",
						     .for_result = true, .request = 7),
					      NULL));
}

static void play_handles(struct tessera_activity *activity)
{
	struct tessera_conn *conn = tessera_app_conn(app);
	struct tessera_view *v = view(activity, "v");
	uint64_t grant, granted;

	explain(v, tessera_view_add(v, LAYOUT(.type = 2, .token = FORGED)));
	if (tessera_derive(conn, tessera_activity_token(activity), TESSERA_RIGHTS_SAME, &grant) ||
	    tessera_derive(conn, grant, TESSERA_RIGHTS_SAME, &granted) ||
	    tessera_revoke(conn, grant, 5))
		abort();
	explain(v, tessera_view_add(v, LAYOUT(.type = 2, .token = granted)));
}

static void play_leaks(struct tessera_activity *activity)
{
	struct tessera_view *closed = view(activity, "closed");

	tessera_view_show_dialog(view(activity, "ask"));
	tessera_view_show_drop_down(view(activity, "menu"), tessera_activity_decor(activity));
	tessera_view_show_dialog(closed);
	tessera_view_free(closed);
	tessera_view_add(view(activity, "stays"), LAYOUT(.type = TESSERA_TYPE_PRESENTATION));
	tessera_activity_finish(activity);
}

static void play_late(struct tessera_activity *activity)
{
	struct tessera_view *late = view(ended, "late");

	explain(late, tessera_view_show_dialog(late));
}

static void play_answer(struct tessera_activity *activity)
{
	tessera_activity_set_result(activity, 42);
	tessera_activity_finish(activity);
}

static void play_count(struct tessera_activity *activity)
{
	size_t size;
	const int *saved = tessera_activity_saved_state(activity, &size);
	int count = saved ? *saved + 1 : 1;

	printf("instance %d\n", count);
	tessera_activity_save_state(activity, &count, sizeof(count));
}

static const struct scene {
	const char *name;
	void (*play)(struct tessera_activity *activity);
} scenes[] = {
	{ "messages", play_messages }, { "bars", play_bars },	    { "sizes", play_sizes },
	{ "tokens", play_tokens },     { "handles", play_handles }, { "leaks", play_leaks },
	{ "late", play_late },	       { "answer", play_answer },   { "count", play_count },
};

static const char *scene_of(const struct tessera_activity *activity)
{
	return tessera_activity_extra(activity) ?: "none";
}

static void on_create(struct tessera_activity *activity)
{
	if (strcmp(scene_of(activity), "early") == 0) {
		struct tessera_view *hint = view(activity, "hint");

		explain(hint, tessera_view_show_drop_down(hint, tessera_activity_decor(activity)));
	}
}

static void on_attached_to_window(struct tessera_activity *activity)
{
	for (size_t i = 0; i < sizeof(scenes) / sizeof(*scenes); i++) {
		if (strcmp(scene_of(activity), scenes[i].name) == 0)
			scenes[i].play(activity);
	}
	if (tessera_activity_app_token(activity) == tessera_activity_token(activity))
		printf("played %s\n", scene_of(activity));
}

static void on_activity_result(struct tessera_activity *activity, int32_t request, int32_t result)
{
	printf("result for %s: %d %d\n", scene_of(activity), request, result);
}

static void on_pause(struct tessera_activity *activity)
{
	if (strcmp(scene_of(activity), "leaving") == 0)
		printf("paused, finishing=%d\n", tessera_activity_is_finishing(activity));
}

static void on_stop(struct tessera_activity *activity)
{
	if (strcmp(scene_of(activity), "count") == 0)
		printf("stopped\n");
}

static void on_destroy(struct tessera_activity *activity)
{
	tessera_activity_unref(ended);
	ended = tessera_activity_ref(activity);
	printf("destroyed %s, finishing=%d\n", scene_of(activity),
	       tessera_activity_is_finishing(activity));
}

static void on_window_leaked(struct tessera_activity *activity, struct tessera_view *view)
{
	printf("leaked %s\n", tessera_view_title(view));
	tessera_view_free(view);
}

int main(void)
{
	static const struct tessera_activity_callbacks callbacks = {
		.size = sizeof(callbacks),
		.on_create = on_create,
		.on_pause = on_pause,
		.on_stop = on_stop,
		.on_destroy = on_destroy,
		.on_activity_result = on_activity_result,
		.on_attached_to_window = on_attached_to_window,
		.on_window_leaked = on_window_leaked,
	};
	int error;

	setlinebuf(stdout);
	error = tessera_app_new(&app);
	if (!error)
		error = tessera_app_register(app, NULL, &callbacks, NULL) ?: tessera_app_run(app);
	if (error)
		printf("player: %s\n", tessera_strerror(error));
	tessera_app_free(app);
	return error ? 1 : 0;
}
