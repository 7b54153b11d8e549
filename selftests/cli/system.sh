#!/bin/bash
# SPDX-License-Identifier: MIT
#
# Usage errors, the three diagnoses, and up, down and status.
# shellcheck source=selftests/cli/tap.sh
. "$(dirname "$0")/tap.sh"

mail=selftests/cli/manifests/mail.xml
need_daemons=(down status "install $mail" "uninstall a.b" "am start -n a.b/.C" "am force-stop a.b"
	shell why "dumpsys activity" "dumpsys window" "dumpsys tokens" "dumpsys package")

# each_command STATUS PROBLEM REMEDY [PREFIX...]: all that need the daemons must fail in this way.
each_command() {
	local status=$1 problem=$2 remedy=$3 command words
	shift 3

	for command in "${need_daemons[@]}"; do
		read -ra words <<<"$command"
		run "$status" "$@" tessera "${words[@]}"
		complains "$problem" "$remedy"
	done
}

begin_case 'a wrong command line gets status 2 and the nearest word'
run 2 tessera
complains 'Usage: tessera COMMAND'
run 2 tessera statsu
complains 'did you mean "tessera status"'
run 2 tessera dumpsys windows
complains 'did you mean "tessera dumpsys window"'
run 2 tessera am start --activity-clear-tpo
complains 'did you mean --activity-clear-top' 'tessera am start --help'
run 2 tessera am start -n
complains '-n needs a value'
run 2 tessera status --json=1
complains '--json takes no value'
run 2 tessera install
complains 'install needs FILE'
run 2 tessera down $'\033[2J'
complains 'does not expect "\x1b[2J"'
run 2 tessera dumpsys activity tasks
complains '[activities | processes]'

begin_case '--version names the tool, the library and the ABI'
run 0 tessera --version
prints 'tessera 1.' 'libtessera 1.' 'module ABI 1'
run 1 bash -c 'tessera --version >/dev/full'
complains 'cannot write the output'

begin_case 'without daemons every command says so, and what to type'
each_command 3 'the daemons are not running' 'tessera up'

begin_case 'without permission on the device every command says so, and what to type'
cp -a /dev/tessera "$scratch/closed" && chmod 600 "$scratch/closed"
mount --bind "$scratch/closed" /dev/tessera
need_daemons+=(up)
each_command 4 'no permission to open /dev/tessera (mode 0600' 'sudo chmod 666' as_user 61001
umount /dev/tessera

begin_case 'without the module every command says so, and what to type'
mount -t tmpfs tmpfs /dev
run 5 tessera status
complains 'the module is loaded, but /dev/tessera is missing' mknod
mount -t tmpfs tmpfs /sys/module
each_command 5 'the tessera module is not loaded' 'modprobe tessera'
run 0 tessera --version
prints 'module not loaded'
umount /dev /sys/module

begin_case 'up takes privileges, and says where its log is'
run 4 as_user 61001 tessera up
complains 'no permission to start the daemons' sudo
run 1 tessera up --log /nonexistent/log
complains 'cannot open the log /nonexistent/log'
run 0 tessera up
prints 'Its log is /run/tessera/net-'
run 0 tessera up
prints 'already up'
run 1 tessera up --foreground
complains 'already running'

begin_case 'another user may look, but not steer'
run 0 as_user 61001 tessera status
prints 'wms   running' 'ams   running'
run 4 as_user 61001 tessera down
complains 'no permission to stop the daemons' sudo
run 4 as_user 61001 tessera install "$mail"
run 4 as_user 61001 tessera am force-stop system

begin_case 'colour is for terminals only'
run 0 tessera status
never_prints $'\033'
run 0 env TERM=xterm script -qec 'tessera status' /dev/null </dev/null
prints $'\033[32mrunning\033[0m'
run 0 env TERM=xterm NO_COLOR=1 script -qec 'tessera status' /dev/null </dev/null
never_prints $'\033'

begin_case 'status and the log report a crash'
run 0 tessera status --json
json '[.daemons[] | [.name, .state, .restarts]]' '[["wms","running",0],["ams","running",0]]'
read -r pid log < <(jq -r '"\(.daemons[0].pid) \(.log)"' "$scratch/output")
kill -KILL "$pid"
await grep -q "wms (pid $pid) was killed by SIGKILL" "$log"
await tessera status
run 0 tessera status
prints 'wms   running' '1 restart; the last process was killed by SIGKILL'

begin_case 'down ends it all'
run 0 tessera down
run 3 tessera status

# in_foreground STATUS COMMAND: after COMMAND, "up --foreground" must end with STATUS.
in_foreground() {
	coproc up { exec tessera up --foreground 2>&1; }
	exec {from_up}<&"${up[0]}"
	# shellcheck disable=SC2154
	foreground=$up_PID
	read -r output <&"$from_up"
	prints 'Tessera is up'
	eval "$2"
	run "$1" wait "$foreground"
	output=$(cat <&"$from_up")
}

begin_case 'in the foreground it ends on a signal, with down, or when init dies'
# shellcheck disable=SC2016
in_foreground 0 'kill -TERM $foreground'
prints 'Tessera is down'
run 3 tessera status
in_foreground 0 'run 0 tessera down'
# shellcheck disable=SC2016
in_foreground 1 'kill -KILL "$(tessera status --json | jq .pid)"'
prints 'init was killed by SIGKILL'

finish
