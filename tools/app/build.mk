# SPDX-License-Identifier: MIT

$(call library,tessera-app,$(wildcard tools/app/*.c),android util tessera,tools/app/libtessera-app.map)
$(call data,include/tessera,$(wildcard tools/app/include/tessera/*.h))
$(call data,share/man/man3,$(wildcard tools/app/man/*.3))
