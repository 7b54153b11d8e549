# SPDX-License-Identifier: MIT
# shellcheck shell=bash
#
# Cases in bash that print TAP. The script that reads this goes on in new network and mount
# namespaces, so it has a domain and a /run of its own.

if ((EUID)); then
	echo "1..0 # SKIP needs root"
	exit 4
elif [[ ! ${TESSERA_TEST_ISOLATED-} ]]; then
	TESSERA_TEST_ISOLATED=1 exec unshare --net --mount "$BASH" "$0" "$@"
fi

mkdir -p /run/tessera && mount -t tmpfs tmpfs /run/tessera || exit
scratch=/run/tessera/scratch
mkdir "$scratch" || exit
n_cases=0 n_failed=0 title='' failed='' output='' errors=''
trap 'tessera down &>/dev/null' EXIT

fail() {
	failed=1
	printf '%s\n' "line ${BASH_LINENO[-2]}: $1" "$output" "$errors" | sed '/./!d; s/^/# /; 40q'
}

end_case() {
	[[ $title ]] || return 0
	n_cases=$((n_cases + 1))
	n_failed=$((n_failed + ${failed:-0}))
	echo "${failed:+not }ok $n_cases $title"
}

begin_case() {
	end_case
	title=$1 failed=''
}

finish() {
	end_case
	echo "1..$n_cases"
	exit $((n_failed > 0))
}

# run STATUS COMMAND...: it must exit with STATUS. The checks below look at what it printed.
run() {
	local expected=$1 status
	shift

	"$@" >"$scratch/output" 2>"$scratch/errors"
	status=$?
	IFS= read -rd '' output <"$scratch/output"
	IFS= read -rd '' errors <"$scratch/errors"
	((status == expected)) || fail "$*: exit status $status, not $expected"
}

# Each PART must be in the output, and after the one before it.
prints() {
	local rest=$output part

	for part; do
		[[ $rest == *"$part"* ]] || { fail "the output lacks: $part" && return; }
		rest=${rest#*"$part"}
	done
}

never_prints() {
	[[ $output$errors != *"$1"* ]] || fail "it printed: $1"
}

complains() {
	local part

	for part; do
		[[ $errors == *"$part"* ]] || fail "standard error lacks: $part"
	done
}

# json FILTER VALUE: jq's FILTER must make VALUE of the output.
json() {
	local value

	value=$(jq -c "$1" "$scratch/output" 2>&1)
	[[ $value == "$2" ]] || fail "$1 is $value, not $2"
}

as_user() {
	local uid=$1
	shift

	setpriv --reuid="$uid" --regid="$uid" --clear-groups "$@"
}

# For states that have no event to wait for. The test's watchdog bounds it.
await() {
	until "$@" &>/dev/null; do
		sleep 0.1
	done
}

echo 'TAP version 13'
