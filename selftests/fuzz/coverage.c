// SPDX-License-Identifier: MIT
#include "coverage.h"

#include <fcntl.h>
#include <linux/kcov.h>
#include <stddef.h>
#include <sys/ioctl.h>
#include <sys/mman.h>

#include "driver/support/must.h"

#define TRACE_WORDS (1 << 16)
#define EDGE_BITS   18

static unsigned long *trace; /* the number of blocks, and then their addresses */
static unsigned short hits[1 << EDGE_BITS];
static unsigned char seen_magnitudes[1 << EDGE_BITS];
static unsigned int n_features;

bool open_coverage(void)
{
	int kcov = open("/sys/kernel/debug/kcov", O_RDWR | O_CLOEXEC);

	if (kcov < 0)
		return false;
	must(!ioctl(kcov, KCOV_INIT_TRACE, (unsigned long)TRACE_WORDS));
	trace = mmap(NULL, TRACE_WORDS * sizeof(*trace), PROT_READ | PROT_WRITE, MAP_SHARED, kcov,
		     0);
	must(trace != MAP_FAILED);
	must(!ioctl(kcov, KCOV_ENABLE, KCOV_TRACE_PC));
	return true;
}

void begin_coverage(void)
{
	if (trace)
		__atomic_store_n(&trace[0], 0, __ATOMIC_RELAXED);
}

static unsigned int edge_to(unsigned long block)
{
	unsigned long long from = block > 1 ? trace[block - 1] : 0;

	return (from * 31 + trace[block]) * 0x9e3779b97f4a7c15ULL >> (64 - EDGE_BITS);
}

void end_coverage(void)
{
	unsigned long n_blocks = trace ? __atomic_load_n(&trace[0], __ATOMIC_RELAXED) : 0;

	for (unsigned long block = 1; block <= n_blocks; block++)
		hits[edge_to(block)]++;
	for (unsigned long block = 1; block <= n_blocks; block++) {
		unsigned int edge = edge_to(block), magnitude = 1;

		if (!hits[edge])
			continue;
		while (magnitude < 16 && magnitude * 2 <= hits[edge])
			magnitude *= 2;
		hits[edge] = 0;
		n_features += !(seen_magnitudes[edge] & magnitude);
		seen_magnitudes[edge] |= magnitude;
	}
}

unsigned int count_features(void)
{
	return n_features;
}
