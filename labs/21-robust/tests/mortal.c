#include "mortal.h"

#include "robust.h"

#include <errno.h>

enum {
    STEP_BUDGET = 80000
};

void mortal_create_locks(struct mortal_books *books, uint32_t count)
{
    static const char *const names[MOST_LOCKS] = {"lock", "lock2", "lock3"};

    books->lock_count = count;
    for (uint32_t slot = 0; slot < count; slot++)
        mutex_init(object_create(slot, mutex_size, names[slot]));
}

static int32_t count_deaths(const struct lock_record *record)
{
    int32_t deaths = 0;

    for (uint32_t task = 0; task < SCENARIO_MAX_TASKS; task++)
        deaths += (record->involved >> task & 1) && task_is_dead(task);
    return deaths;
}

static void check_result(struct lock_record *record, int result)
{
    if (result != EOWNERDEAD) {
        SCENARIO_CHECK(result == 0, FINDING_WRONG_RESULT,
                       "mutex_lock returns %d to %s, which is neither 0 nor EOWNERDEAD.", result,
                       task_name());
        SCENARIO_CHECK(record->holder == 0, FINDING_WRONG_RESULT,
                       "mutex_lock returns 0 to %s, although %s died holding the lock.",
                       task_name(), task_name_of(record->holder - 1));
        return;
    }
    task_note("gets EOWNERDEAD");
    const int32_t deaths = count_deaths(record);

    SCENARIO_CHECK(deaths > 0, FINDING_WRONG_RESULT,
                   "mutex_lock returns EOWNERDEAD to %s, although no holder of that lock has died.",
                   task_name());
    SCENARIO_CHECK(tally_add(&record->reports, 1) <= deaths, FINDING_WRONG_RESULT,
                   "mutex_lock returns EOWNERDEAD to %s for a death that was already reported.",
                   task_name());
}

void mortal_enter(struct mortal_books *books, uint32_t slot)
{
    struct lock_record *record = &books->locks[slot];

    record->involved |= 1U << task_index();
    const int result = mutex_lock(object_at(slot));

    section_enter(&record->section);
    check_result(record, result);
    record->holder = task_index() + 1;
}

void mortal_leave(struct mortal_books *books, uint32_t slot)
{
    struct lock_record *record = &books->locks[slot];

    section_leave(&record->section);
    record->holder = 0;
    mutex_unlock(object_at(slot));
    record->involved &= ~(1U << task_index());
}

static void create_one_lock(void *books)
{
    mortal_create_locks(books, 1);
}

static void take_each_twice(void *shared)
{
    struct mortal_books *books = shared;

    for (uint32_t turn = 0; turn < 2 * books->lock_count; turn++) {
        mortal_enter(books, turn / 2);
        mortal_leave(books, turn / 2);
    }
}

void mortal_assert(struct kunit *test, struct scenario scenario)
{
    scenario.books_size = sizeof(struct mortal_books);
    scenario.finish = take_each_twice;
    scenario.needs = KERNEL_ROBUST;
    scenario.step_budget = STEP_BUDGET;
    if (scenario.setup == NULL)
        scenario.setup = create_one_lock;
    if (scenario.placement == PLACE_THREADS)
        scenario.placement = PLACE_PROCESSES;
    if (scenario.faults.deaths == 0)
        scenario.faults.deaths = 1;
    /* Before Linux 6.2 the kernel itself loses the wakeup if the task woken by a death dies. */
    if (scenario.faults.deaths > 1)
        scenario.engines = ENGINES_EXPLORE;
    KUNIT_ASSERT_SCENARIO(test, &scenario);
}
