# SPDX-License-Identifier: MIT

wms-tests := access app explain limits recovery types
wms-test-sources := $(wms-tests:%=selftests/wms/%.c)

$(call archive,wmstest,selftests/wms/world.c selftests/wms/transcript.c,android system rawtest)
$(call program,selftests/wms/player,selftests/wms/player.c,tessera-app)
$(foreach name,$(wms-tests),$(call test,wms/$(name),selftests/wms/$(name).c,wmstest,tools))
$(call cflags,$(wms-test-sources),-O0 -U_FORTIFY_SOURCE)
$(O)/selftests/wms/app $(O)/selftests/wms/explain: | $(O)/selftests/wms/player
$(O)/selftests/wms/app: | $(O)/examples/greeter

# The handlers do little without the driver's table, so this libFuzzer target runs in a guest.
$(call fuzz-program,selftests/wms/fuzz,selftests/wms/fuzz.c selftests/wms/audit.c,wms)
$(call guest-fuzzer,wms,$(O)/selftests/wms/fuzz -max_total_time=$$FUZZ_SECONDS -seed=$$FUZZ_SEED \
	-max_len=2048 -len_control=0 -close_fd_mask=2 -artifact_prefix=$$FUZZ_DIR/ \
	$$FUZZ_DIR/corpus,selftests/wms/fuzz,6.12)
