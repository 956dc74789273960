/* What a lock may cost, in system calls and wakeups. */
#include "lock.h"

enum {
    CONTENDERS = 2
};

struct calm_books {
    struct lock_books lock;
    struct gate finished[CONTENDERS];
    bool alone[SCENARIO_MAX_TASKS];
};

void lock_forbid_system_call(const struct operation *operation)
{
    SCENARIO_CHECK(!operation_is_system_call(operation), FINDING_OVER_BUDGET,
                   "%s makes a system call although no other task holds or wants the lock.",
                   task_name());
}

static void forbid_calls_when_alone(void *shared, const struct operation *operation,
                                    const struct effect *effect)
{
    const struct calm_books *books = shared;

    (void)effect;
    if (books->alone[task_index()])
        lock_forbid_system_call(operation);
}

static void take_alone(struct calm_books *books, uint32_t rounds)
{
    books->alone[task_index()] = true;
    lock_take_turns(books, rounds);
}

static void go_first(void *shared, uint32_t rounds)
{
    struct calm_books *books = shared;

    take_alone(books, rounds);
    gate_open(&books->finished[0]);
}

static void go_second(void *shared, uint32_t rounds)
{
    struct calm_books *books = shared;

    gate_wait(&books->finished[0]);
    take_alone(books, rounds);
}

static void contend(void *shared, uint32_t rounds)
{
    struct calm_books *books = shared;

    if (task_index() == 0)
        lock_hold_until_quiet(books, rounds);
    else
        lock_arrive_late(books, rounds);
    gate_open(&books->finished[task_index()]);
}

/* One round is let off: it may still have to clear a mark that a waiter left. */
static void come_afterwards(void *shared, uint32_t rounds)
{
    struct calm_books *books = shared;

    for (uint32_t task = 0; task < CONTENDERS; task++)
        gate_wait(&books->finished[task]);
    lock_take_turns(books, 1);
    take_alone(books, rounds);
}

void no_system_call_uncontended(struct kunit *test)
{
    const struct scenario never_contended = {
        .title = "two tasks use the lock, one after the other",
        .books_size = sizeof(struct calm_books),
        .roles = {{go_first, 3}, {go_second, 3}},
        .observe = forbid_calls_when_alone,
    };
    const struct scenario contended_before = {
        .title = "a task uses the lock after contention has passed",
        .books_size = sizeof(struct calm_books),
        .roles = {{contend, 2}, {contend, 1}, {come_afterwards, 2}},
        .observe = forbid_calls_when_alone,
    };

    lock_assert(test, never_contended);
    lock_assert(test, contended_before);
}

static void count_woken(void *books, const struct operation *operation, const struct effect *effect)
{
    struct lock_call *call = lock_current_call(books);

    (void)operation;
    if (call->phase != LOCK_UNLOCKING)
        return;
    call->count += effect->woken;
    SCENARIO_CHECK(call->count <= 1, FINDING_OVER_BUDGET,
                   "One unlock by %s wakes %u tasks, and only one of them can get the lock.",
                   task_name(), call->count);
}

void unlock_wakes_at_most_one(struct kunit *test)
{
    const struct scenario queue = {
        .title = "three sleepers are let in one by one",
        .roles = {{lock_hold_until_quiet, 1},
                  {lock_arrive_late, 1},
                  {lock_arrive_late, 1},
                  {lock_arrive_late, 1}},
        .observe = count_woken,
    };
    const struct scenario turns = {
        .title = "three tasks take turns, and wakeups are counted",
        .roles = {{lock_take_turns, 2}, {lock_take_turns, 1}, {lock_take_turns, 1}},
        .observe = count_woken,
    };

    lock_assert(test, queue);
    lock_assert(test, turns);
}
