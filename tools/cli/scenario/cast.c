// SPDX-License-Identifier: MIT
#include "cli/scenario/cast.h"

#include <poll.h>
#include <string.h>
#include <sys/epoll.h>
#include <sys/pidfd.h>
#include <unistd.h>

#include "android/activity_dump.h"
#include "util/array.h"
#include "util/units.h"

#define MESSAGES_AT_ONCE 64

struct actor *cast_find(const struct cast *cast, pid_t pid)
{
	return map_get(&cast->living, 0, pid);
}

struct actor *cast_find_process(const struct cast *cast, const char *name)
{
	struct actor *actor = cast->actors;

	while (actor && (actor->gone || strcmp(actor->process.name, name) != 0 ||
			 strcmp(actor->process.package, name) != 0))
		actor = actor->next;
	return actor;
}

struct actor *cast_find_peer(const struct cast *cast, uint64_t peer)
{
	struct actor *actor = cast->actors;

	while (actor && (actor->gone || actor->peer != peer))
		actor = actor->next;
	return actor;
}

/* One that stands still can have messages too. They wait until the runner lets it go on. */
struct actor *cast_find_waking(const struct cast *cast)
{
	static struct epoll_event events[INIT_MAX_PROCESSES];
	int n = epoll_wait(cast->queues, events, ARRAY_SIZE(events), 0);

	for (int i = 0; i < n; i++) {
		struct actor *actor = cast_find(cast, (pid_t)events[i].data.u64);

		if (actor && !actor->awake)
			return actor;
	}
	return NULL;
}

static void set_awake(struct actor *actor, bool awake)
{
	if (awake && !actor->awake)
		LIST_INSERT_HEAD(&actor->cast->awake, actor, in_awake);
	else if (!awake && actor->awake)
		LIST_REMOVE(actor, in_awake);
	actor->awake = awake;
}

static void dismiss(struct cast *cast, struct actor *actor)
{
	if (actor->call)
		tessera_reply(actor->call, -ESHUTDOWN);
	tessera_release(cast->stage->conn, actor->token);
	if (cast_find(cast, actor->process.pid) == actor)
		map_remove(&cast->living, 0, actor->process.pid);
	set_awake(actor, false);
	actor->call = NULL;
	actor->token = 0;
	actor->gone = true;
}

void cast_mark_gone(struct cast *cast, struct actor *actor)
{
	dismiss(cast, actor);
	cast->stale = true;
}

/* NULL if the process has ended since it was listed, or if the stage has failed. */
static struct actor *new_actor(struct cast *cast, uint64_t id)
{
	struct stage *stage = cast->stage;
	struct package_dump dump;
	struct actor *actor;
	int error;

	POOL_NEW(&stage->pool, actor, 1);
	error = system_process(stage->system, id, &actor->process);
	if (error == -ESRCH || !stage_check(stage, error, "ask about a process"))
		return NULL;
	if (!am_dump_packages(&stage->am, actor->process.package, &dump)) {
		actor->scripted = dump.n_packages && !dump.packages[0].program;
		package_dump_deinit(&dump);
	}
	actor->cast = cast;
	need_memory(!map_put(&cast->living, 0, actor->process.pid, actor));
	set_awake(actor, true);
	return actor;
}

/* Both lists have the oldest first. */
bool cast_refresh(struct cast *cast)
{
	struct actor **link = &cast->actors, *actor;
	uint64_t ids[INIT_MAX_PROCESSES];
	size_t n, i = 0;

	if (!stage_check(cast->stage, system_process_ids(cast->stage->system, ids, &n),
			 "list the processes"))
		return false;
	cast->stale = false;
	while ((actor = *link)) {
		if (i < n && actor->process.id == ids[i]) {
			cast->stale |= actor->gone;
			link = &actor->next;
			i++;
		} else {
			dismiss(cast, actor);
			*link = actor->next;
		}
	}
	for (; i < n; i++) {
		*link = new_actor(cast, ids[i]);
		if (*link)
			link = &(*link)->next;
	}
	return !cast->stage->failed;
}

static void actor_died(const struct tessera_notice *notice)
{
	struct actor *actor = notice->context;

	cast_mark_gone(actor->cast, actor);
}

static int serve_hello(struct cast *cast, struct actor *actor, struct tessera_message *message)
{
	struct tessera_ref token = tessera_read_token(message->request);
	struct tessera_describe_args described;
	int error = tessera_read_end(message->request)				      ?:
			    tessera_describe(message->conn, token.handle, &described) ?:
			    tessera_keep_token(message->request, token.handle);

	if (error)
		return error;
	tessera_release(message->conn, actor->token);
	actor->token = token.handle;
	actor->peer = described.owner;
	tessera_write_fd(message->reply, cast->queues);
	tessera_write_u64(message->reply, actor->process.pid);
	set_awake(actor, true);
	cast->heard(cast->context, actor, message);
	return tessera_watch(message->conn, actor->token, actor_died, actor);
}

