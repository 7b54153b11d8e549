// SPDX-License-Identifier: MIT
#include "ams/outbox.h"

#include <stdlib.h>
#include <string.h>

#include "ams/packages.h"
#include "ams/port.h"
#include "ams/processes.h"

#define BACKLOG_RETRY (250 * NS_PER_MS)

/* The store holds only as much of @name as is used. */
struct effect {
	uint64_t subject;
	enum ending reason;
	char name[NAME_SIZE];
};

/* A transaction in the store, where its results, intents and saved state follow it. */
struct letter_image {
	uint64_t process;
	uint64_t sequence;
	uint64_t activity;
	enum transaction_kind kind;
	uint32_t display;
	uint32_t n_results;
	uint32_t n_intents;
	uint32_t saved_state_size;
	bool paused;
	bool finishing;
	bool restored;
};

struct letter {
	uint64_t id;
	TAILQ_ENTRY(letter) in_queue;
};

struct outbox {
	struct {
		uint64_t first;
		uint64_t end;
	} effects[N_EFFECT_KINDS];
	uint64_t last_letter;
	struct letter_queue letters;
	TAILQ_HEAD(, process) stalled; /* those with a backlog */
};

static void queue_letter(struct outbox *outbox, uint64_t id)
{
	struct letter *letter = must_alloc(1, sizeof(*letter));

	letter->id = id;
	outbox->last_letter = id;
	TAILQ_INSERT_TAIL(&outbox->letters, letter, in_queue);
}

struct outbox *outbox_new(struct ams *ams)
{
	struct outbox *outbox = must_alloc(1, sizeof(*outbox));
	struct store_value *values;
	size_t n_values;

	TAILQ_INIT(&outbox->letters);
	TAILQ_INIT(&outbox->stalled);
	values = store_list(ams->store, KIND_TRANSACTION, KIND_EFFECT + N_EFFECT_KINDS - 1,
			    &n_values);
	for (size_t i = 0; i < n_values; i++) {
		uint32_t kind = values[i].kind - KIND_EFFECT;

		if (values[i].kind == KIND_TRANSACTION) {
			queue_letter(outbox, values[i].id);
			continue;
		}
		if (!outbox->effects[kind].end)
			outbox->effects[kind].first = values[i].id;
		outbox->effects[kind].end = values[i].id + 1;
	}
	free(values);
	return outbox;
}

static void free_letters(struct letter_queue *queue)
{
	struct letter *next;

	for (struct letter *letter = TAILQ_FIRST(queue); letter; letter = next) {
		next = TAILQ_NEXT(letter, in_queue);
		free(letter);
	}
	TAILQ_INIT(queue);
}

void outbox_free(struct outbox *outbox)
{
	struct process *process;

	TAILQ_FOREACH(process, &outbox->stalled, in_stalled)
		free_letters(&process->backlog);
	free_letters(&outbox->letters);
	free(outbox);
}

static void put_effect(struct ams *ams, enum effect_kind kind, uint64_t subject, enum ending reason,
		       const char *name)
{
	struct effect effect;
	const char *end = stpcpy(effect.name, name) + 1;

	effect.subject = subject;
	effect.reason = reason;
	store_put(ams->store, KIND_EFFECT + kind, ams->outbox->effects[kind].end++, &effect,
		  end - (const char *)&effect);
}

void outbox_add(struct ams *ams, enum effect_kind kind, uint64_t subject)
{
	put_effect(ams, kind, subject, ENDING_UNSPECIFIED, "");
}

void outbox_end_token(struct ams *ams, uint64_t handle, enum ending reason)
{
	put_effect(ams, EFFECT_END_TOKEN, handle, reason, "");
}

void outbox_remove_package(struct ams *ams, const char *name)
{
	put_effect(ams, EFFECT_REMOVE_PACKAGE, 0, ENDING_UNSPECIFIED, name);
}

static char *append(char *end, const void *data, size_t size)
{
	return size ? mempcpy(end, data, size) : end;
}

void outbox_send(struct ams *ams, struct process *process, const struct transaction *transaction)
{
	size_t results_size = transaction->n_results * sizeof(*transaction->results);
	size_t intents_size = transaction->n_intents * sizeof(*transaction->intents);
	size_t size = sizeof(struct letter_image) + results_size + intents_size +
		      transaction->saved_state_size;
	struct letter_image *image = must_alloc(1, size);
	char *end = (char *)(image + 1);

	image->process = process->id;
	image->sequence = process_next_sequence(ams, process);
	image->activity = transaction->activity;
	image->kind = transaction->kind;
	image->display = transaction->display;
	image->n_results = transaction->n_results;
	image->n_intents = transaction->n_intents;
	image->saved_state_size = transaction->saved_state_size;
	image->paused = transaction->paused;
	image->finishing = transaction->finishing;
	image->restored = transaction->restored;
	end = append(end, transaction->results, results_size);
	end = append(end, transaction->intents, intents_size);
	append(end, transaction->saved_state, transaction->saved_state_size);

	queue_letter(ams->outbox, ams->outbox->last_letter + 1);
	store_put(ams->store, KIND_TRANSACTION, ams->outbox->last_letter, image, size);
	free(image);
}

