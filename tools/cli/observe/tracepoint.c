// SPDX-License-Identifier: MIT
#include "cli/observe/tracepoint.h"

#include <errno.h>
#include <fcntl.h>
#include <limits.h>
#include <stdio.h>
#include <sys/param.h>
#include <unistd.h>

#include <linux/tessera.h>

#include "util/array.h"
#include "util/memory.h"

/* The values of tessera_token_give's field "origin". */
enum origin {
	ORIGIN_GIVEN,
	ORIGIN_SHOWN,
	ORIGIN_DERIVED,
};

#define MEMBER(member) offsetof(struct event, member)

static const struct {
	const char *name;
	size_t member;
	bool is_string;
} members[] = {
	{ "domain", MEMBER(namespace) },
	{ "peer", MEMBER(peer) },
	{ "to", MEMBER(other_peer) },
	{ "from", MEMBER(other_peer) },
	{ "id", MEMBER(message) },
	{ "token", MEMBER(token) },
	{ "client", MEMBER(carrier) }, /* changes places with the token */
	{ "code", MEMBER(code) },
	{ "size", MEMBER(size) },
	{ "kind", MEMBER(kind) },
	{ "oneway", MEMBER(one_way) },
	{ "origin", MEMBER(origin) },
	{ "rights", MEMBER(rights) },
	{ "reason", MEMBER(reason) },
	{ "refusal", MEMBER(reason) },
	{ "closed", MEMBER(closed) },
	{ "error", MEMBER(error) },
	{ "nr", MEMBER(ioctl) },
	{ "display", MEMBER(display) },
	{ "window_type", MEMBER(window_type) },
	{ "dry_run", MEMBER(dry_run) },
	{ "name", MEMBER(name), true },
	{ "topic", MEMBER(topic), true },
	{ "text", MEMBER(text), true },
};

int tracepoint_open_system(const char *system)
{
	static const char *const mounts[] = { "/sys/kernel/tracing", "/sys/kernel/debug/tracing" };

	for (size_t i = 0; i < ARRAY_SIZE(mounts); i++) {
		char path[PATH_MAX];
		int fd;

		snprintf(path, sizeof(path), "%s/events/%s", mounts[i], system);
		fd = open(path, O_RDONLY | O_DIRECTORY | O_CLOEXEC);
		if (fd >= 0 || errno != ENOENT)
			return fd >= 0 ? fd : -errno;
	}
	return -ENOENT;
}

static uint32_t number_after(const char *line, const char *label)
{
	const char *found = strstr(line, label);

	return found ? (uint32_t)strtoul(found + strlen(label), NULL, 10) : 0;
}

/* Reads a line such as "field:__data_loc char[] name; offset:32; size:4; signed:1;". */
static bool parse_field(struct tracepoint_field *field, const char *line)
{
	const char *start = strstr(line, "\tfield:"), *end = strchr(line, ';'), *name;

	if (start != line || !end)
		return false;
	name = memrchr(line, ' ', (size_t)(end - line));
	if (!name)
		return false;
	*field = (struct tracepoint_field){
		.offset = number_after(end, "offset:"),
		.size = number_after(end, "size:"),
		.is_string = strstr(line, "__data_loc"),
	};
	snprintf(field->name, sizeof(field->name), "%.*s", (int)(end - name - 1), name + 1);

	for (size_t i = 0; i < ARRAY_SIZE(members); i++) {
		if (!strcmp(members[i].name, field->name) &&
		    members[i].is_string == field->is_string)
			field->member = members[i].member;
	}
	return true;
}

static enum event_type type_of(const char *name)
{
	for (enum event_type type = 0; type < N_EVENT_TYPES; type++) {
		if (!strcmp(event_traits(type)->tracepoint ?: "", name))
			return type;
	}
	return EVENT_UNKNOWN;
}

int tracepoint_read(struct tracepoint *tracepoint, int system, const char *name)
{
	char path[PATH_MAX], *line = NULL;
	size_t room = 0;
	FILE *format;
	int fd;

	snprintf(path, sizeof(path), "%s/format", name);
	fd = openat(system, path, O_RDONLY | O_CLOEXEC);
	if (fd < 0)
		return -errno;
	format = allocated(fdopen(fd, "r"));

	*tracepoint = (struct tracepoint){ .type = type_of(name) };
	snprintf(tracepoint->name, sizeof(tracepoint->name), "%s", name);
	while (tracepoint->n_fields < TRACEPOINT_MAX_FIELDS && getline(&line, &room, format) > 0)
		tracepoint->n_fields += parse_field(&tracepoint->fields[tracepoint->n_fields],
						    line);
	free(line);
	fclose(format);
	return tracepoint->n_fields ? 0 : -EPROTO;
}

