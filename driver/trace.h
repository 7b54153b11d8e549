/* SPDX-License-Identifier: GPL-2.0-only */
/*
 * One tracepoint for each change of state. Events carry ids and names, never
 * addresses. Peer, token, message, entry and window ids are unique within their
 * domain, which is named by the inode number of its network namespace. Some
 * events give name_size, without which bpftrace cannot escape a name.
 */
#undef TRACE_SYSTEM
#define TRACE_SYSTEM tessera

#if !defined(_TESSERA_TRACE_H) || defined(TRACE_HEADER_MULTI_READ)
#define _TESSERA_TRACE_H

#include <linux/tracepoint.h>

#include "compat.h"
#include "domain.h"
#include "handle.h"
#include "message.h"
#include "names.h"
#include "peer.h"
#include "table.h"
#include "token.h"

/* clang-format off */

#undef TESSERA_NAME
#define TESSERA_NAME(value, text) TRACE_DEFINE_ENUM(value);
TESSERA_KIND_NAMES
TESSERA_ORIGIN_NAMES
TESSERA_REFUSAL_NAMES

#undef TESSERA_NAME
#define TESSERA_NAME(value, text) { value, text },
#define tessera_show(value, names) __print_symbolic(value, names { -1, "?" })

DECLARE_EVENT_CLASS(tessera_peer,
	TP_PROTO(const struct tessera_peer *peer),
	TP_ARGS(peer),
	TP_STRUCT__entry(
		__field(u64, domain)
		__field(u64, peer)
	),
	TP_fast_assign(
		__entry->domain = peer->domain->id;
		__entry->peer = peer->id;
	),
	TP_printk("domain=%llu peer=%llu", __entry->domain, __entry->peer)
);

DEFINE_EVENT(tessera_peer, tessera_peer_open,
	TP_PROTO(const struct tessera_peer *peer), TP_ARGS(peer));
DEFINE_EVENT(tessera_peer, tessera_peer_reset,
	TP_PROTO(const struct tessera_peer *peer), TP_ARGS(peer));
DEFINE_EVENT(tessera_peer, tessera_peer_close,
	TP_PROTO(const struct tessera_peer *peer), TP_ARGS(peer));

DECLARE_EVENT_CLASS(tessera_token,
	TP_PROTO(const struct tessera_token *token),
	TP_ARGS(token),
	TP_STRUCT__entry(
		__field(u64, domain)
		__field(u64, peer)
		__field(u64, token)
		__string(name, token->name)
	),
	TP_fast_assign(
		__entry->domain = token->domain->id;
		__entry->peer = token->owner_id;
		__entry->token = token->id;
		tessera_assign_str(name, token->name);
	),
	TP_printk("domain=%llu peer=%llu token=%llu name=%s", __entry->domain, __entry->peer,
		  __entry->token, tessera_escaped(name))
);

DEFINE_EVENT(tessera_token, tessera_token_make,
	TP_PROTO(const struct tessera_token *token), TP_ARGS(token));
DEFINE_EVENT(tessera_token, tessera_token_update,
	TP_PROTO(const struct tessera_token *token), TP_ARGS(token));
DEFINE_EVENT(tessera_token, tessera_token_free,
	TP_PROTO(const struct tessera_token *token), TP_ARGS(token));
DEFINE_EVENT(tessera_token, tessera_registry_claim,
	TP_PROTO(const struct tessera_token *token), TP_ARGS(token));
DEFINE_EVENT(tessera_token, tessera_table_claim,
	TP_PROTO(const struct tessera_token *token), TP_ARGS(token));

