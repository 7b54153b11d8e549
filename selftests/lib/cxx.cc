// SPDX-License-Identifier: MIT
// The headers as a strict C++ compiler sees them, with C linkage and a lambda for a handler.
#include <cstdio>
#include <tessera/tessera.h>

int main()
{
	static const char *const methods[] = { "double" };
	static const tessera_interface interface = TESSERA_INTERFACE("test.Cxx", methods);
	tessera_service service = {};
	tessera_token_spec spec = {};
	tessera_conn *conn;
	tessera_ref token;

	service.interface = &interface;
	service.handler = [](tessera_message *message) {
		tessera_write_u32(message->reply, 2 * tessera_read_u32(message->request));
		return 0;
	};
	spec.service = &service;
	if (tessera_open(&conn) || tessera_token_create(conn, &spec, &token))
		return 1;

	tessera_parcel *request = tessera_parcel_new(conn, &interface);
	tessera_parcel *reply = tessera_parcel_new(conn, nullptr);

	tessera_write_u32(request, 21);
	tessera_call(conn, token.handle, 0, request, reply, TESSERA_FOREVER);
	std::printf("%u\n", tessera_read_u32(reply));
	return tessera_read_end(reply) != 0;
}
