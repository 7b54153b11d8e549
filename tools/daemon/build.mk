# SPDX-License-Identifier: MIT
daemon-life := $(addprefix tools/daemon/,control.c daemon.c inheritance.c)

# The parts that need no driver are an archive of their own, for fuzzers and tests.
$(call archive,daemon-base,$(filter-out $(daemon-life),$(wildcard tools/daemon/*.c)),util tessera)
$(call archive,daemon,$(daemon-life),init-client daemon-base)
