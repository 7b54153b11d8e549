/* SPDX-License-Identifier: MIT */
/*
 * libtessera-app: the app's side of Android's activity and window model.
 *
 * The activity manager starts the program. That registers callbacks for its activities and runs
 * the main loop, and from the callbacks shows views and starts or finishes activities. All of it
 * belongs to one thread. A restart of either system daemon goes unnoticed.
 *
 * A function that stands for one of Android's returns the exception that Android would throw, or
 * zero; tessera_app_message() then has its text. Others return 0 or a negative errno. Tokens are
 * libtessera handles, zero for null. Those that are returned are borrowed from their object.
 */
#ifndef TESSERA_APP_H
#define TESSERA_APP_H

#include <tessera/android.h>
#include <tessera/tessera.h>

TESSERA_BEGIN_DECLS

struct tessera_app;
struct tessera_activity;
struct tessera_context;
struct tessera_view;

/* Structs grow only at the end. Set @size to the struct's sizeof; zero is each field's default. */

struct tessera_activity_callbacks {
	size_t size;
	void (*on_create)(struct tessera_activity *activity);
	void (*on_restart)(struct tessera_activity *activity);
	void (*on_start)(struct tessera_activity *activity);
	void (*on_resume)(struct tessera_activity *activity);
	void (*on_pause)(struct tessera_activity *activity);
	void (*on_stop)(struct tessera_activity *activity);
	void (*on_destroy)(struct tessera_activity *activity);
	void (*on_new_intent)(struct tessera_activity *activity);
	void (*on_activity_result)(struct tessera_activity *activity, int32_t request,
				   int32_t result);
	/* The main window is attached, so popups can be anchored to it. */
	void (*on_attached_to_window)(struct tessera_activity *activity);
	/* After on_destroy, @view was still shown. That has been logged, and it is removed. */
	void (*on_window_leaked)(struct tessera_activity *activity, struct tessera_view *view);
};

struct tessera_intent {
	size_t size;
	const char *component; /* "PACKAGE/.Class" or "PACKAGE/full.Class" */
	const char *extra; /* any text for the new activity, or NULL */
	uint32_t flags; /* Android's FLAG_ACTIVITY_* values */
	int32_t request; /* if @for_result */
	uint32_t display; /* if @on_display */
	bool for_result;
	bool on_display;
};

/* WindowManager.LayoutParams */
struct tessera_layout {
	size_t size;
	uint64_t token;
	const char *package; /* NULL for the app's own */
	int32_t type; /* an enum tessera_window_type */
	uint32_t flags; /* enum tessera_layout_flag */
	uint32_t private_flags; /* enum tessera_private_flag */
};

/* The process */

/* Connects and attaches to the activity manager. -EPERM if that did not start this process. */
int tessera_app_new(struct tessera_app **app);

/* Frees the app with its activities, contexts and views. No callback runs. */
void tessera_app_free(struct tessera_app *app);

/*
 * Gives the activities of @class_name (".Class" or "full.Class") their @callbacks, any of which may
 * be NULL, and their first @data. A NULL @class_name stands for all that are not registered.
 */
int tessera_app_register(struct tessera_app *app, const char *class_name,
			 const struct tessera_activity_callbacks *callbacks, void *data);

/* The main loop. Returns 0 after tessera_app_quit(), or when the system goes down. */
int tessera_app_run(struct tessera_app *app);
void tessera_app_quit(struct tessera_app *app);

/*
 * For a foreign loop: handles what is waiting. Call it whenever tessera_fd() of the connection is
 * readable, and after showing a view from elsewhere. Returns 1, or 0 when the app should exit.
 */
int tessera_app_dispatch(struct tessera_app *app);

/* The main loop serves this connection, and so also the tokens that the program makes on it. */
struct tessera_conn *tessera_app_conn(const struct tessera_app *app);

const char *tessera_app_package(const struct tessera_app *app);
const char *tessera_app_process_name(const struct tessera_app *app);
struct tessera_context *tessera_app_context(struct tessera_app *app);

/* The text of the latest exception. */
const char *tessera_app_message(const struct tessera_app *app);

/* Such as "BadTokenException"; NULL for none. */
const char *tessera_exception_name(enum tessera_exception exception);

/* IWindowManager.addWindowToken and removeWindowToken; both take MANAGE_APP_TOKENS. */
enum tessera_exception tessera_app_add_window_token(struct tessera_app *app, uint64_t token,
						    int32_t type, uint32_t display);
enum tessera_exception tessera_app_remove_window_token(struct tessera_app *app, uint64_t token,
						       uint32_t display);

/* Contexts */

/*
 * A context on @display without an activity, as a service has. Its window manager puts
 * @default_token, which stays the caller's, where a layout has none. It lasts as long as the app.
 */
int tessera_context_new(struct tessera_app *app, uint32_t display, uint64_t default_token,
			struct tessera_context **context);

struct tessera_app *tessera_context_app(const struct tessera_context *context);
uint32_t tessera_context_display(const struct tessera_context *context);

/* @started, unless NULL, gets the token id of the activity that was made or reused. */
enum tessera_exception tessera_context_start_activity(struct tessera_context *context,
						      const struct tessera_intent *intent,
						      uint64_t *started);

