/* Seeded random numbers (SplitMix64): any state will do, and near seeds give unlike streams. */
#ifndef HARNESS_STRESS_CHANCE_H
#define HARNESS_STRESS_CHANCE_H

#include <stdbool.h>
#include <stdint.h>

static inline uint64_t chance_next(uint64_t *state)
{
    uint64_t bits = *state += UINT64_C(0x9E3779B97F4A7C15);
    bits = (bits ^ (bits >> 30)) * UINT64_C(0xBF58476D1CE4E5B9);
    bits = (bits ^ (bits >> 27)) * UINT64_C(0x94D049BB133111EB);
    return bits ^ (bits >> 31);
}

static inline uint32_t chance_below(uint64_t *state, uint32_t limit)
{
    return (uint32_t)(chance_next(state) % limit);
}

static inline bool chance_one_in(uint64_t *state, uint32_t odds)
{
    return chance_below(state, odds) == 0;
}

#endif
