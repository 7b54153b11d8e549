/* SPDX-License-Identifier: MIT */
/*
 * Each failure is a negative errno with one meaning. The seven that matter most:
 *
 *	-EMSGSIZE	too large		-ETIMEDOUT	the deadline passed
 *	-EDQUOT		over quota		-EACCES		the handle lacks the right
 *	-EOWNERDEAD	the token is dead	-ENOENT		no such handle
 *	-EKEYREVOKED	the handle was revoked
 *
 * Each thread also keeps the particulars of its latest failure.
 */
#ifndef TESSERA_ERROR_H
#define TESSERA_ERROR_H

#include <tessera/types.h>

TESSERA_BEGIN_DECLS

struct tessera_failure {
	int error; /* the negative errno */
	bool remote; /* it is the answer of the service's handler, not of the driver or library */
	bool unseen; /* the call is known never to have reached the service */
	bool over_quota; /* the fields below are set */
	enum tessera_resource resource;
	uint64_t limit;
	uint64_t used;
};

/* The calling thread's latest failure. */
const struct tessera_failure *tessera_last_failure(void);

/*
 * A sentence for @error, on one line. If that is the thread's latest failure, it gives the
 * particulars (a quota's limit and use, a service's own words) and lasts until the next failure.
 */
const char *tessera_strerror(int error);

/* Words for the ABI's enums, such as "queued one-way messages", "TOKEN_DEAD" and "dropped". */
const char *tessera_resource_name(enum tessera_resource resource);
const char *tessera_refusal_name(enum tessera_refusal refusal);
const char *tessera_event_name(enum tessera_event_kind kind);

TESSERA_END_DECLS

#endif /* TESSERA_ERROR_H */
