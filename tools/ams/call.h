/* SPDX-License-Identifier: MIT */
/*
 * One call on the activity manager, as its method sees it. A method reads all its arguments before
 * it changes anything, and returns 0 or what refuse() returned.
 */
#ifndef TESSERA_AMS_CALL_H
#define TESSERA_AMS_CALL_H

#include "ams/model.h"

#define CALL_MAX_WORDS 4

struct call {
	struct ams *ams;
	struct tessera_message *message;
	struct tessera_parcel *request;
	struct caller caller;
	/* A method that must not run twice replies only with these, so that they can be kept. */
	struct answer {
		int error;
		uint32_t n_words;
		uint64_t words[CALL_MAX_WORDS];
	} answer;
};

static inline void call_answer(struct call *call, uint64_t word)
{
	call->answer.words[call->answer.n_words++] = word;
}

/* For anyone, in app_calls.c. */
int call_start_activity(struct call *call);
int call_wait_launched(struct call *call);
int call_attach_application(struct call *call);
int call_report(struct call *call);
int call_finish_activity(struct call *call);
int call_dump_activities(struct call *call);
int call_dump_packages(struct call *call);

/* For administrators, in admin_calls.c. */
int call_install_package(struct call *call);
int call_uninstall_package(struct call *call);
int call_add_component(struct call *call);
int call_force_stop(struct call *call);
int call_start_process(struct call *call);
int call_add_display(struct call *call);
int call_on_display(struct call *call);
int call_move_task(struct call *call);
int call_set_timeout(struct call *call);
int call_get_token(struct call *call);
int call_dump_task(struct call *call);

#endif
