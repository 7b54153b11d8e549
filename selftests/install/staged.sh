#!/bin/bash
# SPDX-License-Identifier: MIT
#
# make install and make uninstall, into a staging directory with a space in its name.
# shellcheck source=selftests/cli/tap.sh
. "$(dirname "$0")/../cli/tap.sh"

stage="$scratch/a stage"
prefix=$stage/opt/tessera
man3=$prefix/share/man/man3
module=$TESSERA_BUILD/module/$TESSERA_KERNEL/tessera.ko

# What is built is taken as it is.
# shellcheck disable=SC2317
make_staged() {
	MAKEFLAGS='' make -o module -o tools "$@" KERNEL="$TESSERA_KERNEL" DESTDIR="$stage" \
		PREFIX=/opt/tessera
}

is_file() {
	local path

	for path; do
		[[ -s $path ]] || fail "there is no $path"
	done
}

umask 022
mkdir -p "$man3" "$stage/lib"
echo "somebody else's" >"$man3/tessera_neighbour.3"
umask 077

begin_case 'make install puts each part in its place, for every user'
if [[ -e $module ]]; then
	run 0 make_staged install
	run 0 cmp "$module" "$stage/lib/modules/$(uname -r)/updates/tessera.ko"
else
	run 0 make_staged install-tools
fi
is_file "$prefix"/libexec/tessera/tessera-{init,ams,wms} "$prefix"/lib/libtessera{,-app}.so{,.1} \
	"$prefix"/include/{linux/tessera,tessera/tessera,tessera/app}.h \
	"$prefix"/lib/udev/rules.d/60-tessera.rules "$prefix"/share/man/man1/tessera.1 \
	"$prefix"/share/{bash-completion/completions/tessera,tessera/bpftrace/calls.bt}
run 0 find "$stage" -mindepth 1 ! -perm -004 -printf 'private %p\n'
never_prints private

begin_case 'the unit and the pkg-config files name the prefix without the staging directory'
run 0 cat "$prefix"/lib/{systemd/system/tessera.service,pkgconfig/tessera{,-app}.pc}
prints 'ExecStart=/opt/tessera/bin/tessera up' libdir=/opt/tessera/lib{,}
never_prints "$stage"

begin_case 'the installed command uses the installed library and daemons'
run 0 env LD_TRACE_LOADED_OBJECTS=1 "$prefix/bin/tessera"
prints "libtessera.so.1 => $prefix/"
run 0 "$prefix/bin/tessera" up
run 0 "$prefix/bin/tessera" status
[[ $output =~ ams\ +running,\ pid\ ([0-9]+) &&
	/proc/${BASH_REMATCH[1]}/exe -ef $prefix/libexec/tessera/tessera-ams ]] ||
	fail 'the installed activity manager is not the one that runs'
run 0 "$prefix/bin/tessera" down

begin_case 'each exported function has a manual page that declares it'
mapfile -t functions < <(grep -oh 'tessera_[a-z0-9_]*' tools/{lib,app}/*.map)
((${#functions[@]} > 100)) || fail "only these functions: ${functions[*]}"
declare -A pages=()
for function in "${functions[@]}"; do
	read -r _ page <"$man3/$function.3" || { fail "$function has no page" && continue; }
	: "${pages[$page]:=$(<"$man3/../$page")}"
	[[ ${pages[$page]} == *[\ *]"$function("* ]] || fail "$page does not declare $function"
done

begin_case 'make uninstall removes all of it and nothing else'
run 0 make_staged uninstall
run 0 find "$prefix" "$stage/lib" -mindepth 1 \( ! -type d -o -name '*tessera*' \) -printf '%f\n'
[[ $output == $'tessera_neighbour.3\n' ]] || fail 'this is what is left:'

finish
