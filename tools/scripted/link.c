// SPDX-License-Identifier: MIT
#include "scripted/link.h"

#include <poll.h>
#include <stdio.h>
#include <sys/epoll.h>
#include <unistd.h>

#include "scripted/orders.h"
#include "util/memory.h"
#include "util/wire.h"

static struct tessera_parcel *new_request(const struct link *link)
{
	return tessera_parcel_new(link->conn, &runner_interface);
}

/* Without the name the app still runs; only a later runner cannot steer it. */
static void publish(struct link *link)
{
	char name[SCRIPTED_NAME_SIZE];

	snprintf(name, sizeof(name), SCRIPTED_NAME_FORMAT, getpid());
	link->published = link->published || !tessera_publish(link->conn, name, link->token);
}

static void lose_runner(struct link *link)
{
	tessera_release(link->conn, link->runner);
	link->runner = 0;
	props_forget_runner(&link->props);
	publish(link);
}

static bool find_runner(struct link *link);

/* The next may have come already, and have looked for the app in vain. */
static void runner_died(const struct tessera_notice *notice)
{
	lose_runner(notice->context);
	find_runner(notice->context);
}

static void post(struct link *link, enum runner_method method, struct tessera_parcel *request)
{
	if (link->runner &&
	    tessera_post(link->conn, link->runner, method, request, TESSERA_FOREVER))
		lose_runner(link);
}

static void write_activity(struct link *link, struct tessera_parcel *request,
			   struct tessera_activity *activity)
{
	struct tessera_view *decor = tessera_activity_decor(activity);
	struct activity_report report = {
		.token = prop_pass(props_add_activity(&link->props, activity)),
		.window = prop_pass(decor ? props_add_view(&link->props, decor) : NULL),
		.component = tessera_activity_component(activity),
		.extra = tessera_activity_extra(activity),
		.embedded = tessera_activity_token(activity) !=
			    tessera_activity_app_token(activity),
	};

	/* The decor lives as long as its activity, and a scenario may name it long after. */
	if (report.window.handle)
		tessera_activity_ref(activity);
	activity_report_write(request, &report);
}

void link_window_attached(struct link *link, struct tessera_activity *activity)
{
	AUTO_PARCEL struct tessera_parcel *request = new_request(link);

	if (!link->runner)
		return;
	write_activity(link, request, activity);
	post(link, RUNNER_ACTIVITY, request);
}

/* Telling of an activity adds props, so the walk through them ends first. */
static void tell_of_activities(struct link *link)
{
	struct tessera_activity **living =
		allocated(calloc(link->props.by_id.n_used + 1, sizeof(*living)));
	const struct prop *prop;
	size_t n_living = 0;

	for (size_t cursor = 0; (prop = map_next(&link->props.by_id, &cursor));) {
		if (prop->activity && !tessera_activity_is_destroyed(prop->activity))
			living[n_living++] = prop->activity;
	}
	for (size_t i = 0; i < n_living; i++)
		link_window_attached(link, living[i]);
	free(living);
}

static bool say_hello(struct link *link)
{
	AUTO_PARCEL struct tessera_parcel *request = new_request(link);
	AUTO_PARCEL struct tessera_parcel *reply = tessera_parcel_new(link->conn, NULL);
	struct epoll_event event = { .events = EPOLLIN };
	int queues;

	tessera_give_token(request, link->token, TESSERA_RIGHT_CALL);
	tessera_parcel_accept_fds(reply);
	tessera_call(link->conn, link->runner, RUNNER_HELLO, request, reply, TESSERA_FOREVER);
	queues = tessera_read_fd(reply);
	event.data.u64 = tessera_read_u64(reply);
	return !tessera_read_end(reply) &&
	       (!epoll_ctl(queues, EPOLL_CTL_ADD, tessera_fd(link->conn), &event) ||
		errno == EEXIST);
}

