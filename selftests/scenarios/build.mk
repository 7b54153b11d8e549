# SPDX-License-Identifier: MIT
scenario-files := $(sort $(wildcard selftests/scenarios/*.scn))

$(call data,share/tessera/scenarios,$(scenario-files))
$(call data,share/tessera/scenarios/manifests,$(wildcard selftests/scenarios/manifests/*.xml))
$(foreach file,$(scenario-files), \
	$(call test-command,scenarios/$(basename $(notdir $(file))),tessera run $(file),,tools))
