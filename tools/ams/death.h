/* SPDX-License-Identifier: MIT */
/* What becomes of activities when their process ends, or never comes. */
#ifndef TESSERA_AMS_DEATH_H
#define TESSERA_AMS_DEATH_H

#include "ams/model.h"

/* An activity whose process dies this often before it has resumed is given up. */
#define DEATH_MAX_FAILURES 16

enum death {
	DEATH_KILLED, /* from outside, or it left quietly */
	DEATH_CRASHED, /* by its own fault, so what it had on top is not brought back */
};

enum death death_from_status(int wait_status);

/* Each of these frees the records of the processes. */
void death_of_process(struct ams *ams, struct process *process, enum death death);
void death_before_attach(struct ams *ams, struct process *process);
void force_stop(struct ams *ams, struct package *package);

#endif
