/* SPDX-License-Identifier: MIT */
/* Carries out the runner's orders with the app library, as an app's own code would. */
#ifndef SCRIPTED_ORDERS_H
#define SCRIPTED_ORDERS_H

#include "scripted/props.h"

void order_carry_out(struct tessera_app *app, struct props *props, const struct order *order,
		     struct outcome *outcome);

#endif
