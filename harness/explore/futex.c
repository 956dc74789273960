/* futex(2) and futex_waitv(2), with the kernel's own order of checks. */
#include "core/futex_abi.h"
#include "explore/clock.h"
#include "explore/kernel.h"
#include "explore/memory.h"
#include "explore/ordering.h"
#include "explore/recorder.h"
#include "explore/step.h"

#include <errno.h>

enum {
    WAITV_SIZE_32 = 2,
};

static uint32_t bare_command(const struct operation *operation)
{
    return operation->command & (uint32_t)FUTEX_CMD_MASK;
}

static bool is_private(const struct operation *operation)
{
    return (operation->command & FUTEX_PRIVATE_FLAG) != 0;
}

static bool is_aligned(const void *word)
{
    return (uintptr_t)word % sizeof(uint32_t) == 0;
}

/* Using freed memory is a finding; an address that never was memory is only EFAULT. */
static bool can_read(const void *word)
{
    return memory_place(word) != NO_PLACE;
}

static int64_t check_key(const void *word, bool private_call)
{
    if (!is_aligned(word))
        return -EINVAL;
    return private_call || can_read(word) ? 0 : -EFAULT;
}

static uint32_t bitset_of(const struct operation *operation)
{
    const uint32_t command = bare_command(operation);
    return command == FUTEX_WAIT_BITSET || command == FUTEX_WAKE_BITSET
               ? (uint32_t)operation->expected
               : FUTEX_BITSET_MATCH_ANY;
}

static int64_t wait(const struct operation *operation, struct futex_key key)
{
    if (bitset_of(operation) == 0)
        return -EINVAL;
    if (!can_read(operation->address))
        return -EFAULT;
    if (ordering_kernel_read(operation->address) != operation->operand)
        return -EAGAIN;
    const bool relative = bare_command(operation) == FUTEX_WAIT;
    if (!clock_begin_sleep(operation->timeout, relative,
                           (operation->command & FUTEX_CLOCK_REALTIME) != 0))
        return -ETIMEDOUT;
    queue_add(key, bitset_of(operation), 0, NOT_PI);
    return 0;
}

/* The kernel wakes a task before it looks at the count, so it wakes at least one. */
static int64_t wake(struct futex_key key, uint32_t bitset, uint64_t count, uint32_t turn,
                    struct effect *effect)
{
    const uint32_t candidates = queue_tasks(key, bitset);
    if (bitset == 0 || (candidates & queue_pi_tasks()) != 0)
        return -EINVAL;
    queue_wake(step_pick(candidates, (int32_t)count > 0 ? (uint32_t)count : 1, turn), key, effect);
    return effect->woken;
}

static int64_t requeue(const struct operation *operation, struct futex_key from,
                       struct futex_key to, struct effect *effect)
{
    if ((int32_t)operation->operand < 0 || (int32_t)operation->count2 < 0)
        return -EINVAL;
    if (bare_command(operation) == FUTEX_CMP_REQUEUE) {
        if (!can_read(operation->address))
            return -EFAULT;
        if (ordering_kernel_read(operation->address) != operation->expected)
            return -EAGAIN;
    }
    const uint32_t candidates = queue_tasks(from, FUTEX_BITSET_MATCH_ANY);
    if ((candidates & queue_pi_tasks()) != 0)
        return -EINVAL;
    const uint32_t woken = step_pick(candidates, (uint32_t)operation->operand, 0);
    const uint32_t moved = step_pick(candidates & ~woken, (uint32_t)operation->count2, 1);
    queue_wake(woken, from, effect);
    FOR_EACH_WAITER (waiter) {
        if ((moved & TASK_BIT(waiter->task)) != 0 && keys_equal(waiter->key, from))
            waiter->key = to;
    }
    effect->moved = (uint32_t)__builtin_popcount(moved);
    if (recording)
        recorder_requeue(moved, operation->second);
    return effect->woken + effect->moved;
}

static int32_t twelve_bits(uint32_t field)
{
    return (int32_t)((field & 0xFFF) ^ 0x800) - 0x800;
}

static bool wake_op_update(uint32_t encoded, uint32_t old, uint32_t *updated)
{
    uint32_t operand = (uint32_t)twelve_bits(encoded >> 12);
    if ((encoded >> 28) & FUTEX_OP_OPARG_SHIFT)
        operand = UINT32_C(1) << (operand & 31);
    const uint32_t results[] = {
        [FUTEX_OP_SET] = operand,       [FUTEX_OP_ADD] = old + operand,
        [FUTEX_OP_OR] = old | operand,  [FUTEX_OP_ANDN] = old & ~operand,
        [FUTEX_OP_XOR] = old ^ operand,
    };
    const uint32_t which = (encoded >> 28) & 7;
    *updated = which <= FUTEX_OP_XOR ? results[which] : old;
    return which <= FUTEX_OP_XOR;
}

static int64_t wake_op(const struct operation *operation, struct futex_key first,
                       struct futex_key second, struct effect *effect)
{
    if (!can_read(operation->second))
        return -EFAULT;
    const uint32_t encoded = (uint32_t)operation->expected;
    const int32_t old = (int32_t)ordering_kernel_read(operation->second);
    uint32_t updated = 0;
    if (!wake_op_update(encoded, (uint32_t)old, &updated))
        return -ENOSYS;
    ordering_kernel_write(operation->second, updated);