TRACE_EVENT(tessera_token_drop,
	TP_PROTO(const struct tessera_token *token, u32 reason, bool closed),
	TP_ARGS(token, reason, closed),
	TP_STRUCT__entry(
		__field(u64, domain)
		__field(u64, peer)
		__field(u64, token)
		__field(u32, reason)
		__field(u32, closed)
		__field(u32, outside)
		__field(u32, name_size)
		__string(name, token->name)
	),
	TP_fast_assign(
		__entry->domain = token->domain->id;
		__entry->peer = token->owner_id;
		__entry->token = token->id;
		__entry->reason = reason;
		__entry->closed = closed;
		__entry->outside = token->n_outside;
		__entry->name_size = strlen(token->name);
		tessera_assign_str(name, token->name);
	),
	TP_printk("domain=%llu peer=%llu token=%llu reason=%u closed=%u outside=%u name=%s",
		  __entry->domain, __entry->peer, __entry->token, __entry->reason,
		  __entry->closed, __entry->outside, tessera_escaped(name))
);

/* Fires in the process that gets the handle or proof. */
TRACE_EVENT(tessera_token_give,
	TP_PROTO(const struct tessera_peer *peer, u64 from, u64 message,
		 const struct tessera_token *token, u64 handle, u32 rights,
		 enum tessera_origin origin),
	TP_ARGS(peer, from, message, token, handle, rights, origin),
	TP_STRUCT__entry(
		__field(u64, domain)
		__field(u64, peer)
		__field(u64, from)
		__field(u64, id)
		__field(u64, token)
		__field(u64, handle)
		__field(u32, rights)
		__field(u32, origin)
		__string(name, token->name)
	),
	TP_fast_assign(
		__entry->domain = peer->domain->id;
		__entry->peer = peer->id;
		__entry->from = from;
		__entry->id = message;
		__entry->token = token->id;
		__entry->handle = handle;
		__entry->rights = rights;
		__entry->origin = origin;
		tessera_assign_str(name, token->name);
	),
	TP_printk("domain=%llu peer=%llu from=%llu id=%llu token=%llu handle=%llu rights=%#x origin=%s name=%s",
		  __entry->domain, __entry->peer, __entry->from, __entry->id, __entry->token,
		  __entry->handle, __entry->rights,
		  tessera_show(__entry->origin, TESSERA_ORIGIN_NAMES), tessera_escaped(name))
);

/* The peer is the handle's holder. A handle that is still in flight has number 0. */
DECLARE_EVENT_CLASS(tessera_handle,
	TP_PROTO(const struct tessera_handle *handle, u32 reason),
	TP_ARGS(handle, reason),
	TP_STRUCT__entry(
		__field(u64, domain)
		__field(u64, peer)
		__field(u64, token)
		__field(u64, handle)
		__field(u32, reason)
		__field(u32, dead)
		__string(name, handle->token->name)
	),
	TP_fast_assign(
		__entry->domain = handle->token->domain->id;
		__entry->peer = handle->holder_id;
		__entry->token = handle->token->id;
		__entry->handle = READ_ONCE(handle->number);
		__entry->reason = reason;
		__entry->dead = !tessera_token_alive(handle->token);
		tessera_assign_str(name, handle->token->name);
	),
	TP_printk("domain=%llu peer=%llu token=%llu handle=%llu reason=%u dead=%u name=%s",
		  __entry->domain, __entry->peer, __entry->token, __entry->handle,
		  __entry->reason, __entry->dead, tessera_escaped(name))
);

DEFINE_EVENT(tessera_handle, tessera_token_revoke,
	TP_PROTO(const struct tessera_handle *handle, u32 reason), TP_ARGS(handle, reason));
DEFINE_EVENT(tessera_handle, tessera_token_release,
	TP_PROTO(const struct tessera_handle *handle, u32 reason), TP_ARGS(handle, reason));

