# SPDX-License-Identifier: MIT
#
# The module, for the user's own kernel or, with KERNEL=, for a guest's.

# "make KDIR=DIR && sudo make install" installs what was built, unless KVER names another kernel.
last-kdir := $(if $(KVER),,$(if $(filter install%,$(MAKECMDGOALS)),$(file <$(O)/module/host/kdir)))
KVER ?= $(shell uname -r)
KDIR ?= $(or $(last-kdir),/lib/modules/$(KVER)/build)

.PHONY: module
ifdef KERNEL
module: guest-module-$(KERNEL)
else
module:
	+$(Q)CROSS_COMPILE=$(CROSS_COMPILE) mk/build-module $(call quote,$(KDIR)) $(O)/module/host
endif

guest-module-%: FORCE
	+$(Q)tools/vm/module $*
