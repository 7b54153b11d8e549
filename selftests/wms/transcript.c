// SPDX-License-Identifier: MIT
#include "wms/transcript.h"

#include <limits.h>
#include <poll.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

void install_app(const char *package, const char *path)
{
	struct component_info components[] = { { .name = ".Main" }, { .name = ".Next" } };
	char self[PATH_MAX], relative[2 * PATH_MAX], program[PATH_MAX];
	const struct package_info info = {
		.name = package,
		.program = program,
		.uid = PACKAGE_ANY_UID,
		.target_sdk = PACKAGE_DEFAULT_SDK,
		.components = components,
		.n_components = ARRAY_SIZE(components),
	};

	must(realpath("/proc/self/exe", self));
	*strrchr(self, '/') = '\0';
	snprintf(relative, sizeof(relative), "%s/%s", self, path);
	must(realpath(relative, program));
	must_equal(0, am_install_package(&world.am, &info, NULL));
}

uint64_t launch(const char *component, const char *extra)
{
	struct start_request request = { .request = ACTIVITY_NO_REQUEST,
					 .display = AM_ANY_DISPLAY };
	struct start_result result;

	must_equal(0, intent_init(&request.intent, component, INTENT_NEW_TASK, extra));
	must_equal(0, am_start_activity(&world.am, &request, &result));
	return result.activity;
}

const char *transcript_until(const char *last)
{
	static char text[1 << 16], input[1 << 16];
	static size_t n_unread;
	bool done = false;
	size_t used = 0;

	while (!done) {
		char *end = memchr(input, '\n', n_unread), *start;
		struct pollfd log = { world.log, POLLIN };
		ssize_t size;

		if (!end) {
			if (poll(&log, 1, watchdog_seconds() * 1000) != 1)
				die("no line \"%s\" came after:\n%.*s", last, (int)used, text);
			size = read(world.log, input + n_unread, sizeof(input) - n_unread);
			must(size > 0);
			n_unread += size;
			continue;
		}
		*end++ = '\0';
		start = strstr(input, "]: ");
		start = start ? start + strlen("]: ") : input;
		used += snprintf(text + used, sizeof(text) - used, "%s\n", start);
		must(used < sizeof(text));
		done = strncmp(start, last, strlen(last)) == 0;
		n_unread -= end - input;
		memmove(input, end, n_unread);
	}
	return text;
}

bool text_matches(const char *text, const char *pattern)
{
	for (; *pattern && *pattern != '~'; pattern++) {
		size_t size = *pattern == '#' ? strspn(text, "0123456789") : *text == *pattern;

		if (!size)
			return false;
		text += size;
	}
	if (!*pattern)
		return !*text;
	for (; !text_matches(text, pattern + 1); text++) {
		if (!*text || *text == '\n')
			return false;
	}
	return true;
}
