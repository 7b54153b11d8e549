// SPDX-License-Identifier: GPL-2.0-only
#include <linux/string_helpers.h>
#include <linux/trace_seq.h>

/* Names are users' text: in the trace file they must not break a line or drive a terminal. */
static const char *__maybe_unused tessera_trace_escape(struct trace_seq *seq, const char *text)
{
	const char *start = trace_seq_buffer_ptr(seq);
	char escaped[4];

	for (; *text; text++)
		trace_seq_putmem(seq, escaped,
				 string_escape_mem(text, 1, escaped, sizeof(escaped),
						   ESCAPE_HEX | ESCAPE_NAP, NULL));
	trace_seq_putc(seq, '\0');
	return trace_seq_has_overflowed(seq) ? "..." : start;
}

#define tessera_escaped(field) tessera_trace_escape(p, __get_str(field))

#define CREATE_TRACE_POINTS
#include "trace.h"
