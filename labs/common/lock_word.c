#include "lock_word.h"

void lock_assert_one_word(struct kunit *test)
{
    KUNIT_ASSERT_RULE(test, *lock_subject.size == sizeof(uint32_t),
                      "The lock must be one 32-bit word, but struct mutex takes %zu bytes.",
                      *lock_subject.size);
}

void lock_assert_word_rule(struct kunit *test, lock_observer *observe)
{
    const struct scenario long_holds = {
        .title = "a waiter sleeps, and may find the lock taken again when it wakes",
        .roles = {{lock_hold_until_quiet, 2}, {lock_arrive_late, 1}},
        .faults = {.interruptions = 1},
        .observe = observe,
    };
    const struct scenario three = {
        .title = "three tasks take turns, and each step is checked",
        .roles = {{lock_take_turns, 2}, {lock_take_turns, 1}, {lock_take_turns, 1}},
        .observe = observe,
    };

    lock_assert_one_word(test);
    lock_assert(test, long_holds);
    lock_assert(test, three);
}

bool lock_word_written(const struct operation *operation, const struct effect *effect)
{
    const uintptr_t offset = (uintptr_t)operation->address - (uintptr_t)object_at(0);

    return operation_is_atomic(operation) && effect->wrote && offset < sizeof(uint32_t);
}

void lock_check_three_states(const struct operation *operation, const struct effect *effect)
{
    if (!lock_word_written(operation, effect))
        return;
    SCENARIO_CHECK(operation->size == sizeof(uint32_t), FINDING_RULE,
                   "%s writes a part of the word, which must hold 0, 1 or 2 as a whole.",
                   task_name());
    SCENARIO_CHECK(effect->after <= WORD_CONTENDED, FINDING_RULE,
                   "%s leaves %u in the word, which may hold only 0, 1 or 2.", task_name(),
                   (uint32_t)effect->after);
}
