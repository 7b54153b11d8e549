# SPDX-License-Identifier: MIT

wms-tests := access app explain limits recovery types
wms-test-sources := $(wms-tests:%=selftests/wms/%.c)

$(call archive,wmstest,selftests/wms/world.c selftests/wms/transcript.c,android system rawtest)
$(call program,selftests/wms/player,selftests/wms/player.c,tessera-app)
$(foreach name,$(wms-tests),$(call test,wms/$(name),selftests/wms/$(name).c,wmstest,tools))
$(call cflags,$(wms-test-sources),-O0 -U_FORTIFY_SOURCE)
$(O)/selftests/wms/app $(O)/selftests/wms/explain: | $(O)/selftests/wms/player
$(O)/selftests/wms/app: | $(O)/examples/greeter
