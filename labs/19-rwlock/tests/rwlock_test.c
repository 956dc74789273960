#include "access.h"
#include "crowd.h"
#include "many_sleeps.h"
#include "rwlock.h"

/* A role's argument is a list of accesses, the first in the lowest bits. */
enum {
    ACCESS_BITS = 2,
    ACCESS_MASK = (1 << ACCESS_BITS) - 1
};
#define THEN(first, rest) ((first) | (rest) << ACCESS_BITS)

enum {
    READ = ACCESS_READ,
    WRITE = ACCESS_WRITE,
    READ_TWICE = THEN(READ, READ),
    WRITE_TWICE = THEN(WRITE, WRITE),
    READ_THEN_WRITE = THEN(READ, WRITE),
    WRITE_THEN_READ = THEN(WRITE, READ),
};

enum {
    STEP_BUDGET = 45000
};

struct books {
    struct section sections[2];
    struct tally progress;
};

static void use(void *shared, uint32_t accesses)
{
    struct books *books = shared;

    for (; accesses != 0; accesses >>= ACCESS_BITS) {
        access_begin(&books->sections[0], 0, accesses & ACCESS_MASK);
        access_end(&books->sections[0], 0, accesses & ACCESS_MASK);
    }
}

/* Whatever happened, the lock must be as good as new. */
static void use_both_ways(void *books)
{
    use(books, THEN(READ, WRITE_THEN_READ));
}

static void race(struct kunit *test, struct scenario scenario)
{
    scenario.books_size = sizeof(struct books);
    if (scenario.setup == NULL)
        scenario.setup = access_setup;
    scenario.finish = use_both_ways;
    if (scenario.step_budget == 0)
        scenario.step_budget = STEP_BUDGET;
    KUNIT_ASSERT_SCENARIO(test, &scenario);
}

static void play(struct kunit *test, const char *script, const char *title)
{
    script_assert(test, script, (struct scenario){.title = title});
}

static void writers_are_alone(struct kunit *test)
{
    const struct scenario writers = {
        .title = "two writers take the lock twice each",
        .roles = {{use, WRITE_TWICE}, {use, WRITE_TWICE}},
    };
    const struct scenario one_of_each = {
        .title = "a reader and a writer take the lock twice each",
        .roles = {{use, READ_TWICE}, {use, WRITE_TWICE}},
    };
    const struct scenario two_readers = {
        .title = "a writer competes with two readers",
        .roles = {{use, READ}, {use, READ}, {use, WRITE}},
    };

    race(test, writers);
    race(test, one_of_each);
    race(test, two_readers);
}

static void write_until_quiet(void *shared, uint32_t unused)
{
    struct books *books = shared;

    (void)unused;
    access_begin(&books->sections[0], 0, ACCESS_WRITE);
    tally_add(&books->progress, 1);
    await_quiet();
    access_end(&books->sections[0], 0, ACCESS_WRITE);
}

/* In each round the holder adds one to the progress, and then the waiter does. */
static void write_each_round(void *shared, uint32_t rounds)
{
    struct books *books = shared;

    for (int32_t round = 0; round < (int32_t)rounds; round++) {
        await_tally(&books->progress, 2 * round);
        write_until_quiet(books, 0);
    }
}

static void wait_each_round(void *shared, uint32_t access)
{
    struct books *books = shared;

    for (int32_t round = 0; round < MANY_SLEEPS; round++) {
        await_tally(&books->progress, 2 * round + 1);
        use(books, access);
        tally_add(&books->progress, 1);
    }
}

static void sleep_many_times(struct kunit *test, enum access access, const char *title)
{
    const struct scenario scenario = {
        .title = title,
        .roles = {{write_each_round, MANY_SLEEPS}, {wait_each_round, access}},
        .engines = ENGINES_EXPLORE,
        .step_budget = MANY_SLEEPS_BUDGET,
    };

    race(test, scenario);
}

static void everyone_gets_a_turn(struct kunit *test)
{
    const struct scenario writers = {
        .title = "three writers take turns",
        .roles = {{use, WRITE}, {use, WRITE}, {use, WRITE}},
    };
    const struct scenario two_writers = {
        .title = "a reader competes with two writers",
        .roles = {{use, READ}, {use, WRITE}, {use, WRITE}},
    };
    const struct scenario changing = {
        .title = "three tasks change between reading and writing",
        .roles = {{use, READ_THEN_WRITE}, {use, WRITE_THEN_READ}, {use, WRITE_THEN_READ}},
    };
    const struct scenario two_of_each = {
        .title = "two readers compete with two writers",
        .roles = {{use, READ}, {use, READ}, {use, WRITE}, {use, WRITE}},
    };

    race(test, writers);
    race(test, two_writers);
    play(test, "w r w r w", "readers and writers queue alternately behind a writer");
    race(test, changing);
    race(test, two_of_each);
    sleep_many_times(test, ACCESS_READ, "a reader has to sleep behind a writer 260 times");
    sleep_many_times(test, ACCESS_WRITE, "a writer has to sleep behind another 260 times");
}

