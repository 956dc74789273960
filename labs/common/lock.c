/* The steps and roles from which the lock scenarios are made. */
#include "lock.h"

/* A lock lab has many scenarios. This still takes the largest well past three preemptions. */
enum {
    STEP_BUDGET = 250000
};

void lock_assert(struct kunit *test, struct scenario scenario)
{
    if (scenario.books_size == 0)
        scenario.books_size = sizeof(struct lock_books);
    if (scenario.setup == NULL)
        scenario.setup = lock_setup;
    if (scenario.finish == NULL)
        scenario.finish = lock_finish;
    if (scenario.placement == PLACE_THREADS)
        scenario.placement = lock_subject.placement;
    if (scenario.step_budget == 0)
        scenario.step_budget =
            lock_subject.step_budget != 0 ? lock_subject.step_budget : STEP_BUDGET;
    scenario.needs = lock_subject.needs;
    scenario.may_spin = lock_subject.may_spin;
    scenario.may_livelock |= lock_subject.may_livelock;
    KUNIT_ASSERT_SCENARIO(test, &scenario);
}

void lock_setup(void *books)
{
    (void)books;
    lock_subject.init(object_create(0, *lock_subject.size, "lock"));
}

void lock_finish(void *books)
{
    lock_take_turns(books, 1);
}

struct lock_call *lock_current_call(void *books)
{
    return &((struct lock_books *)books)->calls[task_index()];
}

static void call_in_phase(struct lock_books *books, enum lock_phase phase,
                          void (*function)(struct mutex *))
{
    struct lock_call *call = lock_current_call(books);

    *call = (struct lock_call){.phase = phase};
    function(object_at(0));
    *call = (struct lock_call){.phase = LOCK_OUTSIDE};
}

void lock_enter(struct lock_books *books)
{
    call_in_phase(books, LOCK_LOCKING, lock_subject.lock);
    section_enter(&books->section);
}

void lock_leave(struct lock_books *books)
{
    section_leave(&books->section);
    call_in_phase(books, LOCK_UNLOCKING, lock_subject.unlock);
}

void lock_take_turns(void *books, uint32_t rounds)
{
    for (uint32_t round = 0; round < rounds; round++) {
        lock_enter(books);
        lock_leave(books);
    }
}

void lock_hold_until_quiet(void *shared, uint32_t rounds)
{
    struct lock_books *books = shared;

    for (uint32_t round = 0; round < rounds; round++) {
        lock_enter(books);
        tally_add(&books->entries, 1);
        await_quiet();
        lock_leave(books);
    }
}

void lock_arrive_late(void *shared, uint32_t rounds)
{
    struct lock_books *books = shared;

    await_tally(&books->entries, 1);
    lock_take_turns(books, rounds);
}
