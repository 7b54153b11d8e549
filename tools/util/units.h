/* SPDX-License-Identifier: MIT */
/* Times are nanoseconds, as tessera_now() gives them. */
#ifndef TESSERA_UTIL_UNITS_H
#define TESSERA_UTIL_UNITS_H

#include <stdint.h>

#define NS_PER_MS UINT64_C(1000000)
#define NS_PER_S  UINT64_C(1000000000)

#endif
