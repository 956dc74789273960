#include "calls.h"

#include "bounded.h"

enum {
    ACQUIRE,
    RELEASE,
    GROW,
    FORGET
};

/* The state holds two small numbers: the free permits, and the room to grow. */
enum {
    ONE_FREE = 1,
    ONE_ROOM = 1 << 7
};

static void rule(const struct turn *turn)
{
    const uint32_t state = turn->state;

    if (turn->call == ACQUIRE && state % ONE_ROOM > 0)
        turn_allow(turn, state - ONE_FREE, 0);
    if (turn->call == RELEASE)
        turn_allow(turn, state + ONE_FREE, 0);
    if (turn->call == GROW && state >= ONE_ROOM)
        turn_allow(turn, state - ONE_ROOM + ONE_FREE, true);
    if (turn->call == GROW && state < ONE_ROOM)
        turn_allow(turn, state, false);
    if (turn->call == FORGET)
        turn_allow(turn, state + ONE_ROOM, 0);
}

static const struct specified_call calls[] = {
    [ACQUIRE] = {.name = "bounded_acquire",
                 .blocks = true,
                 .impossible = {"returned although no permit was free"},
                 .overslept = "is still asleep although a permit is free"},
    [RELEASE] = {.name = "bounded_release"},
    [GROW] = {.name = "bounded_try_grow",
              .impossible = {[false] = "returned false, so it or a call that overlaps it refused "
                                       "although there was room",
                             [true] = "returned true although free plus borrowed permits were "
                                      "at the maximum"}},
    [FORGET] = {.name = "bounded_forget"},
};

static const struct specification specification = {rule, calls};

void setup_with(struct books *books, uint32_t initial, uint32_t max)
{
    bounded_init(object_create(0, bounded_size, "bounded"), initial, max);
    history_init(&books->history,
                 max < ONE_ROOM ? initial * ONE_FREE + (max - initial) * ONE_ROOM : HISTORY_STATES);
}

static void check(struct books *books, uint8_t call, void (*function)(struct bounded *))
{
    history_begin(&books->history, &specification, call, 0);
    function(object_at(0));
    history_end(&books->history, &specification, 0);
}

void checked_acquire(struct books *books)
{
    check(books, ACQUIRE, bounded_acquire);
}

void checked_release(struct books *books)
{
    check(books, RELEASE, bounded_release);
}

void checked_forget(struct books *books)
{
    check(books, FORGET, bounded_forget);
}

bool checked_grow(struct books *books)
{
    history_begin(&books->history, &specification, GROW, 0);
    const bool grown = bounded_try_grow(object_at(0));
    task_note(grown ? "returns true" : "returns false");
    history_end(&books->history, &specification, grown);
    return grown;
}

void keeps(void *books, uint32_t times)
{
    while (times-- > 0)
        checked_acquire(books);
}

void borrows(void *books, uint32_t times)
{
    while (times-- > 0) {
        checked_acquire(books);
        checked_release(books);
    }
}

void spends(void *books, uint32_t times)
{
    while (times-- > 0) {
        checked_acquire(books);
        checked_forget(books);
    }
}

void grows(void *books, uint32_t times)
{
    while (times-- > 0)
        checked_grow(books);
}

void frees_the_rest(void *books, uint32_t unused)
{
    (void)unused;
    struct books *shared = books;
    while (history_await_blocked(&shared->history, &specification))
        if (!checked_grow(shared))
            checked_release(shared);
}

void audits(void *books, uint32_t times)
{
    frees_the_rest(books, 0);
    grows(books, times);
}
