// SPDX-License-Identifier: MIT
#include "wms/world.h"

#include <fcntl.h>
#include <inttypes.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/syscall.h>
#include <unistd.h>

#define FIRST_ACTOR_UID 20000
#define LOG_SIZE	(1 << 20)

struct world world;

void world_up(void)
{
	struct system_config config = { .new_domain = true, .manual_clock = true };
	int log[2];

	claim_failures();
	must_equal(0, pipe2(log, O_CLOEXEC));
	must(fcntl(log[0], F_SETPIPE_SZ, LOG_SIZE) > 0);
	config.log_fd = log[1];
	world.log = log[0];
	must_equal(0, system_up(&config, &world.system));
	close(log[1]);
	must_equal(0, tessera_open(&world.conn));
	must_equal(0, am_connect(&world.am, world.conn));
	must_equal(0, wms_connect(&world.wms, world.conn));
}

void world_down(void)
{
	struct system_status status;

	act_as(NULL);
	must_equal(0, system_status(world.system, &status));
	must_equal(0, status.daemons[DAEMON_WMS].n_quick_crashes);
	tessera_close(world.conn);
	must_equal(0, system_down(world.system));
}

void world_pass_time(uint64_t milliseconds)
{
	uint64_t time, next;
	int result;

	must_equal(0, system_read_clock(world.system, &time, &next));
	do {
		result = system_step_clock(world.system, time + milliseconds * MILLISECOND);
		must(result >= 0);
	} while (result);
}

/* The C library's seteuid() would change all threads. */
void act_as(const struct actor *actor)
{
	must_equal(0, syscall(SYS_setresuid, -1, 0, -1));
	if (actor)
		must_equal(0, syscall(SYS_setresuid, -1, actor->uid, -1));
}

struct actor *actor_clone(const struct actor *model)
{
	struct actor *actor = calloc(1, sizeof(*actor));

	must(actor);
	actor->uid = model->uid;
	actor->package = model->package;
	must_equal(0, tessera_open(&actor->conn));
	must_equal(0, wms_session_init(&actor->session, actor->conn));
	return actor;
}

struct actor *actor_new(struct wms_package package)
{
	static uid_t next_uid = FIRST_ACTOR_UID;

	package.uid = package.uid ?: next_uid++;
	package.target_sdk = package.target_sdk ?: PACKAGE_DEFAULT_SDK;
	must_equal(0, wms_set_package(&world.wms, &package));
	return actor_clone(&(struct actor){ .uid = package.uid, .package = package.name });
}

void actor_free(struct actor *actor)
{
	tessera_close(actor->conn);
	free(actor);
}

struct tessera_ref actor_token(struct actor *actor, const char *name)
{
	struct tessera_ref token;

	act_as(actor);
	must_equal(0, tessera_token_create(actor->conn,
					   &(struct tessera_token_spec){ .name = name }, &token));
	act_as(NULL);
	return token;
}

static int take_gift(struct tessera_message *message)
{
	*(uint64_t *)message->context = tessera_take_token(message->request).handle;
	return 0;
}

uint64_t actor_give(struct actor *actor, uint64_t handle, uint32_t rights)
{
	static const struct tessera_interface interface = { .name = "gift" };
	static const struct tessera_service service = { &interface, take_gift };
	AUTO_PARCEL struct tessera_parcel *parcel = tessera_parcel_new(world.conn, &interface);
	uint64_t gift = 0, door;
	const struct tessera_token_spec spec = { "door", &service, &gift };
	struct tessera_ref token;

	must_equal(0, tessera_token_create(actor->conn, &spec, &token));
	must_equal(0, tessera_publish(actor->conn, "door", token.handle));
	must_equal(0, tessera_lookup(world.conn, "door", &door));
	tessera_give_token(parcel, handle, rights);
	must_equal(0, tessera_post(world.conn, door, 1, parcel, TESSERA_FOREVER));
	act_as(actor);
	while (!gift)
		must_equal(0, tessera_serve_one(actor->conn, TESSERA_FOREVER));
	act_as(NULL);
	must_equal(0, tessera_unpublish(actor->conn, "door"));
	must_equal(0, tessera_token_destroy(actor->conn, token.handle, 0));
	must_equal(0, tessera_release(world.conn, door));
	return gift;
}