void outbox_forget(struct ams *ams, struct process *process)
{
	const struct letter *letter;

	if (!process->n_backlog)
		return;
	TAILQ_FOREACH(letter, &process->backlog, in_queue)
		store_delete(ams->store, KIND_TRANSACTION, letter->id);
	free_letters(&process->backlog);
	process->n_backlog = 0;
	TAILQ_REMOVE(&ams->outbox->stalled, process, in_stalled);
}

static void publish_package(struct ams *ams, const struct package *package)
{
	const struct wms_package settings = {
		.name = package->saved.name,
		.uid = package->saved.uid,
		.target_sdk = package->saved.target_sdk,
		.permissions = package->saved.permissions,
		.alert_op = package->saved.alert_op,
	};

	port_set_package(ams->port, &settings);
}

static void publish_display(struct ams *ams, const struct display *display)
{
	const struct wms_display settings = {
		.id = display->id,
		.is_private = display->saved.owner[0],
		.owner = display->saved.owner_uid,
	};

	port_add_display(ams->port, &settings);
}

static void publish_task(struct ams *ams, const struct task *task)
{
	const struct wms_task place = {
		.id = task->id,
		.display = task->saved.display,
		.order = (int64_t)task->saved.order,
	};

	port_set_task(ams->port, &place);
}

static void publish_token(struct ams *ams, const struct activity *activity)
{
	const struct wms_app_token token = {
		.handle = activity->origin.token,
		.uid = activity->package->saved.uid,
		.state = activity->saved.published,
		.starting_window = activity->saved.previewed,
	};

	port_add_app_token(ams->port, &token);
}

static int start_process(struct ams *ams, struct process *process)
{
	const struct package *package = process->package;
	struct init_process request = { .id = process->id, .uid = package->saved.uid };
	pid_t pid;

	name_copy(request.package, package->saved.name);
	name_copy(request.name, process->saved.name);
	pid = port_start_process(ams->port, &request, package_program(ams, package));
	if (pid < 0)
		return pid;
	process_set_pid(ams, process, pid);
	return 0;
}

/* The object of each kind of effect that reads one. It may have gone since. */
static void *find_subject(struct ams *ams, enum effect_kind kind, uint64_t id)
{
	static const enum kind kinds[N_EFFECT_KINDS] = {
		[EFFECT_SET_PACKAGE] = KIND_PACKAGE,   [EFFECT_ADD_DISPLAY] = KIND_DISPLAY,
		[EFFECT_SET_TASK] = KIND_TASK,	       [EFFECT_ADD_TOKEN] = KIND_ACTIVITY,
		[EFFECT_UPDATE_TOKEN] = KIND_ACTIVITY, [EFFECT_START_PROCESS] = KIND_PROCESS,
	};

	return map_get(&ams->map, kinds[kind], id);
}

static bool carry_out(struct ams *ams, enum effect_kind kind, const struct effect *effect,
		      struct outbox_failure *failure)
{
	void *subject = find_subject(ams, kind, effect->subject);
	const struct activity *activity = subject;

	switch (kind) {
	case EFFECT_KILL_PROCESS:
		port_kill_process(ams->port, effect->subject);
		break;
	case EFFECT_RELEASE_HANDLE:
		port_release(ams->port, effect->subject);
		break;
	case EFFECT_REMOVE_PACKAGE:
		port_remove_package(ams->port, effect->name);
		break;
	case EFFECT_SET_PACKAGE:
		if (subject)
			publish_package(ams, subject);
		break;
	case EFFECT_ADD_DISPLAY:
		if (subject)
			publish_display(ams, subject);
		break;
	case EFFECT_END_TOKEN:
		port_end_token(ams->port, effect->subject, effect->reason);
		break;
	case EFFECT_SET_TASK:
		if (subject)
			publish_task(ams, subject);
		break;
	case EFFECT_ADD_TOKEN:
		if (activity)
			publish_token(ams, activity);
		break;
	case EFFECT_UPDATE_TOKEN:
		if (activity)
			port_update_app_token(ams->port, activity->id, &activity->saved.published);
		break;
	case EFFECT_REMOVE_TASK:
		port_remove_task(ams->port, effect->subject);
		break;
	case EFFECT_REMOVE_DISPLAY:
		port_remove_display(ams->port, effect->subject);
		break;
	case EFFECT_START_PROCESS:
		failure->process = subject;
		failure->error = subject ? start_process(ams, subject) : 0;
		return !failure->error;
	case N_EFFECT_KINDS:
		break;
	}
	return true;
}

