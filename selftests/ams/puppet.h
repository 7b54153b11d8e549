/* SPDX-License-Identifier: MIT */
/* The puppet is an app that speaks to the activity manager directly. Its package names its part. */
#ifndef SELFTESTS_AMS_PUPPET_H
#define SELFTESTS_AMS_PUPPET_H

#define PUPPET_POLITE	"polite" /* answers each transaction, as does a package of any other name */
#define PUPPET_MUTE	"mute" /* never attaches */
#define PUPPET_CRASH	"crash" /* exits with 1 when it is told to launch */
#define PUPPET_QUIT	"quit" /* exits with 0 when it is told to launch */
#define PUPPET_IMPOSTOR "impostor" /* first tries to attach with tokens that are not fit */

/* The names that it publishes when it has seen something. */
#define PUPPET_RESTORED "puppet.restored" /* a launch brought back the state that it saved */
#define PUPPET_REFUSED	"puppet.refused" /* the impostor was refused each time */

#endif
