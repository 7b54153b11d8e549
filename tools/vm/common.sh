# SPDX-License-Identifier: MIT
# shellcheck shell=bash
#
# What the host's scripts share: where things are, and how the cache is filled.
#
# The cache holds linux-source/ and, for each kernel, ARCH/NAME/ with these entries:
#   image     what QEMU boots            release   its uname -r
#   build     KDIR for our module        modules   its /lib/modules/RELEASE, if it has modules

set -euo pipefail
PATH=$PATH:/usr/sbin:/sbin

top=$(realpath "$(dirname "${BASH_SOURCE[0]}")/../..")
arch=${TESSERA_ARCH:-x86_64}
cache=${TESSERA_CACHE:-$top/build/cache}
out=${TESSERA_BUILD:-$top/build}
export top arch cache out

say() {
	printf '  %-7s %s\n' "$1" "$2" >&2
}

die() {
	printf '%s\n' "$@" >&2
	exit 1
}

# fill DIR COMMAND...: unless DIR is complete, runs COMMAND to make it. Several makes may share a
# cache: one does the work while the others wait, and interrupted work is never taken for done.
fill() {
	local dir=$1
	shift
	[[ ! -e $dir/.complete ]] || return 0
	mkdir -p "$(dirname "$dir")"
	(
		flock -n 9 || { say WAIT "for another make to finish $dir" && flock 9; }
		[[ ! -e $dir/.complete ]] || exit 0
		"$@"
		touch "$dir/.complete"
	) 9>"$dir.lock"
}

# kernel_dir NAME
kernel_dir() {
	case $arch/$1 in
	x86_64/6.1 | x86_64/6.12 | x86_64/debug | arm64/6.1 | arm64/6.12) echo "$cache/$arch/$1" ;;
	x86_64/*) die "There is no guest kernel \"$1\": KERNEL is 6.1, 6.12 or debug." ;;
	arm64/*) die "There is no arm64 guest kernel \"$1\": KERNEL is 6.1 or 6.12." ;;
	*) die "There is no guest for \"$arch\": ARCH is x86_64 or arm64." ;;
	esac
}
