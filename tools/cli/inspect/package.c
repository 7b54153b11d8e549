// SPDX-License-Identifier: MIT
/* tessera dumpsys package. */
#include "android/activity_dump.h"
#include "cli/inspect/dumpsys.h"

struct component_label {
	char text[ANDROID_MAX_NAME + 1];
};

static struct component_label label_of(const struct package_info *package, const char *class_name)
{
	struct component_label label = {};

	component_join(package->name, class_name, label.text);
	return label;
}

static void print_component(const struct package_info *package, const struct component_info *info)
{
	say("      %s%s%s\n", label_of(package, info->name).text, info->launcher ? " launcher" : "",
	    info->disabled ? " enabled=false" : "");
	if (info->target) {
		say("        targetActivity=%s\n", label_of(package, info->target).text);
		return;
	}
	say("        launchMode=%s taskAffinity=%s processName=%s%s%s%s%s\n",
	    launch_mode_name(info->launch_mode), *info->affinity ? info->affinity : "null",
	    info->process, info->translucent ? " translucent" : "",
	    info->no_history ? " noHistory" : "", info->state_not_needed ? " stateNotNeeded" : "",
	    info->handles_orientation ? " configChanges=orientation" : "");
}

static void print_components(const struct package_info *package, bool aliases)
{
	size_t n = 0;

	for (size_t i = 0; i < package->n_components; i++)
		n += !!package->components[i].target == aliases;
	if (n)
		say("    %s (%zu):\n", aliases ? "aliases" : "activities", n);
	for (size_t i = 0; i < package->n_components; i++) {
		if (!!package->components[i].target == aliases)
			print_component(package, &package->components[i]);
	}
}

static void print_package(const struct package_info *package)
{
	say("  Package [%s]:\n", package->name);
	say("    userId=%u\n", package->uid);
	say("    targetSdk=%u\n", package->target_sdk);
	say("    codePath=%s\n", package->program ?: "(the scripted app)");
	if (package->alert_op != ALERT_OP_DEFAULT)
		say("    appOp SYSTEM_ALERT_WINDOW=%s\n", alert_op_name(package->alert_op));
	if (package->n_permissions)
		say("    requested permissions:\n");
	for (size_t i = 0; i < package->n_permissions; i++)
		say("      %s\n", package->permissions[i]);
	print_components(package, false);
	print_components(package, true);
}

static void add_component(struct json_object *object, const struct package_info *package,
			  const struct component_info *info)
{
	json_add_text(object, "component", label_of(package, info->name).text);
	if (info->target)
		json_add_text(object, "target", label_of(package, info->target).text);
	json_add_bool(object, "enabled", !info->disabled);
	json_add_bool(object, "launcher", info->launcher);
	json_add_text(object, "launch_mode", launch_mode_name(info->launch_mode));
	json_add_text(object, "affinity", info->affinity);
	json_add_text(object, "process", info->process);
	json_add_bool(object, "translucent", info->translucent);
	json_add_bool(object, "no_history", info->no_history);
	json_add_bool(object, "state_not_needed", info->state_not_needed);
	json_add_bool(object, "handles_orientation", info->handles_orientation);
}

static void add_package(struct json_object *object, const struct package_info *package)
{
	struct json_object *permissions, *activities, *aliases;

	json_add_text(object, "name", package->name);
	json_add_number(object, "uid", package->uid);
	json_add_number(object, "target_sdk", package->target_sdk);
	json_add_text(object, "program", package->program);
	json_add_text(object, "alert_op", alert_op_name(package->alert_op));
	permissions = json_add_array(object, "permissions");
	for (size_t i = 0; i < package->n_permissions; i++)
		json_append_text(permissions, package->permissions[i]);

	activities = json_add_array(object, "activities");
	aliases = json_add_array(object, "aliases");
	for (size_t i = 0; i < package->n_components; i++) {
		const struct component_info *info = &package->components[i];

		add_component(json_append_object(info->target ? aliases : activities), package,
			      info);
	}
}

static int dump_packages(struct session *session)
{
	struct package_dump dump;
	int error = am_dump_packages(&session->am, session->invocation->operands[0], &dump);

	if (error)
		return cli_call_failed("list the package", error);
	if (invocation_has(session->invocation, OPTION_JSON)) {
		struct json_object *document = json_new_document();
		struct json_object *list = json_add_array(document, "packages");

		for (size_t i = 0; i < dump.n_packages; i++)
			add_package(json_append_object(list), &dump.packages[i]);
		json_print(document);
	} else {
		say_heading("Packages:\n");
		for (size_t i = 0; i < dump.n_packages; i++)
			print_package(&dump.packages[i]);
	}
	package_dump_deinit(&dump);
	return EXIT_OK;
}

static int run(const struct invocation *invocation)
{
	return session_run(invocation, dump_packages);
}

COMMAND(dumpsys_package, .name = "dumpsys package", .group = COMMAND_INSPECT, .rank = -2,
	.operands = "[PKG]", .max_operands = 1,
	.summary = "Show the installed packages with their activities and aliases",
	.options = dumpsys_options, .run = run);
