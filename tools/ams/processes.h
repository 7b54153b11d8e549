/* SPDX-License-Identifier: MIT */
/* The records of app processes, from the request to init until they are gone or given up. */
#ifndef TESSERA_AMS_PROCESSES_H
#define TESSERA_AMS_PROCESSES_H

#include "ams/model.h"

struct process *process_find(const struct package *package, const char *name);

/* NULL unless @caller is a process that was started for a package. */
struct process *process_of_caller(const struct ams *ams, const struct caller *caller);

/* NULL unless the process of this name runs and has attached. */
struct process *process_find_attached(const struct package *package, const char *name);

/* -EDQUOT if @package needs a new process for @name and has too many. */
int process_check_room(struct ams *ams, const struct package *package, const char *name);

/* Has init start it, unless it runs. */
struct process *process_ensure(struct ams *ams, struct package *package, const char *name);

void process_set_pid(struct ams *ams, struct process *process, pid_t pid);
void process_set_thread(struct ams *ams, struct process *process, struct tessera_ref thread);
uint64_t process_next_sequence(struct ams *ams, struct process *process);

/* Frees the record of a process that has no activities any more. */
void process_remove(struct ams *ams, struct process *process);

struct process *process_load(struct ams *ams, uint64_t id, const struct process_image *image);
void process_unload(struct ams *ams, struct process *process);

#endif
