// SPDX-License-Identifier: MIT
/*
 * The broker, on systemd's event loop. What it lends is one end of a socket pair: no descriptor can
 * be taken back, but this one goes dead when the broker closes the other end.
 */
#include <err.h>
#include <inttypes.h>
#include <stdio.h>
#include <stdlib.h>
#include <sys/socket.h>
#include <systemd/sd-event.h>
#include <unistd.h>

#include "lease.h"

#define MAX_LEASES	  256
#define MESSAGES_PER_TURN 32

struct lease {
	struct tessera_conn *conn;
	struct tessera_ref token;
	sd_event_source *timer;
	int socket;
};

static unsigned int n_leases;

static void free_lease(void *context)
{
	struct lease *lease = context;

	sd_event_source_unref(lease->timer);
	close(lease->socket);
	printf("lease %" PRIu64 " ended, %u left\n", lease->token.id, --n_leases);
	free(lease);
}

/* The last holder released the lease, was killed, or had it revoked. */
static void on_unheld(const struct tessera_notice *notice)
{
	tessera_token_destroy(notice->conn, notice->id, 0);
}

static int on_expiry(sd_event_source *timer, uint64_t now, void *context)
{
	const struct lease *lease = context;

	printf("lease %" PRIu64 " expired\n", lease->token.id);
	tessera_revoke(lease->conn, lease->token.handle, LEASE_EXPIRED);
	return 0;
}

static int renew(struct tessera_message *message)
{
	const struct lease *lease = message->context;
	const uint64_t microseconds = tessera_read_u32(message->request) * UINT64_C(1000);
	const int error = tessera_read_end(message->request);

	return error ? error : sd_event_source_set_time_relative(lease->timer, microseconds);
}

static const struct tessera_service lease_service = {
	.interface = &lease_interface,
	.handler = renew,
	.unheld = on_unheld,
	.release = free_lease,
};

/* Makes a lease, and writes its token and descriptor into the reply. */
static int lend(struct tessera_message *message, struct lease *lease, uint64_t microseconds)
{
	const struct tessera_token_spec spec = { .name = "lease",
						 .service = &lease_service,
						 .context = lease };
	int sockets[2], error;

	if (socketpair(AF_UNIX, SOCK_STREAM | SOCK_CLOEXEC, 0, sockets)) {
		warn("socketpair");
		return -EIO;
	}
	dprintf(sockets[0], "a socket for pid %d\n", message->pid);
	tessera_write_fd(message->reply, sockets[1]);
	close(sockets[1]);

	*lease = (struct lease){ .conn = message->conn, .socket = sockets[0] };
	error = sd_event_add_time_relative(message->context, &lease->timer, CLOCK_MONOTONIC,
					   microseconds, 1, on_expiry, lease);
	if (error >= 0)
		error = tessera_token_create(message->conn, &spec, &lease->token);
	if (error < 0) {
		sd_event_source_unref(lease->timer);
		close(sockets[0]);
		return error;
	}
	tessera_give_token(message->reply, lease->token.handle,
			   TESSERA_RIGHT_CALL | TESSERA_RIGHT_GIVE);
	return 0;
}

static int acquire(struct tessera_message *message)
{
	const uint64_t microseconds = tessera_read_u32(message->request) * UINT64_C(1000);
	struct lease *lease;
	int error;

	if (tessera_read_end(message->request) || message->one_way)
		return -EBADMSG;
	if (n_leases == MAX_LEASES)
		return tessera_refuse(message, -EBUSY, "all %d leases are out", MAX_LEASES);
	lease = calloc(1, sizeof(*lease));
	error = lease ? lend(message, lease, microseconds) : -ENOMEM;
	if (error) {
		free(lease);
		return error;
	}
	printf("lease %" PRIu64 " granted, %u out\n", lease->token.id, ++n_leases);

	/* A lease that reached nobody would never be reported as unheld. */
	if (tessera_parcel_error(message->reply) || tessera_reply(message, 0))
		tessera_token_destroy(message->conn, lease->token.handle, 0);
	return 0;
}

static int on_readable(sd_event_source *source, int fd, uint32_t events, void *conn)
{
	const int result = tessera_dispatch(conn, MESSAGES_PER_TURN);

	return result < 0 ? sd_event_exit(sd_event_source_get_event(source), result) : 0;
}

static void check(int result)
{
	if (result < 0)
		errx(1, "%s", tessera_strerror(result));
}

int main(void)
{
	static const struct tessera_service service = { .interface = &broker_interface,
							.handler = acquire };
	struct tessera_token_spec spec = { .name = "broker", .service = &service };
	struct tessera_conn *conn;
	struct tessera_ref token;
	sd_event *loop;

	setlinebuf(stdout);
	check(sd_event_default(&loop));
	spec.context = loop;
	check(tessera_open(&conn));
	check(tessera_token_create(conn, &spec, &token));
	check(tessera_publish(conn, BROKER_NAME, token.handle));
	check(sd_event_add_io(loop, NULL, tessera_fd(conn), EPOLLIN, on_readable, conn));
	check(sd_event_loop(loop));
	return 0;
}
