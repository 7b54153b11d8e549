# SPDX-License-Identifier: MIT
$(call archive,init-client,$(addprefix tools/init/,client.c protocol.c types.c),util tessera)
$(call archive,system,tools/init/spawn.c tools/init/system.c,init-client util)

# launch.c stays out, so that the fuzzer can run the rest without making processes.
$(call archive,init,$(addprefix tools/init/,apps.c loop.c output.c service.c supervisor.c), \
	init-client util)
$(call program,libexec/tessera/tessera-init,tools/init/main.c tools/init/launch.c,init)
