# SPDX-License-Identifier: MIT
#
# The functions with which a build.mk says what its part makes. They only take notes;
# compile.mk turns the notes into rules once all are in, so the order of parts does not matter.
#
# SOURCES and FILES are relative to the top of the tree, PATH and DIR to $(O).
# USES names libraries and archives of this tree, or gives linker flags such as -lexpat.
# What lands in bin/, lib/, libexec/, include/ or share/ is installed.

# $(call archive,NAME,SOURCES,USES): code that is linked into each of its users.
archive = $(eval archives += $1)$(call note,$1,$2,$3)

# $(call library,NAME,SOURCES,USES,VERSION_SCRIPT): lib/libNAME.so.1.
library = $(eval libraries += $1)$(call note,$1,$2,$3)$(eval $1.map := $(strip $4))

# $(call program,PATH,SOURCES,USES)
program = $(eval programs.native += $1)$(call note,$1,$2,$3)

# $(call program32,PATH,SOURCES,USES): the same for i386, linked statically.
program32 = $(eval programs.32 += $1)$(call note,$1,$2,$3)

# $(call fuzz-program,PATH,SOURCES,USES): the same with libFuzzer and the sanitizers.
fuzz-program = $(eval programs.fuzz += $1)$(call note,$1,$2,$3)

# $(call data,DIR,FILES): copies of FILES in DIR.
data = $(foreach file,$2,$(eval copies += $1/$(notdir $(file))) \
	$(eval $(O)/$1/$(notdir $(file)): $(file)))

# $(call cflags,SOURCES,FLAGS): more compiler flags for these sources.
cflags = $(foreach source,$1,$(eval $(source).cflags := $$($(source).cflags) $$2))

# $(call generated,FILES,SOURCES): SOURCES include FILES, which the part's own rule makes.
generated = $(foreach source,$2,$(eval $(source).needs += $1))

# $(call test,SUITE/NAME,SOURCES,USES,TAGS): the program selftests/SUITE/NAME, run by make test.
# TAGS: tools (needs all that is installed), stock or debug (runs only on such a kernel),
# x86_64 (runs only there).
test = $(call program,selftests/$1,$2,$3)$(call note-test,$1,$4)
test32 = $(call program32,selftests/$1,$2,$3)$(call note-test,$1,$4 x86_64)

# $(call test-command,SUITE/NAME,COMMAND,NEEDS,TAGS): a shell command as a test. NEEDS are PATHs.
test-command = $(call command,selftests/$1,$2,$3)$(call note-test,$1,$4)

# $(call fuzzer,NAME,SOURCES,USES,SEED_DIRS): a libFuzzer target that make fuzz runs on the host.
fuzzer = $(eval fuzzers += $1)$(call fuzz-program,fuzz/$1,$2,$3)$(eval fuzz/$1.seeds := $4)

# $(call guest-fuzzer,NAME,COMMAND,NEEDS,KERNEL): a command that make fuzz runs in a guest (by
# default on the debug kernel), with FUZZ_SECONDS, FUZZ_SEED and FUZZ_DIR in its environment.
guest-fuzzer = $(eval guest-fuzzers += $1)$(call command,fuzz/$1,$2,$3) \
	$(eval fuzz/$1.kernel := $(or $(strip $4),debug))

note = $(eval $1.sources := $2)$(eval $1.uses := $3)
note-test = $(eval tests += $1)$(eval $1.tags := $2)
command = $(eval commands += $1)$(eval $1.command := $$(strip $$2))$(eval $1.needs := $3)
