# SPDX-License-Identifier: MIT
#
# Each file here is the tests of one subject, and becomes one program.

$(call archive,rawtest,$(wildcard selftests/driver/support/*.c))

driver-tests := $(wildcard selftests/driver/*.c)
# What depends on the width of a pointer runs as a 32-bit program too.
driver-tests-32 := $(filter $(patsubst %,selftests/driver/%.c,abi calls buffers),$(driver-tests))

# Only the debug kernel injects faults.
driver-tags.faults := debug
# A foreign guest has no libbpf, and the debug kernel no security module.
driver-tags.lsm := stock x86_64
driver-uses.lsm := -lbpf

$(foreach name,$(driver-tests:selftests/driver/%.c=%),$(call test,driver/$(name), \
	selftests/driver/$(name).c,rawtest $(driver-uses.$(name)),$(driver-tags.$(name))))
$(foreach source,$(driver-tests-32),$(call test32,$(source:selftests/%.c=%-32),$(source),rawtest))

# Optimising thousands of assertions takes longer than running them.
$(call cflags,$(driver-tests),-O0 -U_FORTIFY_SOURCE)
