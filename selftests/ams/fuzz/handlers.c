// SPDX-License-Identifier: MIT
/*
 * libFuzzer target for the activity manager. The input is a series of events: calls that are well
 * formed, damaged or raw, from any caller; apps that answer or die; timers; crashes of the daemon.
 */
#include <signal.h>
#include <string.h>
#include <sys/mman.h>
#include <unistd.h>

#include "ams/fuzz/world.h"
#include "android/am_wire.h"
#include "daemon/requests.h"

#define MAX_EVENTS  256
#define STRANGER    61001
#define PICK(array) ((array)[take_byte() % (sizeof(array) / sizeof(*(array)))])

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size);

/* Each letter is one value; see write_value(). */
static const char *const signatures[AM_N_METHODS] = {
	[AM_START_ACTIVITY] = "ITrd",
	[AM_WAIT_LAUNCHED] = "a",
	[AM_ATTACH_APPLICATION] = "T",
	[AM_ACTIVITY_RESUMED] = "T",
	[AM_ACTIVITY_PAUSED] = "T",
	[AM_ACTIVITY_STOPPED] = "TB",
	[AM_ACTIVITY_DESTROYED] = "T",
	[AM_ACTIVITY_IDLE] = "T",
	[AM_FINISH_ACTIVITY] = "Trpb",
	[AM_INSTALL_PACKAGE] = "P",
	[AM_UNINSTALL_PACKAGE] = "p",
	[AM_ADD_COMPONENT] = "pC",
	[AM_FORCE_STOP] = "p",
	[AM_START_PROCESS] = "po",
	[AM_ADD_DISPLAY] = "do",
	[AM_REMOVE_DISPLAY] = "d",
	[AM_ROTATE] = "d",
	[AM_BACK] = "d",
	[AM_MOVE_TASK] = "ad",
	[AM_SET_TIMEOUT] = "da",
	[AM_GET_TOKEN] = "a",
	[AM_DUMP_ACTIVITIES] = "",
	[AM_DUMP_PACKAGES] = "o",
	[AM_DUMP_TASK] = "ab",
};

static const char *const packages[] = { "a.b", "c.d" };
static const char *const odd_names[] = { NULL, NULL, "a.b", "c.d", ":x", "", "system", "/" };
static struct component_info components[] = {
	{ .name = ".Plain" },
	{ .name = ".Glass", .translucent = true, .state_not_needed = true },
	{ .name = ".Top", .launch_mode = LAUNCH_SINGLE_TOP, .handles_orientation = true },
	{ .name = ".Task", .launch_mode = LAUNCH_SINGLE_TASK, .process = ":x" },
	{ .name = ".One", .launch_mode = LAUNCH_SINGLE_INSTANCE },
	{ .name = ".Brief", .no_history = true, .affinity = "" },
	{ .name = ".Alias", .target = ".Plain" },
	{ .name = ".Off", .disabled = true },
};

static const uint8_t *input, *input_end;
static struct port world;
static struct ams ams;
static int store_fd;

/* The call that is being put together. */
static struct tessera_parcel *request;
static struct tessera_item item;
static uint64_t serial;

static uint8_t take_byte(void)
{
	return input < input_end ? *input++ : 0;
}

static void start_daemon(void)
{
	struct store *store = store_open(dup(store_fd));

	requests_recover(store);
	ams_init(&ams, store, timers_new(store, TIMERS_MANUAL), &world);
	ams_commit(&ams);
}

static void stop_daemon(void)
{
	ams_deinit(&ams);
	timers_free(ams.timers);
	store_close(ams.store);
}

static void end_event(void)
{
	ams_save(&ams);
	store_commit(ams.store);
	if (setjmp(world.crashed)) {
		stop_daemon();
		start_daemon();
	} else {
		world.may_crash = true;
		ams_flush(&ams);
		store_commit(ams.store);
	}
	world.may_crash = false;
	world_check(&world, &ams);
}

static void begin_call(void)
{
	tessera_parcel_clear(request);
	tessera_write_u64(request, ++serial);
	item = (struct tessera_item){};
}

static void write_token(uint64_t id, enum tessera_item_type type)
{
	bool dead = id && id <= world.n_tokens && !world.tokens[id].alive;

	item = (struct tessera_item){ .type = type, .handle = id, .token = id };
	item.rights = TESSERA_RIGHTS_ALL;
	item.state = type == TESSERA_ITEM_SHOW ? TESSERA_STATE_PROOF | dead : 0;
	tessera_show_token(request, id, TESSERA_RIGHTS_SAME);
}

