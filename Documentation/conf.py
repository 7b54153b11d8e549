# SPDX-License-Identifier: MIT
"""Sphinx's settings. "make docs" supplies KSRC, RELEASE and srctree."""

import os
import sys

linux: str = os.environ["KSRC"]
sys.path.insert(0, os.path.join(linux, "Documentation", "sphinx"))

project: str = "Tessera"
copyright: str = "2026 The Tessera authors"
release: str = os.environ["RELEASE"]

extensions: list[str] = ["kerneldoc"]
kerneldoc_bin: str = os.path.join(linux, "scripts", "kernel-doc")
kerneldoc_srctree: str = os.environ["srctree"]

primary_domain: str = "c"
highlight_language: str = "none"
c_id_attributes: list[str] = ["__user", "__rcu"]

html_theme: str = "sphinx_rtd_theme"
html_show_sourcelink: bool = False
