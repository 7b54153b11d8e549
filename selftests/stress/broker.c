// SPDX-License-Identifier: MIT
#include "dice.h"
#include "driver/support/message.h"
#include "world.h"

#define N_OFFERS 8

static struct {
	__u64 handle;
	__u32 number;
} offers[N_OFFERS];

static void answer(int peer, const struct message *call, __u64 table)
{
	__u64 id = call->header.id;
	unsigned int i = roll(N_OFFERS);
	int result;

	if (call->header.code == ERRAND_PUBLISH) {
		if (offers[i].handle)
			must_equal(0, release_handle(peer, offers[i].handle));
		offers[i].handle = call->items[0].handle;
		offers[i].number = *(const __u32 *)call->data;
		result = send_reply(peer, id);
	} else if (call->header.code == ERRAND_TABLE) {
		result = send_reply(peer, id, ITEMS(GIVE(table, SAME)));
	} else {
		result = send_reply(peer, id, .code = offers[i].number,
				    ITEMS(GIVE(offers[i].handle, SAME)));
		if (result == -EKEYREVOKED || result == -ENOENT)
			result = send_reply(peer, id);
	}
	if (result)
		must_equal(-ECANCELED, result);
}

void run_broker(int peer, __u64 table)
{
	for (;;) {
		struct message call = wait_for(peer, ANY_MESSAGE);

		answer(peer, &call, table);
	}
}
