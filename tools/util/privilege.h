/* SPDX-License-Identifier: MIT */
/*
 * Who may steer a system, and what its processes may do. Capabilities are a mask of PRIVILEGE()
 * bits, and the functions that change them return 0, or -1 with errno set.
 */
#ifndef TESSERA_UTIL_PRIVILEGE_H
#define TESSERA_UTIL_PRIVILEGE_H

#include <linux/capability.h>
#include <stdbool.h>
#include <stdint.h>
#include <sys/types.h>

#define PRIVILEGE(capability) (UINT64_C(1) << (capability))
#define PRIVILEGE_NONE	      UINT64_C(0)

/* Root, or the user whom init and the daemons run as. AMS never picks such a uid by itself. */
bool daemon_is_admin(uid_t uid);

/* Whether all of @wanted are in effect. */
bool privilege_held(uint64_t wanted);

/* Gives up all others for good: no program that the process runs gets one back. */
int privilege_keep(uint64_t kept);

/* Takes all others out of the bounding set, if the process may change that. */
int privilege_limit_bounding_set(uint64_t kept);

#endif
