/* SPDX-License-Identifier: MIT */
/* Once this name is published, a relay app ends its lap and publishes its package's name. */
#ifndef SELFTESTS_AMS_RELAY_H
#define SELFTESTS_AMS_RELAY_H

#define RELAY_STOP "relay.stop"

#endif
