// SPDX-License-Identifier: MIT
#include "cli/observe/top_table.h"

#include <errno.h>
#include <stdlib.h>
#include <string.h>
#include <sys/param.h>

#include "util/array.h"
#include "util/text.h"
#include "util/units.h"

#define HEADING_LINES 7
#define CELL_SIZE     24

/* The sums over a process's peers. */
struct row {
	struct tessera_peer_args sum;
	unsigned int n_peers;
	uint64_t n_recent; /* messages received since the survey before */
	unsigned int quota_percent; /* of the limit that one of its peers is nearest to */
};

static unsigned int percent(const struct survey *survey, enum tessera_resource resource,
			    uint64_t used)
{
	uint64_t limit = survey->limits[resource];

	if (used >= limit)
		return used ? 100 : 0;
	return (unsigned int)(used * 100 / limit);
}

static void add_to_row(struct row *row, const struct tessera_peer_args *peer,
		       const struct survey *now, const struct survey *before)
{
	const struct tessera_peer_args *earlier = survey_find(before, peer->peer);
	const unsigned int uses[] = {
		percent(now, TESSERA_RES_HANDLES, peer->n_handles),
		percent(now, TESSERA_RES_WATCHES, peer->n_watches),
		percent(now, TESSERA_RES_CALLS, peer->n_calls),
		percent(now, TESSERA_RES_OPEN, peer->n_open),
	};

	row->sum.pid = peer->pid;
	row->sum.uid = peer->uid;
	memcpy(row->sum.comm, peer->comm, sizeof(peer->comm));
	row->sum.n_records += peer->n_records;
	row->sum.n_handles += peer->n_handles;
	row->sum.n_queued += peer->n_queued;
	row->sum.queued_bytes += peer->queued_bytes;
	row->sum.n_open += peer->n_open;
	row->sum.n_calls += peer->n_calls;
	row->sum.n_received += peer->n_received;
	row->sum.pinned_bytes += peer->pinned_bytes;
	row->n_peers++;
	row->n_recent += peer->n_received - (earlier ? earlier->n_received : 0);
	for (size_t i = 0; i < ARRAY_SIZE(uses); i++)
		row->quota_percent = MAX(row->quota_percent, uses[i]);
}

static int by_pid(const void *left, const void *right)
{
	const struct row *a = left, *b = right;

	return (a->sum.pid > b->sum.pid) - (a->sum.pid < b->sum.pid);
}

static int by_traffic(const void *left, const void *right)
{
	const struct row *a = left, *b = right;

	return (a->n_recent < b->n_recent) - (a->n_recent > b->n_recent) ?: by_pid(a, b);
}

/* Fills @rows, which has room for each peer, and returns the number of processes. */
static size_t gather(struct row *rows, const struct survey *now, const struct survey *before)
{
	size_t n_rows = 0;

	for (size_t i = 0; i < now->n_peers; i++)
		rows[i].sum = now->peers[i];
	qsort(rows, now->n_peers, sizeof(*rows), by_pid);

	for (size_t i = 0; i < now->n_peers; i++) {
		struct tessera_peer_args peer = rows[i].sum;

		/* Processes outside our pid namespace all have the pid 0. */
		if (!n_rows || !peer.pid || peer.pid != rows[n_rows - 1].sum.pid)
			rows[n_rows++] = (struct row){};
		add_to_row(&rows[n_rows - 1], &peer, now, before);
	}
	qsort(rows, n_rows, sizeof(*rows), by_traffic);
	return n_rows;
}

static const char *format_bytes(char cell[CELL_SIZE], uint64_t bytes)
{
	static const char *const units[] = { "", "K", "M", "G", "T", "P", "E" };
	size_t unit = 0;

	for (; bytes >= 10000 || (bytes && bytes % 1024 == 0); unit++)
		bytes /= 1024;
	snprintf(cell, CELL_SIZE, "%llu%s", (unsigned long long)bytes, units[unit]);
	return cell;
}

