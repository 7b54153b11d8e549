// SPDX-License-Identifier: MIT
#include "injection.h"

#include <fcntl.h>
#include <stdio.h>
#include <unistd.h>

#include "must.h"
#include "process.h"

static int control = -1;

bool prepare_injection(void)
{
	static const char *const settings[] = {
		"failslab/ignore-gfp-wait",
		"failslab/verbose",
		"fail_usercopy/verbose",
		"fail_page_alloc/ignore-gfp-wait",
		"fail_page_alloc/ignore-gfp-highmem",
		"fail_page_alloc/min-order",
		"fail_page_alloc/verbose",
	};

	for (size_t i = 0; i < ARRAY_SIZE(settings); i++)
		if (write_file("0", "/sys/kernel/debug/%s", settings[i]))
			return false;
	control = open("/proc/thread-self/fail-nth", O_RDWR | O_CLOEXEC);
	return control >= 0;
}

void arm_fault(unsigned int nth)
{
	char text[16];
	int size = snprintf(text, sizeof(text), "%u", nth);

	must_equal(size, write(control, text, size));
}

/*
 * The count runs on through our own read. The kernel formats the count first and copies it
 * afterwards, so a read that fails shows that the fault had not struck yet.
 */
bool disarm_fault(void)
{
	char text[16];
	bool struck = pread(control, text, sizeof(text), 0) > 0 && text[0] == '0';

	while (!struck && write(control, "0", 1) != 1)
		must(errno == EFAULT || errno == ENOMEM);
	return struck;
}
