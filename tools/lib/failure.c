// SPDX-License-Identifier: MIT
#include "failure.h"

#include <inttypes.h>
#include <stdarg.h>
#include <stdio.h>
#include <string.h>

static _Thread_local struct tessera_failure latest;
static _Thread_local char particulars[TSR_MAX_SENTENCE]; /* empty if there are none */

static const char *const sentences[] = {
	[EMSGSIZE] = "too large: a size or count is above its fixed limit",
	[EDQUOT] = "over quota: a limit on this user's share or this connection would be passed",
	[EOWNERDEAD] = "the token is dead: its owner dropped it or has gone",
	[EKEYREVOKED] = "the handle was revoked by one who had given it",
	[ETIMEDOUT] = "the deadline passed",
	[EACCES] = "the handle lacks the right that this needs",
	[ENOENT] = "no such handle: it was released, or was never this connection's",
	[EAGAIN] = "it would have to wait",
	[EBADF] = "a descriptor is not open",
	[EBADMSG] = "the parcel does not hold the values that its reader expects",
	[EBUSY] = "it is in use, or has already been claimed",
	[ECANCELED] = "the call was cancelled, or its caller has gone",
	[ECONNREFUSED] = "this domain has no registry: start one, for example with 'tessera up'",
	[ECONNRESET] = "the service was restarted before it replied",
	[EEXIST] = "it exists already",
	[EINTR] = "a signal ended the wait",
	[EKEYREJECTED] = "the table refused the window",
	[ELOOP] = "the calls are nested too deeply",
	[ENOBUFS] = "there is too little room for the data",
	[ENODEV] = "no such display",
	[ENOSYS] = "the token has no such method",
	[ENOTCONN] = "the connection is closed, or belongs to the process that forked this one",
	[ENOTDIR] = "the token is not the table's",
	[ENOTTY] = "the loaded module is older than this program needs",
	[EOPNOTSUPP] = "the receiver does not accept descriptors",
	[EPERM] =
		"not permitted: that takes the owner, an administrator, or more than a shown token",
	[EPROTOTYPE] = "the token has another interface than the request names",
	[EREMOTEIO] = "the service failed in a call of its own",
	[ESRCH] = "no such name, call, watch, peer, entry or window",
	[ETOOMANYREFS] = "a descriptor that can hold others travels only in a call or a reply",
	[EXFULL] = "the receiver holds as many handles as it may",
};

static const char *const resources[] = {
	[TESSERA_RES_POST_BYTES] = "bytes of queued one-way messages",
	[TESSERA_RES_POST_MESSAGES] = "queued one-way messages",
	[TESSERA_RES_CALL_BYTES] = "bytes of queued calls",
	[TESSERA_RES_CALL_MESSAGES] = "queued calls",
	[TESSERA_RES_QUEUED_HANDLES] = "queued tokens",
	[TESSERA_RES_QUEUED_FDS] = "queued descriptors",
	[TESSERA_RES_HANDLES] = "handles",
	[TESSERA_RES_WATCHES] = "watches",
	[TESSERA_RES_CALLS] = "calls in flight",
	[TESSERA_RES_OPEN] = "open messages",
	[TESSERA_RES_BUFFERS] = "registered buffers",
	[TESSERA_RES_TABLE_OBJECTS] = "table objects",
};

