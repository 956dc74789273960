#include "handshake.h"

#include "crowd.h"

#include <futexlab/kunit.h>
#include <futexlab/scenario.h>

/* The values, by index. Between them they trip up narrow types, signs and flag bits. */
enum value_index {
    INITIAL,
    HELLO,
    REPLY,
    HIGH_HELLO,
    ALL_ONES,
    ZERO,
    VALUES,
};

static const uint32_t values[VALUES] = {
    [INITIAL] = 1,           [HELLO] = 0xA, [REPLY] = 0xB, [HIGH_HELLO] = 0x8000000A,
    [ALL_ONES] = UINT32_MAX, [ZERO] = 0,
};

struct books {
    struct tally published[VALUES]; /* counted just before the call */
    struct datum letters[VALUES];   /* written before publishing, read after awaiting */
    bool publishing[SCENARIO_MAX_TASKS];
};

static void create_word(void *shared)
{
    struct books *books = shared;

    word_store(object_create(0, sizeof(uint32_t), "word"), values[INITIAL], memory_order_relaxed);
    tally_add(&books->published[INITIAL], 1);
}

static void forbid_sleep_in_publish(void *shared, const struct operation *operation,
                                    const struct effect *effect)
{
    const struct books *books = shared;

    (void)effect;
    SCENARIO_CHECK(!books->publishing[task_index()] ||
                       !(operation_may_sleep(operation) || operation->kind == OP_SLEEP),
                   FINDING_RULE, "%s waits in slot_publish, which must never block.", task_name());
}

static void assert_on_word(struct kunit *test, struct scenario scenario)
{
    scenario.books_size = sizeof(struct books);
    scenario.setup = create_word;
    scenario.observe = forbid_sleep_in_publish;
    KUNIT_ASSERT_SCENARIO(test, &scenario);
}

static void publish_without_letter(void *shared, uint32_t index)
{
    struct books *books = shared;

    task_pause();
    tally_add(&books->published[index], 1);
    books->publishing[task_index()] = true;
    slot_publish(object_at(0), values[index]);
    books->publishing[task_index()] = false;
}

static void publish(void *shared, uint32_t index)
{
    struct books *books = shared;

    datum_write(&books->letters[index], 1);
    publish_without_letter(books, index);
}

static void await_round(struct books *books, uint32_t index, uint32_t round)
{
    slot_await(object_at(0), values[index]);
    SCENARIO_CHECK(tally_read(&books->published[index]) >= (int32_t)round, FINDING_EARLY_RETURN,
                   "slot_await returns to %s before anybody has published 0x%X.", task_name(),
                   values[index]);
    datum_read(&books->letters[index]);
}

static void await(void *books, uint32_t index)
{
    await_round(books, index, 1);
}

static void publish_when_quiet(void *books, uint32_t index)
{
    await_quiet();
    publish(books, index);
}

static void talk_to_oneself(void *books, uint32_t unused)
{
    (void)unused;
    await(books, INITIAL);
    for (uint32_t index = HELLO; index < VALUES; index++) {
        publish(books, index);
        const uint32_t held = word_load(object_at(0), memory_order_relaxed);
        SCENARIO_CHECK(held == values[index], FINDING_WRONG_RESULT,
                       "%s published 0x%X, but the word holds 0x%X.", task_name(), values[index],
                       held);
        await(books, index);
    }
}

static void await_sees_the_value(struct kunit *test)
{
    const struct scenario racing = {
        .title = "one task awaits a value while another publishes it",
        .roles = {{await, HELLO}, {publish, HELLO}},
    };
    const struct scenario asleep = {
        .title = "the value is published long after the await began",
        .roles = {{await, ZERO}, {publish_when_quiet, ZERO}},
    };
    const struct scenario present = {
        .title = "a task awaits values that are there already",
        .roles = {{talk_to_oneself}},
    };

    assert_on_word(test, racing);
    assert_on_word(test, asleep);
    assert_on_word(test, present);
}

