// SPDX-License-Identifier: MIT
#include "wms/refusals.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "android/note.h"
#include "android/wms_wire.h"
#include "wms/user.h"

struct stored_refusal {
	struct caller caller;
	uint64_t time;
	uint64_t token;
	uint64_t client;
	char token_name[WMS_MAX_NAME + 1];
	char title[WMS_MAX_NAME + 1];
	char text[EXPLANATION_MAX_TEXT + 1]; /* stored up to its end */
};

static void refusal_new(struct wms *wms, uint64_t id, const struct caller *caller)
{
	struct refusal *refusal = must_allocate(1, sizeof(*refusal));

	refusal->id = id;
	refusal->serial = caller->serial;
	refusal->user = user_get(wms, caller->uid);
	TAILQ_INSERT_TAIL(&wms->refusals, refusal, in_wms);
	TAILQ_INSERT_TAIL(&refusal->user->refusals, refusal, in_user);
	refusal->user->n_refusals++;
	wms->n_refusals++;
	wms->last_refusal = id;
}

static void refusal_forget(struct wms *wms, struct refusal *refusal)
{
	store_delete(wms->daemon->store, STORED_REFUSAL, refusal->id);
	TAILQ_REMOVE(&wms->refusals, refusal, in_wms);
	TAILQ_REMOVE(&refusal->user->refusals, refusal, in_user);
	refusal->user->n_refusals--;
	wms->n_refusals--;
	free(refusal);
}

static bool is_repeat(const struct user *user, const struct caller *caller)
{
	const struct refusal *refusal;

	TAILQ_FOREACH(refusal, &user->refusals, in_user) {
		if (refusal->serial == caller->serial)
			return true;
	}
	return false;
}

static void keep(struct wms *wms, struct user *user, const struct stored_refusal *stored)
{
	if (user->n_refusals >= WMS_MAX_USER_REFUSALS)
		refusal_forget(wms, TAILQ_FIRST(&user->refusals));
	else if (wms->n_refusals >= WMS_MAX_REFUSALS)
		refusal_forget(wms, TAILQ_FIRST(&wms->refusals));
	refusal_new(wms, wms->last_refusal + 1, &stored->caller);
	store_put(wms->daemon->store, STORED_REFUSAL, wms->last_refusal, stored,
		  offsetof(struct stored_refusal, text) + strlen(stored->text) + 1);
}

void refusal_record(struct wms *wms, const struct caller *caller, uint64_t client,
		    const struct explanation *explanation, char text[EXPLANATION_MAX_TEXT + 1])
{
	const struct user_label label = user_label(wms, caller->uid, explanation->package);
	struct user *user = user_get(wms, caller->uid);
	struct explanation vouched = *explanation;
	struct stored_refusal stored = {
		.caller = *caller,
		.time = tessera_now(),
		.token = explanation->token_id,
		.client = client,
	};

	vouched.package = label.text;
	vouched.pid = caller->pid;
	explanation_format(&vouched, text);
	if (is_repeat(user, caller))
		return;

	snprintf(stored.token_name, sizeof(stored.token_name), "%s", explanation->token_name);
	snprintf(stored.title, sizeof(stored.title), "%s", explanation->title);
	snprintf(stored.text, sizeof(stored.text), "%s", text);
	keep(wms, user, &stored);
	note_text(tessera_fd(wms->conn), NOTE_REFUSAL, explanation->token_id, text);
}

static void write_refusal(const struct wms *wms, uint64_t id, struct tessera_parcel *reply)
{
	const struct stored_refusal *stored = store_get(wms->daemon->store, STORED_REFUSAL, id,
							NULL);
	const struct wms_refusal refusal = {
		.time = stored->time,
		.token = stored->token,
		.client = stored->client,
		.token_name = stored->token_name,
		.title = stored->title,
		.uid = stored->caller.uid,
		.pid = stored->caller.pid,
		.text = stored->text,
	};

	wms_refusal_write(reply, &refusal);
}

void refusals_write(struct wms *wms, uid_t viewer, struct tessera_parcel *reply)
{
	const struct user *user = user_get(wms, viewer);
	const struct refusal *refusal;

	if (daemon_is_admin(viewer)) {
		tessera_write_count(reply, wms->n_refusals);
		TAILQ_FOREACH(refusal, &wms->refusals, in_wms)
			write_refusal(wms, refusal->id, reply);
	} else {
		tessera_write_count(reply, user->n_refusals);
		TAILQ_FOREACH(refusal, &user->refusals, in_user)
			write_refusal(wms, refusal->id, reply);
	}
}

void refusals_recover(struct wms *wms)
{
	size_t n_values;
	struct store_value *values = store_list(wms->daemon->store, STORED_REFUSAL, STORED_REFUSAL,
						&n_values);

	for (size_t i = 0; i < n_values; i++) {
		const struct stored_refusal *stored = values[i].data;

		refusal_new(wms, values[i].id, &stored->caller);
	}
	free(values);
}
