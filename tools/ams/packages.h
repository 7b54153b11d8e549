/* SPDX-License-Identifier: MIT */
/* Installed packages and their components. A package is replaced or removed only when stopped. */
#ifndef TESSERA_AMS_PACKAGES_H
#define TESSERA_AMS_PACKAGES_H

#include "ams/model.h"

struct package *package_find(const struct ams *ams, const char *name);

/* The same, with words for the caller if it returns NULL. */
struct package *package_require(struct ams *ams, const char *name);

/* @name is normalized. */
const struct component *component_find(const struct ams *ams, const char *name);

/* NULL for the scripted app. */
const char *package_program(const struct ams *ams, const struct package *package);

/* Resolves NULL and ":name". False if the result is empty or too long. */
bool package_process_name(const char *package, const char *process, char name[NAME_SIZE]);

/* Finds what package_install() could not take. */
int package_check(struct ams *ams, const struct package_info *info);
struct package *package_install(struct ams *ams, const struct package_info *info);
void package_uninstall(struct ams *ams, struct package *package);
int package_add_component(struct ams *ams, struct package *package,
			  const struct component_info *info);

struct package *package_load(struct ams *ams, uint64_t id, const struct package_image *image);
void component_load(struct ams *ams, uint64_t id, const struct component_image *image);

/* Frees a package without processes, and its components, and leaves the store alone. */
void package_unload(struct ams *ams, struct package *package);

#endif
