#ifndef HARNESS_EXPLORE_HASH_H
#define HARNESS_EXPLORE_HASH_H

#include <stddef.h>
#include <stdint.h>

uint64_t hash_bytes(const void *bytes, size_t size, uint64_t seed);

/* The high bits of the result are the well mixed ones. */
static inline uint64_t hash_mix(uint64_t hash, uint64_t value)
{
    hash *= UINT64_C(0x9E3779B97F4A7C15);
    return ((hash ^ hash >> 32) + value) * UINT64_C(0xD6E8FEB86659FD93);
}

#endif
