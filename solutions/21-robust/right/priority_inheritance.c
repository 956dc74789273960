/*
 * A robust PI lock: the low bit of each list pointer marks it as one. The kernel hands it over, so
 * there is no moment at which a wakeup is owed.
 */
#include <errno.h>
#include <futexlab/futex.h>
#include <stdatomic.h>
#include <stdbool.h>

enum {
    FREE = 0
};

struct mutex {
    struct robust_list node;
    _Atomic uint32_t word;
};

const size_t mutex_size = sizeof(struct mutex);

static _Thread_local uint32_t own_id;
static _Thread_local struct robust_list_head held;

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

static void publish(struct robust_list **pointer, struct robust_list *value)
{
    atomic_signal_fence(memory_order_seq_cst);
    *pointer = value;
    atomic_signal_fence(memory_order_seq_cst);
}

static struct robust_list *marked(struct robust_list *node)
{
    return (struct robust_list *)((uintptr_t)node | 1);
}

static struct robust_list *unmarked(struct robust_list *node)
{
    return (struct robust_list *)((uintptr_t)node & ~(uintptr_t)1);
}

static void add_to_held(struct robust_list *node)
{
    node->next = held.list.next;
    publish(&held.list.next, marked(node));
}

static void remove_from_held(struct robust_list *node)
{
    struct robust_list *before = &held.list;

    while (unmarked(before->next) != node)
        before = unmarked(before->next);
    publish(&before->next, node->next);
}

static bool change(struct mutex *mutex, uint32_t *state, uint32_t next, memory_order order)
{
    return atomic_compare_exchange_strong_explicit(&mutex->word, state, next, order,
                                                   memory_order_relaxed);
}

int mutex_lock(struct mutex *mutex)
{
    if (own_id == 0)
        register_thread();
    publish(&held.list_op_pending, marked(&mutex->node));
    uint32_t state = FREE;

    if (!change(mutex, &state, own_id, memory_order_acquire))
        while (sys_futex(&mutex->word, FUTEX_LOCK_PI, 0, NULL, NULL, 0) != 0)
            continue;
    state = atomic_fetch_and(&mutex->word, ~(uint32_t)FUTEX_OWNER_DIED);
    add_to_held(&mutex->node);
    publish(&held.list_op_pending, NULL);
    return state & FUTEX_OWNER_DIED ? EOWNERDEAD : 0;
}

void mutex_unlock(struct mutex *mutex)
{
    uint32_t state = own_id;

    publish(&held.list_op_pending, marked(&mutex->node));
    remove_from_held(&mutex->node);
    if (!change(mutex, &state, FREE, memory_order_release))
        sys_futex(&mutex->word, FUTEX_UNLOCK_PI, 0, NULL, NULL, 0);
    publish(&held.list_op_pending, NULL);
}
