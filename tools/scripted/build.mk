# SPDX-License-Identifier: MIT
$(call archive,scripted-protocol,tools/scripted/callback.c tools/scripted/protocol.c,android)
$(call program,libexec/tessera/tessera-scripted, \
	$(addprefix tools/scripted/,link.c main.c orders.c props.c),scripted-protocol tessera-app util)
