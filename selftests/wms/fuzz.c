// SPDX-License-Identifier: MIT
/*
 * Runs WMS's handlers on the real driver, with its clients on a second connection of the same
 * thread. The input is a list of steps: requests from several users, well-formed or garbled, tokens
 * that die before or behind a request, time, and crashes. WMS must never stop, its mirror must be
 * the table, and a successor must show what its predecessor showed.
 */
#include <assert.h>
#include <sched.h>
#include <stdlib.h>
#include <string.h>
#include <sys/mman.h>
#include <sys/syscall.h>
#include <unistd.h>

#include "android/wms_wire.h"
#include "wms/audit.h"
#include "wms/inspect.h"

#define N_TOKENS      12
#define PICK(choices) ((choices)[take() % (sizeof(choices) / sizeof(*(choices)))])

enum step {
	STEP_SERVICE,
	STEP_SESSION = STEP_SERVICE + 5,
	STEP_RENEW = STEP_SESSION + 7,
	STEP_DROP,
	STEP_TIME,
	STEP_CRASH,
	N_STEPS,
};

static const uid_t uids[] = { 0, 1000, 10000, 10001 };
static const char *const packages[] = { "a", "b", "c", "\x1b\n" };
static const int32_t types[] = { 1,    1,    2,	   2,	 3,    1000, 1000, 1001,
				 1999, 2000, 2002, 2003, 2005, 2005, 2005, 2011,
				 2012, 2013, 2030, 2035, 2037, 2037, 2038, -1 };

static const uint8_t *input, *input_end;
static struct daemon host;
static struct wms wms;
static int store_fd;

static struct tessera_conn *client;
static struct tessera_ref tokens[N_TOKENS]; /* the first stays null */
static uint64_t service, sessions[sizeof(uids) / sizeof(*uids)], serial;

int LLVMFuzzerInitialize(int *argc, char ***argv);
int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size);
size_t LLVMFuzzerCustomMutator(uint8_t *data, size_t size, size_t max_size, unsigned int seed);
size_t LLVMFuzzerMutate(uint8_t *data, size_t size, size_t max_size);

static void need(int result)
{
	assert(result >= 0);
}

static uint8_t take(void)
{
	return input < input_end ? *input++ : 0;
}

static void commit(void *context)
{
	daemon_commit(&host);
}

static void serve_all(void)
{
	while (tessera_dispatch(host.conn, 1) > 0)
		daemon_commit(&host);
}

static void start_wms(void)
{
	host.store = store_open(dup(store_fd));
	host.timers = timers_new(host.store, TIMERS_MANUAL);
	wms_init(&wms, &host);
	daemon_commit(&host);
}

static void stop_wms(void)
{
	wms_deinit(&wms);
	timers_free(host.timers);
	store_close(host.store);
}

static void renew(struct tessera_ref *token)
{
	need(tessera_token_create(client, &(struct tessera_token_spec){ .name = "t/t" }, token));
}

static void drop(void)
{
	tessera_token_drop(client, PICK(tokens).handle, take());
}

static struct wms_app_state take_state(void)
{
	uint8_t bits = take();

	return (struct wms_app_state){ bits & 3, (bits >> 2) & 3, !(bits & 16), bits & 32 };
}

static void write_service_request(struct tessera_parcel *request, enum wms_method method)
{
	struct wms_app_token app = { PICK(tokens).handle, PICK(uids), take_state() };
	uint8_t bits = take();
	const struct wms_package package = { PICK(packages), app.uid, bits & 64 ? 22 : 29,
					     bits & 15, (bits >> 4) & 3 };

	switch (method) {
	case WMS_ADD_WINDOW_TOKEN:
	case WMS_REMOVE_WINDOW_TOKEN:
		tessera_write_u64(request, serial);
		tessera_show_token(request, app.handle, TESSERA_RIGHTS_SAME);
		tessera_write_u32(request, bits % 3);
		if (method == WMS_ADD_WINDOW_TOKEN)
			tessera_write_i32(request, PICK(types));
		break;
	case WMS_SET_PACKAGE:
		wms_package_write(request, &package);
		break;
	case WMS_REMOVE_PACKAGE:
		tessera_write_string(request, package.name);
		break;
	case WMS_ADD_DISPLAY:
		wms_display_write(request, &(struct wms_display){ bits % 3, bits & 64, app.uid });
		break;
	case WMS_REMOVE_DISPLAY:
		tessera_write_u32(request, bits % 3);
		break;
	case WMS_SET_TASK:
		wms_task_write(request, &(struct wms_task){ app.state.task, bits % 3, bits / 32 });
		break;
	case WMS_REMOVE_TASK:
		tessera_write_u64(request, app.state.task);
		break;
	case WMS_ADD_APP_TOKEN:
		app.starting_window = bits & 1;
		tessera_write_u64(request, serial);
		wms_app_token_write(request, &app);
		break;
	case WMS_UPDATE_APP_TOKEN:
		tessera_write_u64(request, tokens[bits % N_TOKENS].id);
		wms_app_state_write(request, &app.state);
		break;
	default:
		break;
	}
}

