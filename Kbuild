# SPDX-License-Identifier: GPL-2.0-only

obj-m := tessera.o

tessera-y += $(addprefix driver/,admission.o blob.o buffer.o call.o census.o descriptor.o direct.o)
tessera-y += $(addprefix driver/,display.o domain.o entry.o export.o grant.o handle.o history.o)
tessera-y += $(addprefix driver/,inspect.o ioctl.o item.o lookup.o main.o message.o note.o notice.o)
tessera-y += $(addprefix driver/,peer.o priority.o queue.o quota.o receive.o record.o registry.o reply.o)
tessera-y += $(addprefix driver/,report.o send.o share.o stall.o table.o token.o trace.o transfer.o)
tessera-y += $(addprefix driver/,watch.o window.o)

# define_trace.h includes driver/trace.h by name.
CFLAGS_driver/trace.o := -I$(src)/driver
