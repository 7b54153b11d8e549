# SPDX-License-Identifier: MIT

fuzz-mains := selftests/fuzz/main.c selftests/fuzz/seeded.c

$(call archive,fuzzgame,$(filter-out $(fuzz-mains),$(wildcard selftests/fuzz/*.c)),rawtest)
$(call program,selftests/fuzz/driver-fuzzer,selftests/fuzz/main.c,fuzzgame)
$(call guest-fuzzer,driver,"$$TESSERA_BUILD/selftests/fuzz/driver-fuzzer", \
	selftests/fuzz/driver-fuzzer)
$(call test,fuzz/model,selftests/fuzz/seeded.c,fuzzgame)
