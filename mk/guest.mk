# SPDX-License-Identifier: MIT
#
# The targets that boot a guest. Each installs packages, builds in a second make, and runs.

stock-kernels := 6.1 6.12
one-kernel := $(or $(KERNEL),6.12)
each-kernel := $(or $(KERNEL),$(if $(filter x86_64,$(arch)),$(stock-kernels),6.12))

sysroot := $(if $(filter-out x86_64,$(arch)),$(cached-sysroot))

# $(call prepare,PACKAGE_GROUPS,KERNELS,TARGETS)
define prepare
$(Q)tools/vm/packages build guest $1 $(filter debug,$2) $(arch)
$(Q)$(foreach name,$2 $(if $(sysroot),sysroot),tools/vm/fetch $(name) &&) true
+$(Q)$(MAKE) $(parallel) -s $(addprefix guest-module-,$2) $3 >&2
endef

# $(call tests-for,KERNEL): the tests that T selects and that can run there. A foreign guest has
# none of the host's programs, so by default it runs the driver's tests only.
selected-tests := $(filter $(addsuffix %,$(or $(T),$(if $(sysroot),driver/),$(sort $(tests)))),$(tests))
excluded-tags = $(if $(filter debug,$1),stock,debug) $(filter-out $(arch),x86_64)
tests-for = $(strip $(foreach name,$(selected-tests), \
	$(if $(filter $(call excluded-tags,$1),$($(name).tags)),,$(name))))
test-programs = $(addprefix $(O)/selftests/,$(sort $(foreach name,$1,$(call tests-for,$(name)))))
require-tests = $(if $(call test-programs,$1),,$(error No test for this kernel begins with "$(T)". \
	The tests are: $(tests)))

.PHONY: run vm test selftests run_tests bench bench-growth fuzz
run:
	$(call prepare,,$(one-kernel),tools)
	$(Q)tools/vm/play $(one-kernel)

# BUILD names what to build in place of the tools and examples.
vm:
	$(call prepare,,$(one-kernel),$(if $(BUILD),$(addprefix $(O)/,$(BUILD)),tools $(examples)))
	$(Q)tools/vm/shell $(one-kernel)

test:
	$(call require-tests,$(each-kernel))
	$(call prepare,$(if $(sysroot),,test),$(each-kernel),$(call test-programs,$(each-kernel)))
	$(Q)tools/vm/test $(foreach name,$(each-kernel),$(name) '$(call tests-for,$(name))')

# On the user's own machine nothing is installed unasked.
selftests:
	$(call require-tests,host)
	$(Q)tools/vm/packages --report build test
	+$(Q)$(MAKE) $(parallel) -s $(call test-programs,host)

run_tests: selftests
	@[ -c /dev/tessera ] || { echo "There is no /dev/tessera. Load the module first" \
		"(sudo insmod $(O)/module/host/tessera.ko), or test in a guest with make test." >&2; exit 1; }
	$(Q)PATH=$(TESSERA_BUILD)/bin:$$PATH TESSERA_KERNEL=host selftests/run-tests \
		$(call tests-for,host) | selftests/tally

# The benchmark's build.mk gives three commands. bench.count runs on each kernel with a clock that
# counts instructions, bench.time on each with two CPUs, and bench.report here at the end.
bench-in-guest = tools/vm/boot --env ARGS $2 $1 sh -c \
	$(call quote,modprobe binder_linux; $3 $$ARGS)
bench:
	$(call prepare,,$(each-kernel),$(addprefix $(O)/,$(bench.needs)))
	$(Q)rm -f build/bench*.tsv
	$(Q)$(foreach name,$(each-kernel),$(call bench-in-guest,$(name),--icount,$(bench.count)) &&) true
	$(Q)$(foreach name,$(if $(bench.time),$(each-kernel)), \
		$(call bench-in-guest,$(name),--cpus 2,$(bench.time)) &&) true
	$(Q)$(bench.report)

bench-growth:
	$(call prepare,,$(one-kernel),tools)
	$(Q)tools/vm/boot --env ARGS --icount $(one-kernel) sh -c $(call quote,$(bench.growth) $$ARGS)

selected-fuzzers = $(if $(T),$(filter $(addsuffix %,$(T)),$1),$1)
fuzz-kernels := $(sort $(foreach name,$(call selected-fuzzers,$(guest-fuzzers)),$(fuzz/$(name).kernel)))
fuzz:
	$(if $(call selected-fuzzers,$(fuzzers) $(guest-fuzzers)),,$(error No fuzzer begins with \
		"$(T)". The fuzzers are: $(fuzzers) $(guest-fuzzers)))
	$(call prepare,fuzz,$(fuzz-kernels), \
		$(addprefix $(O)/fuzz/,$(call selected-fuzzers,$(fuzzers) $(guest-fuzzers))))
	$(Q){ $(foreach name,$(call selected-fuzzers,$(fuzzers)), \
		tools/vm/fuzz host $(name) $(fuzz/$(name).seeds);) \
		$(foreach name,$(call selected-fuzzers,$(guest-fuzzers)), \
		tools/vm/fuzz $(fuzz/$(name).kernel) $(name);) } | selftests/tally
