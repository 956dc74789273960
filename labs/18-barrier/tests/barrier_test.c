#include "barrier.h"
#include "crowd.h"
#include "meeting.h"

#include <string.h>

enum {
    MANY_ROUNDS = 300,            /* more than a byte can count */
    MANY_PARTIES = (1 << 13) + 2, /* 2, if its highest bit is lost */
};

static void for_one(void *books)
{
    meeting_create(books, 0, 1);
}

static void for_two(void *books)
{
    meeting_create(books, 0, 2);
}

static void for_three(void *books)
{
    meeting_create(books, 0, 3);
}

static void for_four(void *books)
{
    meeting_create(books, 0, 4);
}

static void for_six(void *books)
{
    meeting_create(books, 0, CROWD_SIZE + 1);
}

static void attend(void *books, uint32_t rounds)
{
    for (uint32_t round = 0; round < rounds; round++)
        meet(books, 0, task_index(), round);
}

static void attend_late(void *books, uint32_t rounds)
{
    for (uint32_t round = 0; round < rounds; round++) {
        await_quiet();
        meet(books, 0, task_index(), round);
    }
}

static void attend_in_order(void *books, uint32_t rounds)
{
    for (uint32_t round = 0; round < rounds; round++) {
        await_place_in_queue();
        meet(books, 0, task_index(), round);
    }
}

/*
 * No scenario can fill a barrier for thousands, and none may leave tasks asleep in it. So two tasks
 * go in only if it is byte for byte a barrier for two, which is bound to let them through.
 */
static void for_thousands(void *shared)
{
    struct meeting_books *books = shared;

    /* It has room for the count, and may take longer to make than a setup is allowed. */
    if (barrier_size > MANY_PARTIES)
        return;
    meeting_create(books, 0, MANY_PARTIES);
    meeting_create(books, 1, 2);
    books->count_was_lost = memcmp(object_at(0), object_at(1), barrier_size) == 0;
}

static void attend_if_count_was_lost(void *shared, uint32_t rounds)
{
    const struct meeting_books *books = shared;

    if (books->count_was_lost)
        attend(shared, rounds);
}

static void nobody_passes_early(struct kunit *test)
{
    const struct scenario two = {
        .title = "two tasks meet",
        .setup = for_two,
        .roles = {{attend, 1}, {attend, 1}},
    };
    const struct scenario three = {
        .title = "three tasks meet",
        .setup = for_three,
        .roles = {{attend, 1}, {attend, 1}, {attend, 1}},
    };
    const struct scenario latecomer = {
        .title = "three tasks sleep until the fourth arrives",
        .setup = for_four,
        .roles = {{attend, 1}, {attend, 1}, {attend, 1}, {attend_late, 1}},
    };
    const struct scenario alone = {
        .title = "a barrier for one never blocks",
        .setup = for_one,
        .roles = {{attend, 3}},
    };
    const struct scenario crowd = {
        .title = "five tasks sleep until the sixth arrives",
        .setup = for_six,
        .roles = {{attend, 1}, {attend_late, 1}},
    };
    const struct scenario thousands = {
        .title = "a barrier for 8194 is not one for two",
        .setup = for_thousands,
        .roles = {{attend_if_count_was_lost, 1}, {attend_if_count_was_lost, 1}},
        .engines = ENGINES_EXPLORE,
    };

    meeting_assert(test, two);
    meeting_assert(test, three);
    meeting_assert(test, latecomer);
    meeting_assert(test, alone);
    meeting_assert(test, crowd_gather(crowd));
    meeting_assert(test, thousands);
}

