# SPDX-License-Identifier: MIT

observe := tools/cli/observe
page-scripts := $(addprefix $(observe)/page/,model.js view.js diagram.js panel.js main.js)

BPFTOOL ?= $(shell PATH=$$PATH:/usr/sbin:/sbin command -v bpftool || echo bpftool)

cli-uses += -lbpf
$(call generated,$(O)/gen/probe.skel.h,$(observe)/capture.c)
$(call generated,$(O)/gen/page_head.inc $(O)/gen/page_tail.inc,$(observe)/page.c)

# The BPF target has no <asm/types.h> of its own. The host's will do, as all its types are fixed.
$(O)/gen/probe.o: $(observe)/bpf/probe.c $(observe)/probe.h
	$(call say,BPF,$<)
	@mkdir -p $(@D)
	$(Q)$(CLANG) -target bpf -mcpu=v3 -O2 -g -Wall $(filter -Werror,$(warnings)) \
		-ffile-prefix-map=$(CURDIR)=. -I$(observe) \
		-idirafter /usr/include/$$(uname -m)-linux-gnu -c -o $@ $<

# Linking drops the DWARF and keeps the BTF.
$(O)/gen/probe.skel.h: $(O)/gen/probe.o
	$(Q)$(BPFTOOL) gen object $(<:.o=.linked.o) $<
	$(Q)$(BPFTOOL) gen skeleton $(<:.o=.linked.o) name probe >$@

as-c-bytes := od -An -v -tx1 | sed 's/ \(..\)/0x\1,/g'

$(O)/gen/page_head.inc: $(observe)/page/page.html $(observe)/page/page.css
	@mkdir -p $(@D)
	$(Q)sed -e '/<style>/r $(observe)/page/page.css' $< | $(as-c-bytes) >$@

$(O)/gen/page_tail.inc: $(page-scripts)
	@mkdir -p $(@D)
	$(Q){ echo '<script>' && cat $^ && echo '</script></body></html>'; } | $(as-c-bytes) >$@

check-hooks += check-page
.PHONY: check-page
check-page: $(O)/check/page-types

$(O)/check/page-types: $(page-scripts) $(observe)/page/tsconfig.json
	$(call say,TSC,$(observe)/page)
	$(Q)tsc -p $(observe)/page
	@mkdir -p $(@D) && touch $@
