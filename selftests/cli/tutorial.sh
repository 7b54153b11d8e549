#!/bin/bash
# SPDX-License-Identifier: MIT
#
# Runs the commands in the tutorial's console blocks. Each must succeed and print the lines that
# stand under it, where a number stands for any number, and "..." for any text or lines.
# shellcheck source=selftests/cli/tap.sh
. "$(dirname "$0")/tap.sh"

command='' expected='' in_block=''

# Prints a regular expression for the text on the standard input.
to_pattern() {
	sed -E 's/^ *\.\.\.$/\x01/; s/\.\.\./\x02/g; s/[][\\.*^$+?(){}|]/\\&/g; s/[0-9]+/[0-9]+/g
		s/\x02/.*/g' | sed -z 's/\x01\n/(.*\n)?/g'
}

run_command() {
	local pattern

	[[ $command ]] || return 0
	begin_case "${command%%$'\n'*}"
	IFS= read -rd '' pattern < <(printf %s "$expected" | to_pattern)
	run 0 bash -o pipefail -c "exec 2>&1; $command" </dev/null
	[[ $output =~ ^$pattern$ ]] || fail "the tutorial says"$'\n'"$expected""but it printed"
	command='' expected=''
}

while IFS= read -r line; do
	if [[ $line == '.. code-block:: console' ]]; then
		in_block=1
	elif [[ ! $in_block || ! $line ]]; then
		continue
	elif [[ $line != '   '* ]]; then
		in_block=''
	elif [[ $line == '   # '* ]]; then
		run_command
		command=${line#'   # '}
	elif [[ $line == '   > '* && ! $expected ]]; then
		command+=$'\n'${line#'   > '}
	else
		expected+=${line#'   '}$'\n'
	fi
done <Documentation/tutorial.rst
run_command

((n_cases > 10)) || fail 'the tutorial has lost its commands'
finish
