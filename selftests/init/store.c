// SPDX-License-Identifier: GPL-2.0-only
/* What a daemon keeps through a crash: the store, the timers and the results of requests. */
#include <signal.h>
#include <sys/ptrace.h>
#include <sys/stat.h>

#include "daemon/requests.h"
#include "daemon/timers.h"
#include "init/harness.h"
#include "util/serial.h"

#define USED_BYTES 4096

static int file;

static struct store *open_new(void)
{
	file = memfd_create("store", 0);
	return store_open(dup(file));
}

static struct store *crash(struct store *store)
{
	store_close(store);
	return store_open(dup(file));
}

static void put_text(struct store *store, uint64_t id, const char *text)
{
	store_put(store, 0, id, text, strlen(text) + 1);
}

static const char *contents(const struct store *store)
{
	static char text[256];
	size_t n, used = 0;
	struct store_value *values = store_list(store, 0, 0, &n);

	*text = '\0';
	for (size_t i = 0; i < n; i++)
		used += snprintf(text + used, sizeof(text) - used, "%d=%.20s ", (int)values[i].id,
				 (const char *)values[i].data);
	free(values);
	return text;
}

TEST(a_crash_keeps_the_last_commit_and_nothing_later)
{
	struct store *store = open_new();

	put_text(store, 2, "two");
	put_text(store, 1, "one");
	store_commit(store);
	put_text(store, 1, "uno");
	store_delete(store, 0, 2);
	put_text(store, 3, "tres");
	EXPECT_STREQ("1=uno 3=tres ", contents(store));

	store = crash(store);
	EXPECT_STREQ("1=one 2=two ", contents(store));

	/* This commit has the number of the lost one, and must not revive any of it. */
	store_commit(store);
	EXPECT_STREQ("1=one 2=two ", contents(crash(store)));
}

/* Stops for the tracer, recovers from an unfinished commit, and makes two whole ones. */
static _Noreturn void run_traced(void)
{
	struct store *store;

	must_equal(0, ptrace(PTRACE_TRACEME, 0, NULL, NULL));
	raise(SIGSTOP);
	store = store_open(file);
	put_text(store, 1, "scratch");
	put_text(store, 1, "uno, in a cell of another size than before");
	store_delete(store, 0, 2);
	put_text(store, 3, "tres");
	store_commit(store);
	put_text(store, 2, "zwei");
	put_text(store, 3, "drei");
	store_commit(store);
	_exit(0);
}

static const char *recovered_from(const char image[USED_BYTES])
{
	int copy = memfd_create("copy", 0);
	struct store *store;
	const char *text;

	must_equal(USED_BYTES, write(copy, image, USED_BYTES));
	store = store_open(copy);
	text = contents(store);
	store_close(store);
	return text;
}

TEST(a_kill_at_any_instruction_leaves_a_whole_commit)
{
	static const char *const commits[] = {
		"1=one 2=two ",
		"1=uno, in a cell of an 3=tres ",
		"1=uno, in a cell of an 2=zwei 3=drei ",
	};
	struct store *store = open_new();
	const char *live = mmap(NULL, USED_BYTES, PROT_READ, MAP_SHARED, file, 0);
	size_t reached = 0, n_images = 0;
	char image[USED_BYTES] = {};
	pid_t child;
	int status;

	put_text(store, 1, "one");
	put_text(store, 2, "two");
	store_commit(store);
	put_text(store, 2, "lost");
	store_close(store);
	if (in_child(&child))
		run_traced();

	while (waitpid(child, &status, 0) == child && WIFSTOPPED(status)) {
		if (memcmp(image, live, USED_BYTES) != 0) {
			const char *seen = recovered_from(memcpy(image, live, USED_BYTES));

			if (reached < 2 && !strcmp(seen, commits[reached + 1]))
				reached++;
			ASSERT_STREQ(commits[reached], seen);
			n_images++;
		}
		ASSERT_EQ(0, ptrace(PTRACE_SINGLESTEP, child, NULL, NULL));
	}
	EXPECT_EQ(0, status);
	EXPECT_EQ(2, reached);
	EXPECT_GT(n_images, 30);
}

TEST(random_changes_and_crashes_agree_with_an_array)
{
	uint32_t committed[200] = {}, current[200] = {};
	struct store *store = open_new();
	unsigned char bytes[600];
	unsigned int seed = 1;

	for (int step = 0; step < 5000; step++) {
		int id = rand_r(&seed) % 200, action = rand_r(&seed) % 100;
		const void *value;
		size_t size;

		if (action < 55) {
			current[id] = 1 + rand_r(&seed) % sizeof(bytes);
			fill_pattern(bytes, current[id], current[id]);
			store_put(store, id % 3, id, bytes, current[id]);
		} else if (action < 85) {
			current[id] = 0;
			store_delete(store, id % 3, id);
		} else if (action < 98) {
			store_commit(store);
			memcpy(committed, current, sizeof(current));
		} else {
			store = crash(store);
			memcpy(current, committed, sizeof(current));
		}
		id = rand_r(&seed) % 200;
		value = store_get(store, id % 3, id, &size);
		ASSERT_EQ(current[id], size);
		ASSERT_TRUE(size ? has_pattern(value, size, size) : !value);
	}
}

