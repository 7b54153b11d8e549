# SPDX-License-Identifier: MIT

$(call program,libexec/tessera/tessera-bench,$(wildcard tools/bench/*.c tools/bench/growth/*.c), \
	system android util tessera)
$(call program,libexec/tessera/tessera-bench-app,tools/bench/app/main.c,tessera-app tessera)
$(call cflags,$(wildcard tools/bench/*.c),-fno-plt)

bench.needs := $(addprefix libexec/tessera/tessera-,bench bench-app init ams wms)
bench.count = $(O)/libexec/tessera/tessera-bench count -o build
bench.time = $(O)/libexec/tessera/tessera-bench time -o build
bench.growth = $(O)/libexec/tessera/tessera-bench growth
bench.report = $(O)/libexec/tessera/tessera-bench report build