int32_t actor_add(struct actor *actor, const char *title, struct wms_window *window)
{
	window->client = window->client ?: actor_token(actor, title).handle;
	window->package = window->package ?: actor->package;
	act_as(actor);
	must_equal(0, wms_add_window(&actor->session, window, &actor->verdict));
	act_as(NULL);
	return actor->verdict.result < 0 ? actor->verdict.result : TESSERA_ADD_OKAY;
}

void actor_remove(struct actor *actor, uint64_t client)
{
	act_as(actor);
	must_equal(0, wms_remove_window(&actor->session, client));
	act_as(NULL);
}

static struct tessera_ref root_token(const char *name)
{
	struct tessera_ref token;

	must_equal(0, tessera_token_create(world.conn, &(struct tessera_token_spec){ .name = name },
					   &token));
	return token;
}

struct tessera_ref register_token(const char *name, int32_t type, uint32_t display)
{
	struct tessera_ref token = root_token(name);

	must_equal(0, wms_add_window_token(&world.wms, token.handle, type, display));
	return token;
}

struct tessera_ref register_activity(const struct actor *actor, const char *name, uint64_t task,
				     int64_t position, bool starting_window)
{
	struct tessera_ref token = root_token(name);
	const struct wms_app_token app = {
		.handle = token.handle,
		.uid = actor->uid,
		.state = { task, position, .visible = true, .resumed = true },
		.starting_window = starting_window,
	};

	must_equal(0, wms_set_task(&world.wms, &(struct wms_task){ task, 0, (int64_t)task }));
	must_equal(0, wms_add_app_token(&world.wms, &app));
	return token;
}

static void print_stack(FILE *out, const struct wms_display_info *display)
{
	for (size_t i = 0; i < display->n_windows; i++) {
		const struct wms_window_info *window = &display->windows[i];

		fprintf(out, window->visible ? "%s%s%s" : "%s(%s%s)", i ? " " : "",
			window->focused ? "*" : "", window->title);
	}
}

const char *stack_of(uint32_t display)
{
	struct wms_snapshot snapshot;
	static char *text;
	size_t size;
	FILE *out;

	free(text);
	out = open_memstream(&text, &size);
	must(out);
	must_equal(0, wms_get_snapshot(&world.wms, &snapshot));
	for (size_t i = 0; i < snapshot.n_displays; i++) {
		if (snapshot.displays[i].id == display)
			print_stack(out, &snapshot.displays[i]);
	}
	wms_snapshot_deinit(&snapshot);
	fclose(out);
	return text;
}

static void print_display(FILE *out, const struct wms_display_info *display)
{
	fprintf(out, "display %u private=%d owner=%u: ", display->id, display->is_private,
		display->owner);
	print_stack(out, display);
	for (size_t i = 0; i < display->n_tokens; i++) {
		const struct wms_token_info *token = &display->tokens[i];

		fprintf(out, "\n %s %s type=%d uid=%u task=%" PRIu64, token->name,
			wms_token_kind_name(token->kind), token->type, token->uid, token->task);
		fprintf(out, " windows=%u mapped=%d visible=%d", token->n_windows, token->mapped,
			token->visible);
	}
	for (size_t i = 0; i < display->n_windows; i++) {
		const struct wms_window_info *window = &display->windows[i];

		fprintf(out, "\n %s %s uid=%u type=%d flags=%#x/%#x layer=%d/%d", window->title,
			window->package, window->uid, window->type, window->flags,
			window->private_flags, window->base_layer, window->sub_layer);
	}
	fputc('\n', out);
}

char *describe_state(void)
{
	struct wms_snapshot snapshot;
	char *text;
	size_t size;
	FILE *out = open_memstream(&text, &size);

	must(out);
	must_equal(0, wms_get_snapshot(&world.wms, &snapshot));
	fprintf(out, "sessions=%u tasks=%u\n", snapshot.n_sessions, snapshot.n_tasks);
	for (size_t i = 0; i < snapshot.n_displays; i++)
		print_display(out, &snapshot.displays[i]);
	wms_snapshot_deinit(&snapshot);
	fclose(out);
	return text;
}
