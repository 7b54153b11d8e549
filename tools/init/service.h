/* SPDX-License-Identifier: MIT */
/* The state of init, and the service through which others read and change it. */
#ifndef TESSERA_INIT_SERVICE_H
#define TESSERA_INIT_SERVICE_H

#include <tessera/tessera.h>

#include "init/apps.h"
#include "init/supervisor.h"

/* A call whose reply waits until what it names is quiet. */
struct waiter {
	struct tessera_message *message;
	bool for_apps;
	bool for_daemon[N_DAEMONS];
	struct waiter *next;
};

struct init {
	struct tessera_conn *conn;
	uint64_t peer;
	uint64_t domain;
	uint64_t table;
	uint64_t ams_control; /* zero until AMS first serves */
	uint64_t started_at;
	bool manual_clock;
	bool stopping;
	struct supervisor daemons[N_DAEMONS];
	struct apps apps;
	struct waiter *waiters;
};

/* Its context is the struct init. */
extern const struct tessera_service init_service;

/* Tells AMS of the apps that have ended. False if its queue was too full for all of them. */
bool init_report_exits(struct init *init);

/* Answers the waiters whose time has come; once init is stopping, all of them. */
void init_answer_waiters(struct init *init);

#endif
