# SPDX-License-Identifier: GPL-2.0-only

obj-m := tessera.o

tessera-y += driver/admission.o
tessera-y += driver/blob.o
tessera-y += driver/buffer.o
tessera-y += driver/census.o
tessera-y += driver/descriptor.o
tessera-y += driver/direct.o
tessera-y += driver/display.o
tessera-y += driver/domain.o
tessera-y += driver/entry.o
tessera-y += driver/fastpath.o
tessera-y += driver/grant.o
tessera-y += driver/history.o
tessera-y += driver/inspect.o
tessera-y += driver/item.o
tessera-y += driver/lookup.o
tessera-y += driver/main.o
tessera-y += driver/note.o
tessera-y += driver/notice.o
tessera-y += driver/peer.o
tessera-y += driver/priority.o
tessera-y += driver/quota.o
tessera-y += driver/record.o
tessera-y += driver/registry.o
tessera-y += driver/report.o
tessera-y += driver/stall.o
tessera-y += driver/table.o
tessera-y += driver/token.o
tessera-y += driver/trace.o
tessera-y += driver/wake.o
tessera-y += driver/watch.o
tessera-y += driver/window.o

# define_trace.h includes driver/trace.h by name.
CFLAGS_driver/trace.o := -I$(src)/driver