    const int32_t bound = twelve_bits(encoded);
    const bool holds[] = {
        [FUTEX_OP_CMP_EQ] = (old == bound), [FUTEX_OP_CMP_NE] = (old != bound),
        [FUTEX_OP_CMP_LT] = (old < bound),  [FUTEX_OP_CMP_LE] = (old <= bound),
        [FUTEX_OP_CMP_GT] = (old > bound),  [FUTEX_OP_CMP_GE] = (old >= bound),
    };
    const uint32_t comparison = (encoded >> 24) & 15;
    if (comparison > FUTEX_OP_CMP_GE)
        return -ENOSYS;
    const int64_t result = wake(first, FUTEX_BITSET_MATCH_ANY, operation->operand, 0, effect);
    if (result < 0 || !holds[comparison])
        return result;
    return wake(second, FUTEX_BITSET_MATCH_ANY, operation->count2, 1, effect);
}

static int64_t call_on_two_words(const struct operation *operation, struct futex_key first,
                                 struct effect *effect)
{
    const int64_t error = check_key(operation->second, is_private(operation));
    if (error != 0)
        return error;
    const struct futex_key second = queue_key(operation->second, is_private(operation));
    return operation->kind == OP_REQUEUE ? requeue(operation, first, second, effect)
                                         : wake_op(operation, first, second, effect);
}

static int64_t check_timeout(const struct timespec *timeout)
{
    if (timeout == NULL)
        return 0;
    memory_access(timeout, sizeof *timeout, false);
    return timespec_is_valid(timeout) ? 0 : -EINVAL;
}

static const void *entry_word(const struct waitv_entry *entry)
{
    return (const void *)(uintptr_t)entry->address;
}

static int64_t check_waitv(const struct operation *operation)
{
    const struct waitv_entry *entries = operation->address;
    if (operation->command != 0 || operation->operand == 0 ||
        operation->operand > WAITV_MAX_WORDS || entries == NULL)
        return -EINVAL;
    if (operation->timeout != NULL && operation->expected != CLOCK_MONOTONIC &&
        operation->expected != CLOCK_REALTIME)
        return -EINVAL;
    if (check_timeout(operation->timeout) != 0)
        return -EINVAL;
    memory_access(entries, (uint32_t)(operation->operand * sizeof *entries), false);
    for (const struct waitv_entry *entry = entries; entry < entries + operation->operand; entry++) {
        if ((entry->flags & ~(uint32_t)FUTEX_PRIVATE_FLAG) != WAITV_SIZE_32 ||
            entry->reserved != 0 || entry->value > UINT32_MAX || !is_aligned(entry_word(entry)))
            return -EINVAL;
    }
    return 0;
}

static int64_t waitv(const struct operation *operation)
{
    const int64_t error = check_waitv(operation);
    if (error != 0)
        return error;
    const struct waitv_entry *entries = operation->address;
    for (const struct waitv_entry *entry = entries; entry < entries + operation->operand; entry++) {
        if (!can_read(entry_word(entry)))
            return -EFAULT;
        if (ordering_kernel_read(entry_word(entry)) != entry->value)
            return -EAGAIN;
    }
    if (!clock_begin_sleep(operation->timeout, false, operation->expected == CLOCK_REALTIME))
        return -ETIMEDOUT;
    for (uint32_t index = 0; index < operation->operand; index++) {
        const bool private_entry = (entries[index].flags & FUTEX_PRIVATE_FLAG) != 0;
        queue_add(queue_key(entry_word(&entries[index]), private_entry), FUTEX_BITSET_MATCH_ANY,
                  index, NOT_PI);
    }
    return 0;
}

static int64_t check_call(const struct operation *operation)
{
    const uint32_t command = bare_command(operation);
    if (operation_may_sleep(operation) && check_timeout(operation->timeout) != 0)
        return -EINVAL;
    if ((operation->command & FUTEX_CLOCK_REALTIME) != 0 && command != FUTEX_WAIT_BITSET &&
        command != COMMAND_LOCK_PI2)
        return -ENOSYS;
    if (operation->kind == OP_UNKNOWN_FUTEX)
        return -ENOSYS;
    return check_key(operation->address, is_private(operation));
}

int64_t futex_call(const struct operation *operation, struct effect *effect)
{
    ordering_fence(memory_order_seq_cst);
    if (operation->kind == OP_WAITV)
        return waitv(operation);
    const int64_t error = check_call(operation);
    if (error != 0)
        return error;
    const struct futex_key key = queue_key(operation->address, is_private(operation));
    switch (operation->kind) {
    case OP_WAIT:
        return wait(operation, key);
    case OP_WAKE:
        return wake(key, bitset_of(operation), operation->operand, 0, effect);
    case OP_REQUEUE:
    case OP_WAKE_OP:
        return call_on_two_words(operation, key, effect);
    default:
        if (!can_read(operation->address))
            return -EFAULT;
        return operation->kind == OP_UNLOCK_PI ? futex_unlock_pi(operation, key, effect)
                                               : futex_lock_pi(operation, key);
    }
}