/* A call or one-way message was queued. */
TRACE_EVENT(tessera_call,
	TP_PROTO(const struct tessera_message *message, const struct tessera_token *token),
	TP_ARGS(message, token),
	TP_STRUCT__entry(
		__field(u64, domain)
		__field(u64, peer)
		__field(u64, to)
		__field(u64, id)
		__field(u64, parent)
		__field(u64, token)
		__field(u32, code)
		__field(u32, size)
		__field(u32, items)
		__field(u32, oneway)
		__field(u32, name_size)
		__string(name, token->name)
	),
	TP_fast_assign(
		__entry->domain = token->domain->id;
		__entry->peer = message->sender->id;
		__entry->to = message->receiver->id;
		__entry->id = message->header.id;
		__entry->oneway = !tessera_message_is_call(message);
		__entry->parent = !__entry->oneway && message->call.parent ?
				  message->call.parent->header.id : 0;
		__entry->token = token->id;
		__entry->code = message->header.code;
		__entry->size = message->header.data_size;
		__entry->items = message->header.n_items;
		__entry->name_size = strlen(token->name);
		tessera_assign_str(name, token->name);
	),
	TP_printk("domain=%llu peer=%llu to=%llu id=%llu parent=%llu token=%llu code=%u size=%u items=%u oneway=%u name=%s",
		  __entry->domain, __entry->peer, __entry->to, __entry->id, __entry->parent,
		  __entry->token, __entry->code, __entry->size, __entry->items, __entry->oneway,
		  tessera_escaped(name))
);

/* For a reply or failure the id is that of the call's message; for a notice, the header's. */
TRACE_EVENT(tessera_receive,
	TP_PROTO(const struct tessera_peer *peer, u64 from, u64 id,
		 const struct tessera_header *header),
	TP_ARGS(peer, from, id, header),
	TP_STRUCT__entry(
		__field(u64, domain)
		__field(u64, peer)
		__field(u64, from)
		__field(u64, id)
		__field(u64, token)
		__field(u32, kind)
		__field(u32, code)
		__field(u32, size)
		__field(u32, items)
	),
	TP_fast_assign(
		__entry->domain = peer->domain->id;
		__entry->peer = peer->id;
		__entry->from = from;
		__entry->id = id;
		__entry->token = header->token;
		__entry->kind = header->kind;
		__entry->code = header->code;
		__entry->size = header->data_size;
		__entry->items = header->n_items;
	),
	TP_printk("domain=%llu peer=%llu from=%llu id=%llu token=%llu kind=%s code=%u size=%u items=%u",
		  __entry->domain, __entry->peer, __entry->from, __entry->id, __entry->token,
		  tessera_show(__entry->kind, TESSERA_KIND_NAMES), __entry->code, __entry->size,
		  __entry->items)
);

/* A call was answered, or (oneway) a one-way message was closed. */
TRACE_EVENT(tessera_reply,
	TP_PROTO(const struct tessera_message *message, const struct tessera_message *reply),
	TP_ARGS(message, reply),
	TP_STRUCT__entry(
		__field(u64, domain)
		__field(u64, peer)
		__field(u64, to)
		__field(u64, id)
		__field(u64, token)
		__field(u32, code)
		__field(u32, size)
		__field(u32, items)
		__field(u32, oneway)
	),
	TP_fast_assign(
		__entry->domain = message->receiver->domain->id;
		__entry->peer = message->receiver->id;
		__entry->to = message->sender->id;
		__entry->id = message->header.id;
		__entry->token = message->header.token;
		__entry->code = reply ? reply->header.code : 0;
		__entry->size = reply ? reply->header.data_size : 0;
		__entry->items = reply ? reply->header.n_items : 0;
		__entry->oneway = !reply;
	),
	TP_printk("domain=%llu peer=%llu to=%llu id=%llu token=%llu code=%u size=%u items=%u oneway=%u",
		  __entry->domain, __entry->peer, __entry->to, __entry->id, __entry->token,
		  __entry->code, __entry->size, __entry->items, __entry->oneway)
);

/* A call ended without a reply, or a one-way message went with its token. */
TRACE_EVENT(tessera_fail,
	TP_PROTO(const struct tessera_message *message, int error),
	TP_ARGS(message, error),
	TP_STRUCT__entry(
		__field(u64, domain)
		__field(u64, peer)
		__field(u64, to)
		__field(u64, id)
		__field(u64, token)
		__field(u32, error)
	),
	TP_fast_assign(
		__entry->domain = message->sender->domain->id;
		__entry->peer = message->sender->id;
		__entry->to = message->receiver->id;
		__entry->id = message->header.id;
		__entry->token = message->header.token;
		__entry->error = -error;
	),
	TP_printk("domain=%llu peer=%llu to=%llu id=%llu token=%llu error=%s", __entry->domain,
		  __entry->peer, __entry->to, __entry->id, __entry->token,
		  tessera_show(__entry->error, TESSERA_ERROR_NAMES))
);

