// SPDX-License-Identifier: MIT
#include "workload.h"

#include <err.h>
#include <fcntl.h>
#include <inttypes.h>
#include <sched.h>
#include <signal.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/prctl.h>
#include <sys/wait.h>
#include <unistd.h>

#include <tessera/tessera.h>

#include "android/note.h"

#define WINDOW_TYPE 2

enum method {
	PRICE = 1,
	RING,
	TICKET,
	ENTER,
	CLOSE,
	STALL,
	GOODBYE
};

static const char *const methods[] = {
	[PRICE] = "price", [RING] = "ring",   [TICKET] = "ticket",   [ENTER] = "enter",
	[CLOSE] = "close", [STALL] = "stall", [GOODBYE] = "goodbye",
};

static const struct tessera_interface interface = TESSERA_INTERFACE("test.Shop", methods);

static struct {
	struct tessera_ref table;
	struct tessera_ref tickets[2];
	size_t n_tickets;
	bool has_closed;
} shop;

static void must(int result, const char *step)
{
	if (result < 0)
		errx(1, "%s: %s", step, tessera_strerror(result));
}

static struct tessera_ref make(struct tessera_conn *conn, const char *name,
			       const struct tessera_service *service)
{
	struct tessera_token_spec spec = { .name = name, .service = service };
	struct tessera_ref token;

	must(tessera_token_create(conn, &spec, &token), "create");
	return token;
}

static int serve(struct tessera_message *message);

static const struct tessera_service service = { .interface = &interface, .handler = serve };

static int sell_ticket(struct tessera_message *message)
{
	struct tessera_ref ticket = make(message->conn, shop.n_tickets ? "plain" : HOSTILE,
					 &service);
	struct tessera_entry_args entry = {
		.flags = TESSERA_ENTRY_ACTIVITY,
		.table = shop.table.handle,
		.handle = ticket.handle,
	};

	shop.tickets[shop.n_tickets++] = ticket;
	tessera_give_token(message->reply, ticket.handle, TESSERA_RIGHTS_SAME);
	return tessera_entry_add(message->conn, &entry);
}

/* Long enough to go out in pieces. */
static void note_stack(int fd, uint64_t client, uint64_t token)
{
	struct note_window window = { client, token, HOSTILE, "APPLICATION", "test", true };
	struct note note;

	if (!note_begin(&note, fd, NOTE_WINDOWS, 0))
		return;
	note_display(&note, 0);
	for (int i = 0; i < N_LONG_NOTE_WINDOWS; i++)
		note_window(&note, &window);
	note_end(&note);
}

static int admit(struct tessera_message *message)
{
	struct tessera_ref client = tessera_read_token(message->request);
	struct tessera_ref ticket = tessera_read_token(message->request);
	struct tessera_window_args window = {
		.type = WINDOW_TYPE,
		.table = shop.table.handle,
		.client = client.handle,
		.token = ticket.handle,
		.rule = TESSERA_RULE_ACTIVITY,
	};
	int fd = tessera_fd(message->conn);

	if (tessera_window_add(message->conn, &window)) {
		note_text(fd, NOTE_REFUSAL, ticket.id, "NO_ENTRY\n  rule   a ticket\n  " HOSTILE);
	} else {
		note_stack(fd, client.id, ticket.id);
		note_stack(fd, client.id, ticket.id);
	}
	return 0;
}

static int serve(struct tessera_message *message)
{
	switch (message->method) {
	case TICKET:
		return sell_ticket(message);
	case ENTER:
		return admit(message);
	case CLOSE:
		return tessera_token_destroy(message->conn, shop.tickets[0].handle, 7) ?:
			       tessera_token_destroy(message->conn, shop.tickets[1].handle, 7);
	case STALL:
		tessera_defer(message);
		return 0;
	case GOODBYE:
		shop.has_closed = true;
		return 0;
	default:
		return 0;
	}
}

static void run_shop(int door)
{
	struct tessera_handle_args claim = {};
	struct tessera_conn *conn;

	prctl(PR_SET_NAME, "shop");
	prctl(PR_SET_PDEATHSIG, SIGKILL);
	must(tessera_open(&conn), "open");
	shop.table = make(conn, "table", NULL);
	must(tessera_table_claim(conn, shop.table.handle), "claim the table");
	must(tessera_display_add(conn, shop.table.handle, 0, NULL, 0), "add a display");
	claim.handle = make(conn, "counter", &service).handle;
	must(tessera_ioctl(conn, TESSERA_IOC_REGISTRY_CLAIM, &claim), "claim the registry");
	close(door);
	while (!shop.has_closed)
		must(tessera_serve_one(conn, TESSERA_FOREVER), "serve");
	_exit(0);
}

static pid_t open_shop(void)
{
	int door[2];
	char nothing;
	pid_t pid;

	if (pipe(door))
		err(1, "pipe");
	pid = fork();
	if (!pid)
		run_shop(door[1]);
	close(door[1]);
	if (pid < 0 || read(door[0], &nothing, 1))
		err(1, "open the shop");
	return pid;
}

