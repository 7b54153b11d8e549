# SPDX-License-Identifier: MIT
#
# Each file here is the tests of one subject, and becomes one program.

$(call archive,rawtest,$(wildcard selftests/driver/support/*.c))

driver-tests := $(wildcard selftests/driver/*.c)
# What depends on the width of a pointer runs as a 32-bit program too.
driver-tests-32 := $(filter $(patsubst %,selftests/driver/%.c,abi calls buffers),$(driver-tests))

# Only the debug kernel injects faults, and its objects are too large for the caps on memory.
driver-tags.faults := debug
driver-tags.limits := stock

$(foreach source,$(driver-tests),$(call test,$(source:selftests/%.c=%),$(source),rawtest, \
	$(driver-tags.$(basename $(notdir $(source))))))
$(foreach source,$(driver-tests-32),$(call test32,$(source:selftests/%.c=%-32),$(source),rawtest))

# Optimising thousands of assertions takes longer than running them.
$(call cflags,$(driver-tests),-O0 -U_FORTIFY_SOURCE)
