# SPDX-License-Identifier: MIT
ams-daemon := tools/ams/main.c tools/ams/port.c

# The logic is an archive of its own, so that the fuzzer can give it another port.
$(call archive,ams,$(filter-out $(ams-daemon),$(wildcard tools/ams/*.c)),android daemon-base)
$(call program,libexec/tessera/tessera-ams,$(ams-daemon),ams daemon)
