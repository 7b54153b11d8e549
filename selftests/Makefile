# SPDX-License-Identifier: MIT
#
# The usual entry points of a kselftest, for a kernel on which the module is already loaded.

.PHONY: all run_tests clean
all:
	@$(MAKE) --no-print-directory -C .. selftests

run_tests:
	@$(MAKE) --no-print-directory -C .. run_tests

clean:
	@rm -rf ../build/selftests ../build/obj/*/selftests
