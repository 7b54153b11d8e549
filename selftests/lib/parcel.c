// SPDX-License-Identifier: GPL-2.0-only
/* Parcels by themselves: what is written is read, and nothing else can be. */
#include "support/harness.h"

enum kind {
	BOOL,
	I32,
	U32,
	I64,
	U64,
	DOUBLE,
	COUNT,
	STRING,
	BYTES,
	TOKEN,
	FD,
	N_KINDS
};

static void write_kind(struct tessera_parcel *parcel, enum kind kind)
{
	/* clang-format off */
	switch (kind) {
	case BOOL:	return tessera_write_bool(parcel, true);
	case I32:	return tessera_write_i32(parcel, INT32_MIN);
	case U32:	return tessera_write_u32(parcel, UINT32_MAX);
	case I64:	return tessera_write_i64(parcel, INT64_MIN);
	case U64:	return tessera_write_u64(parcel, UINT64_MAX);
	case DOUBLE:	return tessera_write_double(parcel, -0.25);
	case COUNT:	return tessera_write_count(parcel, 0);
	case STRING:	return tessera_write_string(parcel, "caf\xc3\xa9 au lait");
	case BYTES:	return tessera_write_bytes(parcel, "a\0b", 3);
	case TOKEN:	return tessera_give_token(parcel, 77, SAME);
	default:	return tessera_write_fd(parcel, STDERR_FILENO);
	}
	/* clang-format on */
}

/* Whether the value is the one written above. */
static bool read_kind(struct tessera_parcel *parcel, enum kind kind)
{
	size_t size;

	/* clang-format off */
	switch (kind) {
	case BOOL:	return tessera_read_bool(parcel);
	case I32:	return tessera_read_i32(parcel) == INT32_MIN;
	case U32:	return tessera_read_u32(parcel) == UINT32_MAX;
	case I64:	return tessera_read_i64(parcel) == INT64_MIN;
	case U64:	return tessera_read_u64(parcel) == UINT64_MAX;
	case DOUBLE:	return tessera_read_double(parcel) == -0.25;
	case COUNT:	return !tessera_read_count(parcel) && !tessera_parcel_error(parcel);
	case STRING:	return !strcmp(tessera_read_string(parcel), "caf\xc3\xa9 au lait");
	case TOKEN:	return tessera_read_token(parcel).handle == 77;
	case FD:	return tessera_read_fd(parcel) > STDERR_FILENO;
	default:
		break;
	}
	/* clang-format on */
	const void *bytes = tessera_read_bytes(parcel, &size);

	return size == 3 && !memcmp(bytes, "a\0b", 3);
}

FIXTURE(parcel)
{
	struct tessera_parcel *one, *other;
};

FIXTURE_SETUP(parcel)
{
	self->one = tessera_parcel_new(NULL, &test_interface);
	self->other = tessera_parcel_new(NULL, NULL);
}

FIXTURE_TEARDOWN(parcel)
{
	tessera_parcel_free(self->one);
	tessera_parcel_free(self->other);
}

TEST_F(parcel, each_type_is_read_only_as_itself)
{
	for (enum kind written = 0; written < N_KINDS; written++) {
		for (enum kind read = 0; read < N_KINDS; read++) {
			tessera_parcel_clear(self->one);
			write_kind(self->one, written);
			EXPECT_EQ(written == read, read_kind(self->one, read));
			EXPECT_EQ(written == read ? 0 : -EBADMSG, tessera_read_end(self->one));
		}
	}
}

TEST_F(parcel, every_truncation_is_refused)
{
	const void *data;
	size_t size;

	for (enum kind kind = 0; kind <= BYTES; kind++)
		write_kind(self->one, kind);
	data = tessera_parcel_data(self->one, &size);
	for (size_t kept = 0; kept <= size; kept++) {
		ASSERT_EQ(0, tessera_parcel_load(self->other, data, kept));
		for (enum kind kind = 0; kind <= BYTES; kind++)
			read_kind(self->other, kind);
		EXPECT_EQ(kept == size ? 0 : -EBADMSG, tessera_read_end(self->other));
	}
}

/* The format is for ever, so this spells it out. */
TEST_F(parcel, format_is_fixed)
{
	uint32_t expected[] = { 4, 7, 9, 3, 0, 0, 10, 0, 13, 0, 2, 1 };
	const void *data;
	size_t size;

	memcpy(&expected[4], "hi", 3);
	tessera_write_u32(self->one, 7);
	tessera_write_string(self->one, "hi");
	tessera_write_string(self->one, NULL);
	tessera_give_token(self->one, 0, SAME);
	tessera_write_bool(self->one, true);
	data = tessera_parcel_data(self->one, &size);
	ASSERT_EQ(sizeof(expected), size);
	EXPECT_EQ(0, memcmp(expected, data, size));
}

