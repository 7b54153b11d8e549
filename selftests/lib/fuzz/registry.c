// SPDX-License-Identifier: MIT
/*
 * The registry's handler, on any sequence of messages from a few users and of token deaths. After
 * each step its names must agree with a model of who owns what.
 */
#include "lib/registry.h"

#include <stdlib.h>
#include <string.h>

#define N_USERS	      3
#define MAX_STEPS     64
#define RESERVED_NAME 2 /* for uid 0 */

static const char *const names[] = { "a", "b", "kept.c", "kept", "", "a*", "\033" };
#define N_GOOD_NAMES 4

struct step {
	uint8_t method; /* zero ends a token */
	uint8_t user;
	uint8_t name;
	uint8_t flags;
};

enum {
	STEP_RAW = 1 << 0, /* the request is the next @name bytes of the input */
	STEP_ONE_WAY = 1 << 1,
	STEP_SHOWN = 1 << 2,
	STEP_UNHEARD = 1 << 3, /* the token's notice is yet to come */
};

/* Step n carries handle n + 1. */
static struct {
	tessera_notice_fn callback;
	bool is_dead;
} handles[MAX_STEPS + 1];

static struct {
	uint64_t handle; /* zero if the name is free */
	uid_t uid;
} model[N_GOOD_NAMES];

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size);

static void require(bool holds)
{
	if (!holds)
		abort();
}

static int watch(struct tessera_conn *conn, uint64_t handle, tessera_notice_fn callback,
		 void *context)
{
	handles[handle].callback = callback;
	return 0;
}

static bool is_usable(struct tessera_conn *conn, uint64_t handle)
{
	return !handles[handle].is_dead;
}

static void end_token(struct tessera_registry *registry, struct step step)
{
	const uint64_t handle = step.name % MAX_STEPS + 1;

	if (!handles[handle].callback)
		return;
	handles[handle].is_dead = true;
	for (size_t i = 0; i < N_GOOD_NAMES; i++) {
		if (model[i].handle == handle)
			model[i].handle = 0;
	}
	if (!(step.flags & STEP_UNHEARD))
		handles[handle].callback(
			&(struct tessera_notice){ .context = registry, .id = handle });
}

static int feed(struct tessera_registry *registry, struct step step, uint64_t handle,
		const void *data, size_t size, struct tessera_parcel *reply)
{
	const bool is_shown = step.flags & STEP_SHOWN;
	const struct tessera_item item = { .type = is_shown ? TESSERA_ITEM_SHOW : TESSERA_ITEM_GIVE,
					   .rights = TSR_NAME_RIGHTS,
					   .handle = handle,
					   .token = handle,
					   .state = is_shown ? TESSERA_STATE_PROOF : 0 };
	const struct tessera_header header = {
		.kind = step.flags & STEP_ONE_WAY ? TESSERA_MSG_POST : TESSERA_MSG_CALL,
		.code = step.method,
		.uid = step.user,
		.data_size = size,
		.n_items = handle != 0,
	};

	return tessera_feed(NULL, &tsr_registry_service, registry, &header, data, &item, reply);
}

static int ask(struct tessera_registry *registry, struct step step, uint64_t handle,
	       struct tessera_parcel *reply)
{
	tsr_auto_parcel *request = tessera_parcel_new(NULL, NULL);
	const void *data;
	size_t size;

	tessera_write_string(request, names[step.name]);
	if (step.method == TSR_REGISTRY_PUBLISH || step.method == TSR_REGISTRY_WAIT)
		tessera_give_token(request, handle, TSR_NAME_RIGHTS);
	data = tessera_parcel_data(request, &size);
	return feed(registry, step, handle, data, size, reply);
}

static void ask_and_predict(struct tessera_registry *registry, struct step step, uint64_t handle)
{
	const int status = ask(registry, step, handle, NULL);
	bool is_allowed;

	if (step.name >= N_GOOD_NAMES || step.flags & STEP_ONE_WAY) {
		require(status || step.method == TSR_REGISTRY_NEXT);
	} else if (step.method == TSR_REGISTRY_PUBLISH) {
		is_allowed = !model[step.name].handle && !(step.flags & STEP_SHOWN) &&
			     (step.name != RESERVED_NAME || !step.user);
		require(is_allowed == !status);
		if (is_allowed) {
			model[step.name].handle = handle;
			model[step.name].uid = step.user;
		}
	} else if (step.method == TSR_REGISTRY_UNPUBLISH) {
		is_allowed = model[step.name].handle && model[step.name].uid == step.user;
		require(is_allowed == !status);
		if (is_allowed)
			model[step.name].handle = 0;
	}
}

/* A raw request comes from a user of its own, who may take a free name but no other. */
static void compare(struct tessera_registry *registry)
{
	tsr_auto_parcel *reply = tessera_parcel_new(NULL, NULL);

	for (uint8_t i = 0; i < N_GOOD_NAMES; i++) {
		uint64_t token = 0;
		uid_t uid = 0;

		if (!ask(registry, (struct step){ TSR_REGISTRY_GET, 0, i }, 0, reply)) {
			require(!strcmp(tessera_read_string(reply), names[i]));
			token = tessera_read_u64(reply);
			uid = tessera_read_u32(reply);
		}
		if (model[i].handle && model[i].uid != N_USERS)
			require(token == model[i].handle && uid == model[i].uid);
		else
			require(!token || (uid == N_USERS && i != RESERVED_NAME));
		model[i].handle = token;
		model[i].uid = uid;
	}
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
	static const struct tsr_registry_ops ops = { watch, is_usable };
	struct tessera_registry *registry = tsr_registry_new(&ops);
	const uint8_t *const end = data + size;

	memset(handles, 0, sizeof(handles));
	memset(model, 0, sizeof(model));
	require(!tessera_registry_reserve(registry, "kept.*", 0));
	for (uint64_t handle = 1; handle <= MAX_STEPS && end - data >= 4; handle++) {
		struct step step = { data[0] % 8, data[1] % N_USERS, data[2], data[3] };

		data += 4;
		if (!step.method) {
			end_token(registry, step);
		} else if (step.flags & STEP_RAW) {
			size = step.name < end - data ? step.name : end - data;
			step.user = N_USERS;
			feed(registry, step, handle, data, size, NULL);
			data += size;
		} else {
			step.name %= ARRAY_SIZE(names);
			ask_and_predict(registry, step, handle);
		}
		/* Looking ends the names of dead tokens, so it must not always come first. */
		if (step.method || !(step.flags & STEP_UNHEARD))
			compare(registry);
	}
	tsr_registry_service.release(registry);
	return 0;
}
