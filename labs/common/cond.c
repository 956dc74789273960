/* The steps and roles from which the condition-variable scenarios are made. */
#include "cond.h"

enum {
    FIRST_MUTEX_SLOT = 0,
    FIRST_COND_SLOT = COND_COUNT,
    MOST_FUTILE_RETURNS = 100, /* as the labs' headers say */
    STEP_BUDGET = 36000,       /* these labs have many scenarios to share their time */
};

void cond_assert(struct kunit *test, struct scenario scenario)
{
    if (scenario.books_size == 0)
        scenario.books_size = sizeof(struct cond_books);
    if (scenario.setup == NULL)
        scenario.setup = cond_setup;
    if (scenario.step_budget == 0)
        scenario.step_budget = STEP_BUDGET;
    KUNIT_ASSERT_SCENARIO(test, &scenario);
}

void cond_setup(void *books)
{
    (void)books;
    lock_subject.init(object_create(FIRST_MUTEX_SLOT, *lock_subject.size, "mutex"));
    cond_subject.init(object_create(FIRST_COND_SLOT, *cond_subject.size, "cond"));
}

void cond_setup_pair(void *shared)
{
    const struct cond_books *books = shared;

    cond_setup(shared);
    if (books->separate_mutexes)
        lock_subject.init(object_create(FIRST_MUTEX_SLOT + 1, *lock_subject.size, "mutex2"));
    cond_subject.init(object_create(FIRST_COND_SLOT + 1, *cond_subject.size, "cond2"));
}

static uint32_t cond_index(uint32_t manner)
{
    return manner & COND_SECOND ? 1 : 0;
}

static uint32_t mutex_index(const struct cond_books *books, uint32_t manner)
{
    return books->separate_mutexes ? cond_index(manner) : 0;
}

struct cond *cond_for(uint32_t manner)
{
    return object_at(FIRST_COND_SLOT + cond_index(manner));
}

static struct mutex *mutex_for(const struct cond_books *books, uint32_t manner)
{
    return object_at(FIRST_MUTEX_SLOT + mutex_index(books, manner));
}

static struct section *section_for(struct cond_books *books, uint32_t manner)
{
    return &books->sections[mutex_index(books, manner)];
}

static uint32_t rounds_of(uint32_t manner)
{
    return manner & COND_TWICE ? 2 : 1;
}

void cond_enter(struct cond_books *books, uint32_t manner)
{
    lock_subject.lock(mutex_for(books, manner));
    section_enter(section_for(books, manner));
}

void cond_leave(struct cond_books *books, uint32_t manner)
{
    section_leave(section_for(books, manner));
    lock_subject.unlock(mutex_for(books, manner));
}

void cond_await_items(struct cond_books *books, uint32_t manner, uint32_t at_least)
{
    const struct datum *items = &books->items[cond_index(manner)];

    for (uint32_t futile = 0; datum_read(items) < at_least; futile++) {
        SCENARIO_CHECK(futile <= MOST_FUTILE_RETURNS, FINDING_BUSY_WAIT,
                       "cond_wait returns to %s more than %d times in a row with nothing changed, "
                       "so %s polls instead of sleeping.",
                       task_name(), MOST_FUTILE_RETURNS, task_name());
        section_leave(section_for(books, manner));
        cond_subject.wait(cond_for(manner), mutex_for(books, manner));
        section_enter(section_for(books, manner));
    }
}

static void notify(uint32_t manner)
{
    if (manner & COND_BROADCAST)
        cond_subject.broadcast(cond_for(manner));
    else
        cond_subject.signal(cond_for(manner));
}

void cond_leave_and_notify(struct cond_books *books, uint32_t manner)
{
    if (!(manner & COND_UNLOCKED))
        notify(manner);
    if (manner & COND_LONG_HOLD)
        await_quiet();
    cond_leave(books, manner);
    if (manner & COND_UNLOCKED)
        notify(manner);
}

void cond_consume(void *shared, uint32_t manner)
{
    struct cond_books *books = shared;
    struct datum *items = &books->items[cond_index(manner)];

    for (uint32_t round = 0; round < rounds_of(manner); round++) {
        cond_enter(books, manner);
        cond_await_items(books, manner, 1);
        task_note("takes an item");
        datum_write(items, datum_read(items) - 1);
        cond_leave(books, manner);
    }
    tally_add(&books->served, 1);
}

void cond_queue_up(void *books, uint32_t manner)
{
    await_asleep(task_index() - 1);
    cond_consume(books, manner);
}

void cond_produce(void *shared, uint32_t manner)
{
    struct cond_books *books = shared;
    struct datum *items = &books->items[cond_index(manner)];
    const bool for_all = manner & COND_BROADCAST;

    for (uint32_t round = 0; round < rounds_of(manner); round++) {
        if (manner & COND_WHEN_QUIET)
            await_quiet();
        cond_enter(books, manner);
        task_note(for_all ? "adds items for all" : "adds an item");
        datum_write(items, datum_read(items) + (for_all ? SCENARIO_MAX_TASKS : 1));
        tally_add(&books->produced, 1);
        cond_leave_and_notify(books, manner);
    }
}

void cond_notify(void *books, uint32_t manner)
{
    (void)books;
    for (uint32_t round = 0; round < rounds_of(manner); round++)
        notify(manner);
}
