/* The mutex that goes with a condition variable keeps every promise of the lock labs. */
#include "cond.h"

void mutex_is_a_lock(struct kunit *test)
{
    three_take_turns(test);
    survives_bad_luck(test);
    locks_are_independent(test);
    next_holder_may_free(test);
}

void mutex_is_cheap(struct kunit *test)
{
    no_system_call_uncontended(test);
    unlock_wakes_at_most_one(test);
}
