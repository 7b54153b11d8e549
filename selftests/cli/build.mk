# SPDX-License-Identifier: MIT
manifest-reader := $(wildcard tools/cli/manifest/*.c)

$(call test,cli/text,selftests/cli/text.c,util rawtest)
$(call test,cli/manifest,selftests/cli/manifest.c $(manifest-reader),android rawtest -lexpat)
$(call cflags,selftests/cli/text.c selftests/cli/manifest.c,-O0 -U_FORTIFY_SOURCE)

$(call fuzzer,manifest,selftests/cli/fuzz-manifest.c $(manifest-reader),android -lexpat, \
	selftests/cli/manifests)

$(foreach name,system apps,$(call test-command,cli/$(name),selftests/cli/$(name).sh,,tools))
$(call test-command,cli/manual,selftests/cli/manual.sh,,tools)
$(call test-command,cli/tutorial,selftests/cli/tutorial.sh,examples/greeter,tools)
