# SPDX-License-Identifier: MIT
scenario-reader := $(addprefix tools/cli/scenario/, \
	decode.c grammar.c line.c pool.c references.c scenario.c value.c vocabulary.c)
scenario-player := $(addprefix tools/cli/scenario/, \
	actions.c cast.c casting.c completion.c expectations.c hooks.c names.c player.c quiet.c \
	stage.c story.c window_actions.c)

$(call archive,scenario-reader,$(scenario-reader),scripted-protocol util)
$(call archive,runner-test,$(scenario-player) \
	$(addprefix selftests/runner/,agreement.c session.c walk.c),scenario-reader system rawtest)

$(call test,runner/reader,selftests/runner/reader.c,scenario-reader rawtest)
$(foreach name,player property crashes, \
	$(call test,runner/$(name),selftests/runner/$(name).c,runner-test,tools))
$(call cflags,selftests/runner/reader.c selftests/runner/player.c,-O0 -U_FORTIFY_SOURCE)
$(foreach name,run shell,$(call test-command,runner/$(name),selftests/runner/$(name).sh,,tools))

$(call fuzzer,scenario,selftests/runner/fuzz.c,scenario-reader,selftests/runner/seeds)
