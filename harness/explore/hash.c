#include "explore/hash.h"

#define XXH_INLINE_ALL
#include <xxhash.h>

enum {
    PIECE_SIZE = 128, /* XXH3's path for long inputs is slow to start, and states are short */
};

__attribute__((flatten)) uint64_t hash_bytes(const void *bytes, size_t size, uint64_t seed)
{
    const uint8_t *piece = bytes;
    for (; size > PIECE_SIZE; size -= PIECE_SIZE, piece += PIECE_SIZE)
        seed = hash_mix(seed, XXH3_64bits(piece, PIECE_SIZE));
    const uint64_t hash = XXH3_64bits(piece, size);
    return seed == 0 ? hash : hash_mix(seed, hash);
}