static void write_session_request(struct tessera_parcel *request, enum wms_session_method method)
{
	struct wms_window window = { PICK(tokens).handle, PICK(tokens).handle, PICK(packages),
				     PICK(types) };
	const struct explanation explanation = { .title = window.package,
						 .package = window.package,
						 .token_name = window.package };
	uint8_t bits = take();

	window.display = bits & 4 ? bits & 3 : 0;
	window.flags = bits & TESSERA_FLAG_NOT_FOCUSABLE;
	window.private_flags = bits >= 0xf0 ? (uint32_t)bits << 20 : 0;
	if (method == WMS_REMOVE)
		tessera_show_token(request, window.client, TESSERA_RIGHTS_SAME);
	else
		tessera_write_u64(request, serial);

	if (method == WMS_ADD_TO_DISPLAY) {
		wms_window_write(request, &window);
	} else if (method == WMS_ENQUEUE_TOAST) {
		tessera_write_u32(request, window.display);
		tessera_write_u32(request, bits >> 6);
	} else if (method == WMS_REPORT_REFUSAL) {
		wms_explanation_write(request, &explanation);
	}
}

/* Cuts the request short or changes a byte of it. */
static void garble(struct tessera_parcel *request)
{
	uint8_t bytes[512];
	size_t size;
	const void *data = tessera_parcel_data(request, &size);

	if (!size || size > sizeof(bytes))
		return;
	memcpy(bytes, data, size);
	if (take() & 1)
		size = take() % size;
	else
		bytes[take() % size] = take();
	tessera_parcel_load(request, bytes, size);
}

/* Returns the token in the reply, if there is one. */
static struct tessera_ref send(uid_t uid, uint64_t target, uint32_t method,
			       struct tessera_parcel *request, bool overtaken)
{
	AUTO_PARCEL struct tessera_parcel *reply = tessera_parcel_new(client, NULL);
	int error;

	need((int)syscall(SYS_setresuid, -1, uid, -1));
	error = tessera_call_start(client, target, method, request, reply, TESSERA_FOREVER);
	need((int)syscall(SYS_setresuid, -1, 0, -1));
	if (error)
		return (struct tessera_ref){ 0 };

	/* WMS then serves the request before it has heard of the death. */
	if (overtaken)
		drop();
	serve_all();
	tessera_call_wait(reply);
	return tessera_take_token(reply);
}

static void open_session(size_t user)
{
	AUTO_PARCEL struct tessera_parcel *request = tessera_parcel_new(client, &wms_interface);

	tessera_release(client, sessions[user]);
	sessions[user] = send(uids[user], service, WMS_OPEN_SESSION, request, false).handle;
}

static void request(bool to_session)
{
	static const uint32_t session_methods[] = {
		WMS_ADD_TO_DISPLAY, WMS_ADD_TO_DISPLAY, WMS_ADD_TO_DISPLAY, WMS_ADD_TO_DISPLAY,
		WMS_ADD_TO_DISPLAY, WMS_REMOVE,		WMS_ENQUEUE_TOAST,  WMS_REPORT_REFUSAL,
	};
	AUTO_PARCEL struct tessera_parcel *parcel =
		tessera_parcel_new(client, to_session ? &wms_session_interface : &wms_interface);
	uint32_t method = to_session ? PICK(session_methods) : take() % (WMS_UPDATE_APP_TOKEN + 2);
	uint8_t manner = take();
	size_t user = to_session || (manner & 4) ? manner & 3 : 0;
	struct tessera_ref given;

	/* Now and then a serial is used again, as after a crash. */
	serial += manner < 0xf0;
	if (to_session)
		write_session_request(parcel, method);
	else
		write_service_request(parcel, method);
	if ((manner & 0xf0) == 0xe0)
		garble(parcel);
	if (to_session && (!sessions[user] || (manner & 0xf0) == 0xd0))
		open_session(user);

	given = send(uids[user], to_session ? sessions[user] : service, method, parcel,
		     (manner & 0xe0) == 0x80);
	if (given.handle)
		tokens[1 + take() % (N_TOKENS - 1)] = given;
}

