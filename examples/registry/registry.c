// SPDX-License-Identifier: MIT
/* Hosts the domain's name registry, for a system on which "tessera up" does not. */
#include <err.h>
#include <stdio.h>
#include <tessera/tessera.h>

int main(void)
{
	struct tessera_conn *conn;
	int error = tessera_open(&conn);

	if (!error)
		error = tessera_registry_host(conn, NULL);
	if (!error) {
		puts("the registry is up");
		fflush(stdout);
		error = tessera_serve(conn, 1);
	}
	if (error)
		errx(1, "%s", tessera_strerror(error));
	return 0;
}
