#include "long_life.h"

#include "lock.h"
#include "spinlock.h"

/* ---- A long wait ---- */

/* The explorer gives a spinner 2^11 more laps each time that memory changes: 2^20 and some. */
enum {
    ROUNDS_ON_THE_OTHER_LOCK = 270
};

static void create_two_locks(void *books)
{
    lock_setup(books);
    spin_init(object_create(1, spin_size, "other"));
}

static void hold_and_keep_busy(void *shared, uint32_t waiter)
{
    struct lock_books *books = shared;

    lock_enter(books);
    tally_add(&books->entries, 1);
    for (uint32_t round = 0; round < ROUNDS_ON_THE_OTHER_LOCK; round++) {
        await_asleep(waiter);
        spin_lock(object_at(1));
        await_asleep(waiter);
        spin_unlock(object_at(1));
    }
    lock_leave(books);
}

/* The deadline is there only to pass: it lets the explorer move the clock on by an hour. */
static void hold_for_an_hour(void *shared, uint32_t waiter)
{
    struct lock_books *books = shared;

    lock_enter(books);
    tally_add(&books->entries, 1);
    await_asleep(waiter);
    deadline_begin(PATIENCE_SHORT);
    task_pause();
    deadline_end();
    spin_lock(object_at(1));
    spin_unlock(object_at(1));
    await_asleep(waiter);
    lock_leave(books);
}

void waiter_never_gives_up(struct kunit *test)
{
    const struct scenario hour = {
        .title = "a task waits while the lock is held for an hour",
        .setup = create_two_locks,
        .roles = {{hold_for_an_hour, 1}, {lock_arrive_late, 1}},
        .engines = ENGINES_EXPLORE,
        .step_budget = 20000,
    };
    const struct scenario laps = {
        .title = "a task waits for a million laps while the holder uses another lock",
        .setup = create_two_locks,
        .roles = {{hold_and_keep_busy, 1}, {lock_arrive_late, 1}},
        .engines = ENGINES_EXPLORE,
        .step_budget = 600000,
    };

    lock_assert(test, laps);
    lock_assert(test, hour);
}

/* ---- Many rounds ---- */

/* Where counters of 8 and 16 bits wrap, with a sign and without. */
static const uint32_t wraps[] = {1 << 7, 1 << 8, 1 << 15, 1 << 16};

enum {
    WRAPS = sizeof wraps / sizeof wraps[0],
    TURNS_AT_A_WRAP = 2, /* by each of the two tasks: half before the wrap, and half after */
    BYTES_COMPARED = 1024,
};

struct age_books {
    struct lock_books lock;
    struct tally wraps_reached;
    struct tally wraps_passed;
};

static uint64_t fingerprint(void)
{
    const uint8_t *bytes = object_at(0);
    uint64_t sum = 0;

    for (size_t i = 0; i < spin_size && i < BYTES_COMPARED; i++)
        sum = sum * 257 + bytes[i];
    return sum;
}

static void take_by_waiting(void)
{
    spin_lock(object_at(0));
}

void take_by_trying(void)
{
    SCENARIO_CHECK(spin_trylock(object_at(0)), FINDING_WRONG_RESULT,
                   "spin_trylock fails for %s although nobody holds or wants the lock.",
                   task_name());
}

/* A lock that a round leaves as it was does not age, so most locks need only one. */
static void age(uint32_t rounds, void (*take)(void))
{
    for (uint64_t before = fingerprint(); rounds > 0; rounds--) {
        take();
        spin_unlock(object_at(0));
        const uint64_t after = fingerprint();
        if (after == before)
            return;
        before = after;
    }
}

static void age_and_compete(void *shared, uint32_t turns)
{
    struct age_books *books = shared;
    uint32_t rounds = 0;

    for (int32_t wrap = 0; wrap < WRAPS; wrap++) {
        age(wraps[wrap] - turns - rounds, take_by_waiting);
        tally_add(&books->wraps_reached, 1);
        lock_hold_until_quiet(books, turns);
        await_tally(&books->wraps_passed, wrap + 1);
        rounds = wraps[wrap] + turns;
    }
}

static void compete_at_each_wrap(void *shared, uint32_t turns)
{
    struct age_books *books = shared;

    for (int32_t wrap = 0; wrap < WRAPS; wrap++) {
        await_tally(&books->wraps_reached, wrap + 1);
        lock_hold_until_quiet(books, turns);
        tally_add(&books->wraps_passed, 1);
    }
}

void counters_may_wrap(struct kunit *test)
{
    const struct scenario scenario = {
        .title = "two tasks compete when the lock has been taken 128, 256, 32768 and 65536 times",
        .books_size = sizeof(struct age_books),
        .roles = {{age_and_compete, TURNS_AT_A_WRAP}, {compete_at_each_wrap, TURNS_AT_A_WRAP}},
        .engines = ENGINES_EXPLORE,
        .step_budget = 600000,
    };

    lock_assert(test, scenario);
}

static void age_by_trying(void *books, uint32_t rounds)
{
    (void)books;
    age(rounds, take_by_trying);
}

void trylock_survives_a_wrap(struct kunit *test)
{
    const struct scenario scenario = {
        .title = "trylock takes a free lock more often than 16 bits can count",
        .roles = {{age_by_trying, wraps[WRAPS - 1] + TURNS_AT_A_WRAP}},
        .step_budget = 600000,
        .engines = ENGINES_EXPLORE,
    };

    lock_assert(test, scenario);
}