static int serve(struct tessera_message *message)
{
	struct cast *cast = message->context;
	struct actor *actor = cast_find(cast, message->pid);

	if (!actor && message->method == RUNNER_HELLO && cast_refresh(cast))
		actor = cast_find(cast, message->pid);
	if (!actor || !actor->scripted || actor->process.uid != message->uid)
		return tessera_refuse(message, -EPERM, "only the scripted app talks to the runner");
	if (message->method == RUNNER_HELLO)
		return serve_hello(cast, actor, message);
	if (!actor->peer || actor->call || message->one_way != (message->method >= RUNNER_ACTIVITY))
		return -EPROTO;

	set_awake(actor, message->method != RUNNER_IDLE);
	if (message->method == RUNNER_IDLE || message->method == RUNNER_AWAKE)
		return 0;
	if (message->one_way) {
		cast->heard(cast->context, actor, message);
	} else {
		actor->call = message;
		actor->reason = message->method;
		tessera_defer(message);
	}
	return 0;
}

static const struct tessera_service service = { .interface = &runner_interface, .handler = serve };

bool cast_beckon(struct cast *cast, struct actor *actor)
{
	struct stage *stage = cast->stage;
	struct tessera_parcel *request = tessera_parcel_new(stage->conn, &scripted_interface);
	int error = tessera_post(stage->conn, actor->token, SCRIPTED_BECKON, request,
				 stage->deadline);

	tessera_parcel_free(request);
	return error == -EOWNERDEAD || stage_check(stage, error, "reach the app");
}

/* One that has no name yet is still starting, and will find the runner by itself. */
static bool beckon_stranger(struct cast *cast, struct actor *actor)
{
	struct tessera_conn *conn = cast->stage->conn;
	char name[SCRIPTED_NAME_SIZE];
	struct tessera_name entry;

	snprintf(name, sizeof(name), SCRIPTED_NAME_FORMAT, actor->process.pid);
	if (!actor->scripted || tessera_name_get(conn, name, &entry))
		return true;
	if (entry.pid != actor->process.pid) {
		actor->scripted = false;
		return true;
	}
	return tessera_lookup(conn, name, &actor->token) || cast_beckon(cast, actor);
}

bool cast_open(struct cast *cast)
{
	struct tessera_token_spec spec = { .name = "runner", .service = &service, .context = cast };
	struct stage *stage = cast->stage;
	struct tessera_ref token;
	int error;

	cast->queues = epoll_create1(EPOLL_CLOEXEC);
	if (cast->queues < 0)
		return stage_fail(stage, "cannot make an epoll set: %s", strerror(errno));
	if (!stage_check(stage, tessera_token_create(stage->conn, &spec, &token), "make a token"))
		return false;
	cast->token = token.handle;
	error = tessera_publish(stage->conn, RUNNER_NAME, token.handle);
	if (error == -EEXIST)
		return stage_fail(stage, "another tessera shell is attached to this system");
	if (!stage_check(stage, error, "steer this system") || !cast_refresh(cast))
		return false;
	for (struct actor *actor = cast->actors; actor; actor = actor->next) {
		if (!beckon_stranger(cast, actor))
			return false;
	}
	return true;
}

void cast_close(struct cast *cast)
{
	if (cast->token)
		tessera_token_destroy(cast->stage->conn, cast->token, 0);
	for (struct actor *actor = cast->actors; actor; actor = actor->next)
		dismiss(cast, actor);
	map_deinit(&cast->living);
	if (cast->queues >= 0)
		close(cast->queues);
}

int cast_listen(struct cast *cast)
{
	int n = tessera_dispatch(cast->stage->conn, MESSAGES_AT_ONCE);

	return stage_check(cast->stage, n, "hear from the apps") && !cast->stage->failed ? n : -1;
}

bool cast_await(struct cast *cast, struct actor *actor)
{
	struct stage *stage = cast->stage;
	struct pollfd fds[] = {
		{ .fd = tessera_fd(stage->conn), .events = POLLIN },
		{ .fd = pidfd_open(actor->process.pid, 0), .events = POLLIN },
	};
	uint64_t now = tessera_now();
	int n = 0;

	if (fds[1].fd < 0 && errno == ESRCH) {
		cast_mark_gone(cast, actor);
		return true;
	}
	if (now < stage->deadline)
		n = poll(fds, ARRAY_SIZE(fds), (int)((stage->deadline - now) / NS_PER_MS) + 1);
	if (fds[1].fd >= 0)
		close(fds[1].fd);
	if (fds[1].revents && !fds[0].revents)
		cast_mark_gone(cast, actor);
	return n ||
	       stage_fail(stage, "stuck: %s (pid %d) is still %s after %u s", actor->process.name,
			  actor->process.pid, actor->peer ? "busy" : "starting", stage->patience);
}

void cast_answer(struct cast *cast, struct actor *actor, const struct order *order)
{
	struct tessera_message *call = actor->call;

	if (!call)
		return;
	actor->call = NULL;
	order_write(call->reply, order);

	/* If the app has died meanwhile, the next wait for it shows that. */
	tessera_reply(call, 0);
}

void cast_release(struct cast *cast, struct actor *actor)
{
	cast_answer(cast, actor, &(struct order){ .kind = ORDER_GO_ON });
}
