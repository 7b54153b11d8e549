/* SPDX-License-Identifier: MIT */
/* The descriptors that init waits on. */
#ifndef TESSERA_INIT_LOOP_H
#define TESSERA_INIT_LOOP_H

#include <stdint.h>

#define LOOP_NEVER UINT64_MAX

struct source {
	int fd;
	void (*readable)(struct source *source);
};

int loop_add(struct source *source);
void loop_remove(struct source *source);

/* Serves one source, or none if @deadline comes first. */
void loop_step(uint64_t deadline);

#endif