/* An ioctl failed. Empty or interrupted waits and the ends of lists are not refusals. */
TRACE_EVENT(tessera_refuse,
	TP_PROTO(const struct tessera_peer *peer, unsigned int cmd, int error),
	TP_ARGS(peer, cmd, error),
	TP_STRUCT__entry(
		__field(u64, domain)
		__field(u64, peer)
		__field(u32, nr)
		__field(u32, error)
	),
	TP_fast_assign(
		__entry->domain = peer->domain->id;
		__entry->peer = peer->id;
		__entry->nr = _IOC_NR(cmd);
		__entry->error = -error;
	),
	TP_printk("domain=%llu peer=%llu ioctl=%s error=%s", __entry->domain, __entry->peer,
		  tessera_show(__entry->nr, TESSERA_IOCTL_NAMES),
		  tessera_show(__entry->error, TESSERA_ERROR_NAMES))
);

DECLARE_EVENT_CLASS(tessera_display,
	TP_PROTO(const struct tessera_domain *domain, const struct tessera_display *display),
	TP_ARGS(domain, display),
	TP_STRUCT__entry(
		__field(u64, domain)
		__field(u32, display)
	),
	TP_fast_assign(
		__entry->domain = domain->id;
		__entry->display = tessera_display_number(display);
	),
	TP_printk("domain=%llu display=%u", __entry->domain, __entry->display)
);

DEFINE_EVENT(tessera_display, tessera_display_add,
	TP_PROTO(const struct tessera_domain *domain, const struct tessera_display *display),
	TP_ARGS(domain, display));
DEFINE_EVENT(tessera_display, tessera_display_remove,
	TP_PROTO(const struct tessera_domain *domain, const struct tessera_display *display),
	TP_ARGS(domain, display));

DECLARE_EVENT_CLASS(tessera_entry,
	TP_PROTO(const struct tessera_entry *object),
	TP_ARGS(object),
	TP_STRUCT__entry(
		__field(u64, domain)
		__field(u64, entry)
		__field(u64, token)
		__field(u32, display)
		__field(u32, window_type)
		__field(u32, entry_flags)
		__string(name, object->token->name)
	),
	TP_fast_assign(
		__entry->domain = object->token->domain->id;
		__entry->entry = object->object.node.key;
		__entry->token = object->token->id;
		__entry->display = tessera_display_number(object->display);
		__entry->window_type = object->type;
		__entry->entry_flags = object->flags;
		tessera_assign_str(name, object->token->name);
	),
	TP_printk("domain=%llu entry=%llu token=%llu display=%u type=%u flags=%#x name=%s",
		  __entry->domain, __entry->entry, __entry->token, __entry->display,
		  __entry->window_type, __entry->entry_flags, tessera_escaped(name))
);

DEFINE_EVENT(tessera_entry, tessera_entry_add,
	TP_PROTO(const struct tessera_entry *object), TP_ARGS(object));
DEFINE_EVENT(tessera_entry, tessera_entry_move,
	TP_PROTO(const struct tessera_entry *object), TP_ARGS(object));
DEFINE_EVENT(tessera_entry, tessera_entry_unmap,
	TP_PROTO(const struct tessera_entry *object), TP_ARGS(object));
DEFINE_EVENT(tessera_entry, tessera_entry_remove,
	TP_PROTO(const struct tessera_entry *object), TP_ARGS(object));

