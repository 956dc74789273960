/* Faults that show only after a very long wait, or after very many rounds. */
#ifndef LONG_LIFE_H
#define LONG_LIFE_H

#include <futexlab/kunit.h>

/* Takes a lock that nobody holds or wants, and fails the scenario if spin_trylock does not. */
void take_by_trying(void);

void waiter_never_gives_up(struct kunit *test);
void counters_may_wrap(struct kunit *test);
void trylock_survives_a_wrap(struct kunit *test);

#endif
