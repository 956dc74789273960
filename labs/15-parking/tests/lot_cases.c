/* The lot itself. Most scenarios use one bucket, so that every two keys collide. */
#include "cases.h"
#include "crowd.h"
#include "lot.h"
#include "parking.h"
#include "series.h"

static void one_bucket(void *books)
{
    (void)books;
    parking_init(1);
}

static void three_buckets(void *books)
{
    (void)books;
    parking_init(3);
}

static void all_buckets(void *books)
{
    (void)books;
    parking_init(PARKING_MAX_BUCKETS);
}

static const struct scenario base = {
    .books_size = sizeof(struct lot_books),
    .setup = one_bucket,
    .finish = lot_finish,
    .step_budget = 36000, /* with a lock on the bucket, few preemptions reach every case */
};

/* ---- Roles. The argument is the key. ---- */

static void parks(void *books, uint32_t key)
{
    checked_park(books, key);
}

static void parks_twice(void *books, uint32_t key)
{
    checked_park(books, key);
    checked_park(books, key);
}

static void parks_on_each_key(void *books, uint32_t first)
{
    for (uint32_t key = first; key < KEY_COUNT; key++)
        checked_park(books, key);
}

static void parks_briefly(void *books, uint32_t key)
{
    checked_timed_park(books, key, PATIENCE_SHORT);
}

static void parks_briefly_then_for_good(void *books, uint32_t key)
{
    parks_briefly(books, key);
    checked_park(books, key);
}

static void parks_too_late(void *books, uint32_t key)
{
    checked_timed_park(books, key, PATIENCE_NONE);
}

static void parks_patiently(void *books, uint32_t key)
{
    checked_timed_park(books, key, PATIENCE_ENDLESS);
}

static void unparks(void *books, uint32_t key)
{
    checked_unpark_one(books, key);
}

static void unparks_and_parks(void *books, uint32_t key)
{
    checked_unpark_one(books, key);
    checked_park(books, key);
}

static void opens_and_unparks(void *books, uint32_t key)
{
    open_key(books, key);
    checked_unpark_one(books, key);
}

static void opens_and_sweeps(void *books, uint32_t key)
{
    open_key(books, key);
    checked_unpark_all(books, key);
}

static void sweeps_twice(void *books, uint32_t key)
{
    checked_unpark_all(books, key);
    opens_and_sweeps(books, key);
}

static void sweeps_when_quiet(void *shared, uint32_t key)
{
    struct lot_books *books = shared;
    await_parked(books);
    const uint32_t parked = books->queues[key].length;
    open_key(books, key);
    const uint32_t count = checked_unpark_all(books, key);
    SCENARIO_CHECK(count == parked, FINDING_WRONG_RESULT,
                   "%s's unpark_all returned %u, but the key's queue held %u.", task_name(), count,
                   parked);
    frees_the_rest(books, 0);
}

static void announces_and_sweeps(void *shared, uint32_t key)
{
    struct lot_books *books = shared;
    datum_write(&books->news, 1);
    opens_and_sweeps(books, key);
}

static void parks_for_news(void *shared, uint32_t key)
{
    struct lot_books *books = shared;
    if (checked_park(books, key))
        datum_read(&books->news);
}

static void parks_briefly_for_news(void *shared, uint32_t key)
{
    struct lot_books *books = shared;
    if (checked_timed_park(books, key, PATIENCE_SHORT))
        datum_read(&books->news);
}

/* More keys than buckets, so that some collide whatever the hash. */
static void sweeps_the_neighbours(void *books, uint32_t key)
{
    await_parked(books);
    for (size_t offset = 1; offset <= (size_t)4 * PARKING_MAX_BUCKETS; offset++)
        SCENARIO_CHECK(unpark_all((const char *)key_address(key) + offset) == 0,
                       FINDING_WRONG_RESULT, "%s's unpark_all found someone on an unused key.",
                       task_name());
    frees_the_rest(books, 0);
}

/* ---- Cases ---- */

