// SPDX-License-Identifier: MIT
#include "cli/observe/event.h"

#include <stdlib.h>

#include "android/note.h"

static const struct event_traits traits[N_EVENT_TYPES] = {
	[EVENT_UNKNOWN] = { .kind = "other", .minor = true },
	[EVENT_LOST] = { .kind = "lost", .scenery = true },
	[EVENT_PEER_OPEN] = { "tessera_peer_open", .kind = "open" },
	[EVENT_PEER_RESET] = { "tessera_peer_reset", .kind = "reset" },
	[EVENT_PEER_CLOSE] = { "tessera_peer_close", .kind = "close" },
	[EVENT_MAKE] = { "tessera_token_make", .kind = "made" },
	[EVENT_UPDATE] = { "tessera_token_update", .kind = "other", .minor = true },
	[EVENT_GIVE] = { "tessera_token_give", .kind = "given" },
	[EVENT_SHOW] = { .kind = "shown" },
	[EVENT_DERIVE] = { .kind = "other", .minor = true },
	[EVENT_REVOKE] = { "tessera_token_revoke", .kind = "revoked" },
	[EVENT_RELEASE] = { "tessera_token_release", .kind = "released", .minor = true },
	[EVENT_DROP] = { "tessera_token_drop", .kind = "dropped" },
	[EVENT_FREE] = { "tessera_token_free", .kind = "other", .minor = true },
	[EVENT_REGISTRY_CLAIM] = { "tessera_registry_claim", .kind = "table" },
	[EVENT_TABLE_CLAIM] = { "tessera_table_claim", .kind = "table" },
	[EVENT_CALL] = { "tessera_call", .kind = "call" },
	[EVENT_POST] = { .kind = "post" },
	[EVENT_RECEIVE] = { "tessera_receive", .kind = "receive", .minor = true },
	[EVENT_REPLY] = { "tessera_reply", .kind = "reply" },
	[EVENT_POST_DONE] = { .kind = "done", .minor = true },
	[EVENT_RETURN] = { .kind = "return", .minor = true },
	[EVENT_FAIL] = { "tessera_fail", .kind = "failed" },
	[EVENT_NOTICE] = { .kind = "notice" },
	[EVENT_REFUSE] = { "tessera_refuse", .kind = "error" },
	[EVENT_DISPLAY_ADD] = { "tessera_display_add", .kind = "table" },
	[EVENT_DISPLAY_REMOVE] = { "tessera_display_remove", .kind = "table" },
	[EVENT_ENTRY_ADD] = { "tessera_entry_add", .kind = "table" },
	[EVENT_ENTRY_MOVE] = { "tessera_entry_move", .kind = "table" },
	[EVENT_ENTRY_UNMAP] = { "tessera_entry_unmap", .kind = "table" },
	[EVENT_ENTRY_REMOVE] = { "tessera_entry_remove", .kind = "other", .minor = true },
	[EVENT_WINDOW_ADD] = { "tessera_window_add", .kind = "table" },
	[EVENT_WINDOW_REMOVE] = { "tessera_window_remove", .kind = "table" },
	[EVENT_WINDOW_REFUSE] = { "tessera_window_refuse", .kind = "refused" },
	[EVENT_NOTE] = { "tessera_note", .kind = "note" },
	[EVENT_NOTE_METHOD] = { .topic = NOTE_METHOD, .kind = "other", .minor = true },
	[EVENT_NOTE_PROCESS] = { .topic = NOTE_PROCESS, .kind = "other", .minor = true },
	[EVENT_NOTE_REFUSAL] = { .topic = NOTE_REFUSAL, .kind = "refusal" },
	[EVENT_NOTE_CASE] = { .topic = NOTE_CASE, .kind = "case", .scenery = true },
	[EVENT_NOTE_STEP] = { .topic = NOTE_STEP, .kind = "step", .scenery = true },
	[EVENT_NOTE_TASKS] = { .topic = NOTE_TASKS,
			       .kind = "tasks",
			       .minor = true,
			       .scenery = true },
	[EVENT_NOTE_WINDOWS] = { .topic = NOTE_WINDOWS,
				 .kind = "windows",
				 .minor = true,
				 .scenery = true },
};

const struct event_traits *event_traits(enum event_type type)
{
	return &traits[type];
}

void event_free(struct event *event)
{
	if (!event)
		return;
	free(event->name);
	free(event->topic);
	free(event->text);
	free(event->method);
	free(event->carrier_name);
	free(event);
}
