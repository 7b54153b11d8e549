/* SPDX-License-Identifier: MIT */
#ifndef TESSERA_OBSERVE_SIGNALS_H
#define TESSERA_OBSERVE_SIGNALS_H

#include <signal.h>

/*
 * Blocks the signals that would end us, and @extra, so that there is time to clean up. Returns a
 * signalfd for them or a negative errno. @before receives the mask as it was.
 */
int signals_catch(int extra, sigset_t *before);

#endif