static void publish_others_first(void *books, uint32_t slowly)
{
    static const uint32_t order[] = {HIGH_HELLO, ZERO, REPLY, HELLO};

    for (size_t i = 0; i < sizeof(order) / sizeof(order[0]); i++) {
        if (slowly)
            await_quiet();
        publish(books, order[i]);
    }
}

static void other_values_do_not_count(struct kunit *test)
{
    const struct scenario slow = {
        .title = "three other values come first, one by one",
        .roles = {{await, HELLO}, {publish_others_first, true}},
    };
    const struct scenario quick = {
        .title = "three other values come first, in a rush",
        .roles = {{await, HELLO}, {publish_others_first, false}},
    };

    assert_on_word(test, slow);
    assert_on_word(test, quick);
}

static void pass_on(void *books, uint32_t index)
{
    await(books, index);
    publish(books, index + 1);
}

static void several_may_await(struct kunit *test)
{
    const struct scenario same = {
        .title = "three sleepers await the same value",
        .roles = {{await, HELLO}, {await, HELLO}, {await, HELLO}, {publish_when_quiet, HELLO}},
    };
    const struct scenario relay = {
        .title = "three tasks await different values, and each publishes the next",
        .roles = {{publish, HELLO}, {await, HIGH_HELLO}, {pass_on, REPLY}, {pass_on, HELLO}},
    };
    const struct scenario twice = {
        .title = "two tasks publish the value that two others await",
        .roles = {{await, REPLY},
                  {await, REPLY},
                  {publish_without_letter, REPLY},
                  {publish_without_letter, REPLY}},
    };
    const struct scenario crowd = {
        .title = "five sleepers await the same value",
        .roles = {{await, HELLO}, {publish_when_quiet, HELLO}},
    };

    assert_on_word(test, same);
    assert_on_word(test, relay);
    assert_on_word(test, twice);
    assert_on_word(test, crowd_gather(crowd));
}

static void parent(void *books, uint32_t rounds)
{
    for (uint32_t round = 1; round <= rounds; round++) {
        publish(books, HELLO);
        await_round(books, REPLY, round);
    }
}

static void child(void *books, uint32_t rounds)
{
    for (uint32_t round = 1; round <= rounds; round++) {
        await_round(books, HELLO, round);
        publish(books, REPLY);
    }
}

static void survives_bad_luck(struct kunit *test)
{
    const struct scenario interrupted = {
        .title = "a sleeper is interrupted before its value comes",
        .roles = {{await, HELLO}, {publish_when_quiet, HELLO}},
        .faults = {.interruptions = 3},
    };
    const struct scenario unlucky = {
        .title = "two threads trade values twice, with every kind of bad luck",
        .roles = {{parent, 2}, {child, 2}},
        .faults = {.interruptions = 1, .weak_failures = 1, .stale_values = 1},
    };

    assert_on_word(test, interrupted);
    assert_on_word(test, unlucky);
}

static void parent_and_child(struct kunit *test)
{
    const struct scenario trade = {
        .title = "two processes trade 0xA and 0xB three times",
        .roles = {{parent, 3}, {child, 3}},
        .placement = PLACE_PROCESSES,
    };
    const struct scenario mixed = {
        .title = "a thread and another process sleep until the value comes",
        .roles = {{publish_when_quiet, HELLO}, {await, HELLO}, {await, HELLO}},
        .placement = PLACE_MIXED,
    };

    assert_on_word(test, trade);
    assert_on_word(test, mixed);
}

static struct kunit_case cases[] = {
    KUNIT_CASE(await_sees_the_value), KUNIT_CASE(other_values_do_not_count),
    KUNIT_CASE(several_may_await),    KUNIT_CASE(survives_bad_luck),
    KUNIT_CASE(parent_and_child),     {0},
};

static struct kunit_suite handshake_suite = {.name = "handshake", .test_cases = cases};
kunit_test_suite(handshake_suite);
