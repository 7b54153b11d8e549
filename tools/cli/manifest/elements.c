// SPDX-License-Identifier: MIT
/* What each element means, as Android 10's package parser and the build's manifest merger have it. */
#include <search.h>
#include <string.h>

#include "cli/manifest/reader.h"

#define TOOLS_NODE	  "http://schemas.android.com/tools" NAMESPACE_END "node"
#define PERMISSION_PREFIX "android.permission."
#define PLATFORM_SDK	  29

struct element {
	enum scope scope;
	const char *name;
	enum scope (*read)(struct reader *reader);
};

/* They change tasks or callbacks on a phone, and nothing here. */
static const char *const unmodelled_attributes[] = {
	"allowTaskReparenting", "clearTaskOnLaunch",  "documentLaunchMode",
	"finishOnTaskLaunch",	"resumeWhilePausing", NULL,
};

static const char *trimmed(struct reader *reader, const char *text)
{
	size_t size;

	text += strspn(text, " ");
	for (size = strlen(text); size && text[size - 1] == ' ';)
		size--;
	return size ? reader_string(reader, "%.*s", (int)size, text) : NULL;
}

static void check_package_name(struct reader *reader, const char *name)
{
	if (!package_name_is_valid(name))
		reader_fail(reader, "\"%.255s\" is not a package name, as com.example.mail is",
			    name);
}

/* A build that gives the app another id leaves its classes in the file's package. */
static enum scope read_manifest(struct reader *reader)
{
	const char *own = trimmed(reader, attribute_raw(reader, "package") ?: "");
	const char *given = reader->options->package;

	if (own && (strstr(own, "${") || *own == '@'))
		own = NULL;
	if (!own && !given) {
		reader_fail(
			reader,
			"the package name is not in the file; pass %s, with the namespace from the module's build.gradle",
			reader->options->package_option ?: "it");
		return SCOPE_SKIPPED;
	}
	reader->manifest->package.name = given ? reader_string(reader, "%s", given) : own;
	reader->class_prefix = own ?: reader->manifest->package.name;
	check_package_name(reader, reader->class_prefix);
	check_package_name(reader, reader->manifest->package.name);
	if (attribute_raw(reader, ANDROID_NAMESPACE NAMESPACE_END "sharedUserId"))
		reader_warn(
			reader,
			"android:sharedUserId has no effect here; the package gets a uid of its own");
	return SCOPE_MANIFEST;
}

static enum scope read_uses_sdk(struct reader *reader)
{
	bool has_target = attribute_raw(reader, ANDROID_NAMESPACE NAMESPACE_END "targetSdkVersion");
	uint32_t sdk;

	if (reader->options->target_sdk)
		return SCOPE_SKIPPED;
	sdk = attribute_sdk(reader, "targetSdkVersion");
	if (!has_target)
		sdk = attribute_sdk(reader, "minSdkVersion");
	if (sdk)
		reader->manifest->package.target_sdk = sdk;
	return SCOPE_SKIPPED;
}

/* AMS takes a permission in spellings that Android would not. */
static bool is_misspelt_permission(struct reader *reader, const char *name)
{
	enum permission permission;
	const char *exact;

	if (!permission_parse(name, &permission))
		return false;
	exact = reader_string(reader, PERMISSION_PREFIX "%s", permission_name(permission));
	if (!strcmp(name, exact))
		return false;
	reader_warn(reader, "Android knows no permission \"%s\"; write %s", name, exact);
	return true;
}

static enum scope read_uses_permission(struct reader *reader)
{
	struct package_info *package = &reader->manifest->package;
	const char *name = attribute_text(reader, "name", "the permission is left out");
	uint32_t last_sdk = attribute_sdk(reader, "maxSdkVersion");

	if (!name || !*name || (last_sdk && last_sdk < PLATFORM_SDK) ||
	    is_misspelt_permission(reader, name))
		return SCOPE_SKIPPED;
	for (size_t i = 0; i < package->n_permissions; i++) {
		if (!strcmp(package->permissions[i], name))
			return SCOPE_SKIPPED;
	}
	if (!package->permissions)
		package->permissions = reader_allocate(reader,
						       PACKAGE_MAX_PERMISSIONS * sizeof(char *));
	if (!package->permissions)
		return SCOPE_SKIPPED;
	if (package->n_permissions == PACKAGE_MAX_PERMISSIONS)
		reader_fail(reader, "more than %d permissions", PACKAGE_MAX_PERMISSIONS);
	else
		package->permissions[package->n_permissions++] = name;
	return SCOPE_SKIPPED;
}

