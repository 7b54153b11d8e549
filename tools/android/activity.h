/* SPDX-License-Identifier: MIT */
/* Android 10's words for activities: states, launch modes, intents and results. */
#ifndef ANDROID_ACTIVITY_H
#define ANDROID_ACTIVITY_H

#include <tessera/tessera.h>

/* Bytes of a package's, process's or affinity's name, and of "PACKAGE/.Class". */
#define ANDROID_MAX_NAME	 TESSERA_MAX_NAME
#define INTENT_MAX_EXTRA	 255
#define ACTIVITY_MAX_SAVED_STATE 4096

#define ACTIVITY_RESULT_OK	 (-1)
#define ACTIVITY_RESULT_CANCELED 0
#define ACTIVITY_NO_REQUEST	 (-1)

enum activity_state {
	ACTIVITY_INITIALIZING,
	ACTIVITY_RESUMED,
	ACTIVITY_PAUSING,
	ACTIVITY_PAUSED,
	ACTIVITY_STOPPING,
	ACTIVITY_STOPPED,
	ACTIVITY_FINISHING,
	ACTIVITY_DESTROYING,
	ACTIVITY_DESTROYED,
	ACTIVITY_RESTARTING_PROCESS, /* has a name, but nothing here leads to it */
};

enum launch_mode {
	LAUNCH_STANDARD,
	LAUNCH_SINGLE_TOP,
	LAUNCH_SINGLE_TASK,
	LAUNCH_SINGLE_INSTANCE,
};

/* The flags that have an effect here. Android's others are passed on to the activity. */
enum intent_flag {
	INTENT_NO_HISTORY = 0x40000000,
	INTENT_SINGLE_TOP = 0x20000000,
	INTENT_NEW_TASK = 0x10000000,
	INTENT_MULTIPLE_TASK = 0x08000000,
	INTENT_CLEAR_TOP = 0x04000000,
	INTENT_FORWARD_RESULT = 0x02000000,
	INTENT_RESET_TASK_IF_NEEDED = 0x00200000,
	INTENT_REORDER_TO_FRONT = 0x00020000,
	INTENT_CLEAR_TASK = 0x00008000,
};

/* Two intents for one component are equal, whatever their flags and extras. */
struct intent {
	uint32_t flags;
	char component[ANDROID_MAX_NAME + 1]; /* "PACKAGE/.Class" or "PACKAGE/full.Class" */
	char extra[INTENT_MAX_EXTRA + 1]; /* any text, for the activity */
};

struct activity_result {
	int32_t request;
	int32_t code;
	char data[INTENT_MAX_EXTRA + 1];
};

/* Such as "RESUMED" and "singleTop". NULL past the last. */
const char *activity_state_name(enum activity_state state);
const char *launch_mode_name(enum launch_mode mode);

/* Android's flags one by one, without FLAG_ACTIVITY_. NULL past the last. @flag may be NULL. */
const char *intent_flag_name_at(size_t index, uint32_t *flag);

/* Names only, in any letter case; a flag's with or without FLAG_ACTIVITY_. */
bool activity_state_parse(const char *name, enum activity_state *state);
bool launch_mode_parse(const char *name, enum launch_mode *mode);
bool intent_flag_parse(const char *name, uint32_t *flag);

/*
 * Writes the one spelling of a component that the activity manager uses: "PACKAGE/.Class" if the
 * class lies in the package, else "PACKAGE/full.Class". False if @text is neither, or too long.
 */
bool component_normalize(const char *text, char component[ANDROID_MAX_NAME + 1]);

/* The same from its two parts. A @class_name that starts with a dot is relative to @package. */
bool component_join(const char *package, const char *class_name,
		    char component[ANDROID_MAX_NAME + 1]);

/* Fails with -ENAMETOOLONG if a text does not fit. @extra may be NULL. */
int intent_init(struct intent *intent, const char *component, uint32_t flags, const char *extra);

void intent_write(struct tessera_parcel *parcel, const struct intent *intent);
void intent_read(struct tessera_parcel *parcel, struct intent *intent);
void activity_result_write(struct tessera_parcel *parcel, const struct activity_result *result);
void activity_result_read(struct tessera_parcel *parcel, struct activity_result *result);

#endif /* ANDROID_ACTIVITY_H */
