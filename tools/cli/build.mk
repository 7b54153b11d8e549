# SPDX-License-Identifier: MIT
cli-uses := system android util -ljson-c
include $(sort $(wildcard tools/cli/*/build.mk))

$(call program,bin/tessera,$(wildcard tools/cli/*.c tools/cli/*/*.c),$(cli-uses))

$(call data,share/bash-completion/completions,tools/cli/completion/tessera)
$(call data,share/man/man1,$(wildcard tools/cli/man/*.1))
