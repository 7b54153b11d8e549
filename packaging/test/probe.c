// SPDX-License-Identifier: MIT
/* Built with pkg-config against the installed packages: do headers, library and module agree? */
#include <linux/tessera.h>
#include <stdio.h>
#include <tessera/app.h>
#include <tessera/tessera.h>

int main(void)
{
	struct tessera_conn *conn;
	int err = tessera_open(&conn);

	if (err) {
		fprintf(stderr, "probe: %s\n", tessera_strerror(err));
		return 1;
	}
	tessera_close(conn);
	return 0;
}
