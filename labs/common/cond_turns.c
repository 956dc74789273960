/* Waiters that want different things, so that it matters who gets a wakeup. */
#include "cond.h"

enum {
    ROUNDS = 2
};

/* Here the items count the turns taken. Whoever has just notified is the next to begin waiting. */
static void take_turns(struct cond_books *books, uint32_t manner, uint32_t players)
{
    for (uint32_t round = 0; round < ROUNDS; round++) {
        const uint32_t turn = round * players + (players - 1 - task_index());

        cond_enter(books, manner);
        cond_await_items(books, manner, turn);
        task_note("takes its turn");
        datum_write(&books->items[0], turn + 1);
        cond_leave_and_notify(books, manner);
    }
}

static void play_among_two(void *books, uint32_t manner)
{
    take_turns(books, manner, 2);
}

static void play_among_three(void *books, uint32_t manner)
{
    take_turns(books, manner, 3);
}

void later_waiter_steals_nothing(struct kunit *test)
{
    const struct scenario signals = {
        .title = "two tasks take turns: each signals the other, then waits",
        .roles = {{play_among_two}, {play_among_two}},
        .faults = {.interruptions = 1},
    };
    const struct scenario broadcasts = {
        .title = "two tasks take turns: each broadcasts, then waits",
        .roles = {{play_among_two, COND_BROADCAST},
                  {play_among_two, COND_BROADCAST | COND_UNLOCKED}},
    };
    const struct scenario three = {
        .title = "three tasks take turns: each broadcasts, then waits",
        .roles = {{play_among_three, COND_BROADCAST},
                  {play_among_three, COND_BROADCAST},
                  {play_among_three, COND_BROADCAST | COND_UNLOCKED}},
    };

    cond_assert(test, signals);
    cond_assert(test, broadcasts);
    cond_assert(test, three);
}

/* The second condition's waiters must get through before the first has any news. */
static void serve_second_then_first(void *shared, uint32_t manner)
{
    struct cond_books *books = shared;

    cond_produce(books, manner | COND_SECOND | COND_WHEN_QUIET);
    await_tally(&books->served, manner & COND_BROADCAST ? 2 : 1);
    cond_produce(books, manner);
}

static void setup_with_two_mutexes(void *shared)
{
    struct cond_books *books = shared;

    books->separate_mutexes = true;
    cond_setup_pair(books);
}

void conds_are_independent(struct kunit *test)
{
    const struct scenario one_mutex = {
        .title = "two condition variables share a mutex",
        .setup = cond_setup_pair,
        .roles = {{cond_consume}, {cond_consume, COND_SECOND}, {serve_second_then_first}},
    };
    const struct scenario two_mutexes = {
        .title = "two condition variables have a mutex each",
        .setup = setup_with_two_mutexes,
        .roles = {{cond_consume, COND_SECOND},
                  {cond_consume, COND_SECOND},
                  {cond_consume},
                  {serve_second_then_first, COND_BROADCAST}},
    };

    cond_assert(test, one_mutex);
    cond_assert(test, two_mutexes);
}
