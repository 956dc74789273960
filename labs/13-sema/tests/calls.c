#include "calls.h"

#include "sema.h"

enum {
    UP,
    DOWN,
    TRYDOWN
};

static void rule(const struct turn *turn)
{
    const uint32_t permits = turn->state;

    if (turn->call == UP)
        turn_allow(turn, permits + 1, 0);
    if (turn->call == DOWN && permits > 0)
        turn_allow(turn, permits - 1, 0);
    if (turn->call == TRYDOWN && permits > 0)
        turn_allow(turn, permits - 1, true);
    if (turn->call == TRYDOWN && permits <= turn->waiting)
        turn_allow(turn, permits, false);
}

static const struct specified_call calls[] = {
    [UP] = {.name = "sema_up"},
    [DOWN] = {.name = "sema_down",
              .blocks = true,
              .impossible = {"returned although there was no permit left to take"},
              .overslept = "is still asleep although a permit is free"},
    [TRYDOWN] =
        {.name = "sema_trydown",
         .impossible = {[false] =
                            "returned false, so it or a call that overlaps it missed a free permit",
                        [true] = "returned true although there was no permit left"}},
};

static const struct specification specification = {rule, calls};

void setup_with(struct books *books, uint32_t permits)
{
    sema_init(object_create(0, sema_size, "sema"), permits);
    history_init(&books->history, permits);
}

void setup_empty(void *books)
{
    setup_with(books, 0);
}

void setup_one(void *books)
{
    setup_with(books, 1);
}

void setup_two(void *books)
{
    setup_with(books, 2);
}

void checked_up(struct books *books)
{
    history_begin(&books->history, &specification, UP, 0);
    sema_up(object_at(0));
    history_end(&books->history, &specification, 0);
}

void checked_down(struct books *books)
{
    history_begin(&books->history, &specification, DOWN, 0);
    sema_down(object_at(0));
    history_end(&books->history, &specification, 0);
}

bool checked_trydown(struct books *books)
{
    history_begin(&books->history, &specification, TRYDOWN, 0);
    const bool taken = sema_trydown(object_at(0));
    task_note(taken ? "returns true" : "returns false");
    history_end(&books->history, &specification, taken);
    return taken;
}

void ups(void *books, uint32_t times)
{
    while (times-- > 0)
        checked_up(books);
}

void downs(void *books, uint32_t times)
{
    while (times-- > 0)
        checked_down(books);
}

void tries(void *books, uint32_t times)
{
    while (times-- > 0)
        checked_trydown(books);
}

void frees_the_rest(void *books, uint32_t unused)
{
    (void)unused;
    struct books *shared = books;
    while (history_await_blocked(&shared->history, &specification))
        checked_up(shared);
}
