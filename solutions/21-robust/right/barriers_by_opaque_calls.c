/* Its compiler barriers are calls through a pointer, which the compiler cannot follow. */
#include <errno.h>
#include <futexlab/futex.h>
#include <limits.h>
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

static void nothing(void)
{
}

void (*barrier)(void) = nothing;

static void publish(struct robust_list **pointer, struct robust_list *value)
{
    barrier();
    *pointer = value;
    barrier();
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

static bool change(struct mutex *mutex, uint32_t *state, uint32_t next, memory_order order)
{
    return atomic_compare_exchange_strong_explicit(&mutex->word, state, next, order,
                                                   memory_order_relaxed);
}

static uint32_t take(struct mutex *mutex)
{
    uint32_t state = FREE;

    for (;;) {
        if ((state & FUTEX_TID_MASK) == 0) {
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

static void free_and_wake_all(struct mutex *mutex)
{
    sys_futex(&mutex->word, FUTEX_WAKE_OP, INT_MAX, NULL, &mutex->word,
              FUTEX_OP(FUTEX_OP_SET, FREE, FUTEX_OP_CMP_EQ, FREE));
}

void mutex_unlock(struct mutex *mutex)
{
    uint32_t state = own_id;

    publish(&held.list_op_pending, &mutex->node);
    remove_from_held(&mutex->node);
    if (!change(mutex, &state, FREE, memory_order_release))
        free_and_wake_all(mutex);
    publish(&held.list_op_pending, NULL);
}
