/* SPDX-License-Identifier: MIT */
/* Carries out the activity manager's transactions, and reports back. */
#ifndef APP_EXECUTOR_H
#define APP_EXECUTOR_H

#include "app/app.h"

/* The application thread. Its context is the app. */
extern const struct tessera_service executor_service;

/* Reports the activity that has waited longest to be called idle. False if none waits. */
bool executor_report_next_idle(struct tessera_app *app);

#endif /* APP_EXECUTOR_H */
