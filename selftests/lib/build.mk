# SPDX-License-Identifier: MIT

lib-tests := $(wildcard selftests/lib/*.c)

$(call archive,libtest,$(wildcard selftests/lib/support/*.c),rawtest tessera)
$(foreach source,$(lib-tests),$(call test,$(source:selftests/%.c=%),$(source),libtest))
$(call test32,lib/calls-32,selftests/lib/calls.c,libtest)
$(call cflags,$(lib-tests),-O0 -U_FORTIFY_SOURCE)

# The library as "make install" leaves it, and programs built against that copy with pkg-config.
lib-stage = $(TESSERA_BUILD)/staged
lib-parts := $(basename $(notdir $(wildcard tools/lib/include/tessera/*.h)))
lib-staged = lib/libtessera.so.$(SOVERSION) lib/libtessera.so include/linux/tessera.h \
	$(lib-parts:%=include/tessera/%.h) \
	$(patsubst %,share/man/man3/libtessera-%.3,$(filter-out tessera,$(lib-parts)))
lib-pkg-config = env PKG_CONFIG_SYSROOT_DIR=$(lib-stage) \
	PKG_CONFIG_PATH=$(lib-stage)/opt/tessera/lib/pkgconfig pkg-config
lib-rpath = -Wl,-rpath,$(lib-stage)/opt/tessera/lib

$(O)/staged/done: override DESTDIR = $(lib-stage)
$(O)/staged/done: override PREFIX = /opt/tessera
$(O)/staged/done: override LIBDIR = /opt/tessera/lib
$(O)/staged/done: $(addprefix $(O)/,$(lib-staged)) selftests/lib/cxx.cc examples/Makefile \
		$(wildcard $(addprefix examples/,hello/* lease/* registry/*))
	$(call say,STAGE,$(@D))
	$(Q)rm -rf $(@D) && $(installer) add-tools $(lib-staged) >/dev/null
	+$(Q)$(MAKE) -s -C examples OUT=$(lib-stage)/examples PKG_CONFIG='$(lib-pkg-config)' \
		LDFLAGS='$(lib-rpath)'
	$(Q)$(CXX) -std=c++11 -Wall -Wextra -pedantic -Werror $(lib-rpath) -o $(@D)/examples/cxx \
		selftests/lib/cxx.cc $$($(lib-pkg-config) --cflags --libs tessera)
	$(Q)touch $@

$(call test-command,lib/examples,selftests/lib/examples $(O)/staged/examples,staged/done,x86_64)
$(call test-command,lib/interface,selftests/lib/interface $(O)/staged,staged/done,x86_64)

$(call fuzzer,parcel,selftests/lib/fuzz/parcel.c,tessera,)
$(call fuzzer,registry,selftests/lib/fuzz/registry.c,tessera,)
