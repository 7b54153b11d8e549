/* SPDX-License-Identifier: MIT */
/*
 * A broker lends out a descriptor for a time. The lease is a token, whose holder can renew it and
 * pass it on. When the time is up the broker revokes it, and when nobody holds it any longer, for
 * whatever reason, the broker cleans up.
 */
#ifndef LEASE_H
#define LEASE_H

#include <tessera/tessera.h>

#define BROKER_NAME   "example.lease"
#define LEASE_EXPIRED 1 /* the reason of the revocation */

enum {
	BROKER_ACQUIRE
}; /* u32 milliseconds -> token, descriptor */
enum {
	LEASE_RENEW
}; /* u32 milliseconds */

static const char *const broker_methods[] = { [BROKER_ACQUIRE] = "acquire" };
static const struct tessera_interface broker_interface = TESSERA_INTERFACE("example.Broker",
									   broker_methods);

static const char *const lease_methods[] = { [LEASE_RENEW] = "renew" };
static const struct tessera_interface lease_interface = TESSERA_INTERFACE("example.Lease",
									  lease_methods);

#endif /* LEASE_H */
