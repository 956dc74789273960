/* A lock inside a reference-counted object: whoever drops the last reference frees it. */
#include "lock.h"

struct counted_books {
    struct lock_books lock;
    struct tally dropped;
};

static void drop_reference(void *shared, uint32_t references)
{
    struct counted_books *books = shared;

    lock_enter(&books->lock);
    const bool last = tally_add(&books->dropped, 1) == (int32_t)references;
    lock_leave(&books->lock);
    if (last)
        object_release(0);
}

static void leave_it_freed(void *books)
{
    (void)books;
}

void next_holder_may_free(struct kunit *test)
{
    const struct scenario two = {
        .title = "the second of two holders frees the lock",
        .books_size = sizeof(struct counted_books),
        .finish = leave_it_freed,
        .roles = {{drop_reference, 2}, {drop_reference, 2}},
        .faults = {.interruptions = 1},
    };
    const struct scenario three = {
        .title = "the last of three holders frees the lock",
        .books_size = sizeof(struct counted_books),
        .finish = leave_it_freed,
        .roles = {{drop_reference, 3}, {drop_reference, 3}, {drop_reference, 3}},
        .faults = {.interruptions = 1},
    };

    lock_assert(test, two);
    lock_assert(test, three);
}
