// SPDX-License-Identifier: MIT
#include "ams/packages.h"

#include <limits.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "ams/outbox.h"
#include "util/privilege.h"

struct package *package_find(const struct ams *ams, const char *name)
{
	index_for_each(link, &ams->map, KIND_PACKAGE_NAME, name) {
		struct package *package = link->object;

		if (!strcmp(package->saved.name, name))
			return package;
	}
	return NULL;
}

struct package *package_require(struct ams *ams, const char *name)
{
	struct package *package = package_find(ams, name);

	if (!package)
		explain(ams, "the package %.255s is not installed", name);
	return package;
}

static struct component *find_component(const struct ams *ams, const char *name)
{
	index_for_each(link, &ams->map, KIND_COMPONENT_NAME, name) {
		struct component *component = link->object;

		if (!strcmp(component->saved.name, name))
			return component;
	}
	return NULL;
}

const struct component *component_find(const struct ams *ams, const char *name)
{
	return find_component(ams, name);
}

const char *package_program(const struct ams *ams, const struct package *package)
{
	return store_get(ams->store, KIND_PROGRAM, package->id, NULL);
}

bool package_process_name(const char *package, const char *process, char name[NAME_SIZE])
{
	if (!process || !*process)
		process = package;
	return snprintf(name, NAME_SIZE, "%s%s", process[0] == ':' ? package : "", process) <
	       NAME_SIZE;
}

struct package *package_load(struct ams *ams, uint64_t id, const struct package_image *image)
{
	struct package *package = must_alloc(1, sizeof(*package));

	package->id = id;
	package->saved = *image;
	TAILQ_INIT(&package->components);
	TAILQ_INIT(&package->processes);
	TAILQ_INSERT_TAIL(&ams->packages, package, in_ams);
	ams->n_packages++;
	must_put(&ams->map, KIND_PACKAGE, id, package);
	index_add(&ams->map, KIND_PACKAGE_NAME, image->name, &package->by_name, package);
	return package;
}

void component_load(struct ams *ams, uint64_t id, const struct component_image *image)
{
	struct component *component = must_alloc(1, sizeof(*component));

	component->id = id;
	component->saved = *image;
	component->package = map_get(&ams->map, KIND_PACKAGE, image->package);
	TAILQ_INSERT_TAIL(&component->package->components, component, in_package);
	component->package->n_components++;
	index_add(&ams->map, KIND_COMPONENT_NAME, image->name, &component->by_name, component);
}

static void unload_components(struct ams *ams, struct package *package)
{
	struct component *next;

	for (struct component *each = TAILQ_FIRST(&package->components); each; each = next) {
		next = TAILQ_NEXT(each, in_package);
		index_remove(&ams->map, &each->by_name);
		free(each);
	}
	TAILQ_INIT(&package->components);
	package->n_components = 0;
}

void package_unload(struct ams *ams, struct package *package)
{
	unload_components(ams, package);
	index_remove(&ams->map, &package->by_name);
	map_remove(&ams->map, KIND_PACKAGE, package->id);
	TAILQ_REMOVE(&ams->packages, package, in_ams);
	ams->n_packages--;
	free(package);
}

static void delete_contents(struct ams *ams, struct package *package)
{
	const struct component *component;

	TAILQ_FOREACH(component, &package->components, in_package)
		store_delete(ams->store, KIND_COMPONENT, component->id);
	unload_components(ams, package);
	store_delete(ams->store, KIND_PROGRAM, package->id);
	store_delete(ams->store, KIND_PERMISSIONS, package->id);
}

void package_uninstall(struct ams *ams, struct package *package)
{
	outbox_remove_package(ams, package->saved.name);
	delete_contents(ams, package);
	store_delete(ams->store, KIND_PACKAGE, package->id);
	package_unload(ams, package);
}

/* Fills in all but the package's id. Of an alias's class that is only the target's name. */
static int resolve_component(struct ams *ams, const char *package,
			     const struct component_info *info, struct component_image *image)
{
	const char *affinity = info->affinity ?: package;
	struct activity_class *class = &image->class;

	memset(image, 0, sizeof(*image));
	image->disabled = info->disabled;
	image->launcher = info->launcher;
	if (!component_join(package, info->name, image->name))
		return refuse(
			ams, -EINVAL,
			"\"%.255s\" is not a class name, or with its package has over %d bytes",
			info->name, ANDROID_MAX_NAME);
	if (!component_join(package, info->target ?: info->name, class->component))
		return refuse(ams, -EINVAL, "the target of %s is not a class name", image->name);
	if (info->target)
		return 0;

	if (affinity[0] == ':' ? !package_process_name(package, affinity, class->affinity) :
				 strlen(affinity) > ANDROID_MAX_NAME)
		return refuse(ams, -EINVAL, "the affinity of %s has over %d bytes", image->name,
			      ANDROID_MAX_NAME);
	if (affinity[0] != ':')
		name_copy(class->affinity, affinity);
	if (!package_process_name(package, info->process, class->process))
		return refuse(ams, -EINVAL, "the process name of %s has over %d bytes", image->name,
			      ANDROID_MAX_NAME);
	class->launch_mode = info->launch_mode;
	class->translucent = info->translucent;
	class->no_history = info->no_history;
	class->state_not_needed = info->state_not_needed;
	class->handles_orientation = info->handles_orientation;
	return 0;
}

static int refuse_target(struct ams *ams, const struct component_image *alias)
{
	return refuse(ams, -EINVAL, "the alias %s names %s, which is not declared before it",
		      alias->name, alias->class.component);
}

