// SPDX-License-Identifier: MIT
#include "cli/scenario/prompt.h"

#include <locale.h>
#include <poll.h>
#include <signal.h>
#include <string.h>
#include <sys/param.h>
#include <unistd.h>
#include <wchar.h>

#include "cli/scenario/completion.h"
#include "util/array.h"

#define HISTORY_FILE ".tessera_history"
#define HISTORY_SIZE 1000
#define LIST_WIDTH   80
#define ERASE_LINE   "\r\033[K"

static volatile sig_atomic_t interrupted;

static void interrupt(int signal)
{
	interrupted = true;
}

static struct prompt *prompt_of(EditLine *editor)
{
	void *prompt;

	el_get(editor, EL_CLIENTDATA, &prompt);
	return prompt;
}

/* What happens by itself is told above the line that is being typed. */
static void attend_to_apps(struct prompt *prompt)
{
	struct player *player = prompt->player;

	if (prompt->editor)
		fputs(ERASE_LINE, stdout);
	stage_renew_patience(&player->stage);
	if (!player_settle(player)) {
		stage_print_failure(&player->stage, NULL, stdout);
		player->stage.failed = false;
		prompt->failed = true;
	}
	fflush(stdout);
	if (prompt->editor)
		el_set(prompt->editor, EL_REFRESH);
}

/* False after Ctrl-C, also one that comes just before the wait. */
static bool await_any(struct pollfd *fds, size_t n_fds)
{
	sigset_t blocked, before;

	sigemptyset(&blocked);
	sigaddset(&blocked, SIGINT);
	sigprocmask(SIG_BLOCK, &blocked, &before);
	while (!interrupted && ppoll(fds, n_fds, NULL, &before) < 0)
		continue;
	sigprocmask(SIG_SETMASK, &before, NULL);
	return !interrupted;
}

/* Returns 1, 0 at the end, or -1 after Ctrl-C. */
static int read_byte(struct prompt *prompt, char *byte)
{
	const struct stage *stage = &prompt->player->stage;
	struct pollfd fds[] = {
		{ .fd = system_exit_fd(stage->system), .events = POLLIN },
		{ .fd = tessera_fd(stage->conn), .events = POLLIN },
		{ .fd = STDIN_FILENO, .events = POLLIN },
	};

	while (await_any(fds, ARRAY_SIZE(fds))) {
		prompt->system_gone = fds[0].revents;
		if (prompt->system_gone)
			return 0;
		if (fds[1].revents)
			attend_to_apps(prompt);
		else
			return read(STDIN_FILENO, byte, 1) == 1;
	}
	return -1;
}

static int read_character(EditLine *editor, wchar_t *character)
{
	mbstate_t state = {};
	int result;
	char byte;

	while ((result = read_byte(prompt_of(editor), &byte)) > 0) {
		size_t size = mbrtowc(character, &byte, 1, &state);

		if (size == (size_t)-1)
			state = (mbstate_t){};
		else if (size != (size_t)-2)
			break;
	}
	return result;
}

static void list_candidates(const struct completion *completion)
{
	const struct candidate *each;
	size_t width = 0, column = 0;

	for (each = completion->candidates; each; each = each->next)
		width = MAX(width, strlen(each->word) + 2);
	for (each = completion->candidates; each; each = each->next) {
		if (!column || column + width > LIST_WIDTH) {
			putchar('\n');
			column = 0;
		}
		text_print(stdout, TEXT_PLAIN, "%-*s", (int)width, each->word);
		column += width;
	}
	putchar('\n');
	fflush(stdout);
}

static size_t shared_size(const struct completion *completion)
{
	const char *first = completion->candidates->word;
	size_t size = strlen(first);

	for (const struct candidate *each = completion->candidates; each; each = each->next) {
		while (strncasecmp(first, each->word, size) != 0 || (first[size] & 0xc0) == 0x80)
			size--;
	}
	return size;
}

