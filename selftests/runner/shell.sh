#!/bin/bash
# SPDX-License-Identifier: MIT
#
# tessera shell, from a pipe and on a terminal.
# shellcheck source=selftests/cli/tap.sh
. "$(dirname "$0")/../cli/tap.sh"

export HOME=$scratch TERM=vt100

# steps STATUS STEP...
steps() {
	local status=$1
	shift

	printf '%s\n' "$@" >"$scratch/steps"
	run "$status" tessera shell <"$scratch/steps"
}

open_terminal() {
	coproc terminal { script --quiet --return --command 'exec tessera shell' /dev/null; }
	exec {screen}<&"${terminal[0]}" {keyboard}>&"${terminal[1]}"
	terminal_pid=$!
}

# Reads the screen until TEXT has come. The test's watchdog bounds it.
shows() {
	local character

	output=''
	until [[ $output == *"$1" ]]; do
		IFS= read -rN1 -u "$screen" character || { fail "the screen never showed: $1" && return; }
		output+=$character
	done
}

# enter KEYS TEXT: types at the next prompt, and waits for TEXT.
enter() {
	shows 'tessera> '
	printf '%b' "$1" >&"$keyboard"
	shows "$2"
}

close_terminal() {
	wait "$terminal_pid"
	(($? == $1)) || fail "the shell's exit status is not $1"
	exec {screen}<&- {keyboard}>&-
}

begin_case 'it needs a system, and an administrator'
steps 3 back
complains 'tessera up'
run 0 tessera up
run 4 as_user 12345 tessera shell </dev/null

begin_case 'steps from a pipe are played, told and explained'
steps 0 'timeouts pause=600s idle=600s stop=600s destroy=600s attach=600s' 'package a.b' \
	'activity a.b/.Inbox' 'activity a.b/.Compose' 'start first a.b/.Inbox' 'dialog ask context=first' \
	'dialog oops context=a.b => ADD_BAD_APP_TOKEN' 'wait 1ms' 'expect windows 0: first.window ask'
prints 'onResume' 'dialog "ask"' 'let in' 'token null is not valid' ' rule '
never_prints 'tessera> '

begin_case 'the next shell finds the activities, also those that were started elsewhere'
run 0 tessera am start -W -n a.b/.Compose
steps 0 'expect task first: first compose' 'popup menu anchor=compose' 'finish compose' \
	'expect leaked compose: menu' 'expect state first: RESUMED'

begin_case 'activities of one class that were started elsewhere are numbered'
for _ in 1 2 3; do
	run 0 tessera am start -W -n a.b/.Compose --activity-multiple-task
done
steps 0 'finish compose' 'finish compose2' 'finish compose3' 'expect state first: RESUMED'

begin_case 'it goes on after a mistake, and fails in the end'
steps 1 'bakc' 'case A' 'finish frist' 'expect state first: gone' 'help finish' 'display 1' quit back
complains '<stdin>:1: unknown step "bakc"; did you mean "back"?' '<stdin>:2: a case needs'
prints '<stdin>:3: ' 'did you mean "first"?' '<stdin>:4: ' 'actual:   RESUMED' \
	'finish ACT [result=N] [task=true]' 'addDisplay'
never_prints 'onPause'

begin_case 'a terminal has completion and history, and tells what happens meanwhile'
open_terminal
enter 'dia\tcafé con\tfi\t\n' 'dialog "café" with token'
enter 'expect \t' 'leaked'
printf 'st\tfirst: RESUMED\n' >&"$keyboard"
shows 'holds'
enter '\033[A\033[A\n' 'dialog "café" with token'
enter 'half a line\003' $'\n'
enter 'on first onPause dialog parting context=first\n' $'\n'
run 1 tessera shell </dev/null
complains 'another tessera shell is attached'
run 0 tessera am start -n a.b/.Compose
shows 'dialog "parting" with token'
enter '\004' $'\n'
close_terminal 0

begin_case 'history outlasts the shell, and the shell ends with the system'
open_terminal
enter '\033[A' 'parting'
run 0 tessera down
shows 'the system has gone down'
close_terminal 3

finish
