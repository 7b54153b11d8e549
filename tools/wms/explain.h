/* SPDX-License-Identifier: MIT */
/*
 * Says why something was refused. One result code stands for many causes; these functions tell them
 * apart from the failed check, the table, and the history that the driver keeps with each token.
 * Each also records its explanation.
 */
#ifndef WMS_EXPLAIN_H
#define WMS_EXPLAIN_H

#include "wms/add.h"

/* @verdict is the name of the result or exception. */
void explain_window(struct wms *wms, const struct attempt *attempt, const char *verdict,
		    char text[EXPLANATION_MAX_TEXT + 1]);

/* For addWindowToken, or with a @type of zero removeWindowToken, without the permission. */
void explain_token_call(struct wms *wms, const struct caller *caller,
			const struct tessera_ref *token, int32_t type, uint32_t display);

/* What the parts of an explanation are written from. */
struct inquiry {
	struct wms *wms;
	const struct attempt *attempt;
	struct tessera_describe_args token; /* all zero for a null one */
	const char *type;
	struct explanation explanation;
};

#define say_rule(inquiry, ...)	explanation_add(&(inquiry)->explanation.rule, __VA_ARGS__)
#define say_token(inquiry, ...) explanation_add(&(inquiry)->explanation.token, __VA_ARGS__)
#define say_try(inquiry, ...)	explanation_add(&(inquiry)->explanation.advice, __VA_ARGS__)

/* Write the rule and the advice: for a check of WMS's own, and for one of the driver's. */
void explain_policy(struct inquiry *inquiry);
void explain_table(struct inquiry *inquiry);

/* Appends 'window "title"' if it is the caller's own, and otherwise only whose it is. */
void explain_add_window(const struct inquiry *inquiry, struct explanation_line *line,
			struct window *window);

#endif /* WMS_EXPLAIN_H */