/* Activities */

/*
 * An activity lasts until after on_destroy, or longer while a reference or a view made with its
 * context is left. One that is re-created is a new object with the same token.
 */
struct tessera_activity *tessera_activity_ref(struct tessera_activity *activity);
void tessera_activity_unref(struct tessera_activity *activity);

struct tessera_app *tessera_activity_app(const struct tessera_activity *activity);
struct tessera_context *tessera_activity_context(struct tessera_activity *activity);
const char *tessera_activity_component(const struct tessera_activity *activity);
void *tessera_activity_data(const struct tessera_activity *activity);
void tessera_activity_set_data(struct tessera_activity *activity, void *data);

/* The extra of the latest intent, or NULL. */
const char *tessera_activity_extra(const struct tessera_activity *activity);

/* The activity's own token, and that token's id. */
uint64_t tessera_activity_token(const struct tessera_activity *activity);
uint64_t tessera_activity_token_id(const struct tessera_activity *activity);

/* The token that its windows carry: its own or, if it is embedded, its container's. */
uint64_t tessera_activity_app_token(const struct tessera_activity *activity);

/* The view of its main window or, if it is embedded, of its container's. It is the library's. */
struct tessera_view *tessera_activity_decor(const struct tessera_activity *activity);

bool tessera_activity_is_finishing(const struct tessera_activity *activity);
bool tessera_activity_is_destroyed(const struct tessera_activity *activity);

/*
 * Keeps up to 4096 bytes for the activity's next instance: after a rotation, and, if they were saved
 * by the end of on_stop, after its process has died.
 */
int tessera_activity_save_state(struct tessera_activity *activity, const void *state, size_t size);

/* What was last saved by this instance or an earlier one, or NULL. */
const void *tessera_activity_saved_state(const struct tessera_activity *activity, size_t *size);

/* The default is 0, Android's RESULT_CANCELED; RESULT_OK is -1. */
void tessera_activity_set_result(struct tessera_activity *activity, int32_t result);

/* Finishing an embedded activity finishes its container. A second finish does nothing. */
enum tessera_exception tessera_activity_finish(struct tessera_activity *activity);
enum tessera_exception tessera_activity_finish_task(struct tessera_activity *activity);

/*
 * Runs the activity of @intent inside @container's window, as an ActivityGroup does. It follows its
 * container's lifecycle, and the activity manager does not know of it. @embedded may be NULL.
 */
enum tessera_exception tessera_activity_embed(struct tessera_activity *container,
					      const struct tessera_intent *intent,
					      struct tessera_activity **embedded);

/* Views. Each can be shown as one window at a time. */

/* @title names the window in dumps, traces and explanations. */
int tessera_view_new(struct tessera_context *context, const char *title,
		     struct tessera_view **view);

/* Removes its window, if it has one. */
void tessera_view_free(struct tessera_view *view);

/* WindowManager.addView and removeView, through the window manager of the view's context. */
enum tessera_exception tessera_view_add(struct tessera_view *view,
					const struct tessera_layout *layout);
enum tessera_exception tessera_view_remove(struct tessera_view *view);

/* Dialog.show, Presentation.show, and PopupWindow.showAsDropDown and showAtLocation. */
enum tessera_exception tessera_view_show_dialog(struct tessera_view *view);
enum tessera_exception tessera_view_show_presentation(struct tessera_view *view, uint32_t display);
enum tessera_exception tessera_view_show_drop_down(struct tessera_view *view,
						   const struct tessera_view *anchor);
enum tessera_exception tessera_view_show_at_location(struct tessera_view *view,
						     const struct tessera_view *parent);

/* Toast.show. It swallows BadTokenException, and removes the window when its time is up. */
enum tessera_exception tessera_view_show_toast(struct tessera_view *view,
					       enum tessera_toast_duration duration);

/*
 * IWindowSession.addToDisplay with exactly these parameters: no token is filled in, and the window
 * is never reported as leaked. @client stays the caller's; zero makes a fresh one.
 */
enum tessera_exception tessera_view_add_raw(struct tessera_view *view,
					    const struct tessera_layout *layout, uint32_t display,
					    uint64_t client);

/* What the window manager last answered, also if that was swallowed: an enum tessera_add_result. */
int32_t tessera_view_add_result(const struct tessera_view *view);

/* If it was last refused: the rule, the token's story and what to try, in lines. Otherwise "". */
const char *tessera_view_explanation(const struct tessera_view *view);

struct tessera_context *tessera_view_context(const struct tessera_view *view);
const char *tessera_view_title(const struct tessera_view *view);
bool tessera_view_is_added(const struct tessera_view *view);

/* The token in its layout parameters, as it was filled in for the latest add. */
uint64_t tessera_view_layout_token(const struct tessera_view *view);

/* The client of its latest add, even a refused or removed one. */
uint64_t tessera_view_client(const struct tessera_view *view);

/* Its client while it is attached: from the main loop's next turn after the add until removal. */
uint64_t tessera_view_window_token(const struct tessera_view *view);

TESSERA_END_DECLS

#endif /* TESSERA_APP_H */
