// SPDX-License-Identifier: MIT
#include <stdlib.h>
#include <string.h>

#include "binding.h"
#include "failure.h"
#include "notice.h"

int tessera_token_create(struct tessera_conn *conn, const struct tessera_token_spec *spec,
			 struct tessera_ref *token)
{
	struct tessera_create_args args = {
		.flags = spec->flags,
		.name = (uintptr_t)spec->name,
		.name_size = spec->name ? tsr_size32(strlen(spec->name)) : 0,
		.cookie = spec->cookie,
		.data = (uintptr_t)spec->data,
		.data_size = tsr_size32(spec->data_size),
	};
	struct tsr_binding *binding = NULL;
	int error = 0;

	*token = (struct tessera_ref){};
	if (spec->service && spec->service->unheld)
		args.flags |= TESSERA_RECORD_NOTIFY_UNHELD;
	if (spec->service || spec->context)
		error = tsr_binding_new(spec->service, spec->context, &binding);
	if (!error)
		error = tessera_ioctl(conn, TESSERA_IOC_RECORD_CREATE, &args);
	if (error) {
		free(binding);
		return error;
	}
	if (binding)
		tsr_binding_set(conn, args.token, binding);
	*token = (struct tessera_ref){ args.handle, args.token, TESSERA_RIGHTS_ALL,
				       TESSERA_STATE_OWN | TESSERA_STATE_ROOT };
	return 0;
}

int tessera_token_bind(struct tessera_conn *conn, uint64_t handle,
		       const struct tessera_service *service, void *context)
{
	struct tessera_describe_args info = {};
	struct tsr_binding *binding = NULL;
	int error = tessera_describe(conn, handle, &info);

	if (error)
		return error;
	if (!(info.state & TESSERA_STATE_OWN))
		return tsr_fail(info.state & TESSERA_STATE_DEAD ? -EOWNERDEAD : -EPERM);
	error = tsr_binding_new(service, context, &binding);
	if (!error)
		tsr_binding_set(conn, info.token, binding);
	return error;
}

int tessera_token_resolve(struct tessera_conn *conn, uint64_t handle, struct tessera_record *record,
			  void *data, size_t room)
{
	struct tessera_record_args args = { .handle = handle,
					    .data = (uintptr_t)data,
					    .data_size = data ? tsr_size32(room) : 0 };
	const int error = tessera_ioctl(conn, TESSERA_IOC_RECORD_RESOLVE, &args);

	*record = (struct tessera_record){ args.root, args.cookie,
					   !error || error == -ENOBUFS ? args.data_size : 0 };
	return error;
}

int tessera_token_update(struct tessera_conn *conn, uint64_t handle, uint64_t cookie,
			 const void *data, size_t size)
{
	struct tessera_record_args args = { .handle = handle,
					    .cookie = cookie,
					    .data = (uintptr_t)data,
					    .data_size = tsr_size32(size) };

	return tessera_ioctl(conn, TESSERA_IOC_RECORD_UPDATE, &args);
}

int tessera_token_drop(struct tessera_conn *conn, uint64_t handle, uint32_t reason)
{
	struct tessera_handle_args args = { .handle = handle, .reason = reason };
	struct tessera_describe_args info = {};
	int error = tessera_describe(conn, handle, &info);

	if (!error)
		error = tessera_ioctl(conn, TESSERA_IOC_RECORD_DROP, &args);
	if (!error)
		tsr_binding_set(conn, info.token, NULL);
	return error;
}

int tessera_token_destroy(struct tessera_conn *conn, uint64_t handle, uint32_t reason)
{
	const int error = tessera_token_drop(conn, handle, reason);

	return error && error != -EOWNERDEAD ? error : tessera_release(conn, handle);
}

int tessera_derive(struct tessera_conn *conn, uint64_t handle, uint32_t rights, uint64_t *derived)
{
	struct tessera_derive_args args = { .handle = handle, .rights = rights };
	const int error = tessera_ioctl(conn, TESSERA_IOC_HANDLE_DERIVE, &args);

	*derived = error ? 0 : args.derived;
	return error;
}

int tessera_revoke(struct tessera_conn *conn, uint64_t handle, uint32_t reason)
{
	struct tessera_handle_args args = { .handle = handle, .reason = reason };

	return tessera_ioctl(conn, TESSERA_IOC_HANDLE_REVOKE, &args);
}

int tessera_release(struct tessera_conn *conn, uint64_t handle)
{
	const int error = handle ? tsr_release(conn, handle) : 0;

	if (error == -EBUSY)
		return tsr_fail_because(error, "the root handle stays until its record is dropped");
	return error ? tsr_fail(error) : 0;
}