static void feed(uint32_t method, const struct world_app *app, uid_t uid, const void *data,
		 size_t size)
{
	const struct tessera_header header = {
		.kind = TESSERA_MSG_CALL,
		.code = method,
		.data_size = size,
		.n_items = !!item.handle,
		.pid = app ? WORLD_FIRST_PID + (pid_t)(app - world.apps) : 1,
		.uid = app ? app->uid : uid,
	};

	tessera_feed(NULL, &ams_service, &ams, &header, data, &item, NULL);
	end_event();
}

static void end_call(enum am_method method, const struct world_app *app, uid_t uid)
{
	size_t size;
	const void *data = tessera_parcel_data(request, &size);

	feed(method, app, uid, data, size);
}

/* Recent ones are the likeliest, and the one past them is no token at all. */
static uint64_t take_token(void)
{
	return world.n_tokens + 1 - take_byte() % (world.n_tokens + 2);
}

static struct world_app *take_app(void)
{
	return world.n_apps ? &world.apps[world.n_apps - 1 - take_byte() % world.n_apps] : NULL;
}

static void write_intent(void)
{
	static const uint32_t flags[] = { INTENT_NEW_TASK,	 INTENT_CLEAR_TOP,
					  INTENT_SINGLE_TOP,	 INTENT_MULTIPLE_TASK,
					  INTENT_CLEAR_TASK,	 INTENT_REORDER_TO_FRONT,
					  INTENT_FORWARD_RESULT, INTENT_NO_HISTORY };
	struct intent intent = {};
	uint8_t bits = take_byte();

	for (size_t i = 0; i < 8; i++)
		intent.flags |= bits >> i & 1 ? flags[i] : 0;
	bits = take_byte();
	component_join(packages[bits >> 3 & 1], components[bits & 7].name, intent.component);
	intent_write(request, &intent);
}

static void write_package(const char *name)
{
	const char *permissions[2] = { "INTERNAL_SYSTEM_WINDOW", "other" };
	const struct package_info info = {
		.name = name,
		.uid = PACKAGE_ANY_UID,
		.permissions = permissions,
		.n_permissions = 2,
		.components = components,
		.n_components = sizeof(components) / sizeof(*components),
	};

	package_info_write(request, &info);
}

static void write_component(void)
{
	struct component_info info = PICK(components);

	info.name = PICK(components).name;
	info.affinity = PICK(odd_names);
	info.process = PICK(odd_names);
	component_info_write(request, &info);
}

static void write_value(char letter)
{
	switch (letter) {
	case 'I':
		return write_intent();
	case 'P':
		return write_package(PICK(packages));
	case 'C':
		return write_component();
	case 'T':
		return write_token(take_token(), TESSERA_ITEM_SHOW);
	case 'B':
		return tessera_write_bytes(request, "state", take_byte() % 6);
	case 'a':
		return tessera_write_u64(request, take_token());
	case 'r':
		return tessera_write_i32(request, (int8_t)take_byte());
	case 'd':
		return tessera_write_u32(request, take_byte() % 4 - 1U);
	case 'b':
		return tessera_write_bool(request, take_byte() & 1);
	case 'p':
		return tessera_write_string(request, PICK(packages));
	default:
		return tessera_write_string(request, PICK(odd_names));
	}
}

static void write_call(enum am_method method)
{
	begin_call();
	for (const char *letter = signatures[method]; *letter; letter++)
		write_value(*letter);
}

static void call_as_anyone(enum am_method method)
{
	uint8_t who = take_byte() % 4;

	write_call(method);
	end_call(method, who == 2 ? take_app() : NULL, who == 3 ? STRANGER : 0);
}

static void call_damaged(enum am_method method)
{
	uint8_t bytes[4096];
	const void *data;
	size_t size;

	write_call(method);
	data = tessera_parcel_data(request, &size);
	memcpy(bytes, data, size);
	for (unsigned int n_edits = take_byte() % 4 + 1; n_edits; n_edits--) {
		size_t high = take_byte();
		size_t place = (high << 8 | take_byte()) % size;

		bytes[place] = take_byte();
	}
	feed(method, NULL, 0, bytes, size);
}

