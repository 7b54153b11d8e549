// SPDX-License-Identifier: MIT
/* Tessera, through libtessera as any program would use it. */
#include <err.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/resource.h>
#include <unistd.h>

#include "pair.h"

enum method {
	METHOD_ECHO
};

static const char *const methods[] = { [METHOD_ECHO] = "echo" };
static const struct tessera_interface interface = TESSERA_INTERFACE("bench.Echo", methods);

static struct tessera_conn *conn;
static struct tessera_parcel *request, *reply;
static uint64_t server;
static const void *echoed;

static const char *name_of(const struct pair *pair)
{
	static char name[32];

	snprintf(name, sizeof(name), "bench.%u", pair->number);
	return name;
}

static pid_t start_registry(void)
{
	const int ready = make_gate();
	pid_t pid;

	if (in_child("bench-registry", &pid)) {
		check(tessera_open(&conn), "connect");
		check(tessera_registry_host(conn, NULL), "host the registry");
		open_gate(ready);
		exit(check(tessera_serve(conn, 1), "serve the registry"));
	}
	wait_at_gate(ready);
	close(ready);
	return pid;
}

static int on_echo(struct tessera_message *message)
{
	size_t size;
	const void *bytes = tessera_read_bytes(message->request, &size);

	tessera_write_bytes(message->reply, bytes, size);
	return 0;
}

static int on_token(struct tessera_message *message)
{
	return tessera_read_token(message->request).id ? on_echo(message) : -EINVAL;
}

static int on_one_way(struct tessera_message *message)
{
	size_t size;

	tessera_read_bytes(message->request, &size);
	if (size)
		pair_count_arrival(message->context);
	return 0;
}

static void serve(const struct pair *pair)
{
	static const struct tessera_service services[] = {
		[EXCHANGE_ECHO] = { &interface, on_echo },
		[EXCHANGE_SHOW] = { &interface, on_token },
		[EXCHANGE_GIVE] = { &interface, on_token },
		[EXCHANGE_ONE_WAY] = { &interface, on_one_way },
	};
	const struct tessera_token_spec spec = { .name = "echo",
						 .service = &services[pair->exchange],
						 .context = (void *)pair };
	struct tessera_ref token;

	check(tessera_open(&conn), "connect");
	check(tessera_token_create(conn, &spec, &token), "make the server's token");
	check(tessera_publish(conn, name_of(pair), token.handle), "publish");
	open_gate(pair->ready);
	exit(check(tessera_serve(conn, 1), "serve"));
}

static void connect_client(const struct pair *pair)
{
	struct tessera_ref token;
	void *payload;

	check(tessera_open(&conn), "connect");
	check(tessera_lookup(conn, name_of(pair), &server), "find the server");
	request = tessera_parcel_new(conn, &interface);
	reply = tessera_parcel_new(conn, NULL);
	if (pair->exchange == EXCHANGE_SHOW || pair->exchange == EXCHANGE_GIVE) {
		check(tessera_token_create(conn, &(struct tessera_token_spec){ .name = "carried" },
					   &token),
		      "make a token");
		if (pair->exchange == EXCHANGE_SHOW)
			tessera_show_token(request, token.handle, TESSERA_RIGHTS_SAME);
		else
			tessera_give_token(request, token.handle, TESSERA_RIGHTS_SAME);
	}
	payload = tessera_reserve_bytes(request, pair->size);
	check(tessera_parcel_error(request), "build the request");
	memset(payload, PAYLOAD_BYTE, pair->size);
}

static void send_messages(const struct pair *pair, unsigned int n_messages)
{
	const size_t expected = pair->size;
	size_t size;

	if (pair->exchange == EXCHANGE_ONE_WAY) {
		while (n_messages--)
			check(tessera_post(conn, server, METHOD_ECHO, request, TESSERA_FOREVER),
			      "post");
		return;
	}
	while (n_messages--) {
		tessera_call(conn, server, METHOD_ECHO, request, reply, TESSERA_FOREVER);
		echoed = tessera_read_bytes(reply, &size);
		if (size != expected) {
			check(tessera_parcel_error(reply), "call");
			errx(EXIT_FAILURE, "tessera: the reply has %zu bytes", size);
		}
	}
}

static const void *latest_reply(void)
{
	return echoed;
}

const struct transport tessera_transport = {
	"tessera", start_registry, serve, connect_client, send_messages, latest_reply,
};

pid_t tessera_start_crowd(const struct pair *pair, unsigned int n_peers)
{
	struct rlimit files;
	pid_t pid;

	if (in_child("bench-crowd", &pid)) {
		check_errno(getrlimit(RLIMIT_NOFILE, &files), "getrlimit");
		files.rlim_cur = files.rlim_max;
		check_errno(setrlimit(RLIMIT_NOFILE, &files), "setrlimit");
		while (n_peers--) {
			connect_client(pair);
			send_messages(pair, 1);
		}
		open_gate(pair->ready);
		for (;;)
			pause();
	}
	wait_at_gate(pair->ready);
	return pid;
}
