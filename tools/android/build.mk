# SPDX-License-Identifier: MIT
$(call archive,android,$(wildcard tools/android/*.c),util tessera)
