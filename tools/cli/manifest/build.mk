# SPDX-License-Identifier: MIT
cli-uses += -lexpat
