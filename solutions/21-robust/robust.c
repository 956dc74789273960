/* A robust lock. At every step the kernel can find each lock that this thread may hold. */
#include "robust.h"

#include <errno.h>
#include <futexlab/futex.h>
#include <limits.h>
#include <stdatomic.h>
#include <stdbool.h>

enum {
    FREE = 0
};

struct mutex {
    struct robust_list node; /* belongs to the holder, and holds an address in its process */
    /*
     * FUTEX_TID_MASK    the holder's thread id, or 0
     * FUTEX_WAITERS     tasks may be asleep
     * FUTEX_OWNER_DIED  the kernel took out a dead holder's id, and nobody has held it since
     */
    _Atomic uint32_t word;
};

const size_t mutex_size = sizeof(struct mutex);

static _Thread_local uint32_t own_id;              /* 0 until the thread's first call */
static _Thread_local struct robust_list_head held; /* a ring of the locks that it holds */

void mutex_init(struct mutex *mutex)
{
    atomic_init(&mutex->word, FREE);
}

static void register_thread(void)
{
    own_id = (uint32_t)syscall(SYS_gettid);
    held.list.next = &held.list;
    held.futex_offset = offsetof(struct mutex, word) - offsetof(struct mutex, node);
    syscall(SYS_set_robust_list, &held, sizeof held);
}

/*
 * The kernel reads these pointers on this thread, between any two instructions, as a signal
 * handler would. So only the compiler has to be kept from moving the store.
 */
static void publish(struct robust_list **pointer, struct robust_list *value)
{
    atomic_signal_fence(memory_order_seq_cst);
    *pointer = value;
    atomic_signal_fence(memory_order_seq_cst);
}

static void add_to_held(struct robust_list *node)
{
    node->next = held.list.next;
    publish(&held.list.next, node);
}

static void remove_from_held(struct robust_list *node)
{
    struct robust_list *before = &held.list;

    while (before->next != node)
        before = before->next;
    publish(&before->next, node->next);
}

/* On failure *state is the value found. */
static bool change(struct mutex *mutex, uint32_t *state, uint32_t next, memory_order order)
{
    return atomic_compare_exchange_strong_explicit(&mutex->word, state, next, order,
                                                   memory_order_relaxed);
}

/* Puts our id in the word, and returns the value that it replaced. */
static uint32_t take(struct mutex *mutex)
{
    uint32_t state = FREE;

    for (;;) {
        if ((state & FUTEX_TID_MASK) == 0) {
            /*
             * A death wakes only one sleeper, so FUTEX_WAITERS must stay. Acquire pairs with the
             * release in mutex_unlock, or with the kernel's write.
             */
            if (change(mutex, &state, own_id | (state & FUTEX_WAITERS), memory_order_acquire))
                return state;
        } else if (change(mutex, &state, state | FUTEX_WAITERS, memory_order_relaxed)) {
            sys_futex_wait(&mutex->word, state | FUTEX_WAITERS);
            state = FREE;
        }
    }
}

int mutex_lock(struct mutex *mutex)
{
    if (own_id == 0)
        register_thread();
    publish(&held.list_op_pending, &mutex->node);
    const uint32_t replaced = take(mutex);
    add_to_held(&mutex->node);
    publish(&held.list_op_pending, NULL);
    return replaced & FUTEX_OWNER_DIED ? EOWNERDEAD : 0;
}

/*
 * One system call, a full barrier, frees the word and wakes the sleepers. In two steps:
 *
 *     holder             newcomer                sleeper
 *     word = FREE
 *                        word = its own id
 *     is killed; the kernel sees that another holds the lock, and wakes nobody
 *                        word = FREE             sleeps for ever
 *
 * It wakes them all, since a lone woken task could be killed in just the same way.
 */
static void free_and_wake_all(struct mutex *mutex)
{
    sys_futex(&mutex->word, FUTEX_WAKE_OP, INT_MAX, NULL, &mutex->word,
              FUTEX_OP(FUTEX_OP_SET, FREE, FUTEX_OP_CMP_EQ, FREE));
}

void mutex_unlock(struct mutex *mutex)
{
    uint32_t state = own_id;

    /* The node leaves the list while it is still ours: the next holder will rewrite it. */
    publish(&held.list_op_pending, &mutex->node);
    remove_from_held(&mutex->node);
    if (!change(mutex, &state, FREE, memory_order_release))
        free_and_wake_all(mutex);
    publish(&held.list_op_pending, NULL);
}
