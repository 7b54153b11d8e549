# SPDX-License-Identifier: MIT
manifest-sources := $(wildcard tools/cli/manifest/*.c)
cli-uses += -lexpat
