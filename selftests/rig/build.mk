# SPDX-License-Identifier: MIT
$(call test-command,rig/verdicts,selftests/rig/verdicts)
