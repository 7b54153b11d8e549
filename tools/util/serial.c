// SPDX-License-Identifier: MIT
#include "util/serial.h"

#include <pthread.h>
#include <stdatomic.h>
#include <sys/random.h>

#include "util/log.h"

static _Atomic uint64_t next_serial;

static void seed_serials(void)
{
	uint64_t seed;

	/* GRND_INSECURE does not wait for entropy, of which a guest that has just booted has none. */
	if (getrandom(&seed, sizeof(seed), GRND_INSECURE) != sizeof(seed))
		log_fatal("cannot get random bytes: %m");
	next_serial = seed / 2 + 1;
}

static void prepare_serials(void)
{
	seed_serials();
	pthread_atfork(NULL, NULL, seed_serials);
}

uint64_t request_new_serial(void)
{
	static pthread_once_t once = PTHREAD_ONCE_INIT;

	pthread_once(&once, prepare_serials);
	return next_serial++;
}
