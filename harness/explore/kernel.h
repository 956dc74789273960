/* The model of the kernel: futex queues, priority inheritance, the robust list and clocks. */
#ifndef HARNESS_EXPLORE_KERNEL_H
#define HARNESS_EXPLORE_KERNEL_H

#include "explore/world.h"

#include <linux/futex.h>

enum {
    NOT_PI = UINT8_MAX,
};

/* What a futex call makes of an address. Calls meet only if their keys are equal. */
struct futex_key {
    uint32_t place;
    uint32_t private_to; /* 1 + the process, or 0 for a shared call */
};

struct waiter {
    struct futex_key key;
    uint32_t bitset;
    uint16_t index; /* in a futex_waitv array */
    uint8_t task;
    uint8_t pi_owner; /* whom a LOCK_PI waits for, or NOT_PI */
};

/* Sorted by task, because the order of arrival promises nothing. */
struct queue {
    uint64_t count;
    struct waiter waiters[TASK_SLOTS * WAITV_MAX_WORDS];
};

extern struct queue queue;

#define FOR_EACH_WAITER(waiter)                                                            \
    for (struct waiter * (waiter) = queue.waiters; (waiter) < queue.waiters + queue.count; \
         (waiter)++)

static inline bool keys_equal(struct futex_key left, struct futex_key right)
{
    return left.place == right.place && left.private_to == right.private_to;
}

/* ---- The queue (queue.c) ---- */

struct futex_key queue_key(const void *word, bool is_private);

/* Adds the current task. It sleeps once its call has queued it. */
void queue_add(struct futex_key key, uint32_t bitset, uint32_t index, uint32_t pi_owner);

/* The tasks queued on `key` whose bitset meets `bitset`. */
uint32_t queue_tasks(struct futex_key key, uint32_t bitset);
uint32_t queue_pi_tasks(void);

/* The current task wakes these tasks, which are queued on `key`. */
void queue_wake(uint32_t woken, struct futex_key key, struct effect *effect);

/* Ends a task's sleep. `result` is what its call returns, or minus the errno. */
void queue_release(uint32_t task, int64_t result);

/* Takes a task off every word that it is still queued on. */
void queue_leave(uint32_t task);

/* What syscall() returns for a result; sets the task's errno where that could matter. */
uint64_t system_call_value(struct task *task, int64_t result);

/* ---- The calls. Each returns its result or minus the errno, and may put the task to sleep. ----
 */

int64_t futex_call(const struct operation *operation, struct effect *effect);

int64_t futex_lock_pi(const struct operation *operation, struct futex_key key);
int64_t futex_unlock_pi(const struct operation *operation, struct futex_key key,
                        struct effect *effect);

/* Hands on the PI futexes of the current task, which is ending. */
void futex_abandon_pi(struct effect *effect);

int64_t robust_set_list(const struct operation *operation);
int64_t robust_get_list(const struct operation *operation);

/* Does what the kernel does with the robust list of the current task, which is ending. */
void robust_clean_up(struct effect *effect);

#endif
