// SPDX-License-Identifier: MIT
#include "app/refusal.h"

#include <errno.h>
#include <inttypes.h>
#include <unistd.h>

#define UNABLE "Unable to add window "

/* Stands where Android prints a Java object. */
static struct explanation_line label(struct tessera_conn *conn, uint64_t handle)
{
	struct explanation_line line = { "" };
	struct tessera_describe_args token;

	if (handle && !tessera_describe(conn, handle, &token))
		explanation_add(&line, "Token{%" PRIu64 " %s}", (uint64_t)token.token, token.name);
	else
		explanation_add(&line, "null");
	return line;
}

enum tessera_exception refusal_throw(const struct tessera_view *view,
				     const struct wms_verdict *verdict)
{
	const enum tessera_exception bad_token = TESSERA_BAD_TOKEN_EXCEPTION;
	struct tessera_app *app = view->context->app;
	const struct explanation_line token = label(app->conn, view->layout_token);
	const struct explanation_line client = label(app->conn, view->client.handle);
	struct exception *thrown = &app->exception;

	if (verdict->exception.kind) {
		*thrown = verdict->exception;
		return thrown->kind;
	}
	switch (verdict->result) {
	case TESSERA_ADD_BAD_APP_TOKEN:
	case TESSERA_ADD_BAD_SUBWINDOW_TOKEN:
		return exception_set(thrown, bad_token,
				     UNABLE "-- token %s is not valid; is your activity running?",
				     token.text);
	case TESSERA_ADD_NOT_APP_TOKEN:
		return exception_set(thrown, bad_token,
				     UNABLE "-- token %s is not for an application", token.text);
	case TESSERA_ADD_APP_EXITING:
		return exception_set(thrown, bad_token, UNABLE "-- app for token %s is exiting",
				     token.text);
	case TESSERA_ADD_DUPLICATE_ADD:
		return exception_set(thrown, bad_token,
				     UNABLE "-- window %s has already been added", client.text);
	case TESSERA_ADD_STARTING_NOT_NEEDED:
		return TESSERA_NO_EXCEPTION;
	case TESSERA_ADD_MULTIPLE_SINGLETON:
		return exception_set(thrown, bad_token,
				     UNABLE "%s -- another window of type %d already exists",
				     client.text, view->type);
	case TESSERA_ADD_PERMISSION_DENIED:
		return exception_set(thrown, bad_token,
				     UNABLE "%s -- permission denied for window type %d",
				     client.text, view->type);
	case TESSERA_ADD_INVALID_DISPLAY:
		return exception_set(thrown, TESSERA_INVALID_DISPLAY_EXCEPTION,
				     UNABLE "%s -- the specified display can not be found",
				     client.text);
	case TESSERA_ADD_INVALID_TYPE:
		return exception_set(thrown, TESSERA_INVALID_DISPLAY_EXCEPTION,
				     UNABLE "%s -- the specified window type %d is not valid",
				     client.text, view->type);
	default:
		return exception_set(thrown, TESSERA_RUNTIME_EXCEPTION,
				     UNABLE "-- unknown error code %d", verdict->result);
	}
}

/* False if @handle is one that the driver would send. */
static bool explain_handle(struct tessera_conn *conn, uint64_t handle, const char *role,
			   struct tessera_describe_args *token, struct explanation *explanation)
{
	int error = handle ? tessera_describe(conn, handle, token) : 0;

	if (error == -ENOENT) {
		explanation_add(&explanation->rule,
				"the driver sends only handles that this process holds");
		explanation_add(&explanation->token, "none: the %s, handle %" PRIu64 ", is forged",
				role, handle);
		explanation_add(&explanation->token, " or was released");
		explanation_add(&explanation->advice,
				"have the token given in a message; a handle's");
		explanation_add(&explanation->advice, " number means nothing in another process");
		return true;
	}
	if (error || !handle || !(token->state & TESSERA_STATE_REVOKED))
		return false;
	explanation_add(&explanation->rule, "the grant of the %s was revoked, and the driver",
			role);
	explanation_add(&explanation->rule, " sends no revoked handle");
	explanation_add_history(&explanation->token, token);
	explanation_add(&explanation->advice,
			"ask for a new grant, and watch the handle to hear when it is revoked");
	return true;
}

void refusal_of_transport(const struct tessera_view *view, const struct wms_window *window,
			  int error, struct wms_verdict *verdict)
{
	struct tessera_app *app = view->context->app;
	struct tessera_describe_args token = { 0 }, client;
	struct explanation explanation = {
		.verdict = exception_name(TESSERA_RUNTIME_EXCEPTION),
		.title = view->title,
		.package = app->binding.package,
		.type = window->type,
		.display = window->display,
		.pid = getpid(),
		.token_name = token.name,
	};
	struct explanation_line failure = { "" };

	explanation_add(&failure, "%s", tessera_strerror(error));
	if (!explain_handle(app->conn, window->layout_token, "token", &token, &explanation) &&
	    !explain_handle(app->conn, window->client, "client", &client, &explanation)) {
		explanation_add(&explanation.rule, "the request must reach the window manager: %s",
				failure.text);
		explanation_add(&explanation.token, "%s",
				label(app->conn, window->layout_token).text);
		explanation_add(&explanation.advice, "mend that cause; tessera status shows the");
		explanation_add(&explanation.advice, " daemons, and tessera top the limits");
	}
	explanation.token_id = token.token;
	wms_report_refusal(&app->session, &explanation);

	verdict->result = TESSERA_ADD_NO_ANSWER;
	exception_set(&verdict->exception, TESSERA_RUNTIME_EXCEPTION, "Adding window failed");
	explanation_format(&explanation, verdict->explanation);
}
