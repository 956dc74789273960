/* Priority-inheritance futexes. Tasks have no priorities here, so any waiter may be next. */
#include "explore/clock.h"
#include "explore/kernel.h"
#include "explore/memory.h"
#include "explore/ordering.h"
#include "explore/step.h"

#include <errno.h>

static bool is_alive(uint32_t task)
{
    return task == MAIN_TASK || (task < task_count && !task_has_ended(tasks[task]));
}

/* The kernel refuses a word that disagrees with its own record of the waiters. */
static bool agrees_with_queue(struct futex_key key, uint32_t owner)
{
    FOR_EACH_WAITER (waiter) {
        if (keys_equal(waiter->key, key) && waiter->pi_owner != owner)
            return false;
    }
    return true;
}

static uint32_t owner_in(uint32_t word)
{
    return (word & FUTEX_TID_MASK) - FIRST_THREAD_ID;
}

/* Whether `owner` waits, through any chain of PI futexes, for the current task. */
static bool waits_for_self(uint32_t owner)
{
    for (uint32_t links = 0; links < task_count; links++) {
        FOR_EACH_WAITER (waiter) {
            if (waiter->task == owner && waiter->pi_owner != NOT_PI)
                owner = waiter->pi_owner;
        }
    }
    return owner == current_task->index;
}

int64_t futex_lock_pi(const struct operation *operation, struct futex_key key)
{
    const uint32_t self = current_task->index;
    const uint32_t word = ordering_kernel_read(operation->address);
    const uint32_t owner = owner_in(word);
    if (owner == self)
        return -EDEADLK;
    if (!agrees_with_queue(key, owner))
        return -EINVAL;
    if ((word & FUTEX_TID_MASK) == 0) {
        ordering_kernel_write(operation->address,
                              (word & FUTEX_OWNER_DIED) | (FIRST_THREAD_ID + self));
        return 0;
    }
    ordering_kernel_write(operation->address, word | FUTEX_WAITERS);
    if (!is_alive(owner))
        return -ESRCH;
    if (operation->kind == OP_TRYLOCK_PI)
        return -EAGAIN;
    const bool wall_clock = (operation->command & FUTEX_CLOCK_REALTIME) != 0 ||
                            (operation->command & (uint32_t)FUTEX_CMD_MASK) == FUTEX_LOCK_PI;
    if (waits_for_self(owner))
        return -EDEADLK;
    if (!clock_begin_sleep(operation->timeout, false, wall_clock))
        return -ETIMEDOUT;
    queue_add(key, FUTEX_BITSET_MATCH_ANY, 0, owner);
    return 0;
}

static void hand_over(void *word, struct futex_key key, uint32_t flags, struct effect *effect)
{
    const uint32_t heir_bit = step_pick(queue_tasks(key, FUTEX_BITSET_MATCH_ANY), 1, 0);
    const uint32_t heir = (uint32_t)__builtin_ctz(heir_bit);
    ordering_kernel_write(word, flags | (FIRST_THREAD_ID + heir));
    queue_wake(heir_bit, key, effect);
    FOR_EACH_WAITER (waiter) {
        if (keys_equal(waiter->key, key))
            waiter->pi_owner = (uint8_t)heir;
    }
}

int64_t futex_unlock_pi(const struct operation *operation, struct futex_key key,
                        struct effect *effect)
{
    if (owner_in(ordering_kernel_read(operation->address)) != current_task->index)
        return -EPERM;
    if (!agrees_with_queue(key, current_task->index))
        return -EINVAL;
    if (queue_tasks(key, FUTEX_BITSET_MATCH_ANY) == 0)
        ordering_kernel_write(operation->address, 0);
    else
        hand_over(operation->address, key, FUTEX_WAITERS, effect);
    return 0;
}

static const struct waiter *waiter_for_self(void)
{
    FOR_EACH_WAITER (waiter) {
        if (waiter->pi_owner == current_task->index)
            return waiter;
    }
    return NULL;
}

void futex_abandon_pi(struct effect *effect)
{
    for (const struct waiter *waiter; (waiter = waiter_for_self()) != NULL;)
        hand_over(memory_address(waiter->key.place), waiter->key, FUTEX_WAITERS | FUTEX_OWNER_DIED,
                  effect);
}
