// SPDX-License-Identifier: MIT
#include "ams/puppet.h"

#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#include "android/activity_manager.h"
#include "android/transaction.h"
#include "driver/support/must.h"
#include "util/map.h"

static const char saved_state[] = "what the user typed";
static struct activity_manager am;
static struct tessera_ref thread;
static struct map tokens;

static bool plays(const char *part)
{
	return !strcmp(getenv("TESSERA_PACKAGE") ?: "", part);
}

static void launch(struct tessera_parcel *request, const struct transaction *transaction)
{
	struct tessera_ref *token;

	if (plays(PUPPET_CRASH) || plays(PUPPET_QUIT))
		exit(plays(PUPPET_CRASH));
	token = malloc(sizeof(*token));
	must(token);
	*token = transaction->token;
	must_equal(0, tessera_keep_token(request, token->handle));
	must_equal(0, map_put(&tokens, 0, token->id, token));
	if (transaction->restored && transaction->saved_state_size == sizeof(saved_state) &&
	    !strcmp(transaction->saved_state, saved_state))
		must_equal(0, tessera_publish(am.conn, PUPPET_RESTORED, thread.handle));
}

/* A test may take the system down while its apps still report. */
static void must_get(int expected, int result)
{
	if (result == -EOWNERDEAD)
		exit(EXIT_SUCCESS);
	must_equal(expected, result);
}

static void answer(const struct transaction *transaction, uint64_t token)
{
	static const char too_much[ACTIVITY_MAX_SAVED_STATE + 1];

	if (transaction->kind <= TRANSACTION_RESUME && !transaction->paused) {
		must_get(0, am_activity_resumed(&am, token));
		must_get(0, am_activity_idle(&am, token));
	} else if (transaction->kind == TRANSACTION_PAUSE) {
		must_get(0, am_activity_paused(&am, token));
	} else if (transaction->kind == TRANSACTION_STOP) {
		must_get(-EMSGSIZE, am_activity_stopped(&am, token, too_much, sizeof(too_much)));
		must_get(0, am_activity_stopped(&am, token, saved_state, sizeof(saved_state)));
	} else if (transaction->kind == TRANSACTION_DESTROY) {
		must_get(0, am_activity_destroyed(&am, token));
	}
}

static int handle(struct tessera_message *message)
{
	static uint64_t sequence;
	const struct tessera_ref *token;
	struct transaction transaction;

	must_equal(0, transaction_read(message->request, message->method, &transaction));
	must(transaction.sequence <= sequence + 1);
	if (transaction.sequence > sequence) {
		sequence++;
		if (transaction.kind == TRANSACTION_LAUNCH)
			launch(message->request, &transaction);
		token = map_get(&tokens, 0, transaction.activity);
		must(token);
		answer(&transaction, token->handle);
	}
	transaction_deinit(&transaction);
	return 0;
}

static struct tessera_ref make_thread(void)
{
	static const struct tessera_service service = { &application_thread_interface, handle };
	const struct tessera_token_spec spec = { .name = "thread", .service = &service };
	struct tessera_ref token;

	must_equal(0, tessera_token_create(am.conn, &spec, &token));
	return token;
}

static void pose(void)
{
	struct tessera_ref dead = make_thread();
	struct app_binding binding;

	must_equal(0, tessera_token_drop(am.conn, dead.handle, 0));
	must_equal(-EINVAL, am_attach_application(&am, dead.handle, &binding));
	must_equal(-EINVAL, am_attach_application(&am, 0, &binding));
	must_equal(-EPERM, am_attach_application(&am, am.handle, &binding));
	must_equal(0, am_attach_application(&am, thread.handle, &binding));
	must_equal(-EEXIST, am_attach_application(&am, make_thread().handle, &binding));
	must_equal(0, tessera_publish(am.conn, PUPPET_REFUSED, thread.handle));
}

int main(void)
{
	struct app_binding binding;
	struct tessera_conn *conn;

	while (plays(PUPPET_MUTE))
		pause();
	must_equal(0, tessera_open(&conn));
	must_equal(0, am_connect(&am, conn));
	thread = make_thread();
	if (plays(PUPPET_IMPOSTOR))
		pose();
	must_equal(0, am_attach_application(&am, thread.handle, &binding));
	must(plays(binding.package));
	return -tessera_serve(conn, 1);
}
