// SPDX-License-Identifier: MIT
/*
 * A thread that is asleep at the other end while a step sends, since the driver then takes other
 * paths. It lasts for that one ioctl, so the model never has to guess at an order.
 */
#include <fcntl.h>
#include <poll.h>
#include <signal.h>

#include "driver/support/message.h"
#include "players.h"

static struct waiter sleeper;
static struct turn its_turn;

static bool has_something(const struct peer *peer, const struct mail *call)
{
	bool found = call ? call->answered || call->error : count_notices(peer);

	for_each_mail(mail)
		found |= is_receivable(mail, peer, call);
	return found;
}

void maybe_start_sleeper(struct turn *turn, const struct tessera_transfer_args *send,
			 struct peer *peer, const struct mail *call)
{
	struct tessera_transfer_args args = { .call = call ? call->call : ANY_MESSAGE };
	bool is_open = false;

	for (size_t i = 0; i < N_PEERS; i++)
		is_open |= peer == model.slots[i];
	/* Only root can read in /proc that the thread sleeps. */
	if (choose(turn, 4) != 1 || !is_open || turn->uid || turn->scribble_word ||
	    send->flags & TESSERA_XFER_RECEIVE || has_something(peer, call) ||
	    (call ? !call->in_flight : poll_events(peer->fd) & POLLIN))
		return;

	its_turn =
		(struct turn){ .step = turn->step, .peer = peer, .next_choice = turn->next_choice };
	choose_room(&its_turn, &args);
	must(!fcntl(peer->fd, F_SETFL, 0));
	block_transfer(&sleeper, peer->fd, args);
	must(!fcntl(peer->fd, F_SETFL, O_NONBLOCK));
}

void end_sleeper(void)
{
	int result;

	if (!its_turn.peer)
		return;
	settle();
	if (!has_something(its_turn.peer, find_call(its_turn.peer, sleeper.args.call)))
		must_equal(0, pthread_kill(sleeper.thread, SIGUSR1));
	result = join_waiter(&sleeper);
	judge_receipt(&its_turn, &sleeper.args, result == -EINTR ? -EAGAIN : result);
	its_turn.peer = NULL;
}
