// SPDX-License-Identifier: MIT
#include "scripted/protocol.h"

#include <stdio.h>

#include "util/wire.h"

static const char *const runner_methods[] = {
	[RUNNER_HELLO] = "hello", [RUNNER_CALLBACK] = "callback", [RUNNER_READY] = "ready",
	[RUNNER_DONE] = "done",	  [RUNNER_ACTIVITY] = "activity", [RUNNER_LEAKED] = "leaked",
	[RUNNER_AWAKE] = "awake", [RUNNER_IDLE] = "idle",
};

static const char *const scripted_methods[] = { [SCRIPTED_BECKON] = "beckon" };

const struct tessera_interface runner_interface = TESSERA_INTERFACE("tessera.IRunner",
								    runner_methods);
const struct tessera_interface scripted_interface = TESSERA_INTERFACE("tessera.IScripted",
								      scripted_methods);

static void passed_token_write(struct tessera_parcel *parcel, const struct passed_token *token)
{
	tessera_write_u64(parcel, token->id);
	tessera_give_token(parcel, token->handle, TESSERA_RIGHTS_SAME);
	tessera_write_bool(parcel, token->forged);
}

static void passed_token_read(struct tessera_parcel *parcel, struct passed_token *token)
{
	uint64_t id = tessera_read_u64(parcel);
	struct tessera_ref given = tessera_read_token(parcel);

	if (given.handle && given.id != id)
		tessera_parcel_fail(parcel, -EBADMSG);
	*token = (struct passed_token){ id, given.handle, tessera_read_bool(parcel) };
}

void order_write(struct tessera_parcel *parcel, const struct order *order)
{
	tessera_write_u32(parcel, order->kind);
	if (order->kind == ORDER_GO_ON)
		return;
	tessera_write_string(parcel, order->name);
	tessera_write_string(parcel, order->component);
	tessera_write_string(parcel, order->package);
	passed_token_write(parcel, &order->activity);
	passed_token_write(parcel, &order->token);
	passed_token_write(parcel, &order->client);
	tessera_write_i32(parcel, order->type);
	tessera_write_u32(parcel, order->flags);
	tessera_write_i32(parcel, order->code);
	tessera_write_u32(parcel, order->display);
	tessera_write_bool(parcel, order->has_code);
	tessera_write_bool(parcel, order->has_display);
	tessera_write_bool(parcel, order->whole_task);
	tessera_write_bool(parcel, order->at_location);
}

void order_read(struct tessera_parcel *parcel, struct order *order)
{
	*order = (struct order){ .kind = wire_read_enum(parcel, ORDER_REMOVE) };
	if (order->kind == ORDER_GO_ON)
		return;
	order->name = tessera_read_optional_string(parcel);
	order->component = tessera_read_optional_string(parcel);
	order->package = tessera_read_optional_string(parcel);
	passed_token_read(parcel, &order->activity);
	passed_token_read(parcel, &order->token);
	passed_token_read(parcel, &order->client);
	order->type = tessera_read_i32(parcel);
	order->flags = tessera_read_u32(parcel);
	order->code = tessera_read_i32(parcel);
	order->display = tessera_read_u32(parcel);
	order->has_code = tessera_read_bool(parcel);
	order->has_display = tessera_read_bool(parcel);
	order->whole_task = tessera_read_bool(parcel);
	order->at_location = tessera_read_bool(parcel);
}

void outcome_write(struct tessera_parcel *parcel, const struct outcome *outcome)
{
	tessera_write_u32(parcel, outcome->exception);
	tessera_write_i32(parcel, outcome->add_result);
	passed_token_write(parcel, &outcome->made);
	tessera_write_u64(parcel, outcome->layout_token);
	tessera_write_string(parcel, outcome->message);
	tessera_write_string(parcel, outcome->explanation);
}

void outcome_read(struct tessera_parcel *parcel, struct outcome *outcome)
{
	outcome->exception = tessera_read_u32(parcel);
	if (outcome->exception && !exception_name(outcome->exception))
		tessera_parcel_fail(parcel, -EBADMSG);
	outcome->add_result = tessera_read_i32(parcel);
	passed_token_read(parcel, &outcome->made);
	outcome->layout_token = tessera_read_u64(parcel);
	snprintf(outcome->message, sizeof(outcome->message), "%s", tessera_read_string(parcel));
	snprintf(outcome->explanation, sizeof(outcome->explanation), "%s",
		 tessera_read_string(parcel));
}

void activity_report_write(struct tessera_parcel *parcel, const struct activity_report *report)
{
	passed_token_write(parcel, &report->token);
	passed_token_write(parcel, &report->window);
	tessera_write_string(parcel, report->component);
	tessera_write_string(parcel, report->extra);
	tessera_write_bool(parcel, report->embedded);
}

void activity_report_read(struct tessera_parcel *parcel, struct activity_report *report)
{
	passed_token_read(parcel, &report->token);
	passed_token_read(parcel, &report->window);
	report->component = tessera_read_string(parcel);
	report->extra = tessera_read_optional_string(parcel);
	report->embedded = tessera_read_bool(parcel);
}

void callback_write(struct tessera_parcel *parcel, const struct callback *callback)
{
	tessera_write_u32(parcel, callback->kind);
	tessera_write_i32(parcel, callback->request);
	tessera_write_i32(parcel, callback->result);
}

void callback_read(struct tessera_parcel *parcel, struct callback *callback)
{
	callback->kind = wire_read_enum(parcel, CALLBACK_ACTIVITY_RESULT);
	callback->has_result = callback->kind == CALLBACK_ACTIVITY_RESULT;
	callback->request = tessera_read_i32(parcel);
	callback->result = tessera_read_i32(parcel);
}

void outcome_init(struct outcome *outcome)
{
	*outcome = (struct outcome){ .add_result = TESSERA_ADD_NO_ANSWER };
}

void outcome_throw(struct outcome *outcome, enum tessera_exception exception, const char *message)
{
	outcome->exception = exception;
	snprintf(outcome->message, sizeof(outcome->message), "%s", exception ? message : "");
}