TEST(the_file_grows_with_the_state_and_not_with_the_commits)
{
	struct store *store = open_new();
	struct stat before, after;
	size_t n;

	for (uint64_t id = 0; id < 5000; id++)
		put_text(store, id, "first");
	store_commit(store);
	ASSERT_EQ(0, fstat(file, &before));
	for (int i = 0; i < 50000; i++) {
		put_text(store, i % 5000, "again");
		store_commit(store);
	}
	ASSERT_EQ(0, fstat(file, &after));
	EXPECT_EQ(before.st_size, after.st_size);
	free(store_list(crash(store), 0, 0, &n));
	EXPECT_EQ(5000, n);
}

static const char *expire_all(struct timers *timers, uint64_t now)
{
	static char text[64];
	size_t used = 0;
	uint16_t kind;
	uint64_t id;

	*text = '\0';
	timers_set_now(timers, now);
	while (timers_take_expired(timers, &kind, &id))
		used += snprintf(text + used, sizeof(text) - used, "%d:%d ", kind, (int)id);
	return text;
}

TEST(timers_and_the_manual_time_survive_a_crash)
{
	struct store *store = open_new();
	struct timers *timers = timers_new(store, TIMERS_MANUAL);

	timers_set_now(timers, 100);
	timers_start(timers, 1, 9, 50);
	timers_start(timers, 0, 7, 50);
	timers_start(timers, 0, 8, 10);
	timers_start(timers, 0, 8, 60);
	timers_start(timers, 2, 1, 20);
	timers_cancel(timers, 2, 1);
	timers_start(timers, 3, 3, UINT64_MAX);
	store_commit(store);
	EXPECT_STREQ("1:9 0:7 ", expire_all(timers, 150));

	timers_free(timers);
	timers = timers_new(crash(store), TIMERS_MANUAL);
	EXPECT_EQ(100, timers_now(timers));
	EXPECT_EQ(150, timers_next(timers));
	EXPECT_FALSE(timers_pending(timers, 2, 1));
	timers_start(timers, 0, 1, 50);
	EXPECT_STREQ("", expire_all(timers, 149));
	EXPECT_STREQ("1:9 0:7 0:1 0:8 ", expire_all(timers, 1000));
	EXPECT_EQ(TIMERS_NEVER, timers_next(timers));
	timers_set_now(timers, 5);
	EXPECT_EQ(1000, timers_now(timers));
}

TEST(many_timers_expire_in_order)
{
	struct timers *timers = timers_new(store_open(-1), TIMERS_MANUAL);
	uint64_t delays[500] = {}, last = 0, id;
	unsigned int seed = 1;
	uint16_t kind;

	for (int i = 0; i < 3000; i++) {
		id = rand_r(&seed) % 500;
		delays[id] = i % 4 ? 1 + rand_r(&seed) % 1000 : 0;
		if (delays[id])
			timers_start(timers, 0, id, delays[id]);
		else
			timers_cancel(timers, 0, id);
	}
	timers_set_now(timers, 1000);
	while (timers_take_expired(timers, &kind, &id)) {
		ASSERT_GE(delays[id], last ?: 1);
		last = delays[id];
		delays[id] = 0;
	}
	for (id = 0; id < 500; id++)
		ASSERT_EQ(0, delays[id]);
}

static struct store *serve_and_crash(struct store *store, uint64_t serial, bool commit)
{
	request_remember(store, (struct request_id){ ALICE, serial }, &serial, sizeof(serial));
	if (commit)
		store_commit(store);
	store = crash(store);
	requests_recover(store);
	return store;
}

TEST(a_request_in_doubt_is_recalled_for_its_user_through_later_crashes)
{
	struct store *store = serve_and_crash(open_new(), 1, true);
	const uint64_t *result;
	size_t size;

	store = serve_and_crash(store, 2, false);
	store = serve_and_crash(store, 3, true);
	result = request_recall(store, (struct request_id){ ALICE, 1 }, &size);
	ASSERT_NE(NULL, result);
	EXPECT_EQ(sizeof(*result), size);
	EXPECT_EQ(1, *result);
	EXPECT_EQ(NULL, request_recall(store, (struct request_id){ ALICE, 2 }, NULL));
	EXPECT_NE(NULL, request_recall(store, (struct request_id){ ALICE, 3 }, NULL));
	EXPECT_EQ(NULL, request_recall(store, (struct request_id){ BOB, 3 }, NULL));
}

TEST(only_the_oldest_doubts_are_forgotten)
{
	struct store *store = open_new();

	for (uint64_t serial = 1; serial <= REQUESTS_MAX_DOUBTFUL + 1; serial++) {
		request_remember(store, (struct request_id){ ALICE, serial }, NULL, 0);
		requests_recover(store);
	}
	EXPECT_EQ(NULL, request_recall(store, (struct request_id){ ALICE, 1 }, NULL));
	EXPECT_NE(NULL, request_recall(store, (struct request_id){ ALICE, 2 }, NULL));
}

TEST(a_forked_child_has_serials_of_its_own)
{
	uint64_t *childs = map_shared(sizeof(*childs));
	uint64_t first = request_new_serial();
	pid_t child;

	if (in_child(&child)) {
		*childs = request_new_serial();
		_exit(0);
	}
	join_child(child);
	EXPECT_NE(first, *childs);
	EXPECT_NE(request_new_serial(), *childs);
}

TEST_HARNESS_MAIN
