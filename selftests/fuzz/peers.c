// SPDX-License-Identifier: MIT
/* The steps on a peer as a whole, and on the domain's limits. */
#include <fcntl.h>
#include <poll.h>
#include <stdlib.h>
#include <unistd.h>

#include "coverage.h"
#include "driver/support/process.h"
#include "players.h"

/* No step ever sleeps, whatever a scribble does to its flags. */
struct peer *open_modelled_peer(void)
{
	int fd = open_peer();

	must(!fcntl(fd, F_SETFL, O_NONBLOCK));
	return add_peer(fd);
}

void play_buffer(struct turn *turn)
{
	struct tessera_buffer_args args = {};
	struct peer *peer = turn->peer;

	if (peer->has_buffer || choose(turn, 8) == 7) {
		args.buffer = peer->buffer;
		expect_error(turn, !peer->has_buffer, ENXIO);
		if (attempt(turn, TESSERA_IOC_BUFFER_UNREGISTER, &args))
			peer->has_buffer = false;
		return;
	}

	args.address = address_of(arena);
	args.size = offsetof(struct arena, out);
	expect_error(turn, !model.limits[TESSERA_RES_BUFFERS], EDQUOT);
	allow_error(turn, turn->uid, EPERM);
	if (!attempt(turn, TESSERA_IOC_BUFFER_REGISTER, &args))
		return;
	peer->buffer = args.buffer;
	peer->has_buffer = true;
}

void play_limit(struct turn *turn)
{
	static const __u64 limits[] = { 2, 1, 4, 0, 8, 600 };
	struct tessera_quota_args args = { .resource = choose(turn, N_RESOURCES) };

	args.limit = limits[choose(turn, ARRAY_SIZE(limits))];
	expect_error(turn, turn->uid, EPERM);
	if (attempt(turn, TESSERA_IOC_QUOTA_SET, &args))
		model.limits[args.resource] = args.limit;
}

static void inspect_share(struct turn *turn)
{
	struct reference target = choose_reference(turn);
	struct tessera_quota_args args = {
		.resource = choose(turn, TESSERA_RES_HANDLES),
		.handle = target.number,
	};

	if (expect_usable(turn, target, 0))
		expect_error(turn, !target.grant->record->alive, EOWNERDEAD);
	if (attempt(turn, TESSERA_IOC_QUOTA_GET, &args))
		must_equal(share_use(target.grant->record->owner, turn->uid, args.resource),
			   args.used);
}

void play_inspect(struct turn *turn)
{
	struct tessera_call_args call = { .flags = TESSERA_GET_NEXT };
	struct tessera_peer_args peer = { .flags = TESSERA_GET_NEXT };

	switch (choose(turn, 4)) {
	case 0:
		inspect_share(turn);
		break;
	case 1:
		expect_error(turn, !count_calls(turn->peer), ESRCH);
		attempt(turn, TESSERA_IOC_CALL_GET, &call);
		break;
	case 2:
		attempt(turn, TESSERA_IOC_PEER_GET, &peer);
		break;
	default:
		begin_coverage();
		free(read_file("/proc/self/fdinfo/%d", turn->peer->fd));
		poll_events(turn->peer->fd);
		end_coverage();
	}
}

void play_reset(struct turn *turn)
{
	if (attempt(turn, TESSERA_IOC_PEER_RESET, &(struct tessera_reset_args){}))
		end_work(turn->peer, ECONNRESET);
}

void play_reopen(struct turn *turn)
{
	begin_coverage();
	must(!close(turn->peer->fd));
	end_coverage();
	remove_peer(turn->peer);
	turn->peer = open_modelled_peer();
	model.slots[turn->step->peer % N_PEERS] = turn->peer;
}

void audit_counts(const struct peer *peer)
{
	size_t n_queued = count_mails(peer, QUEUED) + count_notices(peer);
	struct tessera_peer_args seen = peer_state(peer->fd);
	bool readable = count_notices(peer);

	must_equal(count_handles(peer), seen.n_handles);
	must_equal(count_watches(peer), seen.n_watches);
	must_equal(count_calls(peer), seen.n_calls);
	must_equal(count_mails(peer, OPEN), seen.n_open);
	must_equal(peer->has_buffer, !!seen.pinned_bytes);
	if (!peer->hears_table || seen.n_queued < n_queued)
		must_equal(n_queued, seen.n_queued);

	for_each_mail(mail)
		readable |= is_receivable(mail, peer, NULL);
	must(!readable || poll_events(peer->fd) & POLLIN);
}
