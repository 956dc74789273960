/* The explorer's model against the running kernel: words that name their owner. */
#include "fixtures/kernel_agreement_owners.h"

#include "support/agreement.h"

#include <errno.h>
#include <string.h>

/* ---- Priority inheritance ---- */

ROLE(lock_alone)
{
    const uint32_t self = task_thread_id();

    GIVES(SIMPLE(word_at(0), FUTEX_UNLOCK_PI, 0), -EPERM);
    GIVES(FUTEX(word_at(0), FUTEX_LOCK_PI, 0, BAD_TIME, NULL, 0), -EINVAL);
    GIVES(FUTEX(word_at(0), FUTEX_LOCK_PI, 0, ZERO_TIME, NULL, 0), 0);
    GIVES(word_get(word_at(0)), self);
    GIVES(SIMPLE(word_at(0), FUTEX_LOCK_PI, 0), -EDEADLK);
    GIVES(SIMPLE(word_at(0), FUTEX_TRYLOCK_PI, 0), -EDEADLK);
    GIVES(SIMPLE(word_at(0), FUTEX_UNLOCK_PI, 0), 0);
    GIVES(word_get(word_at(0)), 0);

    word_set(word_at(0), FUTEX_OWNER_DIED | FUTEX_WAITERS);
    GIVES(SIMPLE(word_at(0), FUTEX_TRYLOCK_PI, 0), 0);
    GIVES(word_get(word_at(0)), self | FUTEX_OWNER_DIED);
    GIVES(SIMPLE(word_at(0), FUTEX_UNLOCK_PI, 0), 0);
    GIVES(word_get(word_at(0)), 0);

    word_set(word_at(0), FUTEX_TID_MASK); /* above any thread id */
    GIVES(SIMPLE(word_at(0), FUTEX_LOCK_PI, 0), -ESRCH);
    GIVES(word_get(word_at(0)), FUTEX_TID_MASK | FUTEX_WAITERS);
}

/* With an argument, it ends without unlocking. */
ROLE(hold_for_an_heir)
{
    word_set(word_at(0), task_thread_id());
    tally_add(&BOOKS->progress, 1);
    await_tally(&BOOKS->progress, 2);
    await_quiet();
    GIVES(word_get(word_at(0)), task_thread_id() | FUTEX_WAITERS);
    GIVES(SIMPLE(word_at(0), FUTEX_WAKE, 1), -EINVAL);
    if (argument != 0)
        return;
    GIVES(SIMPLE(word_at(0), FUTEX_UNLOCK_PI, 0), 0);
    GIVES(word_get(word_at(0)), BOOKS->results[1] | FUTEX_WAITERS);
    tally_add(&BOOKS->progress, 1);
}

ROLE(inherit)
{
    /* Long past on the wall clock, and far off on the monotonic one. */
    const struct timespec long_past = {.tv_sec = 1000000000};

    BOOKS->results[1] = task_thread_id();
    await_tally(&BOOKS->progress, 1);
    GIVES(SIMPLE(word_at(0), FUTEX_UNLOCK_PI, 0), -EPERM);
    GIVES(SIMPLE(word_at(0), FUTEX_TRYLOCK_PI, 0), -EAGAIN);
    GIVES(word_get(word_at(0)) & FUTEX_WAITERS, FUTEX_WAITERS);
    GIVES(FUTEX(word_at(0), FUTEX_LOCK_PI, 0, &long_past, NULL, 0), -ETIMEDOUT);
    tally_add(&BOOKS->progress, 1);
    GIVES(SIMPLE(word_at(0), FUTEX_LOCK_PI, 0), 0);
    GIVES(word_get(word_at(0)), task_thread_id() | FUTEX_WAITERS | argument);
    await_tally(&BOOKS->progress, argument == 0 ? 3 : 2);
    GIVES(SIMPLE(word_at(0), FUTEX_UNLOCK_PI, 0), 0);
    GIVES(word_get(word_at(0)), 0);
}

static void priority_inheritance_hands_over_the_same(struct kunit *test)
{
    AGREE(test, .needs = KERNEL_PI, .roles = {{lock_alone}});
    AGREE(test, .needs = KERNEL_PI, .roles = {{hold_for_an_heir}, {inherit}},
          .placement = PLACE_PROCESSES, .faults.interruptions = 1);
    AGREE(test, .needs = KERNEL_PI, .roles = {{hold_for_an_heir, 1}, {inherit, FUTEX_OWNER_DIED}});
}

/* ---- The robust list ---- */

static void create_list(void *books)
{
    (void)books;
    memset(object_create(0, sizeof(struct lock_list), "list"), 0, sizeof(struct lock_list));
}

static _Atomic uint32_t *listed_word(uint32_t index)
{
    return &((struct lock_list *)object_at(0))->locks[index].word;
}

/* Ends holding the first lock and, if the argument says so, the pending one. */
ROLE(end_with_a_list)
{
    struct lock_list *list = object_at(0);
    void *head = NULL;
    size_t size = 0;

    link_locks(list);
    GIVES(raw_call(SYS_set_robust_list, (long)list, sizeof list->head - 1, 0, 0, 0, 0), -EINVAL);
    GIVES(raw_call(SYS_set_robust_list, (long)list, sizeof list->head, 0, 0, 0, 0), 0);
    GIVES(raw_call(SYS_get_robust_list, 0, (long)&head, (long)&size, 0, 0, 0), 0);
    GIVES(head == list && size == sizeof list->head, true);
    await_quiet();
    word_set(listed_word(0), task_thread_id() | FUTEX_WAITERS);
    word_set(listed_word(1), FUTEX_TID_MASK | FUTEX_WAITERS);
    word_set(listed_word(2), argument ? task_thread_id() | FUTEX_WAITERS : 0);
}

ROLE(sleep_on_listed)
{
    GIVES(SIMPLE(listed_word(0), (int)argument, 0), 0);
}

/* The pending lock comes last, so once this task wakes the whole list has been walked. */
ROLE(survey_the_locks)
{
    GIVES(SIMPLE(listed_word(2), FUTEX_WAIT, 0), 0);
    GIVES(word_get(listed_word(0)), FUTEX_OWNER_DIED | FUTEX_WAITERS);
    GIVES(word_get(listed_word(1)), FUTEX_TID_MASK | FUTEX_WAITERS);
    GIVES(word_get(listed_word(2)), argument ? FUTEX_OWNER_DIED | FUTEX_WAITERS : 0);
    GIVES(SIMPLE(listed_word(0), FUTEX_WAKE, ALL), 1);
    GIVES(SIMPLE(listed_word(0), FUTEX_WAKE_PRIVATE, ALL), 1);
}

static void a_death_marks_the_same_words(struct kunit *test)
{
    for (uint32_t holds_pending = 0; holds_pending < 2; holds_pending++)
        AGREE(test, .needs = KERNEL_ROBUST, .setup = create_list,
              .roles = {{end_with_a_list, holds_pending},
                        {survey_the_locks, holds_pending},
                        {sleep_on_listed, FUTEX_WAIT},
                        {sleep_on_listed, FUTEX_WAIT},
                        {sleep_on_listed, FUTEX_WAIT_PRIVATE}});
}

static struct kunit_case cases[] = {
    KUNIT_CASE(priority_inheritance_hands_over_the_same),
    KUNIT_CASE(a_death_marks_the_same_words),
    {0},
};

static struct kunit_suite suite = {.name = "kernel_agreement_owners", .test_cases = cases};
kunit_test_suite(suite);
