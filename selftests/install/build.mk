# SPDX-License-Identifier: MIT
$(call test-command,install/staged,selftests/install/staged.sh,,tools x86_64)
