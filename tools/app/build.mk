# SPDX-License-Identifier: MIT

$(call library,tessera-app,$(wildcard tools/app/*.c),android util tessera,tools/app/libtessera-app.map)
$(call data,include/tessera,$(wildcard tools/app/include/tessera/*.h))
$(call data,share/man/man3,$(wildcard tools/app/man/*.3) $(O)/gen/libtessera-app.3)

$(O)/gen/libtessera-app.3: tools/app/include/tessera/app.h tools/lib/man/render.awk
	$(Q)mkdir -p $(@D) && awk -v topic=app -v umbrella=app -v overview=tessera-app \
		-v release=$(RELEASE) -f tools/lib/man/render.awk $< >$@
