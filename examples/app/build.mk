# SPDX-License-Identifier: MIT
$(call program,examples/greeter,examples/app/greeter.c,tessera-app)
$(call data,share/tessera/examples/app,examples/app/greeter.c examples/app/AndroidManifest.xml)
