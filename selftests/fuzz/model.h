/* SPDX-License-Identifier: MIT */
/*
 * A model of one domain: who holds what, and which messages are under way. It follows the ABI's
 * header and is as plain as can be. Nothing is ever freed or reused during a program, and every
 * question is answered by looking at everything.
 */
#ifndef FUZZ_MODEL_H
#define FUZZ_MODEL_H

#include <linux/tessera.h>
#include <sys/types.h>

#include "program.h"

#define MAX_CARGO   3
#define N_RESOURCES (TESSERA_RES_TABLE_OBJECTS + 1)

struct peer {
	int fd;
	__u32 buffer; /* the id of its registered buffer, which may have gone */
	bool has_buffer;
	bool hears_table; /* it has asked for the table's notices */
	size_t n_numbers;
	__u64 numbers[(MAX_CARGO + 1) * MAX_STEPS]; /* each handle and proof that it ever had */
};

struct record {
	struct peer *owner;
	__u64 id, cookie, root;
	__u32 flags, data_size;
	bool alive;
	bool held; /* from outside, when last looked at */
	bool unheld_due;
};

enum place {
	IN_FLIGHT,
	HELD,
	GONE,
};

struct grant {
	struct record *record;
	struct grant *source;
	struct peer *holder;
	enum place place;
	__u64 number;
	__u32 rights;
	bool revoked;
	bool watched, fired;
	enum tessera_message_kind notice_due;
};

struct cargo {
	enum tessera_item_type type;
	struct grant *grant; /* the new one for a gift, the sender's for a proof */
	__u32 rights;
	__u64 proof;
};

struct contents {
	__u32 code; /* unique, so it tells which message has arrived */
	__u32 size, seed, n_items;
	uid_t uid;
	struct cargo cargo[MAX_CARGO];
};

enum stage {
	QUEUED,
	OPEN,
	CLOSED,
};

struct mail {
	enum tessera_message_kind kind;
	struct peer *sender;
	struct record *record;
	struct contents contents;
	enum stage stage;
	__u64 id, cookie;

	/* For a call. */
	__u64 call;
	bool in_flight, accepts_fds, answered, seen;
	int error;
	struct mail *parent, *host;
	struct contents reply;
};

/* What a number means to a peer: nothing, if @grant is NULL. */
struct reference {
	__u64 number;
	struct grant *grant;
	__u32 rights;
	bool proof;
};

struct model {
	struct peer *slots[N_PEERS];
	struct record *registry, *table;
	__u64 limits[N_RESOURCES];
	__u32 last_code;

	size_t n_peers, n_records, n_grants, n_mails;
	struct peer peers[N_PEERS + MAX_STEPS];
	struct record records[MAX_STEPS];
	struct grant grants[MAX_CARGO * MAX_STEPS];
	struct mail mails[MAX_STEPS];
};

extern struct model model;

#define for_each_record(it) \
	for (struct record *it = model.records; it < model.records + model.n_records; it++)
#define for_each_grant(it) \
	for (struct grant *it = model.grants; it < model.grants + model.n_grants; it++)
#define for_each_mail(it) \
	for (struct mail *it = model.mails; it < model.mails + model.n_mails; it++)

struct reference look_up(const struct peer *peer, __u64 number);
__u32 state_of(const struct peer *peer, struct reference reference);
size_t count_handles(const struct peer *peer);
size_t count_watches(const struct peer *peer);
size_t count_outside(const struct record *record);
size_t count_mails(const struct peer *receiver, enum stage stage);
size_t count_calls(const struct peer *caller);
size_t count_notices(const struct peer *peer);
__u64 share_use(const struct peer *receiver, uid_t uid, enum tessera_resource resource);
struct mail *find_call(const struct peer *caller, __u64 call);
struct mail *find_open(const struct peer *receiver, __u64 id);
/* Whether the wait for @call, or with NULL for any message, may yield @mail now. */
bool is_receivable(const struct mail *mail, const struct peer *peer, const struct mail *call);

struct peer *add_peer(int fd);
struct grant *add_grant(struct record *record, struct grant *source, struct peer *holder,
			__u32 rights);
void learn_number(struct peer *peer, __u64 number);
void hold_grant(struct grant *grant, __u64 number);
void release_grant(struct grant *grant);
void revoke_below(const struct grant *top);
void kill_record(struct record *record);
void discard_contents(struct contents *contents);
void close_mail(struct mail *mail);
void fail_call(struct mail *call, int error);
void end_call(struct mail *call);
void end_work(struct peer *peer, int error);
void remove_peer(struct peer *peer);
/* Works out which notices the latest change has made due. */
void settle(void);

#endif
