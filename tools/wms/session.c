// SPDX-License-Identifier: MIT
#include "wms/session.h"

#include <errno.h>
#include <stdio.h>
#include <stdlib.h>

#include "android/wms_wire.h"
#include "wms/add.h"
#include "wms/refusals.h"
#include "wms/toast.h"
#include "wms/user.h"

static struct session *session_new(struct wms *wms, uid_t uid)
{
	struct session *session = must_allocate(1, sizeof(*session));
	struct user *user = user_get(wms, uid);

	session->wms = wms;
	session->uid = uid;
	LIST_INSERT_HEAD(&user->sessions, session, in_user);
	user->n_sessions++;
	wms->n_sessions++;
	return session;
}

void session_close(struct session *session)
{
	struct wms *wms = session->wms;

	if (session->token.handle)
		tessera_token_destroy(wms->conn, session->token.handle, 0);
	LIST_REMOVE(session, in_user);
	user_get(wms, session->uid)->n_sessions--;
	wms->n_sessions--;
	free(session);
}

int session_open(struct wms *wms, const struct caller *caller, struct session **session)
{
	struct tessera_token_spec spec = {
		.name = "window session",
		.service = &session_service,
		.cookie = RECORD_SESSION,
		.data = &caller->uid,
		.data_size = sizeof(caller->uid),
	};
	int error;

	if (user_get(wms, caller->uid)->n_sessions >= WMS_MAX_USER_SESSIONS)
		return -EDQUOT;
	*session = session_new(wms, caller->uid);
	spec.context = *session;
	error = tessera_token_create(wms->conn, &spec, &(*session)->token);
	if (error)
		session_close(*session);
	return error;
}

void session_recover(struct wms *wms, const struct tessera_describe_args *token)
{
	struct tessera_record record;
	struct session *session;
	uid_t uid;

	if (!token->n_outside ||
	    tessera_token_resolve(wms->conn, token->handle, &record, &uid, sizeof(uid))) {
		tessera_token_destroy(wms->conn, token->handle, 0);
		return;
	}
	session = session_new(wms, uid);
	session->token = (struct tessera_ref){ .handle = token->handle, .id = token->token };
	if (tessera_token_bind(wms->conn, token->handle, &session_service, session))
		log_fatal("out of memory");
}

static struct caller read_caller(const struct tessera_message *message)
{
	return (struct caller){ message->uid, message->pid, tessera_read_u64(message->request) };
}

static int add_to_display(const struct session *session, struct tessera_message *message)
{
	struct attempt attempt = { .caller = read_caller(message), .session = session->token.id };
	struct wms_verdict verdict;
	int error;

	wms_window_read(message->request, &attempt.window, &attempt.client, &attempt.token);
	error = tessera_read_end(message->request);
	if (error)
		return error;
	if (!attempt.client.handle)
		return tessera_refuse(message, -EINVAL, "a window needs a client token");

	error = add_window(session->wms, &attempt, &verdict);
	if (!error)
		wms_verdict_write(message->reply, &verdict);
	return error;
}

static int remove_window(const struct session *session, struct tessera_message *message)
{
	struct tessera_ref client = tessera_read_token(message->request);
	struct window *window = window_of_client(session->wms, client.id);
	int error = tessera_read_end(message->request);

	if (!error && window && window->data.session == session->token.id)
		window_remove(session->wms, window);
	return error;
}

static int enqueue_toast(const struct session *session, struct tessera_message *message)
{
	const struct caller caller = read_caller(message);
	uint32_t display = tessera_read_u32(message->request);
	uint32_t duration = tessera_read_u32(message->request);
	int error = tessera_read_end(message->request);
	uint64_t token;

	if (error)
		return error;
	error = toast_enqueue(session->wms, &caller, display, duration, &token);
	if (error == -EDQUOT)
		return tessera_refuse(message, error, "uid %u already has %d toasts, the limit",
				      caller.uid, WMS_MAX_USER_TOASTS);
	if (!error)
		tessera_give_token(message->reply, token,
				   TESSERA_RIGHT_ATTACH | TESSERA_RIGHT_GIVE);
	return error;
}

static int report_refusal(const struct session *session, struct tessera_message *message)
{
	const struct caller caller = read_caller(message);
	struct explanation explanation = { .verdict = exception_name(TESSERA_RUNTIME_EXCEPTION) };
	char text[EXPLANATION_MAX_TEXT + 1];
	int error;

	wms_explanation_read(message->request, &explanation);
	error = tessera_read_end(message->request);
	if (!error)
		refusal_record(session->wms, &caller, 0, &explanation, text);
	return error;
}

static int handle(struct tessera_message *message)
{
	const struct session *session = message->context;

	if (message->uid != session->uid)
		return tessera_refuse(message, -EPERM, "this session was opened by uid %u",
				      session->uid);
	switch ((enum wms_session_method)message->method) {
	case WMS_ADD_TO_DISPLAY:
		return add_to_display(session, message);
	case WMS_REMOVE:
		return remove_window(session, message);
	case WMS_ENQUEUE_TOAST:
		return enqueue_toast(session, message);
	case WMS_REPORT_REFUSAL:
		return report_refusal(session, message);
	}
	return -EBADRQC;
}

static void unheld(const struct tessera_notice *notice)
{
	session_close(notice->context);
}

const struct tessera_service session_service = {
	.interface = &wms_session_interface,
	.handler = handle,
	.unheld = unheld,
};
