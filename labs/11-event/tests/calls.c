#include "calls.h"

#include "event.h"

enum {
    SET,
    RESET,
    WAIT
};

/* The state: two flags, and above them the sets that went straight to waiting tasks. */
enum {
    IS_SET = 1,
    IS_AUTO = 2,
    ONE_HANDED_OVER = 4
};

static void rule(const struct turn *turn)
{
    const uint32_t state = turn->state;
    const uint32_t handed_over = state / ONE_HANDED_OVER;
    const uint32_t unset = state & ~(uint32_t)IS_SET;

    if (turn->call == SET) {
        turn_allow(turn, state | IS_SET, 0);
        if (state & IS_AUTO && !(state & IS_SET) && turn->waiting > handed_over)
            turn_allow(turn, state + ONE_HANDED_OVER, 0);
    } else if (turn->call == RESET) {
        turn_allow(turn, unset, 0);
    } else {
        if (state & IS_SET && turn->waiting >= handed_over)
            turn_allow(turn, state & IS_AUTO ? unset : state, 0);
        if (handed_over > 0)
            turn_allow(turn, state - ONE_HANDED_OVER, 0);
    }
}

static const struct specified_call calls[] = {
    [SET] = {.name = "event_set"},
    [RESET] = {.name = "event_reset"},
    [WAIT] = {.name = "event_wait",
              .blocks = true,
              .impossible = {"returned although there was no set to let it through"},
              .overslept = "is still asleep although a set should have let it through"},
};

static const struct specification specification = {rule, calls};

static void setup(struct books *books, bool auto_reset)
{
    event_init(object_create(0, event_size, auto_reset ? "auto" : "manual"), auto_reset);
    history_init(&books->history, auto_reset ? IS_AUTO : 0);
}

void setup_manual(void *books)
{
    setup(books, false);
}

void setup_auto(void *books)
{
    setup(books, true);
}

static void check(struct books *books, uint8_t call, void (*function)(struct event *))
{
    history_begin(&books->history, &specification, call, 0);
    function(object_at(0));
    history_end(&books->history, &specification, 0);
}

void checked_set(struct books *books)
{
    check(books, SET, event_set);
}

void checked_reset(struct books *books)
{
    check(books, RESET, event_reset);
}

void checked_wait(struct books *books)
{
    check(books, WAIT, event_wait);
    books->slept_through_set[task_index()] = false;
}

void sets(void *books, uint32_t times)
{
    while (times-- > 0)
        checked_set(books);
}

void resets(void *books, uint32_t times)
{
    while (times-- > 0)
        checked_reset(books);
}

void waits(void *books, uint32_t times)
{
    while (times-- > 0)
        checked_wait(books);
}

void frees_the_rest(void *books, uint32_t unused)
{
    (void)unused;
    struct books *shared = books;
    while (history_await_blocked(&shared->history, &specification))
        checked_set(shared);
}
