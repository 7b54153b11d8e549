# SPDX-License-Identifier: MIT

lib-tests := $(wildcard selftests/lib/*.c)

$(call archive,libtest,$(wildcard selftests/lib/support/*.c),rawtest tessera)
$(foreach source,$(lib-tests),$(call test,$(source:selftests/%.c=%),$(source),libtest))
$(call test32,lib/calls-32,selftests/lib/calls.c,libtest)
$(call cflags,$(lib-tests),-O0 -U_FORTIFY_SOURCE)