static int refuse_components(struct ams *ams)
{
	return refuse(ams, -EDQUOT, "a package has at most %d activities and aliases",
		      PACKAGE_MAX_COMPONENTS);
}

int package_add_component(struct ams *ams, struct package *package,
			  const struct component_info *info)
{
	struct component_image image;
	struct component *namesake;
	uint64_t id;
	int error = resolve_component(ams, package->saved.name, info, &image);

	if (error)
		return error;
	image.package = package->id;
	if (info->target) {
		const struct component *target = component_find(ams, image.class.component);

		if (!target)
			return refuse_target(ams, &image);
		image.class = target->saved.class;
	}

	namesake = find_component(ams, image.name);
	if (namesake) {
		id = namesake->id;
		namesake->saved = image;
	} else if (package->n_components < PACKAGE_MAX_COMPONENTS) {
		id = ++globals_edit(ams)->last_id;
		component_load(ams, id, &image);
	} else {
		return refuse_components(ams);
	}
	store_put(ams->store, KIND_COMPONENT, id, &image, sizeof(image));
	return 0;
}

static bool is_declared(const struct map *declared, const char *name)
{
	index_for_each(link, declared, KIND_COMPONENT_NAME, name)
		if (!strcmp(link->object, name))
			return true;
	return false;
}

static int check_components(struct ams *ams, const struct package_info *info)
{
	struct component *trials;
	struct map declared = {};
	int error = 0;

	if (info->n_components > PACKAGE_MAX_COMPONENTS)
		return refuse_components(ams);
	trials = must_alloc(info->n_components, sizeof(*trials));
	for (size_t i = 0; i < info->n_components && !error; i++) {
		struct component_image *image = &trials[i].saved;

		error = resolve_component(ams, info->name, &info->components[i], image);
		if (!error && info->components[i].target &&
		    !is_declared(&declared, image->class.component))
			error = refuse_target(ams, image);
		if (!error)
			index_add(&declared, KIND_COMPONENT_NAME, image->name, &trials[i].by_name,
				  image->name);
	}
	for (size_t i = 0; i < info->n_components; i++)
		index_remove(&declared, &trials[i].by_name);
	map_deinit(&declared);
	free(trials);
	return error;
}

int package_check(struct ams *ams, const struct package_info *info)
{
	if (!package_name_is_valid(info->name))
		return refuse(ams, -EINVAL,
			      "\"%.255s\" is not a package name such as com.example.app",
			      info->name);
	if (info->program && (info->program[0] != '/' || strlen(info->program) >= PATH_MAX))
		return refuse(ams, -EINVAL, "the program of %s needs an absolute path", info->name);
	if (info->n_permissions > PACKAGE_MAX_PERMISSIONS)
		return refuse(ams, -EDQUOT, "a package has at most %d permissions",
			      PACKAGE_MAX_PERMISSIONS);
	for (size_t i = 0; i < info->n_permissions; i++)
		if (strlen(info->permissions[i]) > ANDROID_MAX_NAME)
			return refuse(ams, -EINVAL, "a permission's name has at most %d bytes",
				      ANDROID_MAX_NAME);
	if (ams->n_packages >= PACKAGE_MAX_INSTALLED && !package_find(ams, info->name))
		return refuse(ams, -EDQUOT, "at most %d packages can be installed",
			      PACKAGE_MAX_INSTALLED);
	return check_components(ams, info);
}

static bool uid_is_taken(const struct ams *ams, uid_t uid)
{
	const struct package *package;

	TAILQ_FOREACH(package, &ams->packages, in_ams)
		if (package->saved.uid == uid)
			return true;
	return daemon_is_admin(uid);
}

static uid_t next_free_uid(struct ams *ams)
{
	while (uid_is_taken(ams, ams->saved.next_uid))
		globals_edit(ams)->next_uid++;
	return globals_edit(ams)->next_uid++;
}

/* Stores the names one after the other, each with its zero byte, and returns their bits. */
static uint32_t store_permissions(struct ams *ams, uint64_t id, const struct package_info *info)
{
	char *names = must_alloc(info->n_permissions, NAME_SIZE);
	char *end = names;
	uint32_t bits = 0;

	for (size_t i = 0; i < info->n_permissions; i++) {
		enum permission permission;

		end = stpcpy(end, info->permissions[i]) + 1;
		if (permission_parse(info->permissions[i], &permission))
			bits |= permission;
	}
	if (end > names)
		store_put(ams->store, KIND_PERMISSIONS, id, names, end - names);
	free(names);
	return bits;
}

struct package *package_install(struct ams *ams, const struct package_info *info)
{
	struct package *package = package_find(ams, info->name);

	if (package) {
		delete_contents(ams, package);
	} else {
		struct package_image image = { .uid = PACKAGE_ANY_UID };

		name_copy(image.name, info->name);
		package = package_load(ams, ++globals_edit(ams)->last_id, &image);
	}
	if (info->uid != PACKAGE_ANY_UID)
		package->saved.uid = info->uid;
	else if (package->saved.uid == PACKAGE_ANY_UID)
		package->saved.uid = next_free_uid(ams);
	package->saved.target_sdk = info->target_sdk;
	package->saved.alert_op = info->alert_op;
	package->saved.permissions = store_permissions(ams, package->id, info);
	store_put(ams->store, KIND_PACKAGE, package->id, &package->saved, sizeof(package->saved));
	if (info->program)
		store_put(ams->store, KIND_PROGRAM, package->id, info->program,
			  strlen(info->program) + 1);
	for (size_t i = 0; i < info->n_components; i++)
		package_add_component(ams, package, &info->components[i]);
	outbox_add(ams, EFFECT_SET_PACKAGE, package->id);
	return package;
}
