/* SPDX-License-Identifier: MIT */
/*
 * What a command needs before it can work. Each check returns EXIT_OK, or says what is missing and
 * what to type, and returns the exit status for that.
 */
#ifndef TESSERA_CLI_DIAGNOSE_H
#define TESSERA_CLI_DIAGNOSE_H

/* The module is loaded and the device may be opened. */
int cli_need_device(void);

/* The device, and the privileges that system_up() takes. */
int cli_need_privilege(void);

/*
 * Reports that "cannot @action" for the negative errno of a call on a daemon, with what to type if
 * the cause is permission or a system that has gone. Returns the exit status.
 */
int cli_call_failed(const char *action, int error);

#endif
