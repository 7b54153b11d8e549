/* SPDX-License-Identifier: MIT */
#ifndef TESSERA_UTIL_ARRAY_H
#define TESSERA_UTIL_ARRAY_H

/* The tests include kselftest.h, which has its own. */
#ifndef ARRAY_SIZE
#define ARRAY_SIZE(array) (sizeof(array) / sizeof(*(array)))
#endif

#endif
