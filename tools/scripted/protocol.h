/* SPDX-License-Identifier: MIT */
/*
 * How the scenario runner and the scripted app talk. The runner never calls an app, so no app can
 * hold it up. Instead the app calls the runner: at each callback, when it is beckoned, and with the
 * outcome of each order. The runner keeps that call open for as long as the app is to stand still,
 * and its answer is the next order, or to go on. So an order can be carried out inside a callback,
 * and a callback hangs when the answer never comes.
 *
 * The app adds its connection to the epoll set that the answer to its hello brings, with the key as
 * the event's data. There the runner sees what waits for all apps at once.
 *
 * Only the runner's answers carry orders, and only an administrator can publish RUNNER_NAME.
 */
#ifndef SCRIPTED_PROTOCOL_H
#define SCRIPTED_PROTOCOL_H

#include <tessera/android.h>
#include <tessera/tessera.h>

#include "android/activity.h"
#include "android/exception.h"
#include "android/explanation.h"
#include "scripted/callback.h"

#define RUNNER_NAME "tessera.runner"

/* Where an app that has no runner waits for one; the number is its pid. */
#define SCRIPTED_NAME_FORMAT "scripted.%d"
#define SCRIPTED_NAME_SIZE   32

enum runner_method {
	RUNNER_HELLO = 1, /* call: the app's own token; the answer is an epoll set and a key */
	RUNNER_CALLBACK, /* call: an activity_report and the callback; the answer is an order */
	RUNNER_READY, /* call: the app was beckoned; the answer is an order */
	RUNNER_DONE, /* call: an outcome; the answer is an order */
	RUNNER_ACTIVITY, /* one-way: an activity_report */
	RUNNER_LEAKED, /* one-way: the ids of an activity's token and of a window's client */
	RUNNER_AWAKE, /* one-way: the app is about to receive */
	RUNNER_IDLE, /* one-way: it has nothing to do, and receives nothing before RUNNER_AWAKE */
};

enum scripted_method {
	SCRIPTED_BECKON = 1, /* one-way, from the runner */
};

enum order_kind {
	ORDER_GO_ON,
	ORDER_START,
	ORDER_EMBED,
	ORDER_FINISH,
	ORDER_MAKE_TOKEN,
	ORDER_DROP_TOKEN,
	ORDER_ADD_WINDOW_TOKEN,
	ORDER_REMOVE_WINDOW_TOKEN,
	ORDER_ADD,
	ORDER_VIEW,
	ORDER_DIALOG,
	ORDER_POPUP,
	ORDER_TOAST,
	ORDER_REMOVE,
};

/* A token by its id, zero for null. It has a handle, which is given, if the other side lacks it. */
struct passed_token {
	uint64_t id;
	uint64_t handle;
	bool forged; /* the app is to use a handle that it was never given */
};

/* Strings that were read belong to the parcel, and those that are not used are NULL. */
struct order {
	enum order_kind kind;
	const char *name; /* of what it makes */
	const char *component;
	const char *package; /* for the layout parameters */
	struct passed_token activity; /* whose context to use; null for the application's */
	struct passed_token token;
	struct passed_token client; /* of the window to add, to show again, anchor to or remove */
	int32_t type;
	uint32_t flags; /* an intent's, or a window's private ones */
	int32_t code; /* of a request or a result */
	uint32_t display;
	bool has_code;
	bool has_display;
	bool whole_task;
	bool at_location;
};

struct outcome {
	enum tessera_exception exception;
	int32_t add_result; /* TESSERA_ADD_NO_ANSWER unless WMS judged a window */
	struct passed_token made; /* the activity, token or client */
	uint64_t layout_token; /* the id of the token that the window named */
	char message[EXCEPTION_MAX_MESSAGE + 1];
	char explanation[EXPLANATION_MAX_TEXT + 1];
};

struct activity_report {
	struct passed_token token;
	struct passed_token window; /* the client of its main window, once there is one */
	const char *component;
	const char *extra; /* of its intent, or NULL */
	bool embedded;
};

extern const struct tessera_interface runner_interface;
extern const struct tessera_interface scripted_interface;

/* The handles that are read stay the parcel's. */
void order_write(struct tessera_parcel *parcel, const struct order *order);
void order_read(struct tessera_parcel *parcel, struct order *order);
void outcome_write(struct tessera_parcel *parcel, const struct outcome *outcome);
void outcome_read(struct tessera_parcel *parcel, struct outcome *outcome);
void activity_report_write(struct tessera_parcel *parcel, const struct activity_report *report);
void activity_report_read(struct tessera_parcel *parcel, struct activity_report *report);
void callback_write(struct tessera_parcel *parcel, const struct callback *callback);
void callback_read(struct tessera_parcel *parcel, struct callback *callback);

/* Success, with nothing made. */
void outcome_init(struct outcome *outcome);
void outcome_throw(struct outcome *outcome, enum tessera_exception exception, const char *message);

#endif
