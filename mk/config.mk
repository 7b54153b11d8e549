# SPDX-License-Identifier: MIT
#
# Where things go, and with which compiler and flags.

RELEASE := 1.0.0
SOVERSION := 1

MAKEFLAGS += --no-builtin-rules --no-print-directory
.DELETE_ON_ERROR:
.SECONDEXPANSION:

ifneq ($(words $(CURDIR)),1)
$(error The kernel's build system cannot work under a path with a space: move "$(CURDIR)")
endif

# These hold the user's own text. They reach the scripts through the environment, unexpanded.
$(foreach name,CMD SCENARIO ARGS,$(eval override $(name) := $$(value $(name))))
export CMD SCENARIO ARGS
MAKEOVERRIDES := $(if $(CMD)$(SCENARIO)$(ARGS),,$(MAKEOVERRIDES))

canonical-arch = $(patsubst aarch64,arm64,$(patsubst amd64,x86_64,$(patsubst x86,x86_64,$1)))
host-arch := $(call canonical-arch,$(shell uname -m))
cross-arch := $(firstword $(subst -, ,$(notdir $(CROSS_COMPILE))))
arch := $(call canonical-arch,$(or $(ARCH),$(cross-arch),$(host-arch)))

# $(O) is laid out like an installed prefix, so programs find each other in the same way in both.
ifeq ($(arch),$(host-arch))
O := build
else
O := build/$(arch)
CROSS_COMPILE ?= $(patsubst arm64,aarch64,$(arch))-linux-gnu-
endif

export TESSERA_CACHE := $(abspath $(or $(TESSERA_CACHE),build/cache))
export TESSERA_BUILD := $(CURDIR)/$(O)
export TESSERA_ARCH := $(arch)

# Linux's source tree, for the kselftest harness, checkpatch and kernel-doc.
KSRC ?= $(TESSERA_CACHE)/linux-source

ifeq ($(origin CC),default)
CC := $(CROSS_COMPILE)gcc
endif
ifeq ($(origin AR),default)
AR := $(CROSS_COMPILE)ar
endif
CLANG ?= clang
CCACHE ?= $(shell command -v ccache)
CCACHE := $(CCACHE)
CFLAGS ?= -O2 -g

warnings := -Wall -Wextra -Wno-unused-parameter -Wno-missing-field-initializers \
	-Wmissing-prototypes -Wstrict-prototypes -Wvla $(if $(WERROR),-Werror)
includes := -I$(O)/include -Itools/lib/include -Itools/app/include -Itools -Iselftests \
	-I$(O)/gen -isystem $(O)/kselftest
base-cflags := -std=gnu11 -D_GNU_SOURCE -DTESSERA_RELEASE='"$(RELEASE)"' -pthread $(includes) \
	$(warnings)

# A cross compiler that has no libraries of its own gets Debian's, unpacked in the cache.
cached-sysroot := $(TESSERA_CACHE)/$(arch)/sysroot
ifeq ($(arch)-$(if $(CROSS_COMPILE),$(shell $(CC) -print-file-name=libexpat.so 2>/dev/null)),arm64-libexpat.so)
SYSROOT ?= $(cached-sysroot)
endif
ifdef SYSROOT
sysroot-libs := $(SYSROOT)/usr/lib/$(CROSS_COMPILE:-=)
base-cflags += -idirafter $(SYSROOT)/usr/include -idirafter $(SYSROOT)/usr/include/$(CROSS_COMPILE:-=)
base-ldflags := -L$(sysroot-libs) -Wl,-rpath-link,$(sysroot-libs)
endif

ifeq ($(V),1)
Q :=
say = @:
else
Q := @
say = @printf '  %-7s %s\n' '$1' '$2'
endif

# Targets that first install packages build in a second make, on every CPU unless told otherwise.
parallel = $(if $(filter -j%,$(MAKEFLAGS)),,-j$(shell nproc))
