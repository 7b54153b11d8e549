/* SPDX-License-Identifier: MIT */
/*
 * The log is standard error. Each entry is one line and one write, and whatever it quotes stays
 * text. A healthy daemon logs nothing.
 */
#ifndef TESSERA_UTIL_LOG_H
#define TESSERA_UTIL_LOG_H

#include "util/text.h"

/* "NAME: text", where NAME is the program's. @format has no final newline. */
void log_warning(const char *format, ...) TEXT_FORMAT(1, 2);

/* Logs and exits. For a daemon that means a restart from its last commit. */
_Noreturn void log_fatal(const char *format, ...) TEXT_FORMAT(1, 2);

#endif
