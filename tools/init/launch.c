// SPDX-License-Identifier: MIT
#include "init/launch.h"

#include <errno.h>
#include <fcntl.h>
#include <inttypes.h>
#include <linux/keyctl.h>
#include <grp.h>
#include <signal.h>
#include <stdio.h>
#include <stdlib.h>
#include <sys/prctl.h>
#include <sys/resource.h>
#include <sys/stat.h>
#include <sys/syscall.h>
#include <sys/wait.h>
#include <unistd.h>

#include "init/protocol.h"
#include "util/privilege.h"

#define VARIABLE_SIZE (INIT_MAX_NAME + 32)

static struct rlimit inherited_fd_limit;

void launch_prepare(void)
{
	prctl(PR_SET_CHILD_SUBREAPER, 1);
	getrlimit(RLIMIT_NOFILE, &inherited_fd_limit);
	setrlimit(RLIMIT_NOFILE,
		  &(struct rlimit){ inherited_fd_limit.rlim_max, inherited_fd_limit.rlim_max });
}

static _Noreturn void give_up(const char *step, const char *object)
{
	dprintf(STDERR_FILENO, "cannot %s %s: %m\n", step, object);
	_exit(INIT_EXIT_NOT_RUN);
}

/* Comes last, since a change of uid would clear the death signal. */
static _Noreturn void run_program(pid_t init, const char *program, const char *name,
				  char *const *environment)
{
	sigset_t none;

	if (prctl(PR_SET_PDEATHSIG, SIGKILL) || getppid() != init)
		_exit(INIT_EXIT_NOT_RUN);
	signal(SIGPIPE, SIG_DFL);
	sigemptyset(&none);
	sigprocmask(SIG_SETMASK, &none, NULL);
	execle(program, name, NULL, environment);
	give_up("run", program);
}

static pid_t fork_session(void)
{
	pid_t pid = fork();

	if (!pid)
		setsid();
	return pid < 0 ? -errno : pid;
}

pid_t launch_daemon(const char *program, int peer_fd, int store_fd)
{
	pid_t init = getpid(), pid = fork_session();

	if (pid)
		return pid;

	/* Move both out of the way first, since either may hold the other's number. */
	peer_fd = fcntl(peer_fd, F_DUPFD, DAEMON_STORE_FD + 1);
	store_fd = fcntl(store_fd, F_DUPFD, DAEMON_STORE_FD + 1);
	if (peer_fd < 0 || store_fd < 0 || dup2(peer_fd, DAEMON_PEER_FD) < 0 ||
	    dup2(store_fd, DAEMON_STORE_FD) < 0)
		give_up("pass descriptors to", program);
	closefrom(DAEMON_STORE_FD + 1);
	run_program(init, program, program, environ);
}

static void become_user(uid_t uid)
{
	char name[32];

	snprintf(name, sizeof(name), "uid %u", uid);
	if (syscall(SYS_keyctl, KEYCTL_JOIN_SESSION_KEYRING, NULL) < 0 && errno != ENOSYS &&
	    errno != EPERM)
		give_up("make a keyring for", name);
	if (privilege_limit_bounding_set(PRIVILEGE_NONE) || setgroups(0, NULL) ||
	    setresgid(uid, uid, uid) || setresuid(uid, uid, uid) || privilege_keep(PRIVILEGE_NONE))
		give_up("become", name);
}

pid_t launch_app(const struct init_process *process, const char *program, int output_fd)
{
	char package[VARIABLE_SIZE], name[VARIABLE_SIZE], id[VARIABLE_SIZE];
	char *const environment[] = {
		"PATH=/usr/local/bin:/usr/bin:/bin", "LANG=C.UTF-8", package, name, id, NULL,
	};
	pid_t init = getpid(), pid = fork_session();

	if (pid)
		return pid;

	if (dup2(output_fd, STDOUT_FILENO) < 0 || dup2(output_fd, STDERR_FILENO) < 0)
		_exit(INIT_EXIT_NOT_RUN);
	closefrom(STDERR_FILENO + 1);
	close(STDIN_FILENO);
	if (open("/dev/null", O_RDONLY) != STDIN_FILENO)
		give_up("open", "/dev/null");
	setrlimit(RLIMIT_NOFILE, &inherited_fd_limit);
	umask(022);
	become_user(process->uid);

	snprintf(package, sizeof(package), INIT_ENV_PACKAGE "=%s", process->package);
	snprintf(name, sizeof(name), INIT_ENV_PROCESS "=%s", process->name);
	snprintf(id, sizeof(id), INIT_ENV_START_ID "=%" PRIu64, process->id);
	run_program(init, program, process->name, environment);
}

void launch_kill(pid_t pid)
{
	/* The group does not exist until the child has run. */
	kill(pid, SIGKILL);
	kill(-pid, SIGKILL);
}

pid_t launch_reap(int *wait_status)
{
	siginfo_t ended = {};

	if (waitid(P_ALL, 0, &ended, WEXITED | WNOHANG | WNOWAIT) || !ended.si_pid)
		return 0;
	/* While the leader is a zombie, the group's number cannot mean another group. */
	kill(-ended.si_pid, SIGKILL);
	waitpid(ended.si_pid, wait_status, 0);
	return ended.si_pid;
}

/* False if there was none, or if the kernel does not list children. */
static bool kill_children(void)
{
	FILE *list = fopen("/proc/thread-self/children", "re");
	bool any = false;
	char *word = NULL;
	size_t size = 0;

	if (!list)
		return false;
	while (getdelim(&word, &size, ' ', list) > 0) {
		pid_t pid = (pid_t)strtol(word, NULL, 10);
		siginfo_t state;

		/* /proc may belong to another pid namespace, whose numbers are not ours. */
		if (pid > 0 && !waitid(P_PID, (id_t)pid, &state, WEXITED | WNOHANG | WNOWAIT)) {
			launch_kill(pid);
			any = true;
		}
	}
	free(word);
	fclose(list);
	return any;
}

void launch_end_all(void)
{
	/* Each death hands init the children of the dead. */
	while (kill_children() && wait(NULL) > 0) {
		while (waitpid(-1, NULL, WNOHANG) > 0)
			;
	}
}