/* Arrives during a write, and stays until all the readers are in. */
static void read_together(void *shared, uint32_t readers)
{
    struct books *books = shared;

    await_tally(&books->progress, 1);
    access_begin(&books->sections[0], 0, ACCESS_READ);
    tally_add(&books->progress, 1);
    await_tally(&books->progress, 1 + (int32_t)readers);
    access_end(&books->sections[0], 0, ACCESS_READ);
}

static void readers_overlap(struct kunit *test)
{
    const struct scenario crowd = {
        .title = "five readers sleep until a writer unlocks",
        .roles = {{read_together, CROWD_SIZE}, {write_until_quiet}},
    };

    play(test, "rrr", "three readers arrive together");
    play(test, "w r r r r", "four readers sleep until a writer unlocks");
    play(test, "w -rr", "two readers arrive just as a writer unlocks");
    play(test, "w r -r r", "readers arrive before, during and after a writer's unlock");
    play(test, "r w - - r r", "two readers arrive once a writer has come and gone");
    race(test, crowd_gather(crowd));
}

static void writer_holds_back_readers(struct kunit *test)
{
    /* On the real kernel a signal could come just as the director looks. */
    const struct scenario interrupted = {
        .title = "a reader that is held back is interrupted",
        .faults = {.interruptions = 2, .weak_failures = 1},
        .engines = ENGINES_EXPLORE,
    };

    play(test, "r w r", "a reader arrives while a writer waits for another");
    play(test, "r r w - r r", "one of two readers leaves, and more arrive behind a writer");
    play(test, "r w w - - r", "a reader arrives when the first of two writers has had its turn");
    play(test, "w r w - r", "a reader arrives when a reader and a writer have both had to wait");
    play(test, "w -rw r", "a reader arrives after a reader and a writer have raced");
    script_assert(test, "r w r", interrupted);
}

static void survives_bad_luck(struct kunit *test)
{
    const struct scenario two = {
        .title = "two tasks meet interruptions, weak failures and a stale value",
        .roles = {{use, READ_THEN_WRITE}, {use, WRITE_THEN_READ}},
        .faults = {.interruptions = 2, .weak_failures = 2, .stale_values = 1},
    };
    const struct scenario two_readers = {
        .title = "two readers and a writer meet an interruption, a weak failure and a stale value",
        .roles = {{use, READ}, {use, READ}, {use, WRITE}},
        .faults = {.interruptions = 1, .weak_failures = 1, .stale_values = 1},
    };
    const struct scenario two_writers = {
        .title = "a reader and two writers meet an interruption, a weak failure and a stale value",
        .roles = {{use, READ}, {use, WRITE}, {use, WRITE}},
        .faults = {.interruptions = 1, .weak_failures = 1, .stale_values = 1},
    };

    race(test, two);
    race(test, two_readers);
    race(test, two_writers);
}

static void create_two_locks(void *books)
{
    access_setup(books);
    rwlock_init(object_create(1, rwlock_size, "lock2"));
}

/* The waiter for the second lock must get through while the first is still held. */
static void hold_both(void *shared, uint32_t access)
{
    struct books *books = shared;

    access_begin(&books->sections[0], 0, access);
    access_begin(&books->sections[1], 1, access);
    tally_add(&books->progress, 1);
    await_quiet();
    access_end(&books->sections[1], 1, access);
    await_tally(&books->progress, 2);
    access_end(&books->sections[0], 0, access);
}

static void write_then_read(void *shared, uint32_t slot)
{
    struct books *books = shared;

    await_tally(&books->progress, 1);
    access_begin(&books->sections[slot], slot, ACCESS_WRITE);
    access_end(&books->sections[slot], slot, ACCESS_WRITE);
    access_begin(&books->sections[slot], slot, ACCESS_READ);
    access_end(&books->sections[slot], slot, ACCESS_READ);
    tally_add(&books->progress, 1);
}

static void state_lives_in_the_lock(struct kunit *test)
{
    const struct scenario processes = {
        .title = "processes queue to write and to read",
        .placement = PLACE_PROCESSES,
    };
    const struct scenario mixed = {
        .title = "two threads and another process read and write",
        .roles = {{use, READ}, {use, WRITE}, {use, WRITE_THEN_READ}},
        .placement = PLACE_MIXED,
    };
    const struct scenario two_locks = {
        .title = "a task reads under two locks, and each has a waiter",
        .setup = create_two_locks,
        .roles = {{hold_both, READ}, {write_then_read, 0}, {write_then_read, 1}},
    };

    script_assert(test, "r w w r", processes);
    race(test, mixed);
    race(test, two_locks);
}

static struct kunit_case cases[] = {
    KUNIT_CASE(writers_are_alone),
    KUNIT_CASE(everyone_gets_a_turn),
    KUNIT_CASE(readers_overlap),
    KUNIT_CASE(writer_holds_back_readers),
    KUNIT_CASE(survives_bad_luck),
    KUNIT_CASE(state_lives_in_the_lock),
    {0},
};

static struct kunit_suite suite = {.name = "rwlock", .test_cases = cases};
kunit_test_suite(suite);
