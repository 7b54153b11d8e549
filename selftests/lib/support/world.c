// SPDX-License-Identifier: MIT
#include "world.h"

#include <stdio.h>
#include <stdlib.h>
#include <unistd.h>

const struct tessera_interface test_interface = { .name = "test.Interface" };
struct tessera_conn *conn;
struct tessera_parcel *request, *reply;
struct tessera_notice notice;
unsigned int n_notices;

void connect_process(void)
{
	must_equal(0, tessera_open(&conn));
	request = tessera_parcel_new(conn, &test_interface);
	reply = tessera_parcel_new(conn, NULL);
}

void start_world(void)
{
	const int ready = make_gate();
	struct tessera_registry *registry;
	pid_t host;

	if (in_child(&host)) {
		connect_process();
		must_equal(0, tessera_registry_host(conn, &registry));
		must_equal(0, tessera_registry_reserve(registry, RESERVED_NAME, BOB));
		must_equal(0, tessera_registry_reserve(registry, RESERVED_NAME ".*", BOB));
		must_equal(0, tessera_registry_reserve(registry, RESERVED_NAME ".alice.*", ALICE));
		open_gate(ready);
		die("the registry stopped with %d", tessera_serve(conn, 1));
	}
	wait_at_gate(ready);
	close(ready);
	connect_process();
}

static int call_context(struct tessera_message *message)
{
	return ((handler_fn)message->context)(message);
}

static struct tessera_ref make_token_with(handler_fn handler, uint32_t flags)
{
	static const struct tessera_service service = { &test_interface, call_context };
	const struct tessera_token_spec spec = { .name = "test",
						 .service = handler ? &service : NULL,
						 .context = handler,
						 .flags = flags };
	struct tessera_ref token;

	must_equal(0, tessera_token_create(conn, &spec, &token));
	return token;
}

struct tessera_ref make_token(handler_fn handler)
{
	return make_token_with(handler, TESSERA_RECORD_ACCEPT_FDS);
}

uint64_t look_up(const char *name)
{
	uint64_t handle;

	must_equal(0, tessera_lookup_wait(conn, name, TESSERA_FOREVER, &handle));
	return handle;
}

void start_server(struct server *server)
{
	static unsigned int n_servers;

	snprintf(server->name, sizeof(server->name), "server.%u", n_servers++);
	if (in_child(&server->pid)) {
		const uint32_t flags = server->refuses_fds ? 0 : TESSERA_RECORD_ACCEPT_FDS;

		connect_process();
		if (server->prepare)
			server->prepare();
		must_equal(0, tessera_publish(conn, server->name,
					      make_token_with(server->handler, flags).handle));
		must_equal(0, tessera_serve(conn, server->max_threads));
		_exit(0);
	}
	server->handle = look_up(server->name);
}

uint64_t serve_in_child(handler_fn handler)
{
	struct server server = { .handler = handler };

	start_server(&server);
	return server.handle;
}

int call_until(uint64_t handle, uint32_t method, uint64_t deadline)
{
	const int error = tessera_call(conn, handle, method, request, reply, deadline);

	tessera_parcel_clear(request);
	return error;
}

int call(uint64_t handle, uint32_t method)
{
	return call_until(handle, method, TESSERA_FOREVER);
}

int post(uint64_t handle, uint32_t method)
{
	const int error = tessera_post(conn, handle, method, request, TESSERA_FOREVER);

	tessera_parcel_clear(request);
	return error;
}

int echo(struct tessera_message *message)
{
	size_t size;
	const void *bytes = tessera_read_bytes(message->request, &size);

	tessera_write_bytes(message->reply, bytes, size);
	return 0;
}

void check_echo(uint64_t handle, size_t size)
{
	void *sent = tessera_reserve_bytes(request, size);
	const void *received;
	size_t received_size;

	must(sent);
	fill_pattern(sent, size, size);
	must_equal(0, call(handle, 0));
	received = tessera_read_bytes(reply, &received_size);
	must_equal(0, tessera_read_end(reply));
	must(received_size == size && has_pattern(received, size, size));
}

struct tessera_peer_args own_peer(void)
{
	struct tessera_peer_args peer = {};

	must_equal(0, tessera_peer_get(conn, 0, &peer));
	return peer;
}

struct tessera_peer_args peer_of(pid_t process)
{
	struct tessera_peer_args peer = {};

	while (peer.pid != process)
		must_equal(1, tessera_peer_next(conn, &peer));
	return peer;
}

uint32_t state_of(uint64_t handle)
{
	struct tessera_describe_args info = {};

	must_equal(0, tessera_describe(conn, handle, &info));
	return info.state;
}

void keep_notice(const struct tessera_notice *latest)
{
	notice = *latest;
	n_notices++;
}

void await_notice(void)
{
	for (const unsigned int before = n_notices; n_notices == before;)
		must_equal(0, tessera_serve_one(conn, TESSERA_FOREVER));
}
