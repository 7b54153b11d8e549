/* SPDX-License-Identifier: MIT */
/*
 * The activity manager as its main loop sees it. Each event is followed by ams_save(), a commit of
 * the store, and ams_flush().
 */
#ifndef TESSERA_AMS_AMS_H
#define TESSERA_AMS_AMS_H

#include "ams/model.h"

/* Its context is a struct ams. */
extern const struct tessera_service ams_service;

/* Loads what @store holds, or sets up a fresh system in it. */
void ams_init(struct ams *ams, struct store *store, struct timers *timers, struct port *port);
void ams_deinit(struct ams *ams);

void ams_timer_expired(struct ams *ams, uint16_t kind, uint64_t id);
void ams_process_exited(struct ams *ams, uint64_t id, int wait_status);

/* Settles the displays and puts all changes into the store. Returns whether any task changed. */
bool ams_save(struct ams *ams);

/* Tells the others what was committed. */
void ams_flush(struct ams *ams);

/* All three steps, for a handler whose reply depends on them. */
void ams_commit(struct ams *ams);

#endif
