# SPDX-License-Identifier: MIT
#
# Rules for all that the parts declared. Code is compiled in up to three variants: native,
# 32 (i386) and fuzz (sanitizers). Only the first has shared libraries.

variants := native 32 fuzz
cc.native = $(CC)
cc.32 = $(CC)
cc.fuzz = $(CLANG)
cflags.native = -fPIC -fno-semantic-interposition $(CFLAGS)
cflags.32 = -m32 -idirafter /usr/include/x86_64-linux-gnu $(CFLAGS)
cflags.fuzz = -O1 -g -fsanitize=fuzzer-no-link,address,undefined -fno-sanitize-recover=all
ldflags.32 = -static
ldflags.fuzz = -fsanitize=fuzzer

empty :=
space := $(empty) $(empty)
comma := ,

# $(call objects,VARIANT,NAME)
objects = $(patsubst %.c,$(O)/obj/$1/%.o,$($2.sources:$(O)/%=%))
# $(call shared,VARIANT,USES): those of USES that are shared libraries in this variant.
shared = $(if $(filter native,$1),$(filter $(libraries),$2))
# $(call closure,VARIANT,USES): USES, each followed by what it needs in turn.
closure = $(foreach use,$2,$(use) $(call closure,$1,$(if $(call shared,$1,$(use)), \
	$(filter $(libraries),$($(use).uses)),$($(use).uses))))
link-input = $(if $(filter -%,$2),$2,$(if $(call shared,$1,$2),$(O)/lib/lib$2.so,$(O)/obj/$1/lib$2.a))
# $(call link-inputs,VARIANT,NAME)
link-inputs = $(call objects,$1,$2) \
	$(foreach use,$(call closure,$1,$($2.uses)),$(call link-input,$1,$(use)))

# $(call runpath,PATH): finds lib/ from PATH. Packages, whose libraries ld.so knows, set RUNPATH=no.
up-from = $(subst $(space),,$(patsubst %,/..,$(subst /, ,$(dir $1))))
runpath = $(if $(filter no,$(RUNPATH)),,-Wl$(comma)-rpath$(comma)'$$ORIGIN$(call up-from,$1)/lib')
link = $(cc.$1) $(cflags.$1) -pthread $(base-ldflags) $(ldflags.$1) $(LDFLAGS) -Wl,--as-needed \
	-o $@ $(call link-inputs,$1,$2)

# $(call write-if-changed,TEXT): a recipe that leaves $@ alone if it already holds TEXT.
quote = '$(subst ','\'',$1)'
write-if-changed = mkdir -p $(@D) && printf '%s\n' $(call quote,$1) >$@.new && \
	if cmp -s $@.new $@; then rm $@.new; else mv $@.new $@; fi

.PHONY: FORCE build-dependencies
build-dependencies:
	@tools/vm/packages --report build
	@$(if $(filter $(cached-sysroot),$(SYSROOT)),tools/vm/fetch sysroot)

$(O)/obj/flags: FORCE | build-dependencies
	@$(call write-if-changed,$(CC) $(CPPFLAGS) $(CFLAGS) $(LDFLAGS) $(RUNPATH) \
		$(filter-out -Werror,$(warnings)) $(RELEASE))

abi-header := $(O)/include/linux/tessera.h
$(call data,include/linux,$(wildcard uapi/tessera.h))

harness := $(addprefix $(O)/kselftest/,kselftest.h kselftest_harness.h)
harness-cflags := -Wno-missing-prototypes
$(harness): | $(KSRC)/Makefile
	$(Q)mkdir -p $(@D) && cp $(KSRC)/tools/testing/selftests/$(@F) $@

$(TESSERA_CACHE)/linux-source/Makefile:
	$(Q)tools/vm/fetch source

# $(call source-needs,SOURCE): the headers that must be made before SOURCE is compiled.
source-needs = $(filter $(abi-header),$(addprefix $(O)/,$(copies))) $($1.needs) \
	$(if $(filter selftests/%,$1),$(harness))

define compile
$(call say,CC,$(if $(filter native,$1),,[$1] )$<)
@mkdir -p $(@D)
$(Q)$(CCACHE) $(cc.$1) $(base-cflags) -ffile-prefix-map=$(CURDIR)=. $(CPPFLAGS) $(cflags.$1) \
	$(if $(filter selftests/%,$<),$(harness-cflags)) $($<.cflags) -MMD -MP -c -o $@ $<
endef

define variant-rules
$(O)/obj/$1/%.o: %.c $(O)/obj/flags $$$$(call source-needs,$$$$*.c)
	$$(call compile,$1)
$(O)/obj/$1/gen/%.o: $(O)/gen/%.c $(O)/obj/flags $$$$(call source-needs,$(O)/gen/$$$$*.c)
	$$(call compile,$1)
endef

define archive-rule
$(O)/obj/$1/lib$2.a: $(call objects,$1,$2)
	$(Q)mkdir -p $$(@D) && rm -f $$@ && $(AR) rcs $$@ $$^
endef

define library-rule
$(O)/lib/lib$1.so.$(SOVERSION): $(filter-out -%,$(call link-inputs,native,$1)) $($1.map)
	$$(call say,LD,$$@)
	@mkdir -p $$(@D)
	$(Q)$$(call link,native,$1) -shared -Wl,-soname,$$(@F),-z,defs $$(call runpath,lib/) \
		$(addprefix -Wl$(comma)--version-script=,$($1.map))
$(O)/lib/lib$1.so: $(O)/lib/lib$1.so.$(SOVERSION)
	$(Q)ln -sf $$(<F) $$@
endef

define program-rule
$(O)/$2: $(filter-out -%,$(call link-inputs,$1,$2))
	$$(call say,LD,$$@)
	@mkdir -p $$(@D)
	$(Q)$$(call link,$1,$2) $(if $(filter native,$1),$$(call runpath,$2))
endef

$(foreach variant,$(variants), \
	$(eval $(call variant-rules,$(variant))) \
	$(foreach name,$(archives) $(libraries),$(eval $(call archive-rule,$(variant),$(name)))) \
	$(foreach name,$(programs.$(variant)),$(eval $(call program-rule,$(variant),$(name)))))
$(foreach name,$(libraries),$(eval $(call library-rule,$(name))))

$(addprefix $(O)/,$(sort $(copies))):
	$(Q)mkdir -p $(@D) && cp -f $< $@

$(addprefix $(O)/,$(commands)): $(O)/%: $$(addprefix $(O)/,$$($$*.needs)) FORCE
	@mkdir -p $(@D) && printf '#!/bin/sh\n%s "$$@"\n' $(call quote,$($*.command)) >$@ && chmod +x $@

outputs := $(programs.native) $(sort $(copies)) \
	$(foreach name,$(libraries),lib/lib$(name).so.$(SOVERSION) lib/lib$(name).so)
installed := $(filter bin/% lib/% libexec/% include/% share/%,$(outputs))
products := $(addprefix $(O)/,$(installed))
examples := $(addprefix $(O)/,$(filter examples/%,$(outputs)))

$(foreach name,$(tests),$(if $(filter tools,$($(name).tags)), \
	$(eval $(O)/selftests/$(name): | $(products))))

-include $(shell find $(O)/obj -name '*.d' 2>/dev/null)
