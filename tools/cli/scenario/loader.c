// SPDX-License-Identifier: MIT
#include "cli/scenario/loader.h"

#include <string.h>

#include "cli/manifest/manifest.h"
#include "cli/scenario/references.h"

static const char *copy_text(struct pool *pool, const char *text)
{
	return text ? pool_copy(pool, text, strlen(text)) : NULL;
}

static void copy_package(struct pool *pool, struct package_info *copy,
			 const struct package_info *package)
{
	*copy = *package;
	copy->name = copy_text(pool, package->name);
	POOL_NEW(pool, copy->permissions, package->n_permissions);
	for (size_t i = 0; i < package->n_permissions; i++)
		copy->permissions[i] = copy_text(pool, package->permissions[i]);
	POOL_NEW(pool, copy->components, package->n_components);
	for (size_t i = 0; i < package->n_components; i++) {
		struct component_info *component = &copy->components[i];

		*component = package->components[i];
		component->name = copy_text(pool, component->name);
		component->target = copy_text(pool, component->target);
		component->affinity = copy_text(pool, component->affinity);
		component->process = copy_text(pool, component->process);
	}
}

static void warn_of_manifest(void *context, const char *text)
{
	const struct scenario *scenario = context;

	text_print(scenario->messages, TEXT_PLAIN, "warning: %s\n", text);
}

static const char *beside(struct scenario *scenario, const char *file)
{
	const char *slash = strrchr(scenario->path, '/');

	if (*file == '/' || !slash)
		return file;
	return pool_print(&scenario->pool, "%.*s/%s", (int)(slash - scenario->path), scenario->path,
			  file);
}

void scenario_load_manifest(struct scenario *scenario, struct step *step)
{
	struct manifest_options options = {
		.package_option = "package=PKG",
		.warn = warn_of_manifest,
		.context = scenario,
	};
	struct manifest manifest;

	step = step_innermost(step);
	if (step->verb != VERB_INSTALL)
		return;
	options.package = step->other_package;
	options.target_sdk = step_has(step, FIELD_SDK) ? step->package_info->target_sdk : 0;
	if (manifest_read(&manifest, beside(scenario, step->file), &options))
		copy_package(&scenario->pool, step->package_info, &manifest.package);
	else
		scenario_error(scenario, step->line, "%s", manifest.error);
	manifest_deinit(&manifest);
}

static void load_manifests(struct scenario *scenario, struct step *steps)
{
	for (; steps && scenario->n_errors <= SCENARIO_MAX_ERRORS; steps = steps->next)
		scenario_load_manifest(scenario, steps);
}

/* The file may be a pipe, so its size shows only at its end. */
static void parse_file(struct scenario *scenario, FILE *file)
{
	char *bytes = malloc(SCENARIO_MAX_SIZE + 1);
	size_t size;

	need_memory(bytes);
	size = fread(bytes, 1, SCENARIO_MAX_SIZE + 1, file);
	if (ferror(file))
		scenario_error(scenario, 0, "cannot read it: %s", strerror(errno));
	else if (size > SCENARIO_MAX_SIZE)
		scenario_error(scenario, 0, "a scenario has at most %d MiB",
			       SCENARIO_MAX_SIZE >> 20);
	else
		scenario_parse(scenario, bytes, size);
	free(bytes);
}

bool scenario_load(struct scenario *scenario)
{
	FILE *file = fopen(scenario->path, "rbe");

	if (!file) {
		scenario_error(scenario, 0, "cannot open it: %s", strerror(errno));
		return false;
	}
	parse_file(scenario, file);
	fclose(file);

	load_manifests(scenario, scenario->prelude);
	for (struct scenario_case *each = scenario->cases; each; each = each->next)
		load_manifests(scenario, each->steps);

	/* A step that could not be read would make all that it names look unknown. */
	if (!scenario->n_errors)
		scenario_check_references(scenario);
	return !scenario->n_errors;
}
