/* The binary semaphore. The lot has one bucket, so that two semaphores collide. */
#include "cases.h"
#include "parking.h"
#include "series.h"

enum {
    LEAST_LOOKS = 10,
    LONGER_SEARCH = 90000, /* for scenarios in which it completes a higher bound */
};

struct books {
    struct section section;
    struct datum message;
    struct tally held;   /* long holds begun */
    struct tally let_go; /* and ended */
    bool acquiring[SCENARIO_MAX_TASKS];
    struct tally entries; /* how many have had it */
    struct gate finished[2];
    bool alone[SCENARIO_MAX_TASKS];
    uint32_t looks; /* by task B, up to LEAST_LOOKS */
};

static void create(uint32_t slot, bool available)
{
    binsem_init(object_create(slot, binsem_size, slot == 0 ? "binsem" : "other"), available);
}

static void available(void *books)
{
    (void)books;
    parking_init(1);
    create(0, true);
}

static void taken(void *books)
{
    (void)books;
    parking_init(1);
    create(0, false);
}

static void both_taken(void *books)
{
    taken(books);
    create(1, false);
}

static void can_be_taken(void *books)
{
    (void)books;
    binsem_acquire(object_at(0));
}

static const struct scenario base = {
    .books_size = sizeof(struct books),
    .setup = available,
    .step_budget = 60000,
};

/* ---- Exclusion ---- */

static void use(struct books *books)
{
    books->acquiring[task_index()] = false;
    section_enter(&books->section);
    section_leave(&books->section);
}

static void takes_turns(void *shared, uint32_t rounds)
{
    struct books *books = shared;
    while (rounds-- > 0) {
        books->acquiring[task_index()] = true;
        BINSEM_GUARD(guard, object_at(0));
        use(books);
    }
}

/* The engines would find this hang too, but only the scenario can say that the way was clear. */
static void watches(void *shared, uint32_t long_holds)
{
    struct books *books = shared;
    await_tally(&books->let_go, (int32_t)long_holds);
    await_quiet();
    task_note("all is quiet");
    for (uint32_t task = 0; task < SCENARIO_MAX_TASKS; task++)
        SCENARIO_CHECK(!books->acquiring[task], FINDING_LOST_WAKEUP,
                       "%s is still asleep although the semaphore has been released.",
                       task_name_of(task));
}

static void holds_until_quiet(void *shared, uint32_t rounds)
{
    struct books *books = shared;
    while (rounds-- > 0) {
        BINSEM_GUARD(guard, object_at(0));
        section_enter(&books->section);
        tally_add(&books->held, 1);
        await_quiet();
        section_leave(&books->section);
        tally_add(&books->let_go, 1);
    }
}

static void arrives_late(void *shared, uint32_t rounds)
{
    struct books *books = shared;
    await_tally(&books->held, 1);
    takes_turns(books, rounds);
}

static void awaits_signal(void *shared, uint32_t slot)
{
    struct books *books = shared;
    binsem_acquire(object_at(slot));
    SCENARIO_CHECK(datum_read(&books->message) > 0, FINDING_EARLY_RETURN,
                   "%s acquired a semaphore that nobody has released.", task_name());
    object_release(slot);
}

static void signals(void *shared, uint32_t count)
{
    struct books *books = shared;
    task_pause();
    datum_write(&books->message, 1);
    for (uint32_t slot = 0; slot < count; slot++)
        binsem_release(object_at(slot));
}

static void frees_if_last(void *shared, uint32_t users)
{
    struct books *books = shared;
    books->acquiring[task_index()] = true;
    binsem_acquire(object_at(0));
    use(books);
    if (tally_add(&books->entries, 1) == (int32_t)users)
        object_release(0);
    else
        binsem_release(object_at(0));
}

void binsem_admits_one(struct kunit *test)
{
    static const struct scenario scenarios[] = {
        {.title = "two tasks take the semaphore twice each",
         .roles = {{takes_turns, 2}, {takes_turns, 2}, {watches, 0}},
         .finish = can_be_taken,
         .step_budget = LONGER_SEARCH},
        {.title = "one task releases, another acquires and frees the semaphore",
         .setup = taken,
         .roles = {{awaits_signal, 0}, {signals, 1}},
         .faults = {.interruptions = 1, .weak_failures = 1, .stale_values = 1}},
        {.title = "two tasks queue behind a long hold",
         .roles = {{holds_until_quiet, 2}, {arrives_late, 1}, {arrives_late, 1}, {watches, 2}}},
        {.title = "three tasks take the semaphore, and the last frees it",
         .roles = {{frees_if_last, 3}, {frees_if_last, 3}, {frees_if_last, 3}, {watches, 0}}},
        {.title = "two semaphores share a bucket",
         .setup = both_taken,
         .roles = {{awaits_signal, 0}, {awaits_signal, 1}, {signals, 2}}},
    };
    KUNIT_ASSERT_RULE(test, binsem_size == 1, "struct binsem must be one byte, and it is %zu.",
                      binsem_size);
    ASSERT_SERIES(test, &base, scenarios);
}

/* ---- Deadlines ---- */

static bool acquire_within(enum patience patience)
{
    const struct deadline deadline = deadline_begin(patience);
    const bool acquired = binsem_acquire_until(object_at(0), &deadline.absolute);
    const bool passed = deadline_end();
    task_note(acquired ? "acquired" : "gave up");
    SCENARIO_CHECK(acquired || passed, FINDING_EARLY_RETURN,
                   "%s's binsem_acquire_until gave up before its deadline.", task_name());
    return acquired;
}

static void tries(void *books, uint32_t patience)
{
    if (acquire_within(patience)) {
        use(books);
        binsem_release(object_at(0));
    }
}

