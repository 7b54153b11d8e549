/* SPDX-License-Identifier: MIT */
/*
 * The application thread: the token through which the activity manager drives an app. Each one-way
 * message to it is a transaction, which names one activity, brings it results and intents, and says
 * which state it is to end in. The app finds the path there from where the activity stands.
 *
 * A restarted activity manager may send a transaction again. An app ignores one whose sequence
 * number is not above the last that it saw, and one for an activity that it does not have.
 */
#ifndef ANDROID_TRANSACTION_H
#define ANDROID_TRANSACTION_H

#include "android/activity.h"

/* The methods. Each says what the app runs, and in brackets what it then reports. */
enum transaction_kind {
	/*
	 * onCreate, onStart, intents, results, onResume [resumed], and the main window is added.
	 * With @paused, onPause follows and nothing is reported.
	 */
	TRANSACTION_LAUNCH = 1,
	/* Down to onDestroy, never through onRestart, keeping the saved state; then as LAUNCH. */
	TRANSACTION_RELAUNCH,
	/* Results; onRestart and onStart if stopped; intents; onResume [resumed]. */
	TRANSACTION_RESUME,
	/* onPause if resumed [paused]. */
	TRANSACTION_PAUSE,
	/* onPause if resumed, then onStop [stopped, with the saved state]. */
	TRANSACTION_STOP,
	/* onRestart and onStart if stopped: it shows behind a translucent activity. */
	TRANSACTION_SHOW,
	/* onPause if resumed, onStop if started, onDestroy [destroyed]. */
	TRANSACTION_DESTROY,
	/* Results or intents. A resumed activity runs onPause before and onResume after them. */
	TRANSACTION_DELIVER,
	/* Nothing: its task has moved to the display that the transaction names. */
	TRANSACTION_MOVED,
};

struct transaction {
	enum transaction_kind kind;
	uint64_t sequence; /* from 1, for each process */
	uint64_t activity; /* the id of its token */
	uint32_t display;
	struct activity_result *results;
	size_t n_results;
	struct intent *intents;
	size_t n_intents;
	bool paused; /* LAUNCH and RELAUNCH */
	bool finishing; /* it is ending for good, whoever asked for that */

	/* Only for LAUNCH. */
	struct tessera_ref token; /* given; the app keeps it with tessera_keep_token() */
	char component[ANDROID_MAX_NAME + 1]; /* the class to make: never an alias */
	struct intent intent;
	bool restored; /* it is re-created from @saved_state, which may be empty */
	const void *saved_state;
	size_t saved_state_size;
};

extern const struct tessera_interface application_thread_interface;

void transaction_write(struct tessera_parcel *parcel, const struct transaction *transaction);

/* Reads a whole request. The token and the saved state stay the parcel's. */
int transaction_read(struct tessera_parcel *parcel, uint32_t method,
		     struct transaction *transaction);

/* Frees the arrays of a transaction that was read, also after an error. */
void transaction_deinit(struct transaction *transaction);

#endif /* ANDROID_TRANSACTION_H */
