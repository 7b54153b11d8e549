// SPDX-License-Identifier: MIT
#include "util/privilege.h"

#include <errno.h>
#include <sys/prctl.h>
#include <sys/syscall.h>
#include <unistd.h>

bool daemon_is_admin(uid_t uid)
{
	return !uid || uid == geteuid();
}

static uint64_t effective(void)
{
	struct __user_cap_header_struct header = { .version = _LINUX_CAPABILITY_VERSION_3 };
	struct __user_cap_data_struct halves[_LINUX_CAPABILITY_U32S_3] = {};

	syscall(SYS_capget, &header, halves);
	return (uint64_t)halves[1].effective << 32 | halves[0].effective;
}

bool privilege_held(uint64_t wanted)
{
	return (effective() & wanted) == wanted;
}

int privilege_keep(uint64_t kept)
{
	struct __user_cap_header_struct header = { .version = _LINUX_CAPABILITY_VERSION_3 };
	struct __user_cap_data_struct halves[_LINUX_CAPABILITY_U32S_3] = {};

	kept &= effective();
	halves[0].effective = (uint32_t)kept;
	halves[0].permitted = (uint32_t)kept;
	halves[1].effective = (uint32_t)(kept >> 32);
	halves[1].permitted = (uint32_t)(kept >> 32);

	/* An empty inheritable set empties the ambient one too. */
	if (syscall(SYS_capset, &header, halves))
		return -1;
	return prctl(PR_SET_NO_NEW_PRIVS, 1, 0, 0, 0);
}

int privilege_limit_bounding_set(uint64_t kept)
{
	if (!privilege_held(PRIVILEGE(CAP_SETPCAP)))
		return 0;
	for (unsigned int capability = 0; capability < 64; capability++) {
		if (!(kept & PRIVILEGE(capability)) && prctl(PR_CAPBSET_DROP, capability, 0, 0, 0))
			return errno == EINVAL ? 0 : -1;
	}
	return 0;
}