static bool find_runner(struct link *link)
{
	if (tessera_lookup(link->conn, RUNNER_NAME, &link->runner)) {
		link->runner = 0;
		return false;
	}
	link->runner_pid = 0;
	if (!say_hello(link) || tessera_watch(link->conn, link->runner, runner_died, link)) {
		lose_runner(link);
		return false;
	}
	tell_of_activities(link);
	return link->runner;
}

static void obey(struct link *link, enum runner_method method, struct tessera_parcel *request)
{
	AUTO_PARCEL struct tessera_parcel *reply = tessera_parcel_new(link->conn, NULL);
	struct outcome outcome;
	struct order order;

	while (link->runner) {
		tessera_call(link->conn, link->runner, method, request, reply, TESSERA_FOREVER);
		order_read(reply, &order);
		if (tessera_read_end(reply)) {
			lose_runner(link);
			return;
		}
		if (order.kind == ORDER_GO_ON)
			return;
		order_carry_out(link->app, &link->props, &order, &outcome);
		tessera_parcel_clear(request);
		outcome_write(request, &outcome);
		method = RUNNER_DONE;
	}
}

void link_callback(struct link *link, struct tessera_activity *activity,
		   const struct callback *callback)
{
	AUTO_PARCEL struct tessera_parcel *request = new_request(link);
	struct prop *prop = props_add_activity(&link->props, activity);

	if (link->runner) {
		write_activity(link, request, activity);
		callback_write(request, callback);
		obey(link, RUNNER_CALLBACK, request);
	} else if (callback->kind == CALLBACK_DESTROY) {
		props_remove(&link->props, prop);
	}
}

void link_window_leaked(struct link *link, struct tessera_activity *activity,
			struct tessera_view *view)
{
	AUTO_PARCEL struct tessera_parcel *request = new_request(link);
	const struct prop *client = props_add_view(&link->props, view);

	tessera_write_u64(request, tessera_activity_token_id(activity));
	tessera_write_u64(request, client ? client->id : 0);
	post(link, RUNNER_LEAKED, request);
}

int link_sleep(struct link *link)
{
	AUTO_PARCEL struct tessera_parcel *request = new_request(link);
	struct pollfd messages = { .fd = tessera_fd(link->conn), .events = POLLIN };

	post(link, RUNNER_IDLE, request);
	if (TEMP_FAILURE_RETRY(poll(&messages, 1, -1)) < 0)
		return -errno;
	post(link, RUNNER_AWAKE, request);
	return 0;
}

static bool is_runner(struct link *link, pid_t pid)
{
	struct tessera_name name;

	if (link->runner && link->runner_pid && link->runner_pid == pid)
		return true;
	if (tessera_name_get(link->conn, RUNNER_NAME, &name) || name.pid != pid)
		return false;
	link->runner_pid = pid;
	return true;
}

static int serve_beckon(struct tessera_message *message)
{
	struct link *link = message->context;
	AUTO_PARCEL struct tessera_parcel *request = new_request(link);

	if (!is_runner(link, message->pid))
		return tessera_refuse(message, -EPERM, "only the scenario runner steers an app");
	if (link->runner)
		obey(link, RUNNER_READY, request);
	else
		find_runner(link);
	return 0;
}

static const struct tessera_service service = {
	.interface = &scripted_interface,
	.handler = serve_beckon,
};

int link_init(struct link *link, struct tessera_app *app)
{
	struct tessera_token_spec spec = { .name = "scripted",
					   .service = &service,
					   .context = link };
	struct tessera_ref token;
	int error;

	*link = (struct link){ .app = app, .conn = tessera_app_conn(app) };
	link->props.conn = link->conn;
	error = tessera_token_create(link->conn, &spec, &token);
	if (error)
		return error;
	link->token = token.handle;

	/* A runner that came between the first look and the name would not have found the app. */
	if (!find_runner(link) && !link->published) {
		publish(link);
		find_runner(link);
	}
	return 0;
}
