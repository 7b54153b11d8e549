// SPDX-License-Identifier: GPL-2.0-only
/* A token's death, by a drop or by the close of its peer, against each thing that uses a token. */
#include "driver/support/harness.h"
#include "duel.h"

static bool by_closing;
static struct table table;
static int owner;
static struct token mortal;
static __u64 held; /* the server's handle to it */
static __u64 pane;
static atomic_bool has_died;
static int result;

static void make_mortal(void)
{
	owner = by_closing ? open_peer() : client;
	mortal = make_token_with(owner, "mortal", TESSERA_RECORD_NOTIFY_UNHELD, 7);
	must_equal(0, IOCTL(owner, RECORD_UPDATE, record, .handle = mortal.handle, .cookie = 7,
			    TEXT("record")));
	held = give(owner, mortal.handle, server, SAME);
	has_died = false;
}

static void must_be_in_no_table(void)
{
	must_equal(0, count_objects(table, TESSERA_OBJECT_ENTRY, held));
	must_equal(0, count_objects(table, TESSERA_OBJECT_WINDOW, held));
}

static void end_mortal(void)
{
	must_equal(0, by_closing ? close(owner) : drop_record(owner, mortal.handle));
	has_died = true;
	must_be_in_no_table();
}

/* Whether the death came first, which is the only reason for which the other step may fail. */
static bool bury(void)
{
	if (result)
		must_equal(-EOWNERDEAD, result);
	must_be_in_no_table();
	must_equal(1, get_quota(server, TESSERA_RES_TABLE_OBJECTS, 0).used);
	must_equal(0, release_handle(server, held));
	if (!by_closing) {
		must_equal(0, release_handle(owner, mortal.handle));
		must_equal(0, peer_state(owner).n_queued);
	}
	must_equal(0, peer_state(server).n_queued);
	return result;
}

#define against_death(prepare, step, judge) \
	fight(&(struct duel){ prepare, end_mortal, step, judge })

FIXTURE(death){};

FIXTURE_VARIANT(death)
{
	bool by_closing;
};

FIXTURE_VARIANT_ADD(death, drop){ .by_closing = false };
FIXTURE_VARIANT_ADD(death, close){ .by_closing = true };

FIXTURE_SETUP(death)
{
	enter_domain();
	connect_client();
	table = claim_table(server);
	ASSERT_EQ(0, add_display(table, 0));
	by_closing = variant->by_closing;
}

FIXTURE_TEARDOWN(death)
{
}

/* A peer cannot be used while it is closed, so then it is an outsider that asks. */
static void resolve(void)
{
	char room[16] = "";
	struct tessera_record_args args = { .handle = by_closing ? held : mortal.handle,
					    BYTES(room, sizeof(room)) };
	bool was_dead = has_died;

	result = issue(by_closing ? server : owner, TESSERA_IOC_RECORD_RESOLVE, &args);
	if (result == -EOWNERDEAD)
		return;
	must(!was_dead);
	must_equal(by_closing ? -EPERM : 0, result);
	must(by_closing || (args.cookie == 7 && !strcmp(room, "record")));
	result = 0;
}

TEST_F(death, against_resolve)
{
	against_death(make_mortal, resolve, bury);
}

static void add_window(__u64 window_client, __u64 token, enum tessera_rule rule)
{
	bool was_dead = has_died;
	enum tessera_refusal refusal = REFUSAL(table, .client = window_client, .token = token,
					       .rule = rule);

	must(refusal || !was_dead);
	if (refusal)
		must_equal(token ? TESSERA_REFUSED_TOKEN_DEAD : TESSERA_REFUSED_CLIENT_DEAD,
			   refusal);
	result = refusal ? -EOWNERDEAD : 0;
}

static void make_activity(void)
{
	make_mortal();
	add_entry(table, 0, held, TESSERA_ENTRY_ACTIVITY | TESSERA_ENTRY_PERSIST, 0);
}

static void add_window_on_it(void)
{
	add_window(pane, held, TESSERA_RULE_ACTIVITY);
}

TEST_F(death, against_a_window_on_the_token)
{
	pane = make_token(server, "pane").handle;
	against_death(make_activity, add_window_on_it, bury);
}

static void add_it_as_window(void)
{
	add_window(held, 0, TESSERA_RULE_FREE);
}

TEST_F(death, against_a_window_of_the_token)
{
	against_death(make_mortal, add_it_as_window, bury);
}

static void register_it(void)
{
	result = try_entry(table, 0, held, TESSERA_ENTRY_PERSIST);
}

TEST_F(death, against_registering)
{
	against_death(make_mortal, register_it, bury);
}

static void call_it(void)
{
	struct message message;

	result = exchange(server, &message, CALL_TO(held, 1), .flags = WAIT,
			  ITEMS(GIVE(service.handle, SAME)));
	if (result)
		return;
	must_equal(TESSERA_MSG_FAILURE, message.header.kind);
	must_equal(EOWNERDEAD, message.header.code);
}

static bool bury_with_gift(void)
{
	must_equal(1, describe(server, service.handle).n_outside);
	return bury();
}

TEST_F(death, against_a_call)
{
	against_death(make_mortal, call_it, bury_with_gift);
}

static void make_mortal_with_full_share(void)
{
	must_equal(0, set_limit(server, TESSERA_RES_POST_MESSAGES, 1));
	make_mortal();
	must_equal(0, send_post(server, held));
}

/* Nothing but the death can end this wait. */
static void post_to_it(void)
{
	must_equal(-EOWNERDEAD, send_post(server, held));
	result = has_died ? -EOWNERDEAD : 0;
}

TEST_F(death, against_a_sender_that_waits)
{
	against_death(make_mortal_with_full_share, post_to_it, bury);
}

static void watch_it(void)
{
	must_equal(0, watch_handle(server, held, 9));
	result = peer_state(server).n_queued ? -EOWNERDEAD : 0;
	must_equal(TESSERA_MSG_DEAD, wait_for(server, ANY_MESSAGE).header.kind);
	/* A watch that was in time fires last. A late one may fire while the drop is under way. */
	if (!result)
		must_be_in_no_table();
}

TEST_F(death, against_a_watch)
{
	against_death(make_activity, watch_it, bury);
}

static void make_revocable(void)
{
	make_mortal();
	pane = derive(server, held, SAME);
	must_equal(0, watch_handle(server, pane, 0));
}

static void revoke_it(void)
{
	must_equal(0, revoke_handle(server, held));
}

static bool bury_after_one_notice(void)
{
	result = next_message(server).header.kind == TESSERA_MSG_DEAD ? -EOWNERDEAD : 0;
	must_equal(-EAGAIN, try_receive(server, ANY_MESSAGE));
	must_equal(0, release_handle(server, pane));
	return bury();
}

TEST_F(death, against_a_revocation)
{
	against_death(make_revocable, revoke_it, bury_after_one_notice);
}

static void make_registry(void)
{
	make_mortal();
	must_equal(0, claim_registry(owner, mortal.handle));
}

static void get_it_from_the_registry(void)
{
	struct tessera_handle_args args = {};
	bool was_dead = has_died;

	result = issue(server, TESSERA_IOC_REGISTRY_GET, &args);
	if (result == -ECONNREFUSED) {
		result = -EOWNERDEAD;
		return;
	}
	must(!result && !was_dead);
	must_equal(0, release_handle(server, args.handle));
}

TEST_F(death, against_the_registry)
{
	against_death(make_registry, get_it_from_the_registry, bury);
}

TEST_HARNESS_MAIN
