// SPDX-License-Identifier: MIT
/* Asks "example.hello" for a greeting, and gives it a minute to appear and answer. */
#include <err.h>
#include <stdio.h>
#include <tessera/tessera.h>

enum {
	GREET
};

int main(int argc, char **argv)
{
	static const struct tessera_interface hello = { .name = "example.Hello" };
	const uint64_t deadline = tessera_deadline_in(60000);
	struct tessera_parcel *request, *reply;
	struct tessera_conn *conn;
	const char *greeting;
	uint64_t service;
	int error = tessera_open(&conn);

	if (!error)
		error = tessera_lookup_wait(conn, "example.hello", deadline, &service);
	if (error)
		errx(1, "%s", tessera_strerror(error));

	request = tessera_parcel_new(conn, &hello);
	reply = tessera_parcel_new(conn, NULL);
	tessera_write_string(request, argc > 1 ? argv[1] : "world");
	tessera_call(conn, service, GREET, request, reply, deadline);
	greeting = tessera_read_string(reply);
	error = tessera_read_end(reply); /* also has the call's error */
	if (error)
		errx(1, "%s", tessera_strerror(error));
	puts(greeting);
	tessera_parcel_free(request);
	tessera_parcel_free(reply);
	tessera_close(conn);
	return 0;
}
