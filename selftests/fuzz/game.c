// SPDX-License-Identifier: MIT
#include "game.h"

#include <fcntl.h>
#include <signal.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/mman.h>
#include <sys/socket.h>
#include <unistd.h>

#include "coverage.h"
#include "driver/support/injection.h"
#include "driver/support/invariants.h"
#include "driver/support/process.h"
#include "players.h"

/* No change of one half of this address leads to anything else that is mapped. */
#define ARENA_ADDRESS (1ULL << 36)

static const struct {
	const char *name;
	void (*play)(struct turn *turn);
} players[N_STEP_KINDS] = {
	[STEP_CREATE] = { "create", play_create },
	[STEP_RESOLVE] = { "resolve", play_resolve },
	[STEP_UPDATE] = { "update", play_update },
	[STEP_DROP] = { "drop", play_drop },
	[STEP_DERIVE] = { "derive", play_derive },
	[STEP_RELEASE] = { "release", play_release },
	[STEP_REVOKE] = { "revoke", play_revoke },
	[STEP_WATCH] = { "watch", play_watch },
	[STEP_DESCRIBE] = { "describe", play_describe },
	[STEP_CLAIM_REGISTRY] = { "claim_registry", play_claim_registry },
	[STEP_GET_REGISTRY] = { "get_registry", play_get_registry },
	[STEP_CALL] = { "call", play_call },
	[STEP_POST] = { "post", play_post },
	[STEP_REPLY] = { "reply", play_reply },
	[STEP_CANCEL] = { "cancel", play_cancel },
	[STEP_RECEIVE] = { "receive", play_receive },
	[STEP_AWAIT] = { "await", play_await },
	[STEP_BUFFER] = { "buffer", play_buffer },
	[STEP_LIMIT] = { "limit", play_limit },
	[STEP_INSPECT] = { "inspect", play_inspect },
	[STEP_RESET] = { "reset", play_reset },
	[STEP_REOPEN] = { "reopen", play_reopen },
	[STEP_CLAIM_TABLE] = { "claim_table", play_claim_table },
	[STEP_DISPLAY] = { "display", play_display },
	[STEP_ENTRY] = { "entry", play_entry },
	[STEP_WINDOW] = { "window", play_window },
	[STEP_EDIT] = { "edit", play_edit },
	[STEP_LOOK_UP] = { "look_up", play_look_up },
};

static __u64 default_limits[N_RESOURCES];
static int first_passing_fd;
static char *census, *taint;
static unsigned int n_played;

static char *read_taint(void)
{
	char *text = read_file("/proc/sys/kernel/tainted");

	must(text);
	return text;
}

void prepare_games(bool tell_each_step)
{
	verbose = tell_each_step;
	catch_signal(SIGUSR1, 0);
	can_inject = prepare_injection();
	if (!enter_domain_as_root())
		die("the fuzzer changes its uid, and so needs root");
	/* NOLINTNEXTLINE(performance-no-int-to-ptr) */
	arena = mmap((void *)ARENA_ADDRESS, sizeof(*arena), PROT_READ | PROT_WRITE,
		     MAP_PRIVATE | MAP_ANONYMOUS | MAP_FIXED_NOREPLACE, -1, 0);
	must(arena != MAP_FAILED);
	fill_pattern(arena->shared_out, MAX_PAYLOAD, 0);
	plain_file = open("/dev/null", O_RDONLY | O_CLOEXEC);
	socket_file = socket(AF_UNIX, SOCK_DGRAM | SOCK_CLOEXEC, 0);
	must(plain_file >= 0 && socket_file >= 0);

	first_passing_fd = open_peer();
	for (enum tessera_resource resource = 0; resource < N_RESOURCES; resource++)
		default_limits[resource] = get_quota(first_passing_fd, resource, 0).limit;
	close(first_passing_fd);
	census = take_census();
	taint = read_taint();
}

static void begin_game(void)
{
	/* The rest of a peer, and of all else, is set when it is added. */
	for (size_t i = 0; i < model.n_peers; i++)
		memset(&model.peers[i], 0, offsetof(struct peer, numbers));
	memset(&model, 0, offsetof(struct model, peers));
	memcpy(model.limits, default_limits, sizeof(model.limits));
	for (size_t i = 0; i < N_PEERS; i++)
		model.slots[i] = open_modelled_peer();
}

static void play_step(const struct step *step, struct turn *turn)
{
	static const uid_t users[] = { 0, ALICE, BOB };
	enum step_kind kind = step->kind % N_STEP_KINDS;

	turn->step = step;
	turn->peer = model.slots[step->peer % N_PEERS];
	turn->uid = users[step->user % ARRAY_SIZE(users)];
	if (verbose)
		printf("# peer %d, uid %u: %s\n", step->peer % N_PEERS, turn->uid,
		       players[kind].name);

	n_played++;
	must(!turn->uid || !seteuid(turn->uid));
	players[kind].play(turn);
	end_sleeper();
	must(!turn->uid || !seteuid(0));
	settle();
	audit_counts(turn->peer);
	if (kind == STEP_DROP || kind == STEP_REOPEN || kind == STEP_CLAIM_TABLE)
		audit_table();
}

static void audit(void)
{
	for (size_t i = 0; i < N_PEERS; i++) {
		audit_counts(model.slots[i]);
		audit_handles(model.slots[i]);
	}
	audit_table();
}

static void must_be_unchanged(const char *what, const char *before, char *after)
{
	if (before && strcmp(before, after))
		die("%s changed from\n%s\nto\n%s", what, before, after);
	free(after);
}

static void end_game(bool model_is_lost)
{
	for (enum tessera_resource resource = 0; resource < N_RESOURCES; resource++)
		if (model_is_lost || model.limits[resource] != default_limits[resource])
			must_equal(0, set_limit(model.slots[0]->fd, resource,
						default_limits[resource]));
	begin_coverage();
	must(!close_range(first_passing_fd, ~0U, 0));
	end_coverage();
	must_be_unchanged("the count of the driver's objects", census, take_census());
	must_be_unchanged("the kernel's taint", taint, read_taint());
}

static void play_steps(const struct program *program, jmp_buf *lost)
{
	for (size_t i = 0; i < program->n_steps; i++) {
		struct turn turn = { .lost = lost, .scribble_value = program->scribble_value };

		if (i + 1 == program->n_steps)
			turn.scribble_word = program->scribble_word;
		play_step(&program->steps[i], &turn);
	}
}

/* False if a scribble has left the model behind. */
static bool play_to_the_end(const struct program *program)
{
	jmp_buf lost;

	switch (setjmp(lost)) {
	case 0:
		play_steps(program, &lost);
		return true;
	case SCRIBBLE_WAS_REFUSED:
		return true;
	default:
		return false;
	}
}

unsigned int play_program(const struct program *program)
{
	bool model_is_lost;

	n_played = 0;
	begin_game();
	model_is_lost = !play_to_the_end(program);
	must(!seteuid(0));
	if (program->scribble_word)
		fill_pattern(arena->shared_out, MAX_PAYLOAD, 0);
	if (!model_is_lost)
		audit();
	end_game(model_is_lost);
	return n_played;
}
