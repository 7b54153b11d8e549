# SPDX-License-Identifier: MIT

$(call program,examples/registry,examples/registry/registry.c,tessera)
$(call program,examples/hello-service,examples/hello/service.c,tessera)
$(call program,examples/hello-client,examples/hello/client.c,tessera)
$(call program,examples/lease-broker,examples/lease/broker.c,tessera -lsystemd)
$(call program,examples/lease-client,examples/lease/client.c,tessera)
