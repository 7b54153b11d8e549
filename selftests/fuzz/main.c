// SPDX-License-Identifier: MIT
/*
 * The driver's fuzzer.
 *
 *	driver-fuzzer		runs for FUZZ_SECONDS from FUZZ_SEED, guided by KCOV
 *	driver-fuzzer FILE	plays one saved program, and tells each step
 *
 * FUZZ_DIR/corpus keeps the programs that reached something new, and FUZZ_DIR/last-program the one
 * that is being played, so that it survives a finding which takes the kernel down.
 */
#include <fcntl.h>
#include <glob.h>
#include <limits.h>
#include <stdio.h>
#include <stdlib.h>
#include <sys/stat.h>
#include <unistd.h>

#include "coverage.h"
#include "driver/support/must.h"
#include "driver/support/process.h"
#include "game.h"

#define MAX_CORPUS	8192
#define REPORT_INTERVAL (60 * SECOND)

static struct program corpus[MAX_CORPUS];
static unsigned int corpus_size;
static unsigned long long n_programs, n_steps;
static int last_program;

static void load_program(const char *path, struct program *program)
{
	int fd = open(path, O_RDONLY | O_CLOEXEC);

	if (fd < 0)
		die("cannot open %s: %m", path);
	if (read(fd, program, sizeof(*program)) != sizeof(*program) || !program->n_steps ||
	    program->n_steps > MAX_STEPS)
		die("%s is not a program of this fuzzer", path);
	close(fd);
}

static int create_file(const char *path)
{
	int fd = open(path, O_WRONLY | O_CREAT | O_TRUNC | O_CLOEXEC, 0644);

	if (fd < 0)
		die("cannot create %s: %m", path);
	return fd;
}

static void store_program(int fd, const struct program *program)
{
	must_equal(sizeof(*program), pwrite(fd, program, sizeof(*program), 0));
}

/* True if it reached something new, and is in the corpus from now on. */
static bool try_program(const struct program *program)
{
	unsigned int known = count_features();

	store_program(last_program, program);
	n_steps += play_program(program);
	n_programs++;
	if (count_features() == known || corpus_size == MAX_CORPUS)
		return false;
	corpus[corpus_size++] = *program;
	return true;
}

static void replay_corpus(__u64 end)
{
	struct program program;
	glob_t files;

	if (glob("corpus/*", 0, NULL, &files))
		return;
	for (size_t i = 0; i < files.gl_pathc && now() < end; i++) {
		load_program(files.gl_pathv[i], &program);
		try_program(&program);
	}
	globfree(&files);
}

static void explore(__u64 seed)
{
	struct program program;
	char path[64];
	int fd;

	if (corpus_size < 2 || !random_below(8)) {
		generate_program(&program);
	} else {
		program = corpus[random_below(corpus_size)];
		mutate_program(&program, &corpus[random_below(corpus_size)]);
	}
	if (!try_program(&program))
		return;
	snprintf(path, sizeof(path), "corpus/%llu-%llu", seed, n_programs);
	fd = create_file(path);
	store_program(fd, &program);
	close(fd);
}

static void report(__u64 start)
{
	printf("%llu s: %llu programs, %llu steps, %u features, %u in the corpus\n",
	       (now() - start) / SECOND, n_programs, n_steps, count_features(), corpus_size);
}

static void fuzz(void)
{
	__u64 seed = number_from_environment("FUZZ_SEED", 1), start = now();
	__u64 end = start + number_from_environment("FUZZ_SECONDS", 60) * SECOND;
	const char *directory = getenv("FUZZ_DIR");

	if (!directory || chdir(directory) || (mkdir("corpus", 0755) && errno != EEXIST))
		die("FUZZ_DIR must name a directory to keep the corpus in");
	if (!open_coverage())
		die("this kernel has no KCOV: use KERNEL=debug");
	last_program = create_file("last-program");
	prepare_games(false);
	seed_mutations(seed);
	printf("To replay a finding: driver-fuzzer %s/last-program\n", directory);

	replay_corpus(start + (end - start) / 4);
	for (__u64 next_report = start; now() < end;) {
		explore(seed);
		if (now() >= next_report) {
			report(start);
			next_report += REPORT_INTERVAL;
		}
	}
	report(start);
	if (!count_features())
		die("KCOV saw nothing: the module was built without it");
	unlink("last-program");
}

int main(int argc, char **argv)
{
	struct program program;

	setlinebuf(stdout);
	if (argc == 1) {
		fuzz();
		return 0;
	}
	load_program(argv[1], &program);
	prepare_games(true);
	play_program(&program);
	return 0;
}
