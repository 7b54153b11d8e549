# SPDX-License-Identifier: MIT
#
# One non-recursive build. Each part lists what it makes in a build.mk beside its sources,
# with the functions of mk/declare.mk. "make help" lists the targets.

all:

include mk/config.mk
include mk/declare.mk
include $(sort $(wildcard tools/*/build.mk selftests/*/build.mk examples/build.mk \
	examples/*/build.mk))
include mk/compile.mk
include mk/module.mk
include mk/guest.mk
include mk/check.mk
include mk/install.mk
include mk/docs.mk

.PHONY: all tools clean distclean help
all: module tools
tools: $(products)

clean:
	$(Q)[ ! -d build ] || find build/ -mindepth 1 -maxdepth 1 ! -name cache -exec rm -rf {} +

distclean:
	$(Q)rm -rf build

help:
	@cat mk/help.txt