void unparks_one_in_order(struct kunit *test)
{
    static const struct scenario scenarios[] = {
        {.title = "a task parks twice, and is unparked twice",
         .roles = {{parks_twice, KEY_X}, {frees_the_rest}}},
        {.title = "a task parks unless the key is open, another opens it and unparks",
         .roles = {{parks_twice, KEY_X}, {opens_and_unparks, KEY_X}}},
        {.title = "three tasks queue on one key",
         .roles = {{parks, KEY_X}, {parks, KEY_X}, {parks, KEY_X}, {frees_the_rest}}},
        {.title = "two tasks park, two open the key and unpark",
         .roles = {{parks, KEY_X},
                   {parks, KEY_X},
                   {opens_and_unparks, KEY_X},
                   {opens_and_unparks, KEY_X}}},
        {.title = "a task parks twice while another unparks and then parks",
         .roles = {{parks_twice, KEY_X}, {unparks_and_parks, KEY_X}, {frees_the_rest}}},
    };
    ASSERT_SERIES(test, &base, scenarios);
}

void unparks_all(struct kunit *test)
{
    static const struct scenario scenarios[] = {
        {.title = "a task parks for news, another announces it and unparks all",
         .roles = {{parks_for_news, KEY_X}, {announces_and_sweeps, KEY_X}}},
        {.title = "three sleepers are unparked together",
         .roles = {{parks, KEY_X}, {parks, KEY_X}, {parks, KEY_X}, {sweeps_when_quiet, KEY_X}}},
        {.title = "two tasks park, one of them twice, and all are unparked twice",
         .roles = {{parks_twice, KEY_X}, {parks, KEY_X}, {sweeps_twice, KEY_X}},
         .faults = {.interruptions = 1}},
        {.title = "two tasks park, one unparks one, one unparks all",
         .roles = {{parks, KEY_X}, {parks, KEY_X}, {unparks, KEY_X}, {opens_and_sweeps, KEY_X}},
         .step_budget = 45000 /* for two preemptions */},
    };
    const struct scenario crowd = {
        .title = "five sleepers are unparked together",
        .roles = {{parks, KEY_X}, {sweeps_when_quiet, KEY_X}},
    };
    ASSERT_SERIES(test, &base, scenarios);
    assert_with_base(test, &base, crowd_gather(crowd));
}

void colliding_keys_stay_apart(struct kunit *test)
{
    static const struct scenario scenarios[] = {
        {.title = "two keys share a bucket, each with a sleeper",
         .roles = {{parks, KEY_X}, {parks, KEY_Y}, {frees_the_rest}}},
        {.title = "a task parks on one key, and another key is unparked",
         .roles = {{parks, KEY_X}, {unparks, KEY_Z}, {frees_the_rest}}},
        {.title = "the last in a bucket leaves and comes back",
         .roles = {{parks, KEY_Y}, {parks_twice, KEY_X}, {parks, KEY_X}, {frees_the_rest}}},
        {.title = "all of one key are unparked from a shared bucket",
         .roles = {{parks, KEY_X},
                   {parks_twice, KEY_Y},
                   {parks_on_each_key, KEY_X},
                   {sweeps_when_quiet, KEY_X}}},
        {.title = "two keys are parked on and unparked at once",
         .roles = {{parks, KEY_X},
                   {parks, KEY_Z},
                   {opens_and_unparks, KEY_X},
                   {opens_and_sweeps, KEY_Z}}},
        {.title = "two tasks park on several keys, with three buckets",
         .setup = three_buckets,
         .roles = {{parks_on_each_key, KEY_X}, {parks_on_each_key, KEY_Y}, {frees_the_rest}}},
        {.title = "many other keys are unparked, with all the buckets",
         .setup = all_buckets,
         .roles = {{parks, KEY_X}, {sweeps_the_neighbours, KEY_X}}},
    };
    ASSERT_SERIES(test, &base, scenarios);
}

