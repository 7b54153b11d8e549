// SPDX-License-Identifier: MIT
/* Takes a lease for so many milliseconds, and shows what is left of it afterwards. */
#include <err.h>
#include <stdio.h>
#include <stdlib.h>

#include "lease.h"

static void check(int result)
{
	if (result < 0)
		errx(1, "%s", tessera_strerror(result));
}

static void on_end(const struct tessera_notice *notice)
{
	const bool has_expired = notice->kind == TESSERA_MSG_REVOKED &&
				 notice->reason == LEASE_EXPIRED;

	puts(has_expired ? "the lease has expired" : "the lease is gone");
	tessera_stop(notice->conn);
}

static int ask(struct tessera_conn *conn, uint64_t handle,
	       const struct tessera_interface *interface, uint32_t method, uint32_t milliseconds,
	       struct tessera_parcel *reply)
{
	struct tessera_parcel *request = tessera_parcel_new(conn, interface);
	int error;

	tessera_write_u32(request, milliseconds);
	error = tessera_call(conn, handle, method, request, reply, TESSERA_FOREVER);
	tessera_parcel_free(request);
	return error;
}

int main(int argc, char **argv)
{
	const uint32_t milliseconds = argc > 1 ? strtoul(argv[1], NULL, 10) : 3000;
	struct tessera_parcel *reply;
	struct tessera_conn *conn;
	uint64_t broker, lease;
	char line[64];
	FILE *socket;
	int error;

	setlinebuf(stdout);
	check(tessera_open(&conn));
	check(tessera_lookup_wait(conn, BROKER_NAME, tessera_deadline_in(60000), &broker));
	reply = tessera_parcel_new(conn, NULL);
	tessera_parcel_accept_fds(reply);
	check(ask(conn, broker, &broker_interface, BROKER_ACQUIRE, milliseconds, reply));
	socket = fdopen(tessera_take_fd(reply), "r");
	lease = tessera_take_token(reply).handle;
	check(tessera_read_end(reply));
	tessera_parcel_free(reply);
	if (!socket || !fgets(line, sizeof(line), socket))
		err(1, "cannot read the socket");
	printf("got %s", line);

	check(tessera_watch(conn, lease, on_end, NULL));
	check(tessera_serve(conn, 1));

	error = ask(conn, lease, &lease_interface, LEASE_RENEW, milliseconds, NULL);
	printf("renewing: %s\n", error ? tessera_strerror(error) : "done");
	printf("the socket is %s\n", fgetc(socket) == EOF ? "closed" : "open");
	fclose(socket);
	tessera_close(conn);
	return 0;
}
