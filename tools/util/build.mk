# SPDX-License-Identifier: MIT
$(call archive,util,$(wildcard tools/util/*.c),tessera)
