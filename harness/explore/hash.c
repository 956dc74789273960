#include "explore/hash.h"

#define XXH_INLINE_ALL
#include <xxhash.h>

uint64_t hash_bytes(const void *bytes, size_t size, uint64_t seed)
{
    const uint64_t hash = XXH3_64bits(bytes, size);
    return seed == 0 ? hash : hash_mix(seed, hash);
}