static void pass_time(void)
{
	uint16_t kind;
	uint64_t id;

	timers_set_now(host.timers, timers_now(host.timers) + take() * NS_PER_S / 16);
	while (timers_take_expired(host.timers, &kind, &id)) {
		wms_ops.timer_expired(&wms, kind, id);
		daemon_commit(&host);
	}
}

static void crash(void)
{
	AUTO_PARCEL struct tessera_parcel *before = tessera_parcel_new(NULL, NULL);
	AUTO_PARCEL struct tessera_parcel *after = tessera_parcel_new(NULL, NULL);
	const void *old, *new;
	size_t old_size, new_size;

	serve_all();
	inspect_write_snapshot(&wms, 0, before);
	stop_wms();
	start_wms();
	inspect_write_snapshot(&wms, 0, after);
	old = tessera_parcel_data(before, &old_size);
	new = tessera_parcel_data(after, &new_size);
	assert(old_size == new_size && memcmp(old, new, old_size) == 0);
}

static void step(void)
{
	enum step step = take() % N_STEPS;

	if (step < STEP_RENEW)
		request(step >= STEP_SESSION);
	else if (step == STEP_RENEW)
		renew(&tokens[1 + take() % (N_TOKENS - 1)]);
	else if (step == STEP_DROP)
		drop();
	else if (step == STEP_TIME)
		pass_time();
	else
		crash();
}

static void set_up(void)
{
	const struct tessera_token_spec door = { "window", &wms_service, &wms };
	struct tessera_handle_args registry = { 0 };
	struct tessera_ref token;

	host = (struct daemon){ .ops = &wms_ops, .context = &wms };
	store_fd = memfd_create("store", 0);
	need(tessera_open(&host.conn));
	need(tessera_token_create(host.conn, &(struct tessera_token_spec){ "table" }, &token));
	need(tessera_table_claim(host.conn, token.handle));
	host.table = token.handle;
	tessera_before_reply(host.conn, commit, NULL);
	start_wms();

	/* The shortest way to give the client a first handle. */
	need(tessera_token_create(host.conn, &door, &token));
	registry.handle = token.handle;
	need(tessera_ioctl(host.conn, TESSERA_IOC_REGISTRY_CLAIM, &registry));
	need(tessera_open(&client));
	registry.handle = 0;
	need(tessera_ioctl(client, TESSERA_IOC_REGISTRY_GET, &registry));
	service = registry.handle;

	memset(sessions, 0, sizeof(sessions));
	for (size_t i = 1; i < N_TOKENS; i++)
		renew(&tokens[i]);
}

int LLVMFuzzerInitialize(int *argc, char ***argv)
{
	need(unshare(CLONE_NEWNET));
	return 0;
}

/* A guest manages few runs, and any bytes are steps. So half of the inputs get a long new tail. */
size_t LLVMFuzzerCustomMutator(uint8_t *data, size_t size, size_t max_size, unsigned int seed)
{
	if (seed & 1)
		return LLVMFuzzerMutate(data, size, max_size);
	for (size_t i = rand_r(&seed) % (size + 1); i < max_size; i++)
		data[i] = (uint8_t)rand_r(&seed);
	return max_size;
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
	input = data;
	input_end = data + size;
	set_up();
	while (input < input_end)
		step();
	serve_all();
	audit(&wms);
	crash();
	audit(&wms);

	tessera_close(client);
	serve_all();
	audit(&wms);
	assert(wms.n_sessions == 0);
	stop_wms();
	tessera_close(host.conn);
	close(store_fd);
	return 0;
}
