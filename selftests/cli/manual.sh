#!/bin/bash
# SPDX-License-Identifier: MIT
#
# Each command and option that --help knows is in the manual, the man pages and the completion.
# shellcheck disable=SC2016
# shellcheck source=selftests/cli/tap.sh
. "$(dirname "$0")/tap.sh"
# shellcheck source=tools/cli/completion/tessera
. tools/cli/completion/tessera

# completes 'WORDS' EXPECTED: Tab after WORDS, of which the last may be empty, offers EXPECTED.
completes() {
	read -ra COMP_WORDS <<<"tessera $1"
	[[ $1 && $1 != *' ' ]] || COMP_WORDS+=('')
	COMP_CWORD=$((${#COMP_WORDS[@]} - 1))
	_tessera
	[[ ${COMPREPLY[*]} == "$2" ]] || fail "\"$1\" completes to \"${COMPREPLY[*]}\", not \"$2\""
}

# names TEXT WORDS: as words of their own, so that --verbose does not pass for -v.
names() {
	[[ $1 =~ (^|[^[:alnum:]-]|\\f[BI])"$2"($|[^[:alnum:]-]) ]]
}

man_page_of() {
	local page=tools/cli/man/tessera-${1%% *}.1 first

	read -r first <"$page" || return
	[[ $first != .so* ]] || page=tools/cli/man/${first#*/}
	page=$(<"$page")
	echo "${page//\\-/-}"
}

mapfile -t commands < <(tessera --help | sed -n 's/^  \(.\{18\}\).*/\1/p' | sed 's/ *$//')
manual=$(<Documentation/commands.rst)

begin_case 'each command has a help, a man page and a place in the manual, with all its options'
((${#commands[@]} >= 17)) || fail "only these commands: ${commands[*]}"
for command in "${commands[@]}"; do
	read -ra words <<<"$command"
	run 0 tessera "${words[@]}" --help
	prints "Usage: tessera $command" Options: --help
	page=$(man_page_of "$command")
	wanted=("tessera $command")
	while read -r short long _; do
		[[ $short != -* || $short == -h, ]] || wanted+=("${short%,}")
		[[ $short != -?, || $short == -h, ]] || wanted+=("$long")
	done <<<"${output#*Options:}"
	output=''
	for text in "${wanted[@]}"; do
		names "$page" "$text" || fail "the man page of $command lacks $text"
		names "$manual" "$text" || fail "commands.rst lacks $text, of $command"
	done
done

begin_case 'commands, options and sections complete'
completes d 'down dumpsys'
completes --v --version
completes 'help un' uninstall
completes 'am ' 'start force-stop'
completes 'dumpsys window ' 'displays tokens windows'
completes 'am start --activity-c' '--activity-clear-top --activity-clear-task'
completes 'why -' '-n --count --json -h --help'
completes 'why -n ' ''
completes 'install --alert-op a' allowed
completes 'nonsense ' ''

begin_case 'packages and components complete from the system that is up'
completes 'am force-stop ' ''
tessera up >/dev/null
sed 's/"\.Search"/".Search$HOME"/' selftests/cli/manifests/mail.xml >"$scratch/mail.xml"
tessera install "$scratch/mail.xml" >/dev/null
completes 'am force-stop c' com.example.mail
completes 'am start -W -n com.example.mail/.C' 'com.example.mail/.Compose com.example.mail/.Confirm'
completes 'am start -n com.example.mail/.S' 'com.example.mail/.Search\$HOME'
completes 'am start -n com.example.mail/.D' ''

finish
