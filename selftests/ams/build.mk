# SPDX-License-Identifier: MIT

$(call archive,ams-stage,selftests/ams/stage.c,android system rawtest)
$(call program,selftests/ams/puppet,selftests/ams/puppet.c,android rawtest)
$(call program,selftests/ams/relay,selftests/ams/relay.c,tessera-app android rawtest)

ams-tests := refusals processes crashes
$(foreach name,$(ams-tests),$(call test,ams/$(name),selftests/ams/$(name).c,ams-stage,tools))
$(addprefix $(O)/selftests/ams/,$(ams-tests)): | $(O)/selftests/ams/puppet $(O)/selftests/ams/relay

ams-cases := $(wildcard selftests/ams/cases/*.scn)
$(call test-command,ams/cases,tessera run $(ams-cases),,tools)

$(call fuzzer,ams,$(wildcard selftests/ams/fuzz/*.c),ams,selftests/ams/fuzz/seeds)
