/* A task lists its words in its seat and sleeps on a word of its own. books_lock() guards the
 * lists. */
#include "stress/waitv.h"

#include "stress/halt.h"

#include "core/stage.h"

#include <errno.h>
#include <linux/futex.h>
#include <unistd.h>

enum {
    WORD_OF_32_BITS = 2,
};

bool waitv_is_imitated;

/* As in the kernel, private and shared calls never meet. */
static struct futex_key key_of(const void *address, uint32_t flags)
{
    const bool is_private = (flags & FUTEX_PRIVATE_FLAG) != 0;
    uint32_t process = 0;
    uint32_t offset = 0;

    if (!is_private && stage_locate(address, &process, &offset))
        return (struct futex_key){.place = offset};
    return (struct futex_key){(uintptr_t)address, is_private ? getpid() : -getpid()};
}

static bool is_valid(const struct operation *operation, const struct timespec *timeout)
{
    const struct waitv_entry *entries = operation->address;

    if (entries == NULL || operation->command != 0 || operation->operand - 1 >= WAITV_MAX_WORDS)
        return false;
    for (uint64_t i = 0; i < operation->operand; i++)
        if ((entries[i].flags & ~(uint32_t)FUTEX_PRIVATE_FLAG) != WORD_OF_32_BITS ||
            entries[i].reserved != 0 || entries[i].address % sizeof(uint32_t) != 0)
            return false;
    return timeout == NULL || operation->expected == CLOCK_MONOTONIC ||
           operation->expected == CLOCK_REALTIME;
}

static bool enlist(struct waitv_list *list, const struct waitv_entry *entries, uint32_t count)
{
    for (uint32_t i = 0; i < count; i++) {
        _Atomic uint32_t *word = (void *)(uintptr_t)entries[i].address;
        if (atomic_load(word) != entries[i].value)
            return false;
        list->keys[i] = key_of((const void *)word, entries[i].flags);
    }
    atomic_store(&list->woken, 0);
    list->count = count;
    return true;
}

int64_t waitv_imitate(const struct operation *operation, const struct timespec *timeout)
{
    struct waitv_list *list = &control->waitv_lists[actor.index];
    const bool wall_clock = timeout != NULL && operation->expected == CLOCK_REALTIME;

    if (!is_valid(operation, timeout))
        return -EINVAL;
    books_lock();
    const bool enlisted = enlist(list, operation->address, (uint32_t)operation->operand);
    books_unlock();
    if (!enlisted)
        return -EAGAIN;

    while (syscall(SYS_futex, &list->woken,
                   FUTEX_WAIT_BITSET | (wall_clock ? FUTEX_CLOCK_REALTIME : 0), 0, timeout, NULL,
                   FUTEX_BITSET_MATCH_ANY) == 0)
        continue;
    const int error = errno;
    books_lock();
    list->count = 0;
    books_unlock();
    return list->woken != 0 ? (int64_t)list->woken - 1 : -error;
}

static bool wake_if_listed(struct waitv_list *list, struct futex_key key)
{
    for (uint32_t i = 0; i < list->count; i++) {
        if (list->keys[i].place == key.place && list->keys[i].space == key.space) {
            list->count = 0;
            atomic_store(&list->woken, i + 1);
            control_wake(&list->woken);
            return true;
        }
    }
    return false;
}

int64_t waitv_pass_on_wake(const struct operation *operation, int64_t result)
{
    if (operation->kind == OP_REQUEUE || operation->kind == OP_WAKE_OP)
        abandon_run("this valgrind lacks futex_waitv, and only plain wakes reach the stand-in");
    if (operation->kind != OP_WAKE || result < 0)
        return result;

    const struct futex_key key = key_of(operation->address, operation->command);
    const int32_t wanted = (int32_t)operation->operand > 0 ? (int32_t)operation->operand : 1;
    books_lock();
    for (uint32_t task = 0; task < TASK_SLOTS && result < wanted; task++)
        result += wake_if_listed(&control->waitv_lists[task], key);
    books_unlock();
    return result;
}
