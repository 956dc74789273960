#include "spinlock.h"

#include "lock.h"
#include "long_life.h"

static void init(struct mutex *object)
{
    spin_init((struct spin *)object);
}

static void lock(struct mutex *object)
{
    spin_lock((struct spin *)object);
}

static void unlock(struct mutex *object)
{
    spin_unlock((struct spin *)object);
}

const struct lock_subject lock_subject = {
    .size = &spin_size,
    .init = init,
    .lock = lock,
    .unlock = unlock,
    .may_spin = true,
};

struct try_books {
    struct lock_books lock;
    struct tally tries;
    struct tally successes;
};

static void assert_with_tries(struct kunit *test, struct scenario scenario)
{
    scenario.books_size = sizeof(struct try_books);
    lock_assert(test, scenario);
}

static bool try_enter(struct try_books *books)
{
    if (!spin_trylock(object_at(0)))
        return false;
    section_enter(&books->lock.section);
    return true;
}

static void try_free_lock(void *shared)
{
    struct try_books *books = shared;

    take_by_trying();
    section_enter(&books->lock.section);
    lock_leave(shared);
}

static void try_held_lock(void)
{
    SCENARIO_CHECK(!spin_trylock(object_at(0)), FINDING_TWO_HOLDERS,
                   "spin_trylock succeeds for %s while the lock is held.", task_name());
}

static void alternate_alone(void *books, uint32_t rounds)
{
    for (uint32_t round = 0; round < rounds; round++) {
        try_free_lock(books);
        lock_take_turns(books, 1);
    }
}

static void trylock_takes_a_free_lock(struct kunit *test)
{
    const struct scenario scenario = {
        .title = "a lone task uses trylock and lock in turn",
        .roles = {{alternate_alone, 2}},
        .faults = {.weak_failures = 2},
    };

    assert_with_tries(test, scenario);
    trylock_survives_a_wrap(test);
}

static void hold_through_tries(void *shared, uint32_t triers)
{
    struct try_books *books = shared;

    lock_enter(&books->lock);
    try_held_lock();
    tally_add(&books->lock.entries, 1);
    await_tally(&books->tries, (int32_t)triers);
    lock_leave(&books->lock);
}

static void try_while_held(void *shared, uint32_t times)
{
    struct try_books *books = shared;

    await_tally(&books->lock.entries, 1);
    for (uint32_t time = 0; time < times; time++)
        try_held_lock();
    tally_add(&books->tries, 1);
}

static void trylock_leaves_a_held_lock(struct kunit *test)
{
    const struct scenario tried = {
        .title = "the holder and another task try a held lock",
        .roles = {{hold_through_tries, 1}, {try_while_held, 2}},
        .finish = try_free_lock,
    };
    const struct scenario waited_for = {
        .title = "one task tries a held lock while another waits for it",
        .roles = {{hold_through_tries, 1}, {try_while_held, 1}, {lock_arrive_late, 1}},
        .finish = try_free_lock,
        .faults = {.weak_failures = 1, .stale_values = 1},
    };

    assert_with_tries(test, tried);
    assert_with_tries(test, waited_for);
}

/* The winner keeps the lock until all have tried, so a loser that waits never ends. */
static void race_to_try(void *shared, uint32_t triers)
{
    struct try_books *books = shared;
    const bool won = try_enter(books);

    tally_add(&books->successes, won);
    tally_add(&books->tries, 1);
    if (won) {
        await_tally(&books->tries, (int32_t)triers);
        lock_leave(&books->lock);
    }
}

static void check_somebody_won(void *shared)
{
    struct try_books *books = shared;

    SCENARIO_CHECK(tally_read(&books->successes) > 0, FINDING_WRONG_RESULT,
                   "Every spin_trylock failed, although the lock was free.");
    try_free_lock(books);
}

static void try_turns(void *books, uint32_t rounds)
{
    for (uint32_t round = 0; round < rounds; round++) {
        if (try_enter(books))
            lock_leave(books);
    }
}

static void trylock_competes(struct kunit *test)
{
    const struct scenario race = {
        .title = "two tasks try a free lock at once",
        .roles = {{race_to_try, 2}, {race_to_try, 2}},
        .finish = check_somebody_won,
        .faults = {.weak_failures = 1},
    };
    const struct scenario mixed = {
        .title = "two processes try while a third locks",
        .roles = {{try_turns, 2}, {try_turns, 1}, {lock_take_turns, 2}},
        .finish = try_free_lock,
        .placement = PLACE_PROCESSES,
        .faults = {.stale_values = 1},
    };

    assert_with_tries(test, race);
    assert_with_tries(test, mixed);
}

static void two_take_turns_for_long(struct kunit *test)
{
    two_take_turns(test);
    waiter_never_gives_up(test);
    counters_may_wrap(test);
}

static struct kunit_case cases[] = {
    {.run_case = two_take_turns_for_long, .name = "two_take_turns"},
    KUNIT_CASE(three_take_turns),
    KUNIT_CASE(survives_bad_luck),
    KUNIT_CASE(locks_are_independent),
    KUNIT_CASE(works_between_processes),
    KUNIT_CASE(trylock_takes_a_free_lock),
    KUNIT_CASE(trylock_leaves_a_held_lock),
    KUNIT_CASE(trylock_competes),
    {0},
};

static struct kunit_suite spinlock_suite = {.name = "spinlock", .test_cases = cases};
kunit_test_suite(spinlock_suite);
