# SPDX-License-Identifier: MIT
#
# Builds the examples that need no Android against an installed libtessera, into $(OUT).

OUT ?= ../build/examples
PKG_CONFIG ?= pkg-config
CFLAGS ?= -O2 -Wall

link = mkdir -p $(@D) && flags=$$($(PKG_CONFIG) --cflags --libs $1) && \
	$(CC) $(CFLAGS) $(LDFLAGS) -o $@ $< $$flags

all: $(addprefix $(OUT)/,registry hello-service hello-client lease-broker lease-client)

$(OUT)/registry: registry/registry.c
	$(call link,tessera)

$(OUT)/hello-%: hello/%.c
	$(call link,tessera)

$(OUT)/lease-%: lease/%.c lease/lease.h
	$(call link,tessera libsystemd)
