# SPDX-License-Identifier: MIT

$(call library,tessera,$(wildcard tools/lib/*.c),,tools/lib/libtessera.map)
$(call cflags,$(wildcard tools/lib/*.c),-fno-plt)
$(call data,include/tessera,$(wildcard tools/lib/include/tessera/*.h))
$(call data,share/man/man3,$(wildcard tools/lib/man/*.3))
