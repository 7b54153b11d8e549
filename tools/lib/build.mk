# SPDX-License-Identifier: MIT

lib-headers := $(wildcard tools/lib/include/tessera/*.h)
lib-topics := $(filter-out tessera,$(basename $(notdir $(lib-headers))))

$(call library,tessera,$(wildcard tools/lib/*.c),,tools/lib/libtessera.map)
$(call cflags,$(wildcard tools/lib/*.c),-fno-plt)
$(call data,include/tessera,$(lib-headers))
$(call data,share/man/man3,tools/lib/man/libtessera.3 $(lib-topics:%=$(O)/gen/libtessera-%.3))

$(O)/gen/libtessera-%.3: tools/lib/include/tessera/%.h tools/lib/man/render.awk
	$(Q)mkdir -p $(@D) && awk -v topic=$* -v release=$(RELEASE) -f tools/lib/man/render.awk $< >$@
