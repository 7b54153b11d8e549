/* SPDX-License-Identifier: MIT */
/* The number by which a restarted daemon knows a request that is sent to it again. */
#ifndef TESSERA_UTIL_SERIAL_H
#define TESSERA_UTIL_SERIAL_H

#include <stdint.h>

/* From any thread: a serial that no other request has, in any process. */
uint64_t request_new_serial(void);

#endif
