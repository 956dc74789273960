/* Safety is that of any condition variable. This lab adds a budget of wakeups. */
#include "cond.h"
#include "requeue.h"

#include <linux/futex.h>

const struct lock_subject lock_subject = {LOCK_MUTEX_CALLS, .step_budget = COND_MUTEX_BUDGET};
const struct cond_subject cond_subject = {COND_CALLS};

static void signals_still_work(struct kunit *test)
{
    signal_wakes_a_waiter(test);
    conds_are_independent(test);
}

static void no_wakeup_goes_astray(struct kunit *test)
{
    later_waiter_steals_nothing(test);
    signals_may_race(test);
    waiters_survive_bad_luck(test);
}

struct broadcast {
    bool under_way;
    uint8_t woken;
    uint8_t moved;
};

struct herd_books {
    struct cond_books cond;
    struct broadcast broadcasts[SCENARIO_MAX_TASKS];
};

static void count_wakeups(void *shared, const struct operation *operation,
                          const struct effect *effect)
{
    struct broadcast *broadcast = &((struct herd_books *)shared)->broadcasts[task_index()];
    const uint32_t command = operation->command & (uint32_t)FUTEX_CMD_MASK;

    if (!broadcast->under_way) {
        SCENARIO_CHECK(effect->woken <= 1, FINDING_OVER_BUDGET,
                       "%s wakes %u tasks at once, and only one of them can get the mutex.",
                       task_name(), effect->woken);
        return;
    }
    broadcast->woken += effect->woken;
    broadcast->moved += effect->moved;
    SCENARIO_CHECK(broadcast->woken <= 1, FINDING_OVER_BUDGET,
                   "%s's broadcast wakes %u tasks, and only one of them can get the mutex.",
                   task_name(), broadcast->woken);
    SCENARIO_CHECK(effect->moved == 0 || command == FUTEX_CMP_REQUEUE, FINDING_RULE,
                   "%s moves sleepers with FUTEX_REQUEUE, and this lab asks for FUTEX_CMP_REQUEUE.",
                   task_name());
}

/* Returns how many sleepers it woke or moved. */
static uint32_t broadcast_and_count(struct herd_books *books)
{
    struct broadcast *broadcast = &books->broadcasts[task_index()];

    broadcast->under_way = true;
    cond_broadcast(cond_for(0));
    const uint32_t reached = broadcast->woken + broadcast->moved;
    *broadcast = (struct broadcast){0};
    return reached;
}

/* Returns with the mutex held. */
static void bring_news_to_sleepers(struct herd_books *books)
{
    await_quiet();
    cond_enter(&books->cond, 0);
    task_note("adds items for all");
    datum_write(&books->cond.items[0], SCENARIO_MAX_TASKS);
    tally_add(&books->cond.produced, 1);
}

/* The tasks before this one are the sleepers. */
static void broadcast_to_sleepers(void *shared, uint32_t manner)
{
    struct herd_books *books = shared;
    const uint32_t sleepers = task_index();

    bring_news_to_sleepers(books);
    if (manner & COND_UNLOCKED)
        cond_leave(&books->cond, 0);
    const uint32_t reached = broadcast_and_count(books);
    SCENARIO_CHECK(reached >= sleepers, FINDING_OVER_BUDGET,
                   "%s's broadcast wakes or moves only %u of the %u sleepers. It must move all "
                   "that it does not wake.",
                   task_name(), reached, sleepers);
    if (!(manner & COND_UNLOCKED))
        cond_leave(&books->cond, 0);
}

static void broadcast_moves_the_rest(struct kunit *test)
{
    const struct scenario held = {
        .title = "a broadcast under the mutex finds three sleepers",
        .books_size = sizeof(struct herd_books),
        .roles = {{cond_consume}, {cond_queue_up}, {cond_queue_up}, {broadcast_to_sleepers}},
        .observe = count_wakeups,
    };
    struct scenario unlocked = held;

    unlocked.title = "a broadcast without the mutex finds three sleepers";
    unlocked.roles[3].argument = COND_UNLOCKED;
    cond_assert(test, held);
    cond_assert(test, unlocked);
}

static void broadcast_first(void *shared, uint32_t unused)
{
    struct herd_books *books = shared;

    (void)unused;
    bring_news_to_sleepers(books);
    broadcast_and_count(books);
    cond_leave(&books->cond, 0);
}

static void broadcast_as_well(void *shared, uint32_t unused)
{
    struct herd_books *books = shared;

    (void)unused;
    await_tally(&books->cond.produced, 1);
    broadcast_and_count(books);
}

static void racing_broadcasts_stay_calm(struct kunit *test)
{
    const struct scenario racing = {
        .title = "two broadcasts race for two sleepers",
        .books_size = sizeof(struct herd_books),
        .roles = {{cond_consume}, {cond_consume}, {broadcast_first}, {broadcast_as_well}},
        .observe = count_wakeups,
    };

    cond_assert(test, racing);
}

static struct kunit_case cases[] = {
    KUNIT_CASE(mutex_is_a_lock),          KUNIT_CASE(signals_still_work),
    KUNIT_CASE(broadcast_wakes_everyone), KUNIT_CASE(no_wakeup_goes_astray),
    KUNIT_CASE(broadcast_moves_the_rest), KUNIT_CASE(racing_broadcasts_stay_calm),
    KUNIT_CASE(mutex_is_cheap),           {0},
};

static struct kunit_suite suite = {.name = "requeue", .test_cases = cases};
kunit_test_suite(suite);
