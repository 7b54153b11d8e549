# SPDX-License-Identifier: MIT

# init looks for its daemons beside itself, so this copy of it starts the probes.
probe-dir := selftests/init/libexec/tessera
probe-programs := $(addprefix $(probe-dir)/tessera-,init ams wms)
$(call program,$(probe-dir)/tessera-init,tools/init/main.c tools/init/launch.c,init)
$(call program,$(probe-dir)/tessera-ams,selftests/init/probe.c,daemon)
$(call program,$(probe-dir)/tessera-wms,selftests/init/probe.c,daemon)

$(call test,init/store,selftests/init/store.c,daemon-base rawtest)
$(call test,init/daemons,selftests/init/daemons.c,system rawtest)
$(call test,init/apps,selftests/init/apps.c,system rawtest)
$(O)/selftests/init/daemons $(O)/selftests/init/apps: | $(addprefix $(O)/,$(probe-programs))
$(call cflags,$(addprefix selftests/init/,store.c daemons.c apps.c),-O0 -U_FORTIFY_SOURCE)

$(call fuzzer,init,selftests/init/fuzz.c,init)
