#include "lock.h"
#include "mortal.h"
#include "robust.h"

#define MORTAL true

static void lock_expecting_zero(struct mutex *mutex)
{
    const int result = mutex_lock(mutex);

    SCENARIO_CHECK(result == 0, FINDING_WRONG_RESULT,
                   "mutex_lock returns %d to %s, although nobody has died.", result, task_name());
}

const struct lock_subject lock_subject = {
    .size = &mutex_size,
    .init = mutex_init,
    .lock = lock_expecting_zero,
    .unlock = mutex_unlock,
    .needs = KERNEL_ROBUST,
    .step_budget = 30000, /* most of the time goes to the scenarios with deaths */
};

static void works_while_nobody_dies(struct kunit *test)
{
    three_take_turns(test);
    survives_bad_luck(test);
    locks_are_independent(test);
    works_between_processes(test);
}

static void take_turns(void *books, uint32_t rounds)
{
    for (uint32_t round = 0; round < rounds; round++) {
        mortal_enter(books, 0);
        mortal_leave(books, 0);
    }
}

/* Nothing but the lock orders this task after the one before it, which has ended or died. */
static void come_afterwards(void *books, uint32_t rounds)
{
    await_asleep(task_index() - 1);
    take_turns(books, rounds);
}

static void death_is_reported(struct kunit *test)
{
    const struct scenario one = {
        .title = "a process is killed, and another comes afterwards",
        .roles = {{take_turns, 2, MORTAL}, {come_afterwards, 2}},
        .faults = {.weak_failures = 1, .stale_values = 1},
    };
    const struct scenario two = {
        .title = "the process that recovers the lock is killed as well",
        .roles = {{take_turns, 1, MORTAL}, {come_afterwards, 2, MORTAL}, {come_afterwards, 1}},
        .faults = {.deaths = 2},
    };

    mortal_assert(test, one);
    mortal_assert(test, two);
}

static void hold_until_asleep(void *books, uint32_t last_in_queue)
{
    mortal_enter(books, 0);
    await_asleep(last_in_queue);
    mortal_leave(books, 0);
}

/* A tally could not start this task: the holder may die before it adds to one. */
static void head_the_queue(void *books, uint32_t rounds)
{
    await_quiet();
    take_turns(books, rounds);
}

static void sleepers_survive_a_death(struct kunit *test)
{
    const struct scenario pair = {
        .title = "two processes take turns, and either may be killed",
        .roles = {{take_turns, 1, MORTAL}, {take_turns, 2, MORTAL}},
        .faults = {.interruptions = 1},
    };
    const struct scenario holder = {
        .title = "the holder is killed with two sleepers behind it",
        .roles = {{hold_until_asleep, 2, MORTAL}, {head_the_queue, 1}, {come_afterwards, 1}},
    };
    const struct scenario waiter = {
        .title = "one of two sleepers is killed",
        .roles = {{hold_until_asleep, 2}, {head_the_queue, 1, MORTAL}, {come_afterwards, 1}},
    };

    mortal_assert(test, pair);
    mortal_assert(test, holder);
    mortal_assert(test, waiter);
}

static void create_three_locks(void *books)
{
    mortal_create_locks(books, MOST_LOCKS);
}

/* Releasing one lock and taking it again changes its place among those held. */
static void juggle(void *books, uint32_t released_first)
{
    for (uint32_t slot = 0; slot < MOST_LOCKS; slot++)
        mortal_enter(books, slot);
    mortal_leave(books, released_first);
    mortal_enter(books, released_first);
    for (uint32_t slot = 0; slot < MOST_LOCKS; slot++)
        mortal_leave(books, slot);
}

/* From the highest address down, since a list must not depend on where its locks lie. */
static void hold_all_backwards(void *books, uint32_t unused)
{
    (void)unused;
    for (uint32_t slot = MOST_LOCKS; slot-- > 0;)
        mortal_enter(books, slot);
    for (uint32_t slot = MOST_LOCKS; slot-- > 0;)
        mortal_leave(books, slot);
}

static void take_one(void *books, uint32_t slot)
{
    mortal_enter(books, slot);
    mortal_leave(books, slot);
}

/* The rival rewrites whatever its lock holds, which cuts any list that still runs through it. */
static void every_held_lock_is_recovered(struct kunit *test)
{
    static const char *const titles[MOST_LOCKS] = {
        "a process with three locks lets a rival have the oldest, and may be killed",
        "a process with three locks lets a rival have the middle one, and may be killed",
        "a process with three locks lets a rival have the newest, and may be killed",
    };

    for (uint32_t slot = 0; slot < MOST_LOCKS; slot++) {
        const struct scenario scenario = {
            .title = titles[slot],
            .setup = create_three_locks,
            .roles = {{juggle, slot, MORTAL}, {take_one, slot}},
        };

        mortal_assert(test, scenario);
    }

    const struct scenario backwards = {
        .title = "a process takes three locks in the other order, and may be killed",
        .setup = create_three_locks,
        .roles = {{hold_all_backwards, 0, MORTAL}},
    };

    const struct scenario reordered = {
        .title = "a process with three locks is killed before a store that the compiler put off",
        .setup = create_three_locks,
        .roles = {{juggle, 1, MORTAL}},
        .defers_stores = true,
        .engines = ENGINES_EXPLORE,
    };

    mortal_assert(test, backwards);
    mortal_assert(test, reordered);
}

static void newcomer_hides_no_sleeper(struct kunit *test)
{
    const struct scenario threads = {
        .title = "two threads take turns with a process that may be killed",
        .roles = {{take_turns, 1}, {take_turns, 2}, {take_turns, 1, MORTAL}},
        .placement = PLACE_MIXED,
    };
    const struct scenario four = {
        .title = "four processes take turns, and one may be killed",
        .roles = {{take_turns, 1, MORTAL}, {take_turns, 1}, {take_turns, 1}, {take_turns, 1}},
    };
    const struct scenario two_deaths = {
        .title = "three processes take turns, and two may be killed",
        .roles = {{take_turns, 1, MORTAL}, {take_turns, 1, MORTAL}, {take_turns, 1}},
        .faults = {.deaths = 2},
    };

    mortal_assert(test, threads);
    mortal_assert(test, four);
    mortal_assert(test, two_deaths);
}

static struct kunit_case cases[] = {
    KUNIT_CASE(works_while_nobody_dies),   KUNIT_CASE(death_is_reported),
    KUNIT_CASE(sleepers_survive_a_death),  KUNIT_CASE(every_held_lock_is_recovered),
    KUNIT_CASE(newcomer_hides_no_sleeper), {0},
};

static struct kunit_suite suite = {.name = "robust", .test_cases = cases};
kunit_test_suite(suite);
