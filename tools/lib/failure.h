/* SPDX-License-Identifier: MIT */
/* Each function here records the thread's latest failure, and returns its negative errno. */
#ifndef TSR_FAILURE_H
#define TSR_FAILURE_H

#include "base.h"

#define TSR_MAX_SENTENCE 320

tsr_cold int tsr_fail(int error);
tsr_cold tsr_printf(2, 3) int tsr_fail_because(int error, const char *format, ...);

/* A handler returned @error; @words are its own, or empty. */
tsr_cold int tsr_fail_remote(int error, const char *words);
tsr_cold int tsr_fail_quota(int error, enum tessera_resource resource, uint64_t limit,
			    uint64_t used);

/* Adds to the latest failure that the service never saw the message. */
tsr_cold int tsr_unseen(int error);

#endif /* TSR_FAILURE_H */