static unsigned char complete_from(EditLine *editor, struct pool *pool)
{
	const LineInfo *line = el_line(editor);
	struct completion completion =
		completion_find(pool, &prompt_of(editor)->player->names,
				pool_copy(pool, line->buffer, line->cursor - line->buffer));
	bool unique = completion.n_candidates == 1;
	char text[PATH_MAX];
	size_t size;

	if (!completion.n_candidates)
		return CC_ERROR;
	size = shared_size(&completion);
	if (!unique && size <= strlen(completion.typed)) {
		list_candidates(&completion);
		return CC_REDISPLAY;
	}
	el_deletestr(editor, (int)mbstowcs(NULL, completion.typed, 0));
	el_insertstr(editor,
		     text_escape(text, sizeof(text),
				 pool_print(pool, "%.*s%s", (int)size, completion.candidates->word,
					    unique ? completion.candidates->ending : "")));
	return CC_REFRESH;
}

static unsigned char complete(EditLine *editor, int key)
{
	unsigned char result;
	struct pool pool;

	pool_init(&pool);
	result = complete_from(editor, &pool);
	pool_deinit(&pool);
	return result;
}

static const char *prompt_text(EditLine *editor)
{
	return "tessera> ";
}

static void open_history(struct prompt *prompt)
{
	const char *home = getenv("HOME");
	HistEvent event;

	prompt->history = history_init();
	need_memory(prompt->history);
	history(prompt->history, &event, H_SETSIZE, HISTORY_SIZE);
	history(prompt->history, &event, H_SETUNIQUE, 1);
	if (!home || !*home)
		return;
	need_memory(asprintf(&prompt->history_path, "%s/" HISTORY_FILE, home) >= 0);
	history(prompt->history, &event, H_LOAD, prompt->history_path);
}

void prompt_init(struct prompt *prompt, struct player *player)
{
	EditLine *editor;

	memset(prompt, 0, sizeof(*prompt));
	prompt->player = player;
	if (!isatty(STDIN_FILENO) || !isatty(STDOUT_FILENO))
		return;

	/* Steps are UTF-8, and their keywords are ASCII, whatever the user's language. */
	setlocale(LC_CTYPE, "C.UTF-8");
	sigaction(SIGINT, &(struct sigaction){ .sa_handler = interrupt }, NULL);
	open_history(prompt);
	editor = el_init("tessera", stdin, stdout, stderr);
	need_memory(editor);
	el_set(editor, EL_CLIENTDATA, prompt);
	el_set(editor, EL_EDITOR, "emacs");
	el_set(editor, EL_SIGNAL, 1);
	el_set(editor, EL_PROMPT, prompt_text);
	el_set(editor, EL_HIST, history, prompt->history);
	el_wset(editor, EL_GETCFN, read_character);
	el_set(editor, EL_ADDFN, "tessera-complete", "Complete a word of a step", complete);
	el_set(editor, EL_BIND, "^I", "tessera-complete", NULL);
	el_set(editor, EL_BIND, "^R", "em-inc-search-prev", NULL);
	el_set(editor, EL_BIND, "^W", "ed-delete-prev-word", NULL);
	el_source(editor, NULL);
	prompt->editor = editor;
}

void prompt_deinit(struct prompt *prompt)
{
	if (!prompt->editor)
		return;
	el_end(prompt->editor);
	history_end(prompt->history);
	free(prompt->history_path);
}

static void remember(struct prompt *prompt, const char *line)
{
	HistEvent event;

	history(prompt->history, &event, H_ENTER, line);
	if (prompt->history_path)
		history(prompt->history, &event, H_SAVE, prompt->history_path);
}

static const char *read_edited(struct prompt *prompt, size_t *size)
{
	const char *line;
	int n;

	do {
		interrupted = false;
		line = el_gets(prompt->editor, &n);
		if (!line)
			putchar('\n');
	} while (!line && interrupted);
	if (!line)
		return NULL;
	*size = strcspn(line, "\n");
	snprintf(prompt->line, sizeof(prompt->line), "%.*s", (int)*size, line);
	if (*size)
		remember(prompt, prompt->line);
	return line;
}

/* A line that is too long is cut one byte past the limit, for the reader to refuse. */
static const char *read_plain(struct prompt *prompt, size_t *size)
{
	char byte = 0;

	*size = 0;
	while (read_byte(prompt, &byte) > 0 && byte != '\n') {
		if (*size < sizeof(prompt->line))
			prompt->line[(*size)++] = byte;
	}
	return !prompt->system_gone && (*size || byte == '\n') ? prompt->line : NULL;
}

const char *prompt_read(struct prompt *prompt, size_t *size)
{
	return prompt->editor ? read_edited(prompt, size) : read_plain(prompt, size);
}
