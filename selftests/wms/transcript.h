/* SPDX-License-Identifier: MIT */
/* Has the activity manager start real apps, and reads what they print. */
#ifndef SELFTESTS_WMS_TRANSCRIPT_H
#define SELFTESTS_WMS_TRANSCRIPT_H

#include "wms/world.h"

#define PLAYER "com.example.player"

/* Installs the program at @path below the tests' directory, with the activities .Main and .Next. */
void install_app(const char *package, const char *path);

/* Starts @component with @extra, as a launcher does. Returns the id of its token. */
uint64_t launch(const char *component, const char *extra);

/*
 * What the apps print, up to and with the next line that starts with @last. Lines lose the name of
 * their process. It lasts until the next.
 */
const char *transcript_until(const char *last);

/* Whether @text is @pattern, in which '#' is any number and '~' any text within a line. */
bool text_matches(const char *text, const char *pattern);

#endif