static bool flush_effects(struct ams *ams, struct outbox_failure *failure)
{
	for (enum effect_kind kind = 0; kind < N_EFFECT_KINDS; kind++) {
		uint64_t *first = &ams->outbox->effects[kind].first;

		for (; *first < ams->outbox->effects[kind].end; ++*first) {
			const struct effect *effect = store_get(ams->store, KIND_EFFECT + kind,
								*first, NULL);

			if (!carry_out(ams, kind, effect, failure))
				return false;
			store_delete(ams->store, KIND_EFFECT + kind, *first);
			store_commit(ams->store);
		}
	}
	return true;
}

static int post(struct ams *ams, const struct process *process, const struct letter_image *image)
{
	struct transaction transaction = {
		.kind = image->kind,
		.sequence = image->sequence,
		.activity = image->activity,
		.display = image->display,
		.results = (struct activity_result *)(image + 1),
		.n_results = image->n_results,
		.n_intents = image->n_intents,
		.paused = image->paused,
		.finishing = image->finishing,
		.restored = image->restored,
		.saved_state_size = image->saved_state_size,
	};

	transaction.intents = (struct intent *)(transaction.results + image->n_results);
	transaction.saved_state = transaction.intents + image->n_intents;
	if (image->kind == TRANSACTION_LAUNCH) {
		const struct activity *activity = map_get(&ams->map, KIND_ACTIVITY,
							  image->activity);

		if (!activity)
			return 0;
		transaction.token.handle = activity->origin.token;
		transaction.intent = activity->origin.intent;
		name_copy(transaction.component, activity->origin.class.component);
	}
	return port_send(ams->port, process->saved.thread, &transaction);
}

static void discard(struct ams *ams, struct letter_queue *queue, struct letter *letter)
{
	store_delete(ams->store, KIND_TRANSACTION, letter->id);
	store_commit(ams->store);
	TAILQ_REMOVE(queue, letter, in_queue);
	free(letter);
}

static int flush_backlog(struct ams *ams, struct process *process)
{
	struct letter *next;

	for (struct letter *letter = TAILQ_FIRST(&process->backlog); letter; letter = next) {
		int error = post(ams, process,
				 store_get(ams->store, KIND_TRANSACTION, letter->id, NULL));

		if (error == -EAGAIN)
			return process->n_backlog > OUTBOX_MAX_BACKLOG ? -EDQUOT : 0;
		/* Most likely its exit is on the way, with the status that says what to do. */
		if (error == -EOWNERDEAD)
			port_kill_process(ams->port, process->id);
		else if (error)
			return error;
		next = TAILQ_NEXT(letter, in_queue);
		discard(ams, &process->backlog, letter);
		process->n_backlog--;
	}
	TAILQ_REMOVE(&ams->outbox->stalled, process, in_stalled);
	return 0;
}

/* Sends the first letter, or leaves it to its process's backlog. */
static void flush_letter(struct ams *ams, struct letter *letter)
{
	const struct letter_image *image = store_get(ams->store, KIND_TRANSACTION, letter->id,
						     NULL);
	struct process *process = map_get(&ams->map, KIND_PROCESS, image->process);
	struct outbox *outbox = ams->outbox;

	if (!process || (!process->n_backlog && !post(ams, process, image))) {
		discard(ams, &outbox->letters, letter);
		return;
	}
	TAILQ_REMOVE(&outbox->letters, letter, in_queue);
	TAILQ_INSERT_TAIL(&process->backlog, letter, in_queue);
	if (!process->n_backlog++)
		TAILQ_INSERT_TAIL(&outbox->stalled, process, in_stalled);
}

bool outbox_flush(struct ams *ams, struct outbox_failure *failure)
{
	struct outbox *outbox = ams->outbox;
	struct letter *next_letter;
	struct process *next;

	if (!flush_effects(ams, failure))
		return false;
	for (struct letter *letter = TAILQ_FIRST(&outbox->letters); letter; letter = next_letter) {
		next_letter = TAILQ_NEXT(letter, in_queue);
		flush_letter(ams, letter);
	}

	for (struct process *process = TAILQ_FIRST(&outbox->stalled); process; process = next) {
		next = TAILQ_NEXT(process, in_stalled);
		failure->process = process;
		failure->error = flush_backlog(ams, process);
		if (failure->error)
			return false;
	}
	/* Each event tries again, and the timer sees to it that there is one. */
	if (!TAILQ_EMPTY(&outbox->stalled) && !timers_pending(ams->timers, TIMER_BACKLOG, 0))
		timers_start(ams->timers, TIMER_BACKLOG, 0, BACKLOG_RETRY);
	return true;
}
