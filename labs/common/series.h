/* Runs a list of scenarios that have their books and setup in common. */
#ifndef LABS_COMMON_SERIES_H
#define LABS_COMMON_SERIES_H

#include <futexlab/kunit.h>
#include <futexlab/scenario.h>

/*
 * `base` gives the books and the kernel feature, and the setup, finish, observer and budget where
 * the scenario has none of its own.
 */
void assert_with_base(struct kunit *test, const struct scenario *base, struct scenario scenario);

/* The same for each in turn. Stops at the first failure, so list the smallest first. */
#define ASSERT_SERIES(test, base, array) \
    assert_series(test, base, array, sizeof(array) / sizeof((array)[0]))

void assert_series(struct kunit *test, const struct scenario *base,
                   const struct scenario *scenarios, size_t count);

#endif