static void print_row(FILE *out, const struct row *row, double seconds)
{
	const struct tessera_peer_args *sum = &row->sum;
	char rate[CELL_SIZE] = "-", queued[CELL_SIZE], pinned[CELL_SIZE];

	if (seconds > 0)
		snprintf(rate, sizeof(rate), "%.0f", (double)row->n_recent / seconds);
	text_print(out, row->quota_percent >= 90 ? TEXT_RED : TEXT_PLAIN,
		   "%7d %5u %5u %6llu %7llu %6llu %5s %5llu %5llu %6s %8llu %6s %4u%% %.*s\n",
		   sum->pid, sum->uid, row->n_peers, sum->n_records, sum->n_handles, sum->n_queued,
		   format_bytes(queued, sum->queued_bytes), sum->n_open, sum->n_calls, rate,
		   sum->n_received, format_bytes(pinned, sum->pinned_bytes), row->quota_percent,
		   TESSERA_COMM_SIZE, sum->comm);
}

static void print_peer(FILE *out, const struct survey *survey, uint64_t id)
{
	const struct tessera_peer_args *peer = survey_find(survey, id);

	if (peer)
		text_print(out, TEXT_PLAIN, "%.*s[%d]", TESSERA_COMM_SIZE, peer->comm, peer->pid);
	else
		fprintf(out, "peer %llu", (unsigned long long)id);
}

static void print_call(FILE *out, const struct survey *survey, const struct survey_call *entry)
{
	const struct tessera_call_args *call = &entry->call;
	const char *state = "answered";

	if (call->state == TESSERA_CALL_QUEUED)
		state = "queued";
	else if (call->state == TESSERA_CALL_SERVED)
		state = "being served";

	fputs("  ", out);
	print_peer(out, survey, call->peer);
	fputs(" waits for ", out);
	print_peer(out, survey, call->callee);
	text_print(out, TEXT_PLAIN, ": token %llu \"%s\", code %u, %s", call->token,
		   entry->token_name, call->code, state);
	if (call->depth > 1)
		fprintf(out, ", nested %u deep", call->depth);
	if (call->deadline > survey->time)
		fprintf(out, ", %.1f s left", (double)(call->deadline - survey->time) / NS_PER_S);
	fputc('\n', out);
}

static void print_rest(FILE *out, size_t n_shown, size_t n_all)
{
	if (n_shown < n_all)
		text_print(out, TEXT_DIM, "  and %zu more\n", n_all - n_shown);
}

int top_print(FILE *out, const struct survey *now, const struct survey *before, size_t max_lines)
{
	double seconds = before->time ? (double)(now->time - before->time) / NS_PER_S : 0;
	size_t room = max_lines - MIN(max_lines, HEADING_LINES), n_rows, rows_shown, calls_shown;
	struct row *rows = calloc(now->n_peers + 1, sizeof(*rows));

	if (!rows)
		return -ENOMEM;
	n_rows = gather(rows, now, before);
	rows_shown = MIN(n_rows, room - MIN(now->n_calls, room / 2));
	calls_shown = MIN(now->n_calls, room - rows_shown);

	fprintf(out, "Processes: %zu  Peers: %zu  Calls in flight: %zu\n\n", n_rows, now->n_peers,
		now->n_calls);
	text_print(out, TEXT_BOLD, "%7s %5s %5s %6s %7s %6s %5s %5s %5s %6s %8s %6s %5s %s\n",
		   "PID", "UID", "PEERS", "TOKENS", "HANDLES", "QUEUED", "BYTES", "OPEN", "CALLS",
		   "MSG/S", "RECEIVED", "PINNED", "QUOTA", "COMMAND");
	for (size_t i = 0; i < rows_shown; i++)
		print_row(out, &rows[i], seconds);
	print_rest(out, rows_shown, n_rows);
	free(rows);

	if (now->n_calls)
		fputc('\n', out);
	for (size_t i = 0; i < calls_shown; i++)
		print_call(out, now, &now->calls[i]);
	print_rest(out, calls_shown, now->n_calls);
	return 0;
}
