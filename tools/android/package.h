/* SPDX-License-Identifier: MIT */
/*
 * A package as a manifest describes it. Whoever fills one in owns its strings. One that was read
 * from a parcel borrows them from the parcel, and owns only its two arrays.
 */
#ifndef ANDROID_PACKAGE_H
#define ANDROID_PACKAGE_H

#include "android/activity.h"
#include "android/permission.h"

#define PACKAGE_SYSTEM	    "system"
#define PACKAGE_SYSTEM_UID  1000
#define PACKAGE_FIRST_UID   10000
#define PACKAGE_ANY_UID	    ((uid_t)-1)
#define PACKAGE_DEFAULT_SDK 29

#define PACKAGE_MAX_INSTALLED	4096
#define PACKAGE_MAX_COMPONENTS	4096
#define PACKAGE_MAX_PERMISSIONS 1024

/*
 * An activity or an alias; all zero but for the name is a plain activity. An alias has only a name,
 * a target and @disabled, and a listing fills in the rest from its target. A listing also resolves
 * the relative names and defaults.
 */
struct component_info {
	const char *name; /* the class: ".Relative" or "full.Name" */
	const char *target; /* an alias's activity, declared before it; otherwise NULL */
	const char *affinity; /* NULL for the package's name, "" for none */
	const char *process; /* NULL for the package's name; ":name" is appended to that */
	enum launch_mode launch_mode;
	bool disabled;
	bool launcher; /* it has a MAIN/LAUNCHER filter; only listed */
	bool translucent;
	bool no_history;
	bool state_not_needed;
	bool handles_orientation;
};

struct package_info {
	const char *name;
	const char *program; /* the absolute path of its executable; NULL for the scripted app */
	uid_t uid; /* PACKAGE_ANY_UID: the one that it has, or the next free one */
	uint32_t target_sdk;
	enum alert_op alert_op;
	const char **permissions; /* any names, with or without "android.permission." */
	size_t n_permissions;
	struct component_info *components;
	size_t n_components;
};

/* Letters, digits and underscores in parts between dots, each starting with a letter. */
bool package_name_is_valid(const char *name);

void component_info_write(struct tessera_parcel *parcel, const struct component_info *info);
void component_info_read(struct tessera_parcel *parcel, struct component_info *info);
void package_info_write(struct tessera_parcel *parcel, const struct package_info *info);
void package_info_read(struct tessera_parcel *parcel, struct package_info *info);

/* Frees the arrays of a package that was read, also after an error. */
void package_info_deinit(struct package_info *info);

#endif /* ANDROID_PACKAGE_H */