/* An affinity or process, where ":name" is private to the package. NULL if there is none. */
static const char *read_scoped_name(struct reader *reader, const char *attribute)
{
	const char *name = attribute_text(reader, attribute, "the default is used");

	if (name && *name == ':')
		name = reader_string(reader, "%s%s", reader->manifest->package.name, name);
	if (name && strlen(name) > ANDROID_MAX_NAME)
		reader_fail(reader, "android:%s is longer than %d bytes", attribute,
			    ANDROID_MAX_NAME);
	return name;
}

static void warn_of_unmodelled(struct reader *reader)
{
	for (unsigned int i = 0; unmodelled_attributes[i]; i++) {
		const char *name = unmodelled_attributes[i], *value;

		if (reader->unmodelled_seen & 1U << i)
			continue;
		value = attribute_text(reader, name, "it has no effect here anyway");
		if (!value || !strcasecmp(value, "false") || !strcmp(value, "none") ||
		    !strcmp(value, "never"))
			continue;
		reader_warn(reader, "android:%s has no effect here, on any activity", name);
		reader->unmodelled_seen |= 1U << i;
	}
}

/* Reads what <application> and <activity> both have, over what @info holds. */
static void read_inheritable(struct reader *reader, struct component_info *info)
{
	const char *process = read_scoped_name(reader, "process");

	if (process && *process)
		info->process = process;
	info->affinity = read_scoped_name(reader, "taskAffinity") ?: info->affinity;
	info->translucent = attribute_translucent(reader, info->translucent);
	info->disabled |= !attribute_bool(reader, "enabled", true);
	warn_of_unmodelled(reader);
}

static enum scope read_application(struct reader *reader)
{
	if (reader->has_application) {
		reader_warn(reader,
			    "Android reads only the first <application>; this one is skipped");
		return SCOPE_SKIPPED;
	}
	reader->has_application = true;
	read_inheritable(reader, &reader->inherited);
	return SCOPE_APPLICATION;
}

/* The class's full name, or NULL if the element is to be left out. */
static const char *read_class(struct reader *reader, const char *element, const char *attribute)
{
	const char *qualified = reader_string(reader, ANDROID_NAMESPACE NAMESPACE_END "%s",
					      attribute);
	const char *name = attribute_text(reader, attribute, "the element is left out");
	char component[ANDROID_MAX_NAME + 1];

	if (!attribute_raw(reader, qualified) || (name && !*name))
		reader_fail(reader, "<%s> has no android:%s (with xmlns:android=\"%s\")", element,
			    attribute, ANDROID_NAMESPACE);
	if (!name || reader->failed)
		return NULL;
	if (*name == '.' || !strchr(name, '.'))
		name = reader_string(reader, "%s.%s", reader->class_prefix, name + (*name == '.'));
	if (component_join(reader->manifest->package.name, name, component))
		return name;
	reader_fail(reader, "\"%s\" is not a class name, or with its package's is over %d bytes",
		    name, ANDROID_MAX_NAME);
	return NULL;
}

static int compare_declarations(const void *left, const void *right)
{
	const struct declaration *a = left, *b = right;

	return strcmp(a->info.name, b->info.name);
}

static struct declaration *find_declaration(const struct reader *reader, const char *name)
{
	struct declaration key = { .info.name = name };
	struct declaration **node = tfind(&key, &reader->declarations_by_name,
					  compare_declarations);

	return node ? *node : NULL;
}

static enum scope declare(struct reader *reader, const struct component_info *info)
{
	struct declaration *declaration = find_declaration(reader, info->name);

	if (declaration) {
		reader_warn(reader, "%s is also declared on line %lu; the later one counts",
			    info->name, declaration->line);
	} else {
		declaration = reader_allocate(reader, sizeof(*declaration));
		if (!declaration)
			return SCOPE_SKIPPED;
		*declaration = (struct declaration){ .info.name = info->name };
		*reader->last_declaration = declaration;
		reader->last_declaration = &declaration->next;
		if (++reader->n_declarations > PACKAGE_MAX_COMPONENTS)
			reader_fail(reader, "more than %d activities and aliases",
				    PACKAGE_MAX_COMPONENTS);
		if (!tsearch(declaration, &reader->declarations_by_name, compare_declarations))
			reader_fail(reader, "out of memory");
	}
	declaration->info = *info;
	declaration->line = reader->line;
	reader->current = declaration;
	return SCOPE_COMPONENT;
}

static enum scope read_activity(struct reader *reader)
{
	struct component_info info = reader->inherited;

	info.name = read_class(reader, "activity", "name");
	if (!info.name)
		return SCOPE_SKIPPED;
	read_inheritable(reader, &info);
	info.launch_mode = attribute_launch_mode(reader);
	info.no_history = attribute_bool(reader, "noHistory", false);
	info.state_not_needed = attribute_bool(reader, "stateNotNeeded", false);
	info.handles_orientation = attribute_handles_orientation(reader);
	return declare(reader, &info);
}

