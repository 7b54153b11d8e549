# SPDX-License-Identifier: MIT
$(call archive,wms,$(filter-out %/main.c,$(wildcard tools/wms/*.c)),android daemon util tessera)
$(call program,libexec/tessera/tessera-wms,tools/wms/main.c,wms)
