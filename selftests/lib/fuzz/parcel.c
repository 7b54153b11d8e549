// SPDX-License-Identifier: MIT
/*
 * The parcel reader, on any bytes and items. The input is a program of reads, then the message.
 * Each value that is read is written to the reply, and reading that must give the same again.
 */
#include <stdlib.h>
#include <string.h>
#include <tessera/tessera.h>
#include <unistd.h>

#define N_READS 12
#define N_ITEMS 4

enum read {
	BOOL,
	I32,
	U32,
	I64,
	U64,
	DOUBLE,
	STRING,
	OPTIONAL,
	BYTES,
	COUNT,
	TOKEN,
	FD,
	N_KINDS
};

struct input {
	uint8_t reads[N_READS];
	uint8_t items[N_ITEMS];
};

struct run {
	const struct input *input;
	uint64_t sum;
};

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size);

static void require(bool holds)
{
	if (!holds)
		abort();
}

static uint64_t digest(const void *bytes, size_t size)
{
	uint64_t sum = size;

	for (size_t i = 0; i < size; i++)
		sum = sum * 31 + ((const uint8_t *)bytes)[i];
	return sum;
}

/* Reads a plain value, copies it @to another parcel, and returns its digest. */
static uint64_t copy(struct tessera_parcel *from, struct tessera_parcel *to, enum read read)
{
	const char *text;
	uint64_t number;
	double real;
	size_t size;

	switch (read) {
	case BOOL:
		number = tessera_read_bool(from);
		tessera_write_bool(to, number);
		return number;
	case I32:
		number = tessera_read_i32(from);
		tessera_write_i32(to, (int32_t)number);
		return number;
	case U32:
		number = tessera_read_u32(from);
		tessera_write_u32(to, number);
		return number;
	case I64:
		number = tessera_read_i64(from);
		tessera_write_i64(to, (int64_t)number);
		return number;
	case U64:
		number = tessera_read_u64(from);
		tessera_write_u64(to, number);
		return number;
	case DOUBLE:
		real = tessera_read_double(from);
		tessera_write_double(to, real);
		return digest(&real, sizeof(real));
	case STRING:
	case OPTIONAL:
		text = read == STRING ? tessera_read_string(from) :
					tessera_read_optional_string(from);
		tessera_write_string(to, text);
		return text ? digest(text, strlen(text)) : 1;
	case BYTES:
		text = tessera_read_bytes(from, &size);
		tessera_write_bytes(to, text, size);
		return digest(text, size);
	default:
		return 0;
	}
}

static void read_other(struct tessera_parcel *request, enum read read)
{
	size_t size;

	tessera_parcel_data(request, &size);
	if (read == COUNT) {
		require(tessera_read_count(request) <= size / 8);
	} else if (read == TOKEN) {
		require(tessera_take_token(request).handle <= N_ITEMS);
	} else if (read == FD) {
		const int fd = tessera_read_fd(request);

		require(fd == STDERR_FILENO || (fd == -1 && tessera_parcel_error(request)));
	}
}

static int handle(struct tessera_message *message)
{
	struct run *run = message->context;

	for (size_t i = 0; i < N_READS && run->input->reads[i] < N_KINDS; i++) {
		const int error = tessera_parcel_error(message->request);

		run->sum = run->sum * 31 +
			   copy(message->request, message->reply, run->input->reads[i]);
		read_other(message->request, run->input->reads[i]);
		require(!error || error == tessera_parcel_error(message->request));
	}
	return 0;
}

static struct tessera_item make_item(uint8_t choice, uint64_t handle)
{
	if (choice & 1)
		return (struct tessera_item){ .type = TESSERA_ITEM_FD,
					      .fd = choice & 2 ? -EMFILE : STDERR_FILENO };
	return (struct tessera_item){ .type = choice & 2 ? TESSERA_ITEM_SHOW : TESSERA_ITEM_GIVE,
				      .handle = handle };
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
	static const struct tessera_interface interface = { .name = "fuzz" };
	static const struct tessera_service service = { &interface, handle };
	struct tessera_header header = { .kind = TESSERA_MSG_CALL };
	struct run run = { .input = (const struct input *)data };
	struct tessera_item items[N_ITEMS];
	struct tessera_parcel *reply;
	uint64_t sum = 0;

	if (size < sizeof(*run.input))
		return -1;
	header.data_size = size - sizeof(*run.input);
	for (size_t i = 0; i < N_ITEMS && run.input->items[i] < 4; i++)
		items[header.n_items++] = make_item(run.input->items[i], i + 1);

	reply = tessera_parcel_new(NULL, NULL);
	if (!tessera_feed(NULL, &service, &run, &header, run.input + 1, items, reply)) {
		for (size_t i = 0; i < N_READS && run.input->reads[i] < N_KINDS; i++)
			sum = sum * 31 + copy(reply, NULL, run.input->reads[i]);
		require(sum == run.sum && !tessera_read_end(reply));
	}
	tessera_parcel_free(reply);
	return 0;
}
