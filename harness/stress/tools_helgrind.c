/*
 * Helgrind knows neither atomics nor futexes. It is told of each release and acquire that the
 * solution really makes, and of nothing else, so a missing one shows as a race. Where its
 * vocabulary falls short the order is overstated, which can hide a race but never invents one.
 */
#include "stress/tools.h"

#include "core/stage.h"
#include "stress/valgrind.h"

enum {
    WIDEST_ATOMIC = 8,
    BUCKETS = 251,
    MOST_PENDING = 32,
};

/* The harness runs in one process under helgrind, so statics are shared by all tasks. */
static struct {
    _Atomic uint32_t fenced_writers[BUCKETS]; /* by word: who wrote it after a release fence */
    char fences[TASK_SLOTS];                  /* tokens: only their addresses matter */
    char wakes;
} orders;

static _Thread_local bool has_fenced;

/* The words read with relaxed order, which an acquire fence will yet acquire. */
static _Thread_local const void *pending[MOST_PENDING];
static _Thread_local uint32_t pending_count;

void helgrind_ignore_bookkeeping(void)
{
    VALGRIND_HG_DISABLE_CHECKING(control, sizeof *control);
    VALGRIND_HG_DISABLE_CHECKING(&orders, sizeof orders);
    VALGRIND_HG_DISABLE_CHECKING(stage_view(0), STAGE_OBJECTS_OFFSET);
}

/* Atomics of different widths may overlap. */
static const void *word_around(const void *address)
{
    return (const char *)address - (uintptr_t)address % WIDEST_ATOMIC;
}

static _Atomic uint32_t *fenced_writers_of(const void *word)
{
    return &orders.fenced_writers[(uintptr_t)word % BUCKETS];
}

static bool acquires(int order)
{
    return order != memory_order_relaxed && order != memory_order_release;
}

static bool releases(int order)
{
    return order >= memory_order_release;
}

static void acquire(const void *word)
{
    ANNOTATE_HAPPENS_AFTER(word);
    FOR_EACH_TASK (task, atomic_load(fenced_writers_of(word)))
        ANNOTATE_HAPPENS_AFTER(&orders.fences[task]);
}

static void remember(const void *word)
{
    for (uint32_t i = 0; i < pending_count; i++)
        if (pending[i] == word)
            return;
    if (pending_count < MOST_PENDING)
        pending[pending_count++] = word;
    else
        acquire(word);
}

void helgrind_atomic(const struct operation *operation, const struct effect *effect)
{
    const void *word = word_around(operation->address);
    const bool failed = operation->kind == OP_CAS && !effect->wrote;
    const int order = failed ? operation->failure_order : operation->order;

    if (valgrind_tool != VALGRIND_HELGRIND)
        return;
    if (operation->kind != OP_STORE && acquires(order))
        acquire(word);
    else if (operation->kind != OP_STORE)
        remember(word);
    if (effect->wrote && releases(order))
        ANNOTATE_HAPPENS_BEFORE(word);
    else if (effect->wrote && has_fenced)
        atomic_fetch_or(fenced_writers_of(word), TASK_BIT(actor.index));
}

void helgrind_fence(memory_order order)
{
    if (valgrind_tool != VALGRIND_HELGRIND)
        return;
    for (; acquires(order) && pending_count > 0; pending_count--)
        acquire(pending[pending_count - 1]);
    if (releases(order)) {
        ANNOTATE_HAPPENS_BEFORE(&orders.fences[actor.index]);
        has_fenced = true;
    }
}

/* The word that the kernel itself updates, or NULL. */
static const void *updated_word(const struct operation *operation)
{
    if (operation->kind == OP_WAKE_OP)
        return word_around(operation->second);
    if (operation->kind >= OP_LOCK_PI && operation->kind <= OP_UNLOCK_PI)
        return word_around(operation->address);
    return NULL;
}

void helgrind_before_futex(const struct operation *operation)
{
    if (valgrind_tool != VALGRIND_HELGRIND)
        return;
    helgrind_fence(memory_order_seq_cst);
    if (!operation_may_sleep(operation))
        ANNOTATE_HAPPENS_BEFORE(&orders.wakes);
    if (updated_word(operation) != NULL)
        ANNOTATE_HAPPENS_BEFORE(updated_word(operation));
}

void helgrind_after_futex(const struct operation *operation, int64_t result)
{
    if (valgrind_tool != VALGRIND_HELGRIND)
        return;

    /* A task between its update of the word and the report of it holds the books. */
    books_lock();
    if (operation_may_sleep(operation) && result >= 0)
        ANNOTATE_HAPPENS_AFTER(&orders.wakes);
    if (updated_word(operation) != NULL)
        acquire(updated_word(operation));
    else if (operation->kind == OP_WAIT)
        acquire(word_around(operation->address));
    books_unlock();
}

static __attribute__((noinline)) void write_guarded_data(volatile uint32_t *data)
{
    *data = 0;
}

static __attribute__((noinline)) uint32_t read_guarded_data(const volatile uint32_t *data)
{
    return *data;
}

void helgrind_datum(const struct operation *operation)
{
    static uint32_t guarded_data[SCENARIO_MAX_BOOKS / sizeof(uint32_t)];
    const uintptr_t books = (uintptr_t)current_task->stage + STAGE_BOOKS_OFFSET;
    const uintptr_t offset = (uintptr_t)operation->address - books;

    if (valgrind_tool != VALGRIND_HELGRIND || offset >= SCENARIO_MAX_BOOKS)
        return;
    if (operation->kind == OP_WRITE)
        write_guarded_data(&guarded_data[offset / sizeof(uint32_t)]);
    else
        read_guarded_data(&guarded_data[offset / sizeof(uint32_t)]);
}
