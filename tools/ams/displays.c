// SPDX-License-Identifier: MIT
#include "ams/displays.h"

#include "ams/lifecycle.h"
#include "ams/outbox.h"
#include "ams/stack.h"
#include "ams/tasks.h"

struct display *display_require(struct ams *ams, uint32_t id)
{
	struct display *display = display_find(ams, id);

	if (!display)
		explain(ams, "there is no display %u", id);
	return display;
}

int display_add(struct ams *ams, uint32_t id, const struct package *owner)
{
	struct display_image image = {};

	if (id > INT32_MAX)
		return refuse(ams, -EINVAL, "a display's number is at most %d", INT32_MAX);
	if (display_find(ams, id))
		return refuse(ams, -EEXIST, "there is a display %u already", id);
	if (ams->n_displays >= AM_MAX_DISPLAYS)
		return refuse(ams, -EDQUOT, "there are %d displays, which is the limit",
			      AM_MAX_DISPLAYS);
	if (owner) {
		name_copy(image.owner, owner->saved.name);
		image.owner_uid = owner->saved.uid;
	}
	display_save(ams, display_load(ams, id, &image));
	if (id != DEFAULT_DISPLAY)
		outbox_add(ams, EFFECT_ADD_DISPLAY, id);
	return 0;
}

static void finish_all(struct ams *ams, const struct display *display)
{
	struct activity *below;

	for (struct activity *activity = display_top(display); activity; activity = below) {
		below = activity_below(activity);
		lifecycle_finish_now(ams, activity);
	}
}

int display_remove(struct ams *ams, struct display *display)
{
	struct display *fallback = display_find(ams, DEFAULT_DISPLAY);

	if (display == fallback)
		return refuse(ams, -EINVAL, "display %d cannot be removed", DEFAULT_DISPLAY);
	if (display->saved.owner[0])
		finish_all(ams, display);
	/* Finished tasks move too, hidden, so that their tokens last until after onDestroy. */
	while (!TAILQ_EMPTY(&display->tasks))
		stack_raise_task(ams, TAILQ_FIRST(&display->tasks), fallback);
	outbox_add(ams, EFFECT_REMOVE_DISPLAY, display->id);
	store_delete(ams->store, KIND_DISPLAY, display->id);
	display_unload(ams, display);
	return 0;
}

void display_rotate(struct ams *ams, struct display *display)
{
	display->saved.rotation = !display->saved.rotation;
	display_save(ams, display);
	display_unsettle(ams, display);
}
