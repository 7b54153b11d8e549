/* SPDX-License-Identifier: MIT */
/*
 * A client record is what the app knows of one of the activity manager's records, filed under its
 * token. An activity is one instance of it: a relaunch makes a new one on the same record. An
 * embedded activity has a record whose token the app made itself.
 */
#ifndef APP_ACTIVITY_H
#define APP_ACTIVITY_H

#include "app/view.h"

struct client_record {
	unsigned int n_refs;
	struct tessera_ref token;
	uint32_t display;
	char component[ANDROID_MAX_NAME + 1];
	char extra[INTENT_MAX_EXTRA + 1]; /* of the intent that launched it */
	void *saved_state;
	size_t saved_state_size;
};

/* Which callbacks an activity has been through. */
enum stage {
	STAGE_NEW,
	STAGE_CREATED,
	STAGE_VISIBLE, /* started or paused */
	STAGE_RESUMED,
	STAGE_STOPPED,
	STAGE_DESTROYED,
};

struct tessera_activity {
	unsigned int n_refs;
	struct client_record *record;
	struct tessera_context context;
	struct tessera_view decor;
	struct tessera_activity_callbacks callbacks;
	void *data;
	char extra[INTENT_MAX_EXTRA + 1];
	int32_t result;
	enum stage stage;
	bool finished; /* it has called finish itself */
	bool doomed; /* the activity manager is ending it for good */
	bool had_window;
	bool attached; /* it has been told so */
	bool idling;

	struct tessera_activity *container; /* referenced; NULL unless it is embedded */
	struct activity_queue embedded; /* each referenced, until this one is destroyed */
	SLIST_HEAD(, embedded_request) requests; /* for results that go to an embedded one */
	TAILQ_ENTRY(tessera_activity) in_container;
	TAILQ_ENTRY(tessera_activity) in_idling;
	LIST_ENTRY(tessera_activity) in_app;
};

/* Each has one reference; NULL if memory is short. A record owns @token, an activity holds @record. */
struct client_record *record_new(const struct tessera_ref *token, const char *component,
				 const char *extra);
struct tessera_activity *activity_new(struct tessera_app *app, struct client_record *record);
void record_unref(struct tessera_app *app, struct client_record *record);
int record_save_state(struct client_record *record, const void *state, size_t size);

/* Frees the memory of all activities, once the connection is closed. */
void activities_discard(struct tessera_app *app);

/* The outermost container, which the activity manager knows. */
struct tessera_activity *activity_root(const struct tessera_activity *activity);

/* The result of a request from an embedded activity comes to its root, which passes it on. */
int activity_note_request(struct tessera_activity *activity, int32_t request);
struct tessera_activity *activity_requester(struct tessera_activity *root, int32_t request);

/* Forgets the request that was just noted, if no result will come for it. */
void activity_withdraw_request(struct tessera_activity *activity, int32_t request);

enum tessera_exception request_from_intent(struct tessera_app *app,
					   const struct tessera_intent *intent,
					   struct start_request *request);

/*
 * The steps of the lifecycle, for an activity and then those embedded in it. Each runs what is
 * needed to get there, or nothing. An activity that has finished does not go up any more.
 */
void activity_create(struct tessera_activity *activity);
void activity_start(struct tessera_activity *activity);
void activity_resume(struct tessera_activity *activity);
void activity_pause(struct tessera_activity *activity);
void activity_stop(struct tessera_activity *activity);
void activity_destroy(struct tessera_activity *activity);
void activity_attached(struct tessera_activity *activity);

#endif /* APP_ACTIVITY_H */
