# SPDX-License-Identifier: MIT
#
# The manual. Its kernel-doc directive is the kernel's own, taken from the source tree.

.PHONY: docs
docs:
	$(Q)tools/vm/packages docs
	$(Q)$(if $(filter $(TESSERA_CACHE)/%,$(KSRC)),tools/vm/fetch source)
	$(Q)KSRC=$(abspath $(KSRC)) RELEASE=$(RELEASE) srctree=$(CURDIR) PYTHONDONTWRITEBYTECODE=1 \
		$(SPHINX) -q -E -W --keep-going -b html Documentation build/docs
	@echo "The manual is at build/docs/index.html."

SPHINX ?= /usr/bin/sphinx-build
