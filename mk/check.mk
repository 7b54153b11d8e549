# SPDX-License-Identifier: MIT
#
# make check and make format. Each file's result is kept, so a second run looks only at changes.
# FILES limits both to some files or folders.

checked := $(O)/check
code-dirs := $(wildcard driver uapi tools selftests examples mk packaging debian .ci)
chosen = $(patsubst ./%,%,$(shell find $(or $(FILES),$(code-dirs)) -type f $1 | sort))
c-files = $(call chosen,-name '*.[ch]')
shell-files = $(call chosen,-exec grep -lE -m1 '^(#!.*[/ ](ba)?sh$$|# shellcheck shell=)' {} +)
compiled-files = $(sort $(foreach name,$(archives) $(libraries) $(programs.native),$($(name).sources)))
tidy-files = $(filter tools/% examples/%,$(filter $(compiled-files),$(c-files)))

.PHONY: check format check-all check-licences check-driver check-symbols check-abi abi-baseline
check:
	$(Q)tools/vm/packages build guest check
	$(Q)tools/vm/fetch source
	+$(Q)$(MAKE) $(parallel) --keep-going --output-sync=line check-all
	@echo "All checks passed."

ifneq ($(filter check-all,$(MAKECMDGOALS)),)
check-all: check-licences $(c-files:%=$(checked)/%.format) $(c-files:%=$(checked)/%.checkpatch) \
	$(tidy-files:%=$(checked)/%.tidy) $(addprefix $(checked)/,$(addsuffix .shell,$(shell-files))) \
	$(if $(filter driver/%,$(c-files)),check-driver check-symbols) \
	$(if $(FILES),,check-abi $(check-hooks))
endif

format: $(checked)/clang-format
	$(Q)clang-format --style=file:$< -i $(c-files)

# clang-format must be told which macros are loops, so they are collected from the code.
$(checked)/clang-format: .clang-format FORCE
	@mkdir -p $(@D) && { sed '/^ForEachMacros:/,$$d' $<; printf 'ForEachMacros: [%s]\n' "$$(grep -rhoE --include='*.[ch]' \
		'^(#define |\s+)\w*(for_each|foreach|FOREACH|FOR_EACH)\w*\(.*[){\\]$$' $(code-dirs) | \
		sed -E 's/^(#define |\s+)//; s/\(.*//' | sort -u | paste -sd,)"; } >$@.new
	@cmp -s $@.new $@ || cp $@.new $@

passed = @mkdir -p $(@D) && touch $@

$(checked)/%.format: % $(checked)/clang-format
	$(Q)clang-format --style=file:$(checked)/clang-format $< | cmp -s - $< || \
		{ echo "$<: not formatted; run: make format FILES=$<"; exit 1; }
	$(passed)

$(checked)/%.checkpatch: % mk/checkpatch
	$(Q)mk/checkpatch $(KSRC) $<
	$(passed)

# The object file stands for the headers that the source includes.
$(checked)/%.c.tidy: $(O)/obj/native/%.o .clang-tidy
	$(call say,TIDY,$*.c)
	$(Q)clang-tidy --quiet $*.c -- $(base-cflags) $($*.c.cflags) -fno-caret-diagnostics
	$(passed)

$(checked)/%.shell: % .shellcheckrc
	$(Q)shellcheck --format=gcc $<
	$(passed)

check-licences:
	$(Q)! grep -L 'SPDX-License-Identifier: ' /dev/null $(c-files) $(shell-files) \
		$(call chosen,-name '*.mk' -o -name '*.bt') | sed -n '2,$$s/$$/: no SPDX line/p' | grep .

check-driver: $(checked)/driver
$(checked)/driver: Kbuild $(wildcard driver/* uapi/*)
	$(call say,SPARSE,driver)
	$(Q)tools/vm/fetch 6.12
	+$(Q)mk/check-driver $(TESSERA_CACHE)/$(arch)/6.12/build $(KSRC) $(checked)/module
	$(passed)

check-symbols: $(addprefix guest-module-,$(stock-kernels))
	$(Q)mk/check-symbols $(stock-kernels:%=$(O)/module/%/tessera.ko)

abi-libraries := $(libraries:%=$(O)/lib/lib%.so)
$(checked)/abi: mk/dump-abi $(abi-libraries) $(filter $(O)/include/%,$(products))
	$(Q)mkdir -p $(@D) && mk/dump-abi $(O)/include $(abi-libraries) >$@

check-abi: $(checked)/abi
	$(Q)mk/check-abi mk/released-abi $<

abi-baseline: $(checked)/abi
	$(Q)cp $< mk/released-abi
