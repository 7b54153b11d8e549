/* SPDX-License-Identifier: MIT */
/* Small things that all of the library uses. Its private names begin with tsr_. */
#ifndef TSR_BASE_H
#define TSR_BASE_H

#include <tessera/tessera.h>

#define likely(x)			    __builtin_expect(!!(x), 1)
#define unlikely(x)			    __builtin_expect(!!(x), 0)
#define container_of(pointer, type, member) ((type *)((char *)(pointer)-offsetof(type, member)))
#define ARRAY_SIZE(array)		    (sizeof(array) / sizeof(*(array)))

/* Keeps a rare path, and the registers that it needs, out of a frequent one. */
#define tsr_cold		  __attribute__((cold, noinline))
#define tsr_printf(string, first) __attribute__((format(printf, string, first)))
#define tsr_auto_parcel		  __attribute__((cleanup(tessera_parcel_freep))) struct tessera_parcel

#define TSR_MAX_ERRNO	  4095
#define TSR_NS_PER_SECOND UINT64_C(1000000000)

/* A size for a 32-bit field of the ABI: one that is too large stays too large. */
static inline uint32_t tsr_size32(size_t size)
{
	return size < UINT32_MAX ? (uint32_t)size : UINT32_MAX;
}

#endif /* TSR_BASE_H */
