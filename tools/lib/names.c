// SPDX-License-Identifier: MIT
/* The registry's clients. */
#include <stdio.h>

#include "failure.h"
#include "notice.h"
#include "registry.h"

static const char *const methods[] = {
	[TSR_REGISTRY_PUBLISH] = "publish", [TSR_REGISTRY_UNPUBLISH] = "unpublish",
	[TSR_REGISTRY_LOOKUP] = "lookup",   [TSR_REGISTRY_WAIT] = "wait",
	[TSR_REGISTRY_GET] = "get",	    [TSR_REGISTRY_NEXT] = "next",
};

const struct tessera_interface tsr_registry_interface = TESSERA_INTERFACE("tessera.Registry",
									  methods);

/* Calls the registry with @name and, unless it is zero, @token. */
static int ask(struct tessera_conn *conn, enum tsr_registry_method method, const char *name,
	       uint64_t token, struct tessera_parcel *reply, uint64_t deadline)
{
	tsr_auto_parcel *request = tessera_parcel_new(conn, &tsr_registry_interface);
	struct tessera_handle_args registry = {};
	int error = tessera_ioctl(conn, TESSERA_IOC_REGISTRY_GET, &registry);

	if (error)
		return error;
	tessera_write_string(request, name);
	if (token)
		tessera_give_token(request, token, TSR_NAME_RIGHTS);
	error = tessera_call(conn, registry.handle, method, request, reply, deadline);
	tsr_release(conn, registry.handle);
	if (error == -EOWNERDEAD)
		return tsr_fail_because(-ECONNREFUSED, "the domain's registry has gone");
	return error;
}

int tessera_publish(struct tessera_conn *conn, const char *name, uint64_t handle)
{
	if (!handle)
		return tsr_fail(-ENOENT);
	return ask(conn, TSR_REGISTRY_PUBLISH, name, handle, NULL, TESSERA_FOREVER);
}

int tessera_unpublish(struct tessera_conn *conn, const char *name)
{
	return ask(conn, TSR_REGISTRY_UNPUBLISH, name, 0, NULL, TESSERA_FOREVER);
}

static int ask_for_token(struct tessera_conn *conn, enum tsr_registry_method method,
			 const char *name, uint64_t wait, uint64_t deadline, uint64_t *handle)
{
	tsr_auto_parcel *reply = tessera_parcel_new(conn, NULL);
	const int error = ask(conn, method, name, wait, reply, deadline);

	*handle = error ? 0 : tessera_take_token(reply).handle;
	return error ?: tessera_parcel_error(reply);
}

int tessera_lookup(struct tessera_conn *conn, const char *name, uint64_t *handle)
{
	return ask_for_token(conn, TSR_REGISTRY_LOOKUP, name, 0, TESSERA_FOREVER, handle);
}

int tessera_lookup_wait(struct tessera_conn *conn, const char *name, uint64_t deadline,
			uint64_t *handle)
{
	const struct tessera_token_spec spec = { .name = "libtessera.wait" };
	struct tessera_ref wait;
	int error = ask_for_token(conn, TSR_REGISTRY_LOOKUP, name, 0, deadline, handle);

	if (error == -ESRCH) {
		error = tessera_token_create(conn, &spec, &wait);
		if (error)
			return error;
		error = ask_for_token(conn, TSR_REGISTRY_WAIT, name, wait.handle, deadline, handle);
		tessera_token_destroy(conn, wait.handle, 0);
	}
	if (error == -ETIMEDOUT)
		return tsr_fail_because(error, "the deadline passed before '%s' was published",
					name);
	return error;
}

static int ask_for_entry(struct tessera_conn *conn, enum tsr_registry_method method,
			 const char *name, struct tessera_name *entry)
{
	tsr_auto_parcel *reply = tessera_parcel_new(conn, NULL);
	const int error = ask(conn, method, name, 0, reply, TESSERA_FOREVER);

	if (error)
		return error;
	snprintf(entry->name, sizeof(entry->name), "%s", tessera_read_string(reply));
	entry->token = tessera_read_u64(reply);
	entry->uid = tessera_read_u32(reply);
	entry->pid = tessera_read_i32(reply);
	return tessera_parcel_error(reply);
}

int tessera_name_get(struct tessera_conn *conn, const char *name, struct tessera_name *entry)
{
	return ask_for_entry(conn, TSR_REGISTRY_GET, name, entry);
}

int tessera_name_next(struct tessera_conn *conn, struct tessera_name *entry)
{
	return tessera_listed(ask_for_entry(conn, TSR_REGISTRY_NEXT, entry->name, entry), -ESRCH);
}
