// SPDX-License-Identifier: MIT
#include "android/transaction.h"

#include <stdlib.h>

#include "util/wire.h"

static const char *const method_names[] = {
	[TRANSACTION_LAUNCH] = "scheduleLaunchActivity",
	[TRANSACTION_RELAUNCH] = "scheduleRelaunchActivity",
	[TRANSACTION_RESUME] = "scheduleResumeActivity",
	[TRANSACTION_PAUSE] = "schedulePauseActivity",
	[TRANSACTION_STOP] = "scheduleStopActivity",
	[TRANSACTION_SHOW] = "scheduleWindowVisibility",
	[TRANSACTION_DESTROY] = "scheduleDestroyActivity",
	[TRANSACTION_DELIVER] = "scheduleDelivery",
	[TRANSACTION_MOVED] = "scheduleActivityMovedToDisplay",
};

const struct tessera_interface application_thread_interface =
	TESSERA_INTERFACE("IApplicationThread", method_names);

void transaction_write(struct tessera_parcel *parcel, const struct transaction *transaction)
{
	tessera_write_u64(parcel, transaction->sequence);
	tessera_write_u64(parcel, transaction->activity);
	tessera_write_u32(parcel, transaction->display);
	tessera_write_bool(parcel, transaction->paused);
	tessera_write_bool(parcel, transaction->finishing);
	tessera_write_count(parcel, transaction->n_results);
	for (size_t i = 0; i < transaction->n_results; i++)
		activity_result_write(parcel, &transaction->results[i]);
	tessera_write_count(parcel, transaction->n_intents);
	for (size_t i = 0; i < transaction->n_intents; i++)
		intent_write(parcel, &transaction->intents[i]);
	if (transaction->kind != TRANSACTION_LAUNCH)
		return;

	tessera_give_token(parcel, transaction->token.handle, TESSERA_RIGHTS_SAME);
	tessera_write_string(parcel, transaction->component);
	intent_write(parcel, &transaction->intent);
	tessera_write_bool(parcel, transaction->restored);
	tessera_write_bytes(parcel, transaction->saved_state ?: "", transaction->saved_state_size);
}

int transaction_read(struct tessera_parcel *parcel, uint32_t method,
		     struct transaction *transaction)
{
	*transaction = (struct transaction){ .kind = method };
	if (method < TRANSACTION_LAUNCH || method > TRANSACTION_MOVED)
		return -EBADMSG;

	transaction->sequence = tessera_read_u64(parcel);
	transaction->activity = tessera_read_u64(parcel);
	transaction->display = tessera_read_u32(parcel);
	transaction->paused = tessera_read_bool(parcel);
	transaction->finishing = tessera_read_bool(parcel);
	transaction->results = wire_read_list(parcel, sizeof(*transaction->results),
					      &transaction->n_results);
	for (size_t i = 0; i < transaction->n_results; i++)
		activity_result_read(parcel, &transaction->results[i]);
	transaction->intents = wire_read_list(parcel, sizeof(*transaction->intents),
					      &transaction->n_intents);
	for (size_t i = 0; i < transaction->n_intents; i++)
		intent_read(parcel, &transaction->intents[i]);

	if (method == TRANSACTION_LAUNCH) {
		transaction->token = tessera_read_token(parcel);
		wire_read_text(parcel, transaction->component, sizeof(transaction->component));
		intent_read(parcel, &transaction->intent);
		transaction->restored = tessera_read_bool(parcel);
		transaction->saved_state = tessera_read_bytes(parcel,
							      &transaction->saved_state_size);
	}
	return tessera_read_end(parcel);
}

void transaction_deinit(struct transaction *transaction)
{
	free(transaction->results);
	free(transaction->intents);
	transaction->results = NULL;
	transaction->intents = NULL;
	transaction->n_results = 0;
	transaction->n_intents = 0;
}
