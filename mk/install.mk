# SPDX-License-Identifier: MIT
#
# make install, make uninstall, and the Debian packages.

PREFIX ?= /usr/local
LIBDIR ?= $(PREFIX)/lib
UDEVDIR ?= $(PREFIX)/lib/udev/rules.d
UNITDIR ?= $(PREFIX)/lib/systemd/system

installer = $(foreach name,DESTDIR PREFIX LIBDIR UDEVDIR UNITDIR RELEASE KDIR, \
	$(name)=$(call quote,$($(name)))) mk/install

.PHONY: install install-tools install-module uninstall deb test-deb
install: install-module install-tools

install-module: module
	$(Q)$(installer) add-module $(O)/module/$(or $(KERNEL),host)/tessera.ko

install-tools: tools
	$(Q)$(installer) add-tools $(installed)

uninstall:
	$(Q)$(installer) remove $(installed)

deb:
	$(Q)tools/vm/packages build deb
	+$(Q)packaging/build-deb $(RELEASE)

test-deb: deb
	$(Q)tools/vm/packages guest test-deb
	$(Q)packaging/test/run | selftests/tally