uint32_t tracepoint_offset(const struct tracepoint *tracepoint, const char *field)
{
	for (size_t i = 0; i < tracepoint->n_fields; i++) {
		if (!strcmp(tracepoint->fields[i].name, field))
			return tracepoint->fields[i].offset;
	}
	return 0;
}

struct probe_layout tracepoint_layout(const struct tracepoint *tracepoint)
{
	struct probe_layout layout = { .domain_offset = tracepoint_offset(tracepoint, "domain") };

	if (tracepoint->type == EVENT_PEER_OPEN)
		layout.new_peer_offset = tracepoint_offset(tracepoint, "peer");
	for (size_t i = 0; i < tracepoint->n_fields; i++) {
		const struct tracepoint_field *field = &tracepoint->fields[i];

		layout.size = MAX(layout.size, field->offset + field->size);
		if (field->is_string)
			layout.last_string_offset = field->offset;
	}
	return layout;
}

static uint64_t read_number(const struct tracepoint_field *field, const uint8_t *entry)
{
	union {
		uint8_t u8;
		uint16_t u16;
		uint32_t u32;
		uint64_t u64;
	} value = { .u64 = 0 };

	memcpy(&value, entry + field->offset, MIN(field->size, sizeof(value)));
	switch (field->size) {
	case sizeof(value.u8):
		return value.u8;
	case sizeof(value.u16):
		return value.u16;
	case sizeof(value.u32):
		return value.u32;
	default:
		return value.u64;
	}
}

static void decode_field(struct event *event, const struct tracepoint_field *field,
			 const uint8_t *entry, size_t entry_size)
{
	void *member = (char *)event + field->member;
	uint64_t value = read_number(field, entry), start = value & 0xffff;

	if (!field->is_string)
		*(uint64_t *)member = value;
	else if (start < entry_size)
		*(char **)member =
			allocated(strndup((const char *)entry + start, entry_size - start));
}

static enum event_type special_case(const struct event *event)
{
	switch (event->type) {
	case EVENT_CALL:
		return event->one_way ? EVENT_POST : EVENT_CALL;
	case EVENT_REPLY:
		return event->one_way ? EVENT_POST_DONE : EVENT_REPLY;
	case EVENT_GIVE:
		if (event->origin == ORIGIN_SHOWN)
			return EVENT_SHOW;
		return event->origin == ORIGIN_DERIVED ? EVENT_DERIVE : EVENT_GIVE;
	case EVENT_RECEIVE:
		if (event->kind == TESSERA_MSG_CALL || event->kind == TESSERA_MSG_POST)
			return EVENT_RECEIVE;
		if (event->kind == TESSERA_MSG_REPLY || event->kind == TESSERA_MSG_FAILURE)
			return EVENT_RETURN;
		return EVENT_NOTICE;
	default:
		return event->type;
	}
}

struct event *tracepoint_decode(const struct tracepoint *tracepoint,
				const struct probe_record *record, size_t entry_size)
{
	struct event *event = allocated(calloc(1, sizeof(*event)));
	uint64_t client;

	event->type = tracepoint->type;
	event->time = record->time;
	event->process.pid = (pid_t)record->pid;
	event->tid = (pid_t)record->tid;
	event->uid = record->uid;
	memcpy(event->process.name, record->comm, sizeof(record->comm));
	for (size_t i = 0; i < tracepoint->n_fields; i++) {
		const struct tracepoint_field *field = &tracepoint->fields[i];

		if (field->member && field->offset + field->size <= entry_size)
			decode_field(event, field, (const uint8_t *)(record + 1), entry_size);
	}

	client = event->carrier;
	if (client) {
		event->carrier = event->token;
		event->token = client;
	}
	event->type = special_case(event);
	if (event->type == EVENT_NOTICE)
		event->message = 0; /* its id is a handle's, an entry's or a window's */
	if (event->type == EVENT_UNKNOWN)
		set_string(&event->topic, tracepoint->name);
	return event;
}
