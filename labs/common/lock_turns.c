/*
 * Exclusion, ordering and progress. Each case starts with its smallest scenario, which gives the
 * shortest trace. Those with a long hold make sure that tasks really sleep on the real kernel.
 */
#include "lock.h"

void two_take_turns(struct kunit *test)
{
    /* First, so that a lock that lets both in shows two holders and not just a race. */
    const struct scenario overlapping = {
        .title = "two tasks want the lock, and the winner keeps it for long",
        .roles = {{lock_hold_until_quiet, 1}, {lock_hold_until_quiet, 1}},
    };
    const struct scenario once = {
        .title = "two tasks take the lock once each",
        .roles = {{lock_take_turns, 1}, {lock_take_turns, 1}},
    };
    const struct scenario long_hold = {
        .title = "one task waits while another holds the lock for long, twice",
        .roles = {{lock_hold_until_quiet, 2}, {lock_arrive_late, 1}},
    };
    const struct scenario rounds = {
        .title = "two tasks take the lock three times each",
        .roles = {{lock_take_turns, 3}, {lock_take_turns, 3}},
    };

    lock_assert(test, overlapping);
    lock_assert(test, once);
    lock_assert(test, long_hold);
    lock_assert(test, rounds);
}

void three_take_turns(struct kunit *test)
{
    const struct scenario once = {
        .title = "three tasks take the lock once each",
        .roles = {{lock_take_turns, 1}, {lock_take_turns, 1}, {lock_take_turns, 1}},
    };
    const struct scenario queue = {
        .title = "three tasks queue behind a long hold",
        .roles = {{lock_hold_until_quiet, 1},
                  {lock_arrive_late, 1},
                  {lock_arrive_late, 1},
                  {lock_arrive_late, 1}},
    };
    const struct scenario rounds = {
        .title = "three tasks take the lock twice each",
        .roles = {{lock_take_turns, 2}, {lock_take_turns, 2}, {lock_take_turns, 2}},
    };
    const struct scenario four = {
        .title = "four tasks take the lock once each",
        .roles = {{lock_take_turns, 1},
                  {lock_take_turns, 1},
                  {lock_take_turns, 1},
                  {lock_take_turns, 1}},
    };

    lock_assert(test, once);
    lock_assert(test, queue);
    lock_assert(test, rounds);
    lock_assert(test, four);
}

void survives_bad_luck(struct kunit *test)
{
    const struct scenario interrupted = {
        .title = "a waiter is interrupted during a long hold",
        .roles = {{lock_hold_until_quiet, 1}, {lock_arrive_late, 1}},
        .faults = {.interruptions = 3},
    };
    const struct scenario three_interrupted = {
        .title = "three tasks, one round each, one interruption",
        .roles = {{lock_take_turns, 1}, {lock_take_turns, 1}, {lock_take_turns, 1}},
        .faults = {.interruptions = 1},
    };
    const struct scenario two_unlucky = {
        .title = "two tasks meet weak failures, a stale value and an interruption",
        .roles = {{lock_take_turns, 2}, {lock_take_turns, 1}},
        .faults = {.interruptions = 1, .weak_failures = 2, .stale_values = 1},
    };
    const struct scenario three_unlucky = {
        .title = "three tasks meet a weak failure and a stale value",
        .roles = {{lock_take_turns, 1}, {lock_take_turns, 1}, {lock_take_turns, 1}},
        .faults = {.weak_failures = 1, .stale_values = 1},
    };

    lock_assert(test, interrupted);
    lock_assert(test, three_interrupted);
    lock_assert(test, two_unlucky);
    lock_assert(test, three_unlucky);
}

void works_between_processes(struct kunit *test)
{
    const struct scenario long_hold = {
        .title = "one process waits while another holds the lock",
        .roles = {{lock_hold_until_quiet, 1}, {lock_arrive_late, 1}},
        .placement = PLACE_PROCESSES,
    };
    const struct scenario processes = {
        .title = "three processes take turns",
        .roles = {{lock_take_turns, 1}, {lock_take_turns, 1}, {lock_take_turns, 1}},
        .placement = PLACE_PROCESSES,
    };
    const struct scenario mixed = {
        .title = "two threads and another process take turns",
        .roles = {{lock_take_turns, 1}, {lock_take_turns, 1}, {lock_take_turns, 2}},
        .placement = PLACE_MIXED,
    };

    lock_assert(test, long_hold);
    lock_assert(test, processes);
    lock_assert(test, mixed);
}
