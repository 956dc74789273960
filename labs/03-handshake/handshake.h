/*
 * Lab 03: a handshake through one word.
 *
 * - The word may lie in memory that processes share, at a different address in each. It holds just
 *   the value last published, which may be any 32-bit number, or the one that its creator gave it.
 * - Several tasks may await the same value, or different ones, at once.
 * - A task that has to wait sleeps until it is woken. It may spin first, but not for ever, and it
 *   may not poll with sleeps or time-outs.
 * - Any wait may return for no reason or with EINTR, and a weak CAS may fail.
 */
#ifndef LAB_HANDSHAKE_H
#define LAB_HANDSHAKE_H

#include <stdint.h>

/*
 * Returns only on seeing `wanted` in the word, and must return if that value stays there. A value
 * that is replaced before the caller looks may be missed.
 */
void slot_await(_Atomic uint32_t *word, uint32_t wanted);

/* Puts `value` in the word. Never sleeps. Happens-before each await that returns on seeing it. */
void slot_publish(_Atomic uint32_t *word, uint32_t value);

#endif