struct shopper {
	struct tessera_conn *conn;
	uint64_t counter;
	struct tessera_parcel *request;
	struct tessera_parcel *reply;
};

static void call(const struct shopper *shopper, enum method method)
{
	must(tessera_call(shopper->conn, shopper->counter, method, shopper->request, shopper->reply,
			  TESSERA_FOREVER),
	     methods[method]);
	tessera_parcel_clear(shopper->request);
}

static void ring(const struct shopper *shopper)
{
	must(tessera_post(shopper->conn, shopper->counter, RING, shopper->request, TESSERA_FOREVER),
	     "ring");
}

static struct tessera_ref buy_ticket(const struct shopper *shopper)
{
	call(shopper, TICKET);
	return tessera_take_token(shopper->reply);
}

static void enter(const struct shopper *shopper, const char *title, uint64_t ticket)
{
	tessera_show_token(shopper->request, make(shopper->conn, title, NULL).handle,
			   TESSERA_RIGHTS_SAME);
	tessera_show_token(shopper->request, ticket, TESSERA_RIGHTS_SAME);
	call(shopper, ENTER);
}

/* Returns the id of the hostile ticket, with the stalled call received and in @stalled. */
static uint64_t go_shopping(const struct shopper *shopper, long n_prices,
			    struct tessera_parcel *stalled)
{
	struct tessera_ref hostile, plain;

	for (int i = 0; i < N_RINGS; i++)
		ring(shopper);
	for (long i = 2; i < n_prices; i++)
		call(shopper, PRICE);
	hostile = buy_ticket(shopper);
	plain = buy_ticket(shopper);
	must(tessera_call(shopper->conn, hostile.handle, PRICE, shopper->request, NULL,
			  TESSERA_FOREVER),
	     "call the ticket");
	enter(shopper, "in time", hostile.handle);
	call(shopper, CLOSE);
	enter(shopper, HOSTILE, hostile.handle);
	enter(shopper, "no ticket", 0);
	must(tessera_release(shopper->conn, plain.handle), "release");

	must(tessera_call_start(shopper->conn, shopper->counter, STALL, shopper->request, stalled,
				TESSERA_FOREVER),
	     "stall");
	call(shopper, PRICE);
	return hostile.id;
}

static void ring_in_vain(const struct shopper *shopper, pid_t shop_pid)
{
	kill(shop_pid, SIGSTOP);
	waitpid(shop_pid, NULL, WUNTRACED);
	ring(shopper);
	kill(shop_pid, SIGKILL);
	waitpid(shop_pid, NULL, 0);
	exit(0);
}

static void leave_keeper(struct tessera_conn *conn)
{
	int peer = dup(tessera_fd(conn));
	pid_t pid = fork();

	if (peer < 0 || pid < 0)
		err(1, "linger");
	if (!pid) {
		close(STDOUT_FILENO);
		close(STDERR_FILENO);
		pause();
	}
	printf("keeper %d\n", pid);
}

static int find_option(char *const *argv, const char *option)
{
	for (int i = 1; argv[i]; i++) {
		if (!strcmp(argv[i], option))
			return i;
	}
	return 0;
}

int main(int argc, char **argv)
{
	int prices = find_option(argv, "--prices"), status;
	long n_prices = prices ? strtol(argv[prices + 1], NULL, 10) : N_PRICES;
	struct tessera_handle_args registry = {};
	struct tessera_parcel *stalled;
	struct shopper shopper;
	uint64_t ticket;
	pid_t pid;

	if (!find_option(argv, "--here") && unshare(CLONE_NEWNET))
		err(1, "unshare");
	if (find_option(argv, "--stop-parent"))
		kill(getppid(), SIGSTOP);
	pid = open_shop();

	prctl(PR_SET_NAME, HOSTILE_COMM);
	must(tessera_open(&shopper.conn), "open");
	must(tessera_ioctl(shopper.conn, TESSERA_IOC_REGISTRY_GET, &registry), "find the shop");
	shopper.counter = registry.handle;
	shopper.request = tessera_parcel_new(shopper.conn, &interface);
	shopper.reply = tessera_parcel_new(shopper.conn, NULL);
	stalled = tessera_parcel_new(shopper.conn, NULL);

	ticket = go_shopping(&shopper, n_prices, stalled);
	printf("shop %d shopper %d ticket %" PRIu64 "\n", pid, getpid(), ticket);
	fflush(stdout);
	if (find_option(argv, "--freeze"))
		pause();
	if (tessera_call_cancel(stalled) != -ECANCELED)
		errx(1, "the stalled call was not cancelled");
	if (find_option(argv, "--hang"))
		ring_in_vain(&shopper, pid);
	call(&shopper, GOODBYE);
	if (waitpid(pid, &status, 0) != pid || status)
		errx(1, "the shop failed");

	if (find_option(argv, "--linger"))
		leave_keeper(shopper.conn);
	else
		tessera_close(shopper.conn);
	if (find_option(argv, "--stop-parent"))
		kill(getppid(), SIGCONT);
	return 0;
}
