// SPDX-License-Identifier: MIT
#include "wms/user.h"

#include <search.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#define UIDS_PER_ANDROID_USER 100000
#define PACKAGE_STORED_SIZE   offsetof(struct package, id)

struct user *user_get(struct wms *wms, uid_t uid)
{
	struct user *user = map_get(&wms->index, INDEX_USER, uid);

	if (user)
		return user;
	user = must_allocate(1, sizeof(*user));
	user->uid = uid;
	TAILQ_INIT(&user->refusals);
	must_index(wms, INDEX_USER, uid, user);
	return user;
}

uid_t app_id(uid_t uid)
{
	return uid % UIDS_PER_ANDROID_USER;
}

bool uid_has_permission(const struct wms *wms, uid_t uid, enum permission permission)
{
	const struct user *user = map_get(&wms->index, INDEX_USER, uid);

	if (app_id(uid) == ROOT_UID || app_id(uid) == SYSTEM_UID)
		return true;
	return user && (user->permissions & permission);
}

struct user_label user_label(const struct wms *wms, uid_t uid, const char *claimed)
{
	const struct package *package = claimed ? package_find(wms, claimed) : NULL;
	const struct user *user = map_get(&wms->index, INDEX_USER, uid);
	struct user_label label;

	if (!package || package->uid != uid)
		package = user ? LIST_FIRST(&user->packages) : NULL;
	if (package)
		snprintf(label.text, sizeof(label.text), "%s", package->name);
	else
		snprintf(label.text, sizeof(label.text), "uid %u", uid);
	return label;
}

struct presence presence_get(const struct wms *wms, uint32_t display, uid_t uid)
{
	const struct presence *presence = map_get(&wms->presences, display, uid);

	return presence ? *presence : (struct presence){ 0 };
}

void presence_change(struct wms *wms, uint32_t display, uid_t uid, int activities, int toasts)
{
	struct presence *presence = map_get(&wms->presences, display, uid);

	if (!presence) {
		presence = must_allocate(1, sizeof(*presence));
		if (map_put(&wms->presences, display, uid, presence))
			log_fatal("out of memory");
	}
	presence->n_activities += activities;
	presence->n_toasts += toasts;
	if (!presence->n_activities && !presence->n_toasts)
		free(map_remove(&wms->presences, display, uid));
}

static int compare_names(const void *left, const void *right)
{
	return strcmp(left, right);
}

static struct package *find(const struct wms *wms, const char *name)
{
	struct package **node = tfind(name, &wms->packages, compare_names);

	return node ? *node : NULL;
}

const struct package *package_find(const struct wms *wms, const char *name)
{
	return find(wms, name);
}

static void package_link(struct wms *wms, struct package *package)
{
	struct user *user = user_get(wms, package->uid);

	must_have(tsearch(package, &wms->packages, compare_names));
	LIST_INSERT_HEAD(&user->packages, package, in_user);
	user->permissions |= package->permissions;
}

void package_remove(struct wms *wms, const char *name)
{
	struct package *package = find(wms, name), *other;
	struct user *user;

	if (!package)
		return;
	user = user_get(wms, package->uid);
	store_delete(wms->daemon->store, STORED_PACKAGE, package->id);
	tdelete(package, &wms->packages, compare_names);
	LIST_REMOVE(package, in_user);
	free(package);

	user->permissions = 0;
	LIST_FOREACH(other, &user->packages, in_user)
		user->permissions |= other->permissions;
}

void package_set(struct wms *wms, const struct wms_package *settings)
{
	struct package *package = must_allocate(1, sizeof(*package));

	snprintf(package->name, sizeof(package->name), "%s", settings->name);
	package->uid = settings->uid;
	package->target_sdk = settings->target_sdk;
	package->permissions = settings->permissions;
	package->alert_op = settings->alert_op;
	package->id = ++wms->last_package;

	package_remove(wms, package->name);
	package_link(wms, package);
	store_put(wms->daemon->store, STORED_PACKAGE, package->id, package, PACKAGE_STORED_SIZE);
}

void packages_recover(struct wms *wms)
{
	size_t n_values;
	struct store_value *values = store_list(wms->daemon->store, STORED_PACKAGE, STORED_PACKAGE,
						&n_values);

	for (size_t i = 0; i < n_values; i++) {
		struct package *package = must_allocate(1, sizeof(*package));

		memcpy(package, values[i].data, PACKAGE_STORED_SIZE);
		package->id = values[i].id;
		wms->last_package = package->id;
		package_link(wms, package);
	}
	free(values);
}

void packages_free(struct wms *wms)
{
	tdestroy(wms->packages, free);
}
