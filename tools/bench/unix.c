// SPDX-License-Identifier: MIT
/* AF_UNIX seqpacket sockets: one send and one receive a side. */
#include <err.h>
#include <stdlib.h>
#include <string.h>
#include <sys/socket.h>

#include "pair.h"

static unsigned char *sent, *received;

static pid_t start_nothing(void)
{
	return 0;
}

/* A packet must fit the sender's buffer. Only root can raise that past net.core.wmem_max. */
static void make_room(int socket, size_t size)
{
	const int room = (int)(2 * size);
	int present;

	check_errno(getsockopt(socket, SOL_SOCKET, SO_SNDBUF, &present,
			       &(socklen_t){ sizeof(int) }),
		    "SO_SNDBUF");
	if (present < room && setsockopt(socket, SOL_SOCKET, SO_SNDBUFFORCE, &room, sizeof(room)))
		check_errno(setsockopt(socket, SOL_SOCKET, SO_SNDBUF, &room, sizeof(room)),
			    "SO_SNDBUF");
}

static void expect_whole(ssize_t result, size_t size)
{
	if ((size_t)result != size)
		err(EXIT_FAILURE, "unix: %zd of %zu bytes went through", result, size);
}

static void serve(const struct pair *pair)
{
	const int socket = pair->sockets[0];

	received = allocate(pair->size);
	make_room(socket, pair->size);
	open_gate(pair->ready);
	for (;;) {
		expect_whole(recv(socket, received, pair->size, 0), pair->size);
		if (pair->exchange == EXCHANGE_ONE_WAY)
			pair_count_arrival(pair);
		else
			expect_whole(send(socket, received, pair->size, 0), pair->size);
	}
}

static void connect_client(const struct pair *pair)
{
	sent = memset(allocate(pair->size), PAYLOAD_BYTE, pair->size);
	received = allocate(pair->size);
	make_room(pair->sockets[1], pair->size);
}

static void send_messages(const struct pair *pair, unsigned int n_messages)
{
	const int socket = pair->sockets[1];

	while (n_messages--) {
		expect_whole(send(socket, sent, pair->size, 0), pair->size);
		if (pair->exchange != EXCHANGE_ONE_WAY)
			expect_whole(recv(socket, received, pair->size, 0), pair->size);
	}
}

static const void *latest_reply(void)
{
	return received;
}

const struct transport unix_transport = {
	"unix", start_nothing, serve, connect_client, send_messages, latest_reply,
};
