/* SPDX-License-Identifier: MIT */
/*
 * libtessera: unforgeable tokens, and calls on them between processes.
 *
 * A program opens a connection, makes tokens and gives them out. Whoever holds a handle to a token
 * can call it with a parcel of typed values, which may include other tokens and descriptors.
 *
 * A function that returns int gives a negative errno on failure, and tessera_strerror() has a
 * sentence for it. Any number of threads may use one connection; a parcel belongs to one thread at
 * a time. Functions that free something accept NULL.
 */
#ifndef TESSERA_TESSERA_H
#define TESSERA_TESSERA_H

#include <tessera/call.h>
#include <tessera/connection.h>
#include <tessera/error.h>
#include <tessera/inspect.h>
#include <tessera/parcel.h>
#include <tessera/registry.h>
#include <tessera/serve.h>
#include <tessera/table.h>
#include <tessera/token.h>

#endif /* TESSERA_TESSERA_H */
