/* Signal and broadcast reach those who wait. Each case starts with its smallest scenario. */
#include "cond.h"
#include "crowd.h"
#include "many_sleeps.h"

enum {
    SIGNALS_IN_A_BURST = 256, /* a multiple of every period that fits in a byte */
};

static void produce_then_keep_signalling(void *books, uint32_t manner)
{
    cond_produce(books, manner);
    for (uint32_t sent = 1; sent < SIGNALS_IN_A_BURST; sent++)
        cond_notify(books, manner);
}

void signal_wakes_a_waiter(struct kunit *test)
{
    const struct scenario asleep = {
        .title = "a waiter sleeps until it is signalled, twice",
        .roles = {{cond_consume, COND_TWICE},
                  {cond_produce, COND_TWICE | COND_WHEN_QUIET | COND_LONG_HOLD}},
    };
    const struct scenario racing = {
        .title = "a signal races with a task that begins to wait",
        .roles = {{cond_consume, COND_TWICE}, {cond_produce, COND_TWICE}},
    };
    const struct scenario two_waiters = {
        .title = "two signals, sent after unlocking, reach two waiters",
        .roles = {{cond_consume}, {cond_consume}, {cond_produce, COND_TWICE | COND_UNLOCKED}},
    };
    const struct scenario burst = {
        .title = "a long burst of signals passes while a task begins to wait",
        .roles = {{cond_consume}, {produce_then_keep_signalling}},
        .step_budget = 40 * SIGNALS_IN_A_BURST,
    };

    cond_assert(test, asleep);
    cond_assert(test, racing);
    cond_assert(test, two_waiters);
    cond_assert(test, burst);
}

static void produce_then_lock_again(void *books, uint32_t manner)
{
    cond_produce(books, manner);
    cond_enter(books, manner);
    cond_leave(books, manner);
}

/* Wants the mutex but no item, and comes just as the news is out. */
static void pass_through(void *shared, uint32_t manner)
{
    struct cond_books *books = shared;

    await_tally(&books->produced, 1);
    cond_enter(books, manner);
    cond_leave(books, manner);
}

/* In these two the items count the rounds. */
static void await_each_round(void *books, uint32_t manner)
{
    cond_enter(books, manner);
    for (uint32_t round = 1; round <= MANY_SLEEPS; round++)
        cond_await_items(books, manner, round);
    cond_leave(books, manner);
}

static void announce_each_round(void *shared, uint32_t manner)
{
    struct cond_books *books = shared;

    for (uint32_t round = 1; round <= MANY_SLEEPS; round++) {
        await_quiet();
        cond_enter(books, manner);
        datum_write(&books->items[0], round);
        cond_leave_and_notify(books, manner);
    }
}

void broadcast_wakes_everyone(struct kunit *test)
{
    const struct scenario held = {
        .title = "a broadcast under the mutex races with two waiters",
        .roles = {{cond_consume}, {cond_consume}, {cond_produce, COND_BROADCAST}},
    };
    const struct scenario unlocked = {
        .title = "a task unlocks, broadcasts to two waiters, and locks again",
        .roles = {{cond_consume},
                  {cond_consume},
                  {produce_then_lock_again, COND_BROADCAST | COND_UNLOCKED}},
    };
    const struct scenario ordinary_locker = {
        .title = "two waiters compete with an ordinary locker after a broadcast",
        .roles = {{cond_consume},
                  {cond_consume},
                  {cond_produce, COND_BROADCAST | COND_WHEN_QUIET},
                  {pass_through}},
    };
    const struct scenario long_hold = {
        .title = "a broadcast reaches four sleepers while the mutex stays held",
        .roles = {{cond_consume},
                  {cond_queue_up},
                  {cond_queue_up},
                  {cond_queue_up},
                  {cond_produce, COND_BROADCAST | COND_WHEN_QUIET | COND_LONG_HOLD}},
    };
    const struct scenario crowd = {
        .title = "a broadcast reaches five sleepers",
        .roles = {{cond_consume}, {cond_produce, COND_BROADCAST | COND_WHEN_QUIET}},
    };
    const struct scenario many_sleeps = {
        .title = "a waiter has to sleep until a broadcast 260 times",
        .roles = {{await_each_round}, {announce_each_round, COND_BROADCAST | COND_UNLOCKED}},
        .engines = ENGINES_EXPLORE,
        .step_budget = MANY_SLEEPS_BUDGET,
    };

    cond_assert(test, held);
    cond_assert(test, unlocked);
    cond_assert(test, ordinary_locker);
    cond_assert(test, long_hold);
    cond_assert(test, crowd_gather(crowd));
    cond_assert(test, many_sleeps);
}

static void signal_idly_then_produce(void *books, uint32_t manner)
{
    cond_notify(books, manner);
    cond_produce(books, manner);
}

void signals_may_race(struct kunit *test)
{
    const struct scenario signals = {
        .title = "two tasks signal at once, without the mutex",
        .roles = {{cond_consume}, {signal_idly_then_produce, COND_UNLOCKED}, {cond_notify}},
    };
    const struct scenario broadcasts = {
        .title = "two tasks broadcast at once, without the mutex",
        .roles = {{cond_consume},
                  {signal_idly_then_produce, COND_BROADCAST | COND_UNLOCKED},
                  {cond_notify, COND_BROADCAST}},
    };
    const struct scenario mixed = {
        .title = "a signal races with a broadcast to two waiters",
        .roles = {{cond_consume},
                  {cond_consume},
                  {cond_produce, COND_BROADCAST | COND_UNLOCKED},
                  {cond_notify}},
    };
    const struct scenario two_of_each = {
        .title = "two producers signal two consumers",
        .roles = {{cond_consume},
                  {cond_consume},
                  {cond_produce, COND_UNLOCKED},
                  {cond_produce, COND_UNLOCKED}},
    };

    cond_assert(test, signals);
    cond_assert(test, broadcasts);
    cond_assert(test, mixed);
    cond_assert(test, two_of_each);
}

void waiters_survive_bad_luck(struct kunit *test)
{
    const struct scenario one = {
        .title = "a waiter meets interruptions, a weak failure and a stale value",
        .roles = {{cond_consume}, {cond_produce, COND_UNLOCKED}},
        .faults = {.interruptions = 2, .weak_failures = 1, .stale_values = 1},
    };
    const struct scenario signalled = {
        .title = "one of two waiters is interrupted between two signals",
        .roles = {{cond_consume}, {cond_consume}, {cond_produce, COND_TWICE}},
        .faults = {.interruptions = 1},
    };
    const struct scenario broadcast = {
        .title = "a broadcast meets an interruption, a weak failure and a stale value",
        .roles = {{cond_consume}, {cond_consume}, {cond_produce, COND_BROADCAST | COND_UNLOCKED}},
        .faults = {.interruptions = 1, .weak_failures = 1, .stale_values = 1},
    };

    cond_assert(test, one);
    cond_assert(test, signalled);
    cond_assert(test, broadcast);
}