/* Android takes an alias's affinity, theme and the rest from its target, whatever it says itself. */
static enum scope read_alias(struct reader *reader)
{
	struct component_info info = { .name = read_class(reader, "activity-alias", "name") };

	info.target = read_class(reader, "activity-alias", "targetActivity");
	if (!info.name || !info.target)
		return SCOPE_SKIPPED;
	info.disabled = !attribute_bool(reader, "enabled", true) || reader->inherited.disabled;
	return declare(reader, &info);
}

static enum scope read_filter(struct reader *reader)
{
	reader->filter_has_main = false;
	reader->filter_has_launcher = false;
	return SCOPE_FILTER;
}

static enum scope read_filter_part(struct reader *reader, const char *wanted, bool *found)
{
	const char *name = attribute_raw(reader, ANDROID_NAMESPACE NAMESPACE_END "name");

	*found |= name && !strcmp(trimmed(reader, name) ?: "", wanted);
	reader->current->info.launcher |= reader->filter_has_main && reader->filter_has_launcher;
	return SCOPE_SKIPPED;
}

static enum scope read_action(struct reader *reader)
{
	return read_filter_part(reader, "android.intent.action.MAIN", &reader->filter_has_main);
}

static enum scope read_category(struct reader *reader)
{
	return read_filter_part(reader, "android.intent.category.LAUNCHER",
				&reader->filter_has_launcher);
}

static const struct element elements[] = {
	{ SCOPE_DOCUMENT, "manifest", read_manifest },
	{ SCOPE_MANIFEST, "uses-sdk", read_uses_sdk },
	{ SCOPE_MANIFEST, "uses-permission", read_uses_permission },
	{ SCOPE_MANIFEST, "uses-permission-sdk-23", read_uses_permission },
	{ SCOPE_MANIFEST, "uses-permission-sdk-m", read_uses_permission },
	{ SCOPE_MANIFEST, "application", read_application },
	{ SCOPE_APPLICATION, "activity", read_activity },
	{ SCOPE_APPLICATION, "activity-alias", read_alias },
	{ SCOPE_COMPONENT, "intent-filter", read_filter },
	{ SCOPE_FILTER, "action", read_action },
	{ SCOPE_FILTER, "category", read_category },
	{},
};

/* The merger drops such an element, with its twins in the app's libraries. */
static bool is_removed(const struct reader *reader)
{
	const char *node = attribute_raw(reader, TOOLS_NODE);

	return node && (!strcmp(node, "remove") || !strcmp(node, "removeAll"));
}

enum scope read_element(struct reader *reader, enum scope scope, const char *name)
{
	const struct element *element = elements;

	if (scope == SCOPE_SKIPPED || (scope != SCOPE_DOCUMENT && is_removed(reader)))
		return SCOPE_SKIPPED;
	while (element->name && strcasecmp(element->name, name) != 0)
		element++;
	if (element->name && element->scope == scope && !strcmp(element->name, name))
		return element->read(reader);

	if (scope == SCOPE_DOCUMENT)
		reader_fail(reader,
			    "the root element is <%.255s>, so this is not an AndroidManifest.xml",
			    name);
	else if (element->name && element->scope == scope)
		reader_warn(reader, "Android skips <%s>; write <%s>", name, element->name);
	else if (element->name && element->scope <= SCOPE_APPLICATION)
		reader_warn(reader, "<%s> is skipped here; it belongs directly in <%s>", name,
			    element->scope == SCOPE_APPLICATION ? "application" : "manifest");
	return SCOPE_SKIPPED;
}

/* Points @alias at an activity, also through an earlier alias. */
static bool resolve_alias(struct reader *reader, struct declaration *alias)
{
	const struct declaration *target = find_declaration(reader, alias->info.target);

	if (target && target->info.target)
		target = find_declaration(reader, target->info.target);
	if (target && !target->info.target) {
		alias->info.target = target->info.name;
		return true;
	}
	reader->line = alias->line;
	reader_warn(reader, "the alias %s is left out: this file declares no activity %s",
		    alias->info.name, alias->info.target);
	return false;
}

void collect_components(struct reader *reader)
{
	struct package_info *package = &reader->manifest->package;
	struct declaration *each;

	package->components =
		reader_allocate(reader, reader->n_declarations * sizeof(struct component_info));
	if (!package->components)
		return;
	for (each = reader->declarations; each; each = each->next) {
		if (!each->info.target)
			package->components[package->n_components++] = each->info;
	}
	for (each = reader->declarations; each; each = each->next) {
		if (each->info.target && resolve_alias(reader, each))
			package->components[package->n_components++] = each->info;
	}
}
