# SPDX-License-Identifier: MIT

$(call program,libexec/tessera/tessera-bench,$(wildcard tools/bench/*.c),tessera)

bench.needs := libexec/tessera/tessera-bench
bench.count = $(O)/libexec/tessera/tessera-bench count -o build
bench.time = $(O)/libexec/tessera/tessera-bench time -o build
bench.report = $(O)/libexec/tessera/tessera-bench report build