static void tries_late(void *shared, uint32_t patience)
{
    struct books *books = shared;
    await_tally(&books->held, 1);
    tries(books, patience);
}

static void tries_late_then_waits(void *books, uint32_t patience)
{
    tries_late(books, patience);
    takes_turns(books, 1);
}

static void takes_it_once(void *books, uint32_t patience)
{
    (void)books;
    SCENARIO_CHECK(acquire_within(PATIENCE_NONE), FINDING_WRONG_RESULT,
                   "%s's binsem_acquire_until gave up on a semaphore that was available.",
                   task_name());
    SCENARIO_CHECK(!acquire_within(patience), FINDING_TWO_HOLDERS,
                   "%s acquired the semaphore twice with no release between.", task_name());
}

/* Releases while the other two may be asleep, but without waiting for a deadline to pass. */
static void holds_until_both_sleep(void *shared, uint32_t unused)
{
    struct books *books = shared;
    (void)unused;
    BINSEM_GUARD(guard, object_at(0));
    section_enter(&books->section);
    tally_add(&books->held, 1);
    await_asleep(1);
    await_asleep(2);
    section_leave(&books->section);
    tally_add(&books->let_go, 1);
}

void binsem_gives_up_cleanly(struct kunit *test)
{
    static const struct scenario scenarios[] = {
        {.title = "a task acquires after its deadline, and then times out",
         .roles = {{takes_it_once, PATIENCE_SHORT}},
         .faults = {.interruptions = 1, .weak_failures = 2, .clock_steps = 1}},
        {.title = "a task with a distant deadline waits out a long hold",
         .roles = {{holds_until_quiet, 2}, {tries_late, PATIENCE_ENDLESS}}},
        {.title = "a time-out races with a release",
         .roles = {{takes_turns, 2}, {tries, PATIENCE_SHORT}, {watches, 0}},
         .finish = can_be_taken,
         .step_budget = LONGER_SEARCH},
        {.title = "one of two waiters gives up during a long hold",
         .roles = {{holds_until_quiet, 1},
                   {tries_late, PATIENCE_SHORT},
                   {arrives_late, 1},
                   {watches, 1}}},
        {.title = "a release races with the deadline of one of two sleepers",
         .roles = {{holds_until_both_sleep},
                   {tries_late, PATIENCE_SHORT},
                   {arrives_late, 1},
                   {watches, 1}},
         .finish = can_be_taken,
         .step_budget = LONGER_SEARCH},
        {.title = "a release races with a deadline, and the task that gave up comes back",
         .roles = {{holds_until_both_sleep},
                   {tries_late_then_waits, PATIENCE_SHORT},
                   {arrives_late, 1},
                   {watches, 1}}},
        {.title = "three tasks contend, one of them with a deadline",
         .roles = {{takes_turns, 1}, {tries, PATIENCE_SHORT}, {takes_turns, 1}, {watches, 0}}},
    };
    ASSERT_SERIES(test, &base, scenarios);
}

/* ---- Cost ---- */

static bool looks_at_the_byte(const struct operation *operation)
{
    return operation_is_atomic(operation) && operation->address == object_at(0);
}

static void forbid_the_lot_when_alone(void *shared, const struct operation *operation,
                                      const struct effect *effect)
{
    const struct books *books = shared;
    (void)effect;
    if (!books->alone[task_index()] || looks_at_the_byte(operation))
        return;
    SCENARIO_CHECK(!operation_is_atomic(operation) && !operation_is_system_call(operation),
                   FINDING_OVER_BUDGET, "%s %s although nobody waits.", task_name(),
                   operation_is_atomic(operation) ? "goes to the lot" : "makes a system call");
}

static void count_looks(void *shared, const struct operation *operation,
                        const struct effect *effect)
{
    struct books *books = shared;
    (void)effect;
    if (task_index() != 1 || books->looks == LEAST_LOOKS)
        return;
    books->looks += looks_at_the_byte(operation);
    SCENARIO_CHECK(!operation_may_sleep(operation), FINDING_OVER_BUDGET,
                   "%s sleeps after %u looks at the byte, and should spin for at least %d.",
                   task_name(), books->looks, LEAST_LOOKS);
}

static void works_alone(void *shared, uint32_t rounds)
{
    struct books *books = shared;
    books->alone[task_index()] = true;
    takes_turns(books, rounds);
    tries(books, PATIENCE_SHORT);
}

static void waits_and_finishes(void *shared, uint32_t patience)
{
    struct books *books = shared;
    tries_late(books, patience);
    gate_open(&books->finished[task_index() - 1]);
}

static void holds_then_works_alone(void *shared, uint32_t waiters)
{
    struct books *books = shared;
    holds_until_quiet(books, 1);
    for (uint32_t waiter = 0; waiter < waiters; waiter++)
        gate_wait(&books->finished[waiter]);
    takes_turns(books, 1);
    works_alone(books, 1);
}

void binsem_is_cheap(struct kunit *test)
{
    static const struct scenario scenarios[] = {
        {.title = "one task uses the semaphore alone",
         .roles = {{works_alone, 2}},
         .observe = forbid_the_lot_when_alone},
        {.title = "a lone waiter spins before it sleeps",
         .roles = {{holds_until_quiet, 1}, {arrives_late, 1}},
         .observe = count_looks},
        {.title = "a task is alone after one waiter has given up and one has had its turn",
         .roles = {{holds_then_works_alone, 2},
                   {waits_and_finishes, PATIENCE_SHORT},
                   {waits_and_finishes, PATIENCE_ENDLESS}},
         .observe = forbid_the_lot_when_alone},
    };
    ASSERT_SERIES(test, &base, scenarios);
}