TEST_F(parcel, malformed_values_are_refused)
{
	static const struct {
		enum kind kind;
		uint32_t words[4];
	} cases[] = {
		{ BOOL, { 2, 2 } }, /* neither true nor false */
		{ U64, { 6, 4 } }, /* too short */
		{ COUNT, { 8, 2 } }, /* more elements than values */
		{ STRING, { 9, 0 } }, /* not even a zero byte */
		{ STRING, { 9, 4, 0x61616161 } }, /* no zero byte at its end */
		{ STRING, { 9, 8, 0, 0 } }, /* a zero byte inside */
		{ STRING, { 10, 0 } }, /* null */
		{ BYTES, { 11, 9 } }, /* longer than the parcel */
		{ BYTES, { 11, UINT32_MAX } }, /* so long that padding it wraps */
		{ TOKEN, { 12, 0 } }, /* no such item */
		{ FD, { 14, 0 } },
	};

	for (size_t i = 0; i < ARRAY_SIZE(cases); i++) {
		tessera_parcel_load(self->other, cases[i].words, sizeof(cases[i].words));
		read_kind(self->other, cases[i].kind);
		EXPECT_EQ(-EBADMSG, tessera_parcel_error(self->other))
		TH_LOG("case %zu", i);
	}
}

TEST_F(parcel, first_error_sticks_and_is_explained)
{
	size_t size = 1;

	tessera_write_u32(self->one, 1);
	EXPECT_STREQ("", tessera_read_string(self->one));
	EXPECT_EQ(0, tessera_read_u32(self->one));
	EXPECT_NE(NULL, tessera_read_bytes(self->one, &size));
	EXPECT_EQ(0, size);
	EXPECT_EQ(-1, tessera_read_fd(self->one));
	EXPECT_FALSE(tessera_read_more(self->one));
	tessera_parcel_fail(self->one, -ERANGE);
	EXPECT_EQ(-EBADMSG, tessera_read_end(self->one));
	EXPECT_SAYS(-EBADMSG, "expected a string, but found a u32");
	tessera_parcel_clear(self->one);
	EXPECT_EQ(0, tessera_read_end(self->one));
}

TEST_F(parcel, values_left_over_are_an_error_only_at_the_end)
{
	tessera_write_string(self->one, NULL);
	tessera_write_u32(self->one, 1);
	EXPECT_EQ(NULL, tessera_read_optional_string(self->one));
	EXPECT_TRUE(tessera_read_more(self->one));
	EXPECT_EQ(0, tessera_parcel_error(self->one));
	EXPECT_EQ(-EBADMSG, tessera_read_end(self->one));
}

TEST_F(parcel, grows_without_losing_values)
{
	tessera_write_count(self->one, 100000);
	for (uint64_t i = 0; i < 100000; i++)
		tessera_write_u64(self->one, i * i);
	ASSERT_EQ(100000, tessera_read_count(self->one));
	for (uint64_t i = 0; i < 100000; i++)
		ASSERT_EQ(i * i, tessera_read_u64(self->one));
	EXPECT_EQ(0, tessera_read_end(self->one));
}

TEST_F(parcel, limits_are_errors)
{
	EXPECT_EQ(NULL, tessera_reserve_bytes(self->one, TESSERA_MAX_DATA));
	EXPECT_EQ(-EMSGSIZE, tessera_parcel_error(self->one));
	EXPECT_EQ(NULL, tessera_reserve_bytes(self->other, SIZE_MAX));
	EXPECT_EQ(-EMSGSIZE, tessera_parcel_error(self->other));

	tessera_parcel_clear(self->one);
	for (int i = 0; i < TESSERA_MAX_ITEMS; i++)
		write_kind(self->one, TOKEN);
	EXPECT_EQ(0, tessera_parcel_error(self->one));
	write_kind(self->one, TOKEN);
	EXPECT_EQ(-EMSGSIZE, tessera_parcel_error(self->one));
}

TEST_F(parcel, padding_holds_nothing_of_earlier_values)
{
	const unsigned char *data;
	size_t size;

	memset(tessera_reserve_bytes(self->one, 64), 0xff, 64);
	tessera_parcel_clear(self->one);
	tessera_write_bytes(self->one, "", 1);
	data = tessera_parcel_data(self->one, &size);
	EXPECT_EQ(NULL, memchr(data, 0xff, size));
}

TEST_F(parcel, closes_its_descriptors)
{
	const unsigned int before = count_descriptors();

	write_kind(self->one, FD);
	EXPECT_EQ(before + 1, count_descriptors());
	tessera_write_fd(self->one, -1);
	EXPECT_EQ(-EBADF, tessera_parcel_error(self->one));
	write_kind(self->one, FD);
	tessera_parcel_clear(self->one);
	EXPECT_EQ(before, count_descriptors());
}

TEST_F(parcel, null_parcel_is_out_of_memory)
{
	for (enum kind kind = 0; kind < N_KINDS; kind++) {
		write_kind(NULL, kind);
		EXPECT_FALSE(read_kind(NULL, kind));
	}
	EXPECT_EQ(-ENOMEM, tessera_read_end(NULL));
}

TEST_HARNESS_MAIN