static void reusable_at_once(struct kunit *test)
{
    const struct scenario two = {
        .title = "two tasks meet four times",
        .setup = for_two,
        .roles = {{attend, 4}, {attend, 4}},
    };
    const struct scenario three = {
        .title = "three tasks meet three times",
        .setup = for_three,
        .roles = {{attend, 3}, {attend, 3}, {attend, 3}},
    };
    const struct scenario four = {
        .title = "four tasks meet twice",
        .setup = for_four,
        .roles = {{attend, 2}, {attend, 2}, {attend, 2}, {attend, 2}},
    };
    const struct scenario long_run = {
        .title = "three tasks meet three hundred times",
        .setup = for_three,
        .roles = {{attend, MANY_ROUNDS},
                  {attend_in_order, MANY_ROUNDS},
                  {attend_in_order, MANY_ROUNDS}},
        .engines = ENGINES_EXPLORE,
        .step_budget = 60 * MANY_ROUNDS, /* the length matters here, not the schedule */
    };

    meeting_assert(test, two);
    meeting_assert(test, three);
    meeting_assert(test, four);
    meeting_assert(test, long_run);
}

static void survives_bad_luck(struct kunit *test)
{
    const struct scenario interrupted = {
        .title = "a task is interrupted while the other is late",
        .setup = for_two,
        .roles = {{attend, 2}, {attend_late, 2}},
        .faults = {.interruptions = 3},
    };
    const struct scenario two = {
        .title = "two tasks meet with an interruption, a weak failure and stale values",
        .setup = for_two,
        .roles = {{attend, 3}, {attend, 3}},
        .faults = {.interruptions = 1, .weak_failures = 1, .stale_values = 2},
    };
    const struct scenario three = {
        .title = "three tasks meet with an interruption, a weak failure and a stale value",
        .setup = for_three,
        .roles = {{attend, 2}, {attend, 2}, {attend, 2}},
        .faults = {.interruptions = 1, .weak_failures = 1, .stale_values = 1},
    };

    meeting_assert(test, interrupted);
    meeting_assert(test, two);
    meeting_assert(test, three);
}

static void for_three_and_for_two(void *books)
{
    meeting_create(books, 0, 3);
    meeting_create(books, 1, 2);
}

static void attend_both(void *books, uint32_t rounds)
{
    for (uint32_t round = 0; round < rounds; round++) {
        meet(books, 1, task_index(), round);
        meet(books, 0, task_index(), round);
    }
}

static void attend_first_round(void *shared, uint32_t seat)
{
    struct meeting_books *books = shared;

    meet(books, 0, seat, 0);
    gate_open(&books->seat_left);
}

static void attend_second_round(void *shared, uint32_t seat)
{
    struct meeting_books *books = shared;

    gate_wait(&books->seat_left);
    meet(books, 0, seat, 1);
}

static void state_lives_in_the_barrier(struct kunit *test)
{
    const struct scenario stand_in = {
        .title = "a new task takes the place of another in the second round",
        .setup = for_two,
        .roles = {{attend, 2}, {attend_first_round, 1}, {attend_second_round, 1}},
    };
    const struct scenario two_barriers = {
        .title = "tasks go back and forth between two barriers",
        .setup = for_three_and_for_two,
        .roles = {{attend_both, 2}, {attend_both, 2}, {attend, 2}},
    };

    meeting_assert(test, stand_in);
    meeting_assert(test, two_barriers);
}

static void works_between_processes(struct kunit *test)
{
    const struct scenario processes = {
        .title = "one process waits for another, twice",
        .setup = for_two,
        .roles = {{attend, 2}, {attend_late, 2}},
        .placement = PLACE_PROCESSES,
    };
    const struct scenario mixed = {
        .title = "two threads and another process meet twice",
        .setup = for_three,
        .roles = {{attend, 2}, {attend, 2}, {attend, 2}},
        .placement = PLACE_MIXED,
    };

    meeting_assert(test, processes);
    meeting_assert(test, mixed);
}

static struct kunit_case cases[] = {
    KUNIT_CASE(nobody_passes_early),     KUNIT_CASE(reusable_at_once),
    KUNIT_CASE(survives_bad_luck),       KUNIT_CASE(state_lives_in_the_barrier),
    KUNIT_CASE(works_between_processes), {0},
};

static struct kunit_suite suite = {.name = "barrier", .test_cases = cases};
kunit_test_suite(suite);
