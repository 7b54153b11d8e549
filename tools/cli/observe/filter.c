// SPDX-License-Identifier: MIT
#include "cli/observe/filter.h"

#include <fnmatch.h>
#include <stdlib.h>
#include <string.h>

static bool is_token(const char *wanted, uint64_t id, const char *name)
{
	if (!id)
		return false;
	if (*wanted && !wanted[strspn(wanted, "0123456789")])
		return strtoull(wanted, NULL, 10) == id;
	return name && (!strcmp(wanted, name) || !fnmatch(wanted, name, 0));
}

bool filter_passes(const struct filter *filter, const struct event *event)
{
	bool has_pid = !filter->n_pids, has_token = !filter->n_tokens;

	for (size_t i = 0; i < filter->n_pids; i++)
		has_pid |= filter->pids[i] == event->process.pid ||
			   filter->pids[i] == event->other.pid;
	for (size_t i = 0; i < filter->n_tokens; i++)
		has_token |= is_token(filter->tokens[i], event->token, event->name) ||
			     is_token(filter->tokens[i], event->carrier, event->carrier_name);
	return (has_pid && has_token) || event->type == EVENT_LOST;
}
