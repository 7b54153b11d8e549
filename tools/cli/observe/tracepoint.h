/* SPDX-License-Identifier: MIT */
/*
 * A tracepoint as tracefs describes it. Fields are found by name, so the driver may add or move
 * them without breaking this program.
 */
#ifndef TESSERA_OBSERVE_TRACEPOINT_H
#define TESSERA_OBSERVE_TRACEPOINT_H

#include <stddef.h>

#include "cli/observe/event.h"
#include "cli/observe/probe.h"

#define TRACEPOINT_NAME_SIZE  64
#define TRACEPOINT_MAX_FIELDS 32

struct tracepoint_field {
	char name[TRACEPOINT_NAME_SIZE];
	uint32_t offset;
	uint32_t size;
	bool is_string; /* it holds the offset and size of one */
	size_t member; /* its offset in struct event, or zero if it has no use here */
};

struct tracepoint {
	char name[TRACEPOINT_NAME_SIZE];
	enum event_type type;
	struct tracepoint_field fields[TRACEPOINT_MAX_FIELDS];
	size_t n_fields;
};

/* Opens the directory of a system of tracepoints. Returns a descriptor or a negative errno. */
int tracepoint_open_system(const char *system);

/* Returns 0, -ENOTDIR if @name is a file of @system rather than a tracepoint, or another errno. */
int tracepoint_read(struct tracepoint *tracepoint, int system, const char *name);

/* Zero if there is no such field. */
uint32_t tracepoint_offset(const struct tracepoint *tracepoint, const char *field);

struct probe_layout tracepoint_layout(const struct tracepoint *tracepoint);

/* @entry_size bytes follow the header of @record. */
struct event *tracepoint_decode(const struct tracepoint *tracepoint,
				const struct probe_record *record, size_t entry_size);

#endif
