// SPDX-License-Identifier: MIT
/* Greets whoever calls "example.hello". */
#include <err.h>
#include <stdio.h>
#include <tessera/tessera.h>

static int greet(struct tessera_message *message)
{
	const char *name = tessera_read_string(message->request);
	char greeting[128];

	if (tessera_read_end(message->request) || !*name)
		return tessera_refuse(message, -EINVAL, "say whom to greet");
	snprintf(greeting, sizeof(greeting), "Hello, %s (uid %u)!", name, message->uid);
	tessera_write_string(message->reply, greeting);
	return 0;
}

int main(void)
{
	static const char *const methods[] = { "greet" };
	static const struct tessera_interface hello = TESSERA_INTERFACE("example.Hello", methods);
	static const struct tessera_service service = { .interface = &hello, .handler = greet };
	const struct tessera_token_spec spec = { .name = "hello", .service = &service };
	struct tessera_conn *conn;
	struct tessera_ref token;
	int error = tessera_open(&conn);

	if (!error)
		error = tessera_token_create(conn, &spec, &token);
	if (!error)
		error = tessera_publish(conn, "example.hello", token.handle);
	if (!error)
		error = tessera_serve(conn, 4);
	if (error)
		errx(1, "%s", tessera_strerror(error));
	return 0;
}
