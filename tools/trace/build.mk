# SPDX-License-Identifier: MIT
$(call data,share/tessera/bpftrace,$(wildcard tools/trace/*.bt))
