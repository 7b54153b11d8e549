// SPDX-License-Identifier: MIT
#include "android/package.h"

#include <stdlib.h>
#include <string.h>

#include "util/wire.h"

#define LETTERS "abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ"

bool package_name_is_valid(const char *name)
{
	if (strlen(name) > ANDROID_MAX_NAME)
		return false;
	for (;; name++) {
		if (!strspn(name, LETTERS))
			return false;
		name += strspn(name, LETTERS "0123456789_");
		if (*name != '.')
			return !*name;
	}
}

void component_info_write(struct tessera_parcel *parcel, const struct component_info *info)
{
	tessera_write_string(parcel, info->name);
	tessera_write_string(parcel, info->target);
	tessera_write_string(parcel, info->affinity);
	tessera_write_string(parcel, info->process);
	tessera_write_u32(parcel, info->launch_mode);
	tessera_write_bool(parcel, info->disabled);
	tessera_write_bool(parcel, info->launcher);
	tessera_write_bool(parcel, info->translucent);
	tessera_write_bool(parcel, info->no_history);
	tessera_write_bool(parcel, info->state_not_needed);
	tessera_write_bool(parcel, info->handles_orientation);
}

void component_info_read(struct tessera_parcel *parcel, struct component_info *info)
{
	info->name = tessera_read_string(parcel);
	info->target = tessera_read_optional_string(parcel);
	info->affinity = tessera_read_optional_string(parcel);
	info->process = tessera_read_optional_string(parcel);
	info->launch_mode = wire_read_enum(parcel, LAUNCH_SINGLE_INSTANCE);
	info->disabled = tessera_read_bool(parcel);
	info->launcher = tessera_read_bool(parcel);
	info->translucent = tessera_read_bool(parcel);
	info->no_history = tessera_read_bool(parcel);
	info->state_not_needed = tessera_read_bool(parcel);
	info->handles_orientation = tessera_read_bool(parcel);
}

void package_info_write(struct tessera_parcel *parcel, const struct package_info *info)
{
	tessera_write_string(parcel, info->name);
	tessera_write_string(parcel, info->program);
	tessera_write_u32(parcel, info->uid);
	tessera_write_u32(parcel, info->target_sdk);
	tessera_write_u32(parcel, info->alert_op);
	tessera_write_count(parcel, info->n_permissions);
	for (size_t i = 0; i < info->n_permissions; i++)
		tessera_write_string(parcel, info->permissions[i]);
	tessera_write_count(parcel, info->n_components);
	for (size_t i = 0; i < info->n_components; i++)
		component_info_write(parcel, &info->components[i]);
}

void package_info_read(struct tessera_parcel *parcel, struct package_info *info)
{
	info->name = tessera_read_string(parcel);
	info->program = tessera_read_optional_string(parcel);
	info->uid = tessera_read_u32(parcel);
	info->target_sdk = tessera_read_u32(parcel);
	info->alert_op = wire_read_enum(parcel, ALERT_OP_ERRORED);
	info->permissions = wire_read_list(parcel, sizeof(const char *), &info->n_permissions);
	for (size_t i = 0; i < info->n_permissions; i++)
		info->permissions[i] = tessera_read_string(parcel);
	info->components = wire_read_list(parcel, sizeof(*info->components), &info->n_components);
	for (size_t i = 0; i < info->n_components; i++)
		component_info_read(parcel, &info->components[i]);
}

void package_info_deinit(struct package_info *info)
{
	free(info->permissions);
	free(info->components);
	*info = (struct package_info){};
}
