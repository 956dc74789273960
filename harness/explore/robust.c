/* The robust list: the locks that the kernel marks when their holder ends. */
#include "explore/kernel.h"
#include "explore/memory.h"
#include "explore/ordering.h"
#include "explore/step.h"

#include <errno.h>

int64_t robust_set_list(const struct operation *operation)
{
    if (operation->operand != sizeof(struct robust_list_head))
        return -EINVAL;
    tasks[current_task->index]->robust_list = operation->address;
    return 0;
}

int64_t robust_get_list(const struct operation *operation)
{
    memory_access(operation->address, sizeof(void *), true);
    memory_access(operation->second, sizeof(size_t), true);
    *(void **)operation->address = tasks[current_task->index]->robust_list;
    *(size_t *)operation->second = sizeof(struct robust_list_head);
    return 0;
}

/* The lowest bit of a link marks a PI futex. */
static const struct robust_list *entry_of(const struct robust_list *link)
{
    return (const struct robust_list *)((uintptr_t)link & ~(uintptr_t)1);
}

/* Returns false where the kernel would give up on the list. */
static bool mark_owner_dead(const struct robust_list *link, long offset, bool pending,
                            struct effect *effect)
{
    const bool is_pi = entry_of(link) != link;
    void *word = (void *)((uintptr_t)entry_of(link) + (uintptr_t)offset);
    if ((uintptr_t)word % sizeof(uint32_t) != 0 || !memory_is_mapped(word, sizeof(uint32_t)))
        return false;
    const uint32_t value = ordering_kernel_read(word);
    const uint32_t owner = value & FUTEX_TID_MASK;
    const bool held = owner == FIRST_THREAD_ID + current_task->index;
    if (held)
        ordering_kernel_write(word, (value & FUTEX_WAITERS) | FUTEX_OWNER_DIED);
    /* With no owner, the task may have died between freeing the lock and waking a waiter. */
    if (!is_pi && (held ? (value & FUTEX_WAITERS) != 0 : pending && owner == 0)) {
        const struct futex_key key = queue_key(word, false);
        const uint32_t waiters = queue_tasks(key, FUTEX_BITSET_MATCH_ANY) & ~queue_pi_tasks();
        queue_wake(step_pick(waiters, 1, 0), key, effect);
    }
    return true;
}

void robust_clean_up(struct effect *effect)
{
    const struct robust_list_head *head = tasks[current_task->index]->robust_list;
    if (head == NULL || !memory_is_mapped(head, sizeof *head))
        return;
    ordering_fence(memory_order_seq_cst);
    const struct robust_list *pending = head->list_op_pending;
    const struct robust_list *link = head->list.next;
    for (uint32_t walked = 0; entry_of(link) != &head->list && walked < ROBUST_LIST_LIMIT;
         walked++) {
        const bool readable = memory_is_mapped(entry_of(link), sizeof *link);
        const struct robust_list *next = readable ? entry_of(link)->next : NULL;
        if (entry_of(link) != entry_of(pending) &&
            !mark_owner_dead(link, head->futex_offset, false, effect))
            return;
        if (!readable)
            return;
        link = next;
    }
    if (pending != NULL)
        mark_owner_dead(pending, head->futex_offset, true, effect);
}
