#ifndef HARNESS_EXPLORE_HASH_H
#define HARNESS_EXPLORE_HASH_H

#include "core/value.h"

#include <stddef.h>

#define HASH_MULTIPLIER UINT64_C(0x9E3779B97F4A7C15)

uint64_t hash_bytes(const void *bytes, size_t size, uint64_t seed);

/* The high bits of the result are the well mixed ones. */
static inline uint64_t hash_mix(uint64_t hash, uint64_t value)
{
    hash *= HASH_MULTIPLIER;
    return ((hash ^ hash >> 32) + value) * UINT64_C(0xD6E8FEB86659FD93);
}

/* For short keys of whole 32-bit words. Wider loads would stall on fields just written. */
static inline uint32_t hash_words(const void *words, size_t size)
{
    uint64_t hash = 0;
    for (size_t offset = 0; offset < size; offset += sizeof(uint32_t))
        hash = (hash + value_read((const uint8_t *)words + offset, sizeof(uint32_t))) *
               HASH_MULTIPLIER;
    return (uint32_t)(hash_mix(hash, 0) >> 32);
}

#endif
