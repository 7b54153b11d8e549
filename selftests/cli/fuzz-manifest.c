// SPDX-License-Identifier: MIT
/* Whatever the file, it is refused in words or gives a package whose names AMS can use. */
#include <assert.h>
#include <string.h>

#include "cli/manifest/manifest.h"

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size);

static void check_message(void *context, const char *text)
{
	assert(!strncmp(text, "m.xml:", 6) && strlen(text) < MANIFEST_MAX_MESSAGE);
}

static bool is_earlier_activity(const struct package_info *package, size_t end, const char *name)
{
	for (size_t i = 0; i < end; i++) {
		if (!strcmp(package->components[i].name, name))
			return !package->components[i].target;
	}
	return false;
}

static void check_package(const struct package_info *package)
{
	char component[ANDROID_MAX_NAME + 1];

	assert(package_name_is_valid(package->name) && package->target_sdk);
	for (size_t i = 0; i < package->n_permissions; i++)
		assert(*package->permissions[i]);
	for (size_t i = 0; i < package->n_components; i++) {
		const struct component_info *info = &package->components[i];

		assert(component_join(package->name, info->name, component));
		assert(!is_earlier_activity(package, i, info->name));
		assert(!info->target || is_earlier_activity(package, i, info->target));
		assert(!info->affinity || strlen(info->affinity) <= ANDROID_MAX_NAME);
		assert(!info->process || strlen(info->process) <= ANDROID_MAX_NAME);
		assert(launch_mode_name(info->launch_mode));
	}
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
	struct manifest_options options = {
		.package = size % 4 ? "com.example.given" : NULL,
		.warn = check_message,
	};
	struct manifest manifest;

	if (manifest_parse(&manifest, "m.xml", data, size, &options))
		check_package(&manifest.package);
	else
		check_message(NULL, manifest.error);
	manifest_deinit(&manifest);
	return 0;
}
