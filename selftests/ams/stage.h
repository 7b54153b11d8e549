/* SPDX-License-Identifier: MIT */
/* A fresh system on a manual clock, for one test. Every function succeeds or dies. */
#ifndef SELFTESTS_AMS_STAGE_H
#define SELFTESTS_AMS_STAGE_H

#include "android/activity_dump.h"
#include "init/system.h"

#define STAGE_GONE (-1)

struct stage {
	struct system *system;
	struct activity_manager am;
};

void stage_up(struct stage *stage);
void stage_down(struct stage *stage);

/* Installs @program, which lies beside the test, with the activities .Main and .Single (singleTask). */
uid_t stage_install(const struct stage *stage, const char *package, const char *program);

/* Starts @component from no activity. This one returns its error. */
int try_start(const struct activity_manager *am, const char *component, uint32_t flags,
	      struct start_result *result);

/* Starts it, waits until it is drawn and returns its token's id. */
uint64_t stage_launch(const struct stage *stage, const char *component);

/* The activity's state or STAGE_GONE, and a wait for that. */
int stage_state(const struct stage *stage, uint64_t activity);
void stage_await(const struct stage *stage, uint64_t activity, int state);

size_t count_activities(const struct activity_manager *am);
pid_t stage_pid(const struct stage *stage, const char *package);
void stage_await_name(const struct stage *stage, const char *name);

/*
 * Forks, and is true in the child, which then has @uid and a connection of its own in @am. Unless
 * @activity is zero, @token is a handle to its token.
 */
bool in_stranger(pid_t *child, uid_t uid, struct activity_manager *am, uint64_t activity,
		 uint64_t *token);

#endif