static const char *const refusals[] = {
	[TESSERA_REFUSED_NOTHING] = "NOTHING",
	[TESSERA_REFUSED_NO_DISPLAY] = "NO_DISPLAY",
	[TESSERA_REFUSED_CLIENT_RIGHT] = "CLIENT_RIGHT",
	[TESSERA_REFUSED_CLIENT_IN_USE] = "CLIENT_IN_USE",
	[TESSERA_REFUSED_TOKEN_REVOKED] = "TOKEN_REVOKED",
	[TESSERA_REFUSED_TOKEN_RIGHT] = "TOKEN_RIGHT",
	[TESSERA_REFUSED_NO_PARENT] = "NO_PARENT",
	[TESSERA_REFUSED_PARENT_IS_CHILD] = "PARENT_IS_CHILD",
	[TESSERA_REFUSED_NO_TOKEN] = "NO_TOKEN",
	[TESSERA_REFUSED_TOKEN_DEAD] = "TOKEN_DEAD",
	[TESSERA_REFUSED_NO_ENTRY] = "NO_ENTRY",
	[TESSERA_REFUSED_NOT_ACTIVITY] = "NOT_ACTIVITY",
	[TESSERA_REFUSED_WRONG_TYPE] = "WRONG_TYPE",
	[TESSERA_REFUSED_ENTRY_SLOT] = "ENTRY_SLOT",
	[TESSERA_REFUSED_CLIENT_DEAD] = "CLIENT_DEAD",
	[TESSERA_REFUSED_DISPLAY_SLOT] = "DISPLAY_SLOT",
};

static const char *const events[] = {
	[TESSERA_EVENT_MADE] = "made",	     [TESSERA_EVENT_GIVEN] = "given",
	[TESSERA_EVENT_REVOKED] = "revoked", [TESSERA_EVENT_DROPPED] = "dropped",
	[TESSERA_EVENT_CLOSED] = "closed",
};

static const char *word(const char *const *words, size_t n_words, size_t index, const char *other)
{
	return index < n_words && words[index] ? words[index] : other;
}

const char *tessera_resource_name(enum tessera_resource resource)
{
	return word(resources, ARRAY_SIZE(resources), resource, "unknown resource");
}

const char *tessera_refusal_name(enum tessera_refusal refusal)
{
	return word(refusals, ARRAY_SIZE(refusals), refusal, "UNKNOWN");
}

const char *tessera_event_name(enum tessera_event_kind kind)
{
	return word(events, ARRAY_SIZE(events), kind, "unknown");
}

static const char *system_sentence(unsigned int number)
{
	return strerrordesc_np((int)number) ?: "unknown error";
}

const char *tessera_strerror(int error)
{
	const unsigned int number = error < 0 ? -(unsigned int)error : (unsigned int)error;

	if (number == (unsigned int)-latest.error && *particulars)
		return particulars;
	return word(sentences, ARRAY_SIZE(sentences), number, system_sentence(number));
}

const struct tessera_failure *tessera_last_failure(void)
{
	return &latest;
}

int tsr_fail(int error)
{
	latest = (struct tessera_failure){ .error = error };
	*particulars = '\0';
	return error;
}

/* A sentence may quote a stranger, and is bound for a terminal: no C0 or C1 control stays in it. */
static void disarm(char *text)
{
	for (unsigned char *c = (unsigned char *)text; *c; c++) {
		if (*c < ' ' || *c == 0x7f)
			*c = '?';
		else if (*c == 0xc2 && c[1] >= 0x80 && c[1] < 0xa0)
			c[0] = c[1] = '?';
	}
}

int tsr_fail_because(int error, const char *format, ...)
{
	va_list arguments;

	tsr_fail(error);
	va_start(arguments, format);
	vsnprintf(particulars, sizeof(particulars), format, arguments);
	va_end(arguments);
	disarm(particulars);
	return error;
}

int tsr_fail_remote(int error, const char *words)
{
	if (*words)
		tsr_fail_because(error, "%s", words);
	else
		tsr_fail_because(error, "the service answered: %s", system_sentence(-error));
	latest.remote = true;
	return error;
}

int tsr_fail_quota(int error, enum tessera_resource resource, uint64_t limit, uint64_t used)
{
	tsr_fail_because(error,
			 "over quota for %s: the limit is %" PRIu64 ", with %" PRIu64 " in use",
			 tessera_resource_name(resource), limit, used);
	latest.over_quota = true;
	latest.resource = resource;
	latest.limit = limit;
	latest.used = used;
	return error;
}

int tsr_unseen(int error)
{
	latest.unseen = true;
	return error;
}