/* The token is that of the window's entry; the name is the client's. */
DECLARE_EVENT_CLASS(tessera_window,
	TP_PROTO(const struct tessera_window *window),
	TP_ARGS(window),
	TP_STRUCT__entry(
		__field(u64, domain)
		__field(u64, window)
		__field(u64, client)
		__field(u64, token)
		__field(u64, entry)
		__field(u64, parent)
		__field(u32, display)
		__field(u32, window_type)
		__string(name, window->client->name)
	),
	TP_fast_assign(
		__entry->domain = window->client->domain->id;
		__entry->window = window->object.node.key;
		__entry->client = window->client->id;
		__entry->token = window->entry->token->id;
		__entry->entry = window->entry->object.node.key;
		__entry->parent = window->parent ? window->parent->object.node.key : 0;
		__entry->display = tessera_display_number(window->entry->display);
		__entry->window_type = window->type;
		tessera_assign_str(name, window->client->name);
	),
	TP_printk("domain=%llu window=%llu client=%llu token=%llu entry=%llu parent=%llu display=%u type=%u name=%s",
		  __entry->domain, __entry->window, __entry->client, __entry->token,
		  __entry->entry, __entry->parent, __entry->display, __entry->window_type,
		  tessera_escaped(name))
);

DEFINE_EVENT(tessera_window, tessera_window_add,
	TP_PROTO(const struct tessera_window *window), TP_ARGS(window));
DEFINE_EVENT(tessera_window, tessera_window_remove,
	TP_PROTO(const struct tessera_window *window), TP_ARGS(window));

/* The token is the one that the window named, or 0; the name is the client's. */
TRACE_EVENT(tessera_window_refuse,
	TP_PROTO(const struct tessera_peer *peer, const struct tessera_window_args *args,
		 const struct tessera_token *client, const struct tessera_token *token),
	TP_ARGS(peer, args, client, token),
	TP_STRUCT__entry(
		__field(u64, domain)
		__field(u64, peer)
		__field(u64, client)
		__field(u64, token)
		__field(u32, display)
		__field(u32, window_type)
		__field(u32, refusal)
		__field(u32, dry_run)
		__field(u32, name_size)
		__string(name, client->name)
	),
	TP_fast_assign(
		__entry->domain = peer->domain->id;
		__entry->peer = peer->id;
		__entry->client = client->id;
		__entry->token = token ? token->id : 0;
		__entry->display = args->display;
		__entry->window_type = args->type;
		__entry->refusal = args->refusal;
		__entry->dry_run = !!(args->flags & TESSERA_WINDOW_DRY_RUN);
		__entry->name_size = strlen(client->name);
		tessera_assign_str(name, client->name);
	),
	TP_printk("domain=%llu peer=%llu client=%llu token=%llu display=%u type=%u refusal=%s dry_run=%u name=%s",
		  __entry->domain, __entry->peer, __entry->client, __entry->token,
		  __entry->display, __entry->window_type,
		  tessera_show(__entry->refusal, TESSERA_REFUSAL_NAMES), __entry->dry_run,
		  tessera_escaped(name))
);

TRACE_EVENT(tessera_note,
	TP_PROTO(const struct tessera_peer *peer, u64 token, const char *topic, const char *text),
	TP_ARGS(peer, token, topic, text),
	TP_STRUCT__entry(
		__field(u64, domain)
		__field(u64, peer)
		__field(u64, token)
		__string(topic, topic)
		__string(text, text)
	),
	TP_fast_assign(
		__entry->domain = peer->domain->id;
		__entry->peer = peer->id;
		__entry->token = token;
		tessera_assign_str(topic, topic);
		tessera_assign_str(text, text);
	),
	TP_printk("domain=%llu peer=%llu token=%llu topic=%s text=%s", __entry->domain,
		  __entry->peer, __entry->token, tessera_escaped(topic), tessera_escaped(text))
);

/* clang-format on */

#endif /* _TESSERA_TRACE_H */

#undef TRACE_INCLUDE_PATH
#define TRACE_INCLUDE_PATH .
#define TRACE_INCLUDE_FILE trace
#include <trace/define_trace.h>
