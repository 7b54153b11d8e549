/* SPDX-License-Identifier: MIT */
/* One line of a scenario, as the reader understood it. Its strings lie in the reader's pool. */
#ifndef SCENARIO_STEP_H
#define SCENARIO_STEP_H

#include "android/activity_manager.h"
#include "scripted/callback.h"

#define STEP_MAX_NAME	   200 /* bytes; with ".window" it still fits a token's name */
#define STEP_MAX_NESTING   16 /* of "on" inside "on" */
#define STEP_WINDOW_SUFFIX ".window"
#define STEP_FORGED	   "forged"
#define STEP_NULL	   "null"

enum verb {
	VERB_PACKAGE,
	VERB_ACTIVITY,
	VERB_INSTALL,
	VERB_DISPLAY,
	VERB_REMOVE_DISPLAY,
	VERB_TIMEOUTS,
	VERB_START,
	VERB_EMBED,
	VERB_FINISH,
	VERB_BACK,
	VERB_FRONT,
	VERB_MOVE,
	VERB_ROTATE,
	VERB_KILL,
	VERB_FORCE_STOP,
	VERB_ON,
	VERB_HANG,
	VERB_WAIT,
	VERB_BINDER,
	VERB_DROP,
	VERB_TOKEN,
	VERB_REMOVE_TOKEN,
	VERB_ADD,
	VERB_VIEW,
	VERB_DIALOG,
	VERB_POPUP,
	VERB_TOAST,
	VERB_REMOVE,
	VERB_CLEAR,
	VERB_EXPECT_CALLS,
	VERB_EXPECT_ORDER,
	VERB_EXPECT_STATE,
	VERB_EXPECT_TASK,
	VERB_EXPECT_WINDOWS,
	VERB_EXPECT_TOKEN,
	VERB_EXPECT_LEAKED,
};

#define N_VERBS (VERB_EXPECT_LEAKED + 1)

/* What a word of a step can be. */
enum field {
	FIELD_NONE,

	/* By position */
	FIELD_NEW_NAME,
	FIELD_ACTIVITY_NAME,
	FIELD_WINDOW_NAME,
	FIELD_TOKEN_NAME,
	FIELD_NEW_PACKAGE,
	FIELD_INSTALLED_PACKAGE,
	FIELD_VICTIM,
	FIELD_COMPONENT,
	FIELD_FILE,
	FIELD_DISPLAY_NUMBER,
	FIELD_CALLBACK,
	FIELD_TIME,

	/* The items of an expectation */
	FIELD_CALL_ITEM,
	FIELD_ORDER_ITEM,
	FIELD_STATE_ITEM,
	FIELD_ACTIVITY_ITEM,
	FIELD_WINDOW_ITEM,
	FIELD_DISPLAY_ITEM,

	/* By key */
	FIELD_UID,
	FIELD_SDK,
	FIELD_PERMISSION,
	FIELD_ALERT_OP,
	FIELD_LAUNCH_MODE,
	FIELD_TASK_AFFINITY,
	FIELD_NO_HISTORY,
	FIELD_TRANSLUCENT,
	FIELD_STATE_NOT_NEEDED,
	FIELD_PROCESS,
	FIELD_CONFIG_CHANGES,
	FIELD_PRIVATE,
	FIELD_PAUSE, /* these five are in the order of enum am_timeout */
	FIELD_IDLE,
	FIELD_STOP,
	FIELD_DESTROY,
	FIELD_ATTACH,
	FIELD_FROM,
	FIELD_FLAGS,
	FIELD_REQUEST,
	FIELD_IN,
	FIELD_RESULT,
	FIELD_TASK,
	FIELD_BY,
	FIELD_CONTEXT,
	FIELD_ANCHOR,
	FIELD_AT,
	FIELD_TYPE,
	FIELD_TOKEN,
	FIELD_DISPLAY,
	FIELD_CLIENT,
	FIELD_PACKAGE,
	FIELD_PRIVATE_FLAGS,
};

#define N_FIELDS	 (FIELD_PRIVATE_FLAGS + 1)
#define FIELD_BIT(field) (UINT64_C(1) << (field))

enum result_kind {
	RESULT_SUCCESS,
	RESULT_REFUSAL,
	RESULT_EXCEPTION,
	RESULT_ANY, /* no scenario can say so; for tests that play random steps */
};

/* What follows "=>". */
struct result {
	enum result_kind kind;
	int32_t add_result;
	enum tessera_exception exception;
	const char *name; /* NULL if the step has no "=>" */
};

struct item {
	const char *name;
	struct callback callback;
	uint32_t display;
	enum activity_state state;
	bool gone;
};

struct step {
	struct step *next;
	enum verb verb;
	unsigned int line;
	const char *text; /* without its comment */
	uint64_t fields; /* FIELD_BIT() of those that were given */
	struct result expected;

	const char *name; /* its subject */
	const char *package; /* by position, by= or private= */
	const char *other_package; /* package= */
	const char *component; /* in AMS's spelling */
	const char *context; /* from=, in=, context= or anchor= */
	const char *token;
	const char *client;
	const char *file;
	int32_t type;
	int32_t code; /* request= or result= */
	uint32_t flags; /* flags= or private-flags= */
	uint32_t display;
	bool whole_task;
	bool at_location;
	uint64_t times[AM_N_TIMEOUTS]; /* nanoseconds; a wait has the first */
	struct callback callback;
	struct step *inner; /* of "on" */
	struct item *items;
	size_t n_items;
	struct package_info *package_info; /* for "package", and "install" once its file is read */
	struct component_info *component_info;
};

static inline bool step_has(const struct step *step, enum field field)
{
	return step->fields & FIELD_BIT(field);
}

#endif
