# SPDX-License-Identifier: MIT
cli-uses += scripted-protocol -ledit
