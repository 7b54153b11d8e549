// SPDX-License-Identifier: GPL-2.0-only
#include <linux/slab.h>

#include "note.h"
#include "trace.h"

int tessera_ioctl_note(struct tessera_request *request, struct tessera_note_args *args)
{
	bool enabled = trace_tessera_note_enabled();
	char topic[TESSERA_MAX_TOPIC + 1];
	char *text;
	int err;

	if (args->flags || args->pad)
		return -EINVAL;
	if (args->topic_size > TESSERA_MAX_TOPIC || args->text_size > TESSERA_MAX_NOTE)
		return -EMSGSIZE;
	if (!args->topic_size)
		return enabled;

	/* A bad note is refused whether or not anyone listens. */
	text = kmalloc(args->text_size + 1, GFP_KERNEL_ACCOUNT);
	if (!text)
		return -ENOMEM;
	err = tessera_copy_text(topic, args->topic, args->topic_size) ?:
		      tessera_copy_text(text, args->text, args->text_size);
	if (!err)
		trace_tessera_note(request->peer, args->token, topic, text);
	kfree(text);
	return err ?: enabled;
}
