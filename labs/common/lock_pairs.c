/* Two locks at once: what one lock knows must not be kept where the other can disturb it. */
#include "lock.h"

enum {
    LOCKS = 2
};

struct pair_books {
    struct section sections[LOCKS];
    struct tally held;
};

static void create_both(void *books)
{
    (void)books;
    lock_subject.init(object_create(0, *lock_subject.size, "first"));
    lock_subject.init(object_create(1, *lock_subject.size, "second"));
}

static void enter(struct pair_books *books, uint32_t slot)
{
    lock_subject.lock(object_at(slot));
    section_enter(&books->sections[slot]);
}

static void leave(struct pair_books *books, uint32_t slot)
{
    section_leave(&books->sections[slot]);
    lock_subject.unlock(object_at(slot));
}

static void take_one(void *books, uint32_t slot)
{
    enter(books, slot);
    leave(books, slot);
}

static void take_each(void *books)
{
    take_one(books, 0);
    take_one(books, 1);
}

static void hand_over_hand(void *books, uint32_t unused)
{
    (void)unused;
    enter(books, 0);
    enter(books, 1);
    leave(books, 0);
    leave(books, 1);
}

/* The waiter for the lock released first must get through while the other lock is still held. */
static void hold_both(void *shared, uint32_t released_first)
{
    struct pair_books *books = shared;

    enter(books, 0);
    enter(books, 1);
    tally_add(&books->held, 1);
    await_quiet();
    leave(books, released_first);
    await_tally(&books->held, 2);
    leave(books, 1 - released_first);
}

static void wait_for_one(void *shared, uint32_t slot)
{
    struct pair_books *books = shared;

    await_tally(&books->held, 1);
    take_one(books, slot);
    tally_add(&books->held, 1);
}

static void assert_on_pair(struct kunit *test, struct scenario scenario)
{
    scenario.books_size = sizeof(struct pair_books);
    scenario.setup = create_both;
    scenario.finish = take_each;
    lock_assert(test, scenario);
}

void locks_are_independent(struct kunit *test)
{
    const struct scenario overlapping = {
        .title = "two tasks go hand over hand through two locks",
        .roles = {{hand_over_hand}, {hand_over_hand}},
    };
    const struct scenario waiter_on_each = {
        .title = "one task holds two locks, and each has a waiter",
        .roles = {{hold_both, 1}, {wait_for_one, 0}, {wait_for_one, 1}},
    };

    assert_on_pair(test, overlapping);
    assert_on_pair(test, waiter_on_each);
}
