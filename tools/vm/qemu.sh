# SPDX-License-Identifier: MIT
# shellcheck shell=bash disable=SC2154
#
# The parts of a guest that do not depend on what it runs: QEMU's command line, the skeleton of
# an initramfs, and reading the kernel's log.

# qemu_command KERNEL_DIR CPUS ICOUNT INITRD LOG [KERNEL_OPTIONS]: sets the array qemu.
qemu_command() {
	local kernel=$1 cpus=$2 icount=$3 console=ttyS0 machine=(-accel tcg)
	# An emulated CPU on a busy host stalls for long, and that is no fault of the kernel's.
	local options=(loglevel=5 panic=-1 oops=panic no_timer_check nosoftlockup tsc=reliable
		rcupdate.rcu_cpu_stall_timeout=300 cryptomgr.notests printk.devkmsg=on "${@:6}")

	# QEMU translates code anew at each address, so a fixed layout makes an exec much cheaper.
	options+=(norandmaps)

	if $icount; then
		cpus=1
		machine+=(-icount "shift=0,sleep=off")
	elif [[ $arch == "$(uname -m)" && -r /dev/kvm && -w /dev/kvm ]]; then
		machine=(-accel kvm -accel tcg -cpu max)
	elif [[ $arch == x86_64 ]]; then
		# libFuzzer's runtime needs this much more than the default CPU has.
		machine+=(-cpu "qemu64,+popcnt")
	fi
	if [[ $arch == arm64 ]]; then
		console=ttyAMA0
		machine+=(-machine virt -cpu cortex-a57)
	else
		# The older PC computes its interrupt routes in ACPI code: a minute under KASAN.
		machine+=(-machine "q35,sata=off,smbus=off")
	fi
	qemu=("qemu-system-${arch/arm64/aarch64}" "${machine[@]}" -smp "$cpus" -m "${MEMORY:-2G}"
		-nodefaults -no-user-config -display none -nic none -no-reboot -serial "file:$5"
		-kernel "$kernel/image" -initrd "$4" -append "console=$console ${options[*]}")
}

# qemu_share TAG DIR [OPTION]: adds a 9p share to the array qemu.
qemu_share() {
	qemu+=(-fsdev "local,id=$1,path=${2//,/,,},security_model=none,multidevs=remap${3:+,$3}"
		-device "virtio-9p-pci,fsdev=$1,mount_tag=$1")
}

# start_initramfs DIR KERNEL_DIR MODULE...: busybox in vm/, and in modules/ those of the modules
# that are not built in, with all that they need, named in the order of loading.
start_initramfs() {
	local root=$1 kernel=$2 busybox=$cache/$arch/sysroot/bin/busybox count=10 module
	shift 2

	mkdir -p "$root"/{vm,modules,proc,dev}
	if [[ $arch == x86_64 ]]; then
		busybox=$(command -v busybox)
		# Another busybox than Debian's static one needs its libraries.
		{ ldd "$busybox" 2>/dev/null || true; } | { grep -o '/[^ ]*' || true; } |
			xargs -r cp -L --parents -t "$root"
	fi
	cp "$busybox" "$root/vm/busybox"
	[[ -e $kernel/modules ]] || return 0
	modprobe -C /dev/null -d "$kernel" -S "$(<"$kernel/release")" -a --show-depends "$@" |
		awk '$1 == "insmod" && !seen[$2]++ { print $2 }' | while read -r module; do
		count=$((count + 1))
		xz -dcf "$module" >"$root/modules/$count-$(basename "$module" .xz)"
	done
}

pack_initramfs() {
	(cd "$1" && find . | cpio --quiet -o -H newc -R 0:0)
}

# kernel_complaints LOG: the first report of a bug, with its trace.
kernel_complaints() {
	if grep -aqEf "$top/selftests/kernel-complaints" "$1"; then
		echo "The guest's kernel complained:"
		grep -aEf "$top/selftests/kernel-complaints" -m 1 -B 2 -A 60 "$1"
	fi
}