static void call_raw(uint32_t method)
{
	size_t size = (size_t)take_byte() * 4;
	const uint8_t *data = input;

	if (size > (size_t)(input_end - input))
		size = input_end - input;
	input += size;
	begin_call();
	feed(method, NULL, 0, data, size);
}

static void report(enum am_method method, const struct world_app *app, uint64_t activity)
{
	begin_call();
	write_token(activity, TESSERA_ITEM_SHOW);
	if (method == AM_ACTIVITY_STOPPED)
		tessera_write_bytes(request, "state", 5);
	end_call(method, app, 0);
}

static void answer(struct world_app *app)
{
	struct world_letter letter = app->queue[0];

	memmove(app->queue, app->queue + 1, --app->n_queued * sizeof(letter));
	if (letter.kind <= TRANSACTION_RESUME && !letter.paused) {
		report(AM_ACTIVITY_RESUMED, app, letter.activity);
		report(AM_ACTIVITY_IDLE, app, letter.activity);
	} else if (letter.kind == TRANSACTION_PAUSE) {
		report(AM_ACTIVITY_PAUSED, app, letter.activity);
	} else if (letter.kind == TRANSACTION_STOP) {
		report(AM_ACTIVITY_STOPPED, app, letter.activity);
	} else if (letter.kind == TRANSACTION_DESTROY) {
		report(AM_ACTIVITY_DESTROYED, app, letter.activity);
	}
}

/* Lets the app take its next step, and returns whether it had one. */
static bool run_app(struct world_app *app)
{
	const struct process *process = map_get(&ams.map, KIND_PROCESS, app->id);

	if (app->exit_pending) {
		app->exit_pending = false;
		ams_process_exited(&ams, app->id, take_byte() & 1 ? SIGSEGV : SIGKILL);
		end_event();
	} else if (app->alive && process && !process->saved.thread) {
		begin_call();
		write_token(process->saved.pid, TESSERA_ITEM_GIVE);
		end_call(AM_ATTACH_APPLICATION, app, 0);
	} else if (app->alive && app->n_queued) {
		answer(app);
	} else {
		return false;
	}
	return true;
}

static void run_all_apps(void)
{
	for (bool busy = true; busy;) {
		busy = false;
		for (size_t i = 0; i < world.n_apps; i++)
			busy |= run_app(&world.apps[i]);
	}
}

static bool run_timer(void)
{
	uint16_t kind;
	uint64_t id;

	if (timers_next(ams.timers) == TIMERS_NEVER)
		return false;
	timers_set_now(ams.timers, timers_next(ams.timers));
	require(timers_take_expired(ams.timers, &kind, &id));
	ams_timer_expired(&ams, kind, id);
	end_event();
	return true;
}

static void run_event(void)
{
	uint8_t byte = take_byte();
	enum am_method method = byte / 8 % (AM_N_METHODS - 1) + 1;
	struct world_app *app = byte % 8 == 4 ? take_app() : NULL;

	switch (byte % 8) {
	case 0:
		return call_as_anyone(AM_START_ACTIVITY);
	case 1:
	case 2:
		return call_as_anyone(method);
	case 3:
		return byte & 8 ? call_damaged(take_byte() % (AM_N_METHODS - 1) + 1) :
				  call_raw(take_byte());
	case 4:
		if (app && byte >= 192)
			port_kill_process(&world, app->id);
		else if (app)
			run_app(app);
		break;
	case 5:
		return run_all_apps();
	case 6:
		run_timer();
		break;
	default:
		world.steps_to_crash = byte / 8;
		world.refuse_starts = byte == UINT8_MAX;
	}
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
	input = data;
	input_end = data + size;
	memset(&world, 0, sizeof(world));
	store_fd = memfd_create("store", 0);
	request = tessera_parcel_new(NULL, NULL);
	serial = 0;
	start_daemon();
	for (size_t i = 0; i < sizeof(packages) / sizeof(*packages); i++) {
		begin_call();
		write_package(packages[i]);
		end_call(AM_INSTALL_PACKAGE, NULL, 0);
	}

	for (int i = 0; i < MAX_EVENTS && input < input_end; i++)
		run_event();
	do
		run_all_apps();
	while (run_timer());
	world_check_at_rest(&world, &ams);

	stop_daemon();
	tessera_parcel_free(request);
	close(store_fd);
	return 0;
}
