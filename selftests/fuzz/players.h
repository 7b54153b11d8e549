/* SPDX-License-Identifier: MIT */
/* One player for each kind of step, and the audits that compare a domain with the model. */
#ifndef FUZZ_PLAYERS_H
#define FUZZ_PLAYERS_H

#include "turn.h"

/* tokens.c */
void play_create(struct turn *turn);
void play_resolve(struct turn *turn);
void play_update(struct turn *turn);
void play_drop(struct turn *turn);
void play_derive(struct turn *turn);
void play_release(struct turn *turn);
void play_revoke(struct turn *turn);
void play_watch(struct turn *turn);
void play_describe(struct turn *turn);
void play_claim_registry(struct turn *turn);
void play_get_registry(struct turn *turn);
void play_claim_table(struct turn *turn);
void audit_handles(const struct peer *peer);

/* sending.c */
void play_call(struct turn *turn);
void play_post(struct turn *turn);
void play_reply(struct turn *turn);
void play_cancel(struct turn *turn);

/* receiving.c */
void play_receive(struct turn *turn);
void play_await(struct turn *turn);
void choose_room(struct turn *turn, struct tessera_transfer_args *args);
void judge_receipt(struct turn *turn, const struct tessera_transfer_args *args, int result);
/* The id of one of the peer's calls in flight, if it has any. */
__u64 choose_call(struct turn *turn);

/* sleeper.c: @peer waits for @call, or with NULL for any message, while @send is done. */
void maybe_start_sleeper(struct turn *turn, const struct tessera_transfer_args *send,
			 struct peer *peer, const struct mail *call);
void end_sleeper(void);

/* peers.c */
struct peer *open_modelled_peer(void);
void play_buffer(struct turn *turn);
void play_limit(struct turn *turn);
void play_inspect(struct turn *turn);
void play_reset(struct turn *turn);
void play_reopen(struct turn *turn);
void audit_counts(const struct peer *peer);

/* table.c */
void play_display(struct turn *turn);
void play_entry(struct turn *turn);
void play_window(struct turn *turn);
void play_edit(struct turn *turn);
void play_look_up(struct turn *turn);
void audit_table(void);

#endif
