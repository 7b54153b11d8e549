# SPDX-License-Identifier: MIT
# shellcheck shell=bash disable=SC2154
#
# Downloads Debian packages without installing them. apt runs with the host's sources but with
# lists of its own, so this needs no privilege and works for any architecture.

# private_apt DEBIAN_ARCH TOOL ARGUMENT...
private_apt() {
	local state=$cache/apt/$1
	"$2" -o APT::Architecture="$1" -o APT::Architectures="$1" -o Dir::State="$state" \
		-o Dir::State::status="$state/status" -o Dir::Cache="$state" \
		-o Dir::Cache::pkgcache=pkgcache.bin -o APT::Sandbox::User="$(id -un)" \
		-o Acquire::Languages=none -o Acquire::Retries=3 "${@:3}"
}

# refresh_lists DEBIAN_ARCH: kernel versions leave the archive within weeks, so lists must be fresh.
refresh_lists() {
	local state=$cache/apt/$1

	command -v apt-get >/dev/null ||
		die "Guest kernels are Debian 12's, and fetching them needs apt-get." \
			"Fill a cache on Debian 12 (a container will do) and point TESSERA_CACHE at it."
	mkdir -p "$state/lists/partial" "$state/archives/partial"
	(
		flock 8
		[[ -z $(find "$state" -maxdepth 1 -name status -mmin -60) ]] || exit 0
		touch -d @0 "$state/status"
		# A broken third-party source must not stop us; a missing package is reported later.
		if private_apt "$1" apt-get -qq update >"$state/update.log" 2>&1; then
			touch "$state/status"
		fi
	) 8>"$state.lock"
}

# dependencies DEBIAN_ARCH PACKAGE REGEX: those of PACKAGE's dependencies that match.
dependencies() {
	private_apt "$1" apt-cache depends "$2" 2>/dev/null |
		awk -v wanted="$3" '$1 ~ /Depends:/ && $2 ~ wanted { print $2; found = 1 }
				    END { exit !found }' ||
		die "apt does not offer $2 for $1. It is in Debian 12 (bookworm and bookworm-security)." \
			"What apt-get update said is in $cache/apt/$1/update.log."
}

# download DEBIAN_ARCH DIR PACKAGE...
download() {
	mkdir -p "$2"
	(cd "$2" && private_apt "$1" apt-get -qq download "${@:3}")
}
