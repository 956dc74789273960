/* Rules for the labs whose lock is a single word. */
#ifndef LABS_COMMON_LOCK_WORD_H
#define LABS_COMMON_LOCK_WORD_H

#include "lock.h"

enum word_state {
    WORD_FREE,
    WORD_HELD,
    WORD_CONTENDED,
};

typedef void lock_observer(void *books, const struct operation *operation,
                           const struct effect *effect);

void lock_assert_one_word(struct kunit *test);

/* Checks that the lock is one 32-bit word, then runs it under the observer. */
void lock_assert_word_rule(struct kunit *test, lock_observer *observe);

/* Whether the operation is an atomic that wrote to the lock. */
bool lock_word_written(const struct operation *operation, const struct effect *effect);

/* For observers: the word only ever holds an enum word_state. */
void lock_check_three_states(const struct operation *operation, const struct effect *effect);

#endif
