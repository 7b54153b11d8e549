# SPDX-License-Identifier: MIT

$(call program,selftests/trace/workload,selftests/trace/workload.c,android tessera)
$(call archive,tracetest,selftests/trace/support.c)

$(call test,trace/top,selftests/trace/top.c,tracetest,tools)
$(foreach name,live files scripts, \
	$(call test,trace/$(name),selftests/trace/$(name).c,tracetest -ljson-c,tools stock))

$(addprefix $(O)/selftests/trace/,top live files scripts): | $(O)/selftests/trace/workload

# Apart from make test, since Chromium is a large thing to install.
.PHONY: test-page
test-page:
	$(call prepare,page,$(one-kernel),tools $(O)/selftests/trace/workload)
	$(Q)selftests/trace/page $(one-kernel)
