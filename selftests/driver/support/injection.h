/* SPDX-License-Identifier: MIT */
/* The kernel's fault injection, for the calling process's main thread. */
#ifndef SELFTESTS_INJECTION_H
#define SELFTESTS_INJECTION_H

#include <stdbool.h>

/* Lets every allocation fail, and quietly. False without root or the kernel's support. */
bool prepare_injection(void);
/* Fails the @nth allocation or user copy from now on. */
void arm_fault(unsigned int nth);
/* Whether the fault struck. */
bool disarm_fault(void);

#endif