void time_outs_race_with_unparks(struct kunit *test)
{
    static const struct scenario scenarios[] = {
        {.title = "a task times out alone",
         .roles = {{parks_briefly, KEY_X}},
         .faults = {.interruptions = 2, .clock_steps = 1}},
        {.title = "a task parks after its deadline",
         .roles = {{parks_too_late, KEY_X}, {opens_and_unparks, KEY_X}}},
        {.title = "a task with a distant deadline is unparked",
         .roles = {{parks_patiently, KEY_X}, {frees_the_rest}},
         .faults = {.interruptions = 1}},
        {.title = "a time-out races with an unpark, and the task parks again",
         .roles = {{parks_briefly_then_for_good, KEY_X}, {unparks, KEY_X}, {frees_the_rest}},
         .faults = {.interruptions = 1}},
        {.title = "a time-out races with unparking all",
         .roles = {{parks_briefly_for_news, KEY_X}, {parks, KEY_X}, {announces_and_sweeps, KEY_X}}},
        {.title = "a task times out beside a sleeper, and parks again",
         .roles = {{parks, KEY_X}, {parks_briefly_then_for_good, KEY_X}, {frees_the_rest}}},
        {.title = "a task times out among sleepers on two keys",
         .roles = {{parks, KEY_Y}, {parks_briefly, KEY_X}, {parks, KEY_X}, {frees_the_rest}}},
        {.title = "two time-outs race with an unpark",
         .roles = {{parks_briefly, KEY_X}, {parks_briefly, KEY_X}, {unparks, KEY_X}}},
    };
    ASSERT_SERIES(test, &base, scenarios);
}

void lot_survives_bad_luck(struct kunit *test)
{
    static const struct scenario scenarios[] = {
        {.title = "a parked task is interrupted",
         .roles = {{parks_twice, KEY_X}, {frees_the_rest}},
         .faults = {.interruptions = 3}},
        {.title = "a park and an unpark meet every kind of bad luck",
         .roles = {{parks, KEY_X}, {opens_and_unparks, KEY_X}},
         .faults = {.interruptions = 1, .weak_failures = 1, .stale_values = 1}},
        {.title = "a park and unparking all meet every kind of bad luck",
         .roles = {{parks_for_news, KEY_X}, {announces_and_sweeps, KEY_X}},
         .faults = {.interruptions = 1, .weak_failures = 1, .stale_values = 1}},
        {.title = "a time-out races with an unpark, with a stale value",
         .roles = {{parks_briefly, KEY_X}, {unparks, KEY_X}},
         .faults = {.weak_failures = 1, .stale_values = 1}},
    };
    ASSERT_SERIES(test, &base, scenarios);
}

/* ---- Wakeups ---- */

/* Two are in order: the task that is unparked may also have to be let into the bucket. */
static void count_woken(void *shared, const struct operation *operation,
                        const struct effect *effect)
{
    struct lot_books *books = shared;
    (void)operation;
    if (effect->woken > 0 && tally_read(&books->stage) == (int32_t)task_index() + 1)
        SCENARIO_CHECK(tally_add(&books->woken, (int32_t)effect->woken) <= 2, FINDING_OVER_BUDGET,
                       "%s takes one task from the queue, and makes %d wakeups.", task_name(),
                       tally_read(&books->woken));
}

static void queues_up(void *books, uint32_t key)
{
    await_place_in_queue();
    checked_park(books, key);
}

static void unparks_under_watch(void *shared, uint32_t key)
{
    struct lot_books *books = shared;
    const int32_t watched = (int32_t)task_index() + 1;
    await_parked(books);
    tally_add(&books->stage, watched);
    if (books->queues[key].length > 1)
        checked_unpark_one(books, key);
    else
        checked_unpark_all(books, key);
    tally_add(&books->stage, -watched);
    frees_the_rest(books, 0);
}

/* unparks_one_in_order searches the other ways in which three sleepers on a key can arrive. */
void unpark_wakes_only_its_own(struct kunit *test)
{
    static const struct scenario scenarios[] = {
        {.title = "one of three sleepers on a key is unparked",
         .roles = {{queues_up, KEY_X},
                   {queues_up, KEY_X},
                   {queues_up, KEY_X},
                   {unparks_under_watch, KEY_X}},
         .observe = count_woken},
        {.title = "all of a key are unparked beside two sleepers on another",
         .roles = {{parks, KEY_X}, {parks, KEY_Y}, {parks, KEY_Y}, {unparks_under_watch, KEY_X}},
         .observe = count_woken},
    };
    ASSERT_SERIES(test, &base, scenarios);
}
