/* The system calls that cannot sleep. */
#include "stress/perform.h"

#include "stress/journal.h"
#include "stress/memory.h"
#include "stress/pace.h"
#include "stress/tools.h"
#include "stress/valgrind.h"
#include "stress/waitv.h"

#include <errno.h>
#include <linux/futex.h>
#include <sys/syscall.h>
#include <unistd.h>

static int64_t result_of(long value)
{
    return value < 0 ? -errno : value;
}

static int64_t call_futex(const struct operation *operation, const struct timespec *timeout)
{
    if (operation->kind == OP_WAITV && waitv_is_imitated)
        return waitv_imitate(operation, timeout);
    if (operation->kind == OP_WAITV)
        return result_of(syscall(SYS_futex_waitv, operation->address, operation->operand,
                                 operation->command, timeout, operation->expected));
    const uintptr_t fourth =
        operation_may_sleep(operation) ? (uintptr_t)timeout : operation->count2;
    const int64_t result =
        result_of(syscall(SYS_futex, operation->address, operation->command, operation->operand,
                          fourth, operation->second, operation->expected));
    return waitv_is_imitated ? waitv_pass_on_wake(operation, result) : result;
}

/* Helgrind takes a futex call for a plain read of its words. */
int64_t kernel_futex(const struct operation *operation, const struct timespec *timeout)
{
    helgrind_before_futex(operation);
    VALGRIND_DISABLE_ERROR_REPORTING;
    const int64_t result = call_futex(operation, timeout);
    VALGRIND_ENABLE_ERROR_REPORTING;
    helgrind_after_futex(operation, result);
    return result;
}

static int64_t call(const struct operation *operation)
{
    switch (operation->kind) {
    case OP_SET_ROBUST_LIST:
        return result_of(syscall(SYS_set_robust_list, operation->address, operation->operand));
    case OP_GET_ROBUST_LIST:
        return result_of(syscall(SYS_get_robust_list, 0, operation->address, operation->second));
    case OP_YIELD: /* pacing has let others run, which a real yield beside busy loops would not */
        return 0;
    default:
        return kernel_futex(operation, NULL);
    }
}

/* A wake only names its word. These calls read or write one. */
static void check_words(const struct operation *operation)
{
    const uint32_t command = operation->command & (uint32_t)FUTEX_CMD_MASK;

    if (operation->kind == OP_WAKE_OP)
        memory_check(operation->second, sizeof(uint32_t), operation->site);
    else if (operation->kind == OP_TRYLOCK_PI || operation->kind == OP_UNLOCK_PI ||
             (operation->kind == OP_REQUEUE && command == FUTEX_CMP_REQUEUE))
        memory_check(operation->address, sizeof(uint32_t), operation->site);
}

/* UNLOCK_PI does not say whether it woke anyone, but it leaves the heir's id in the word. */
static uint32_t count_heirs(const struct operation *operation, uint32_t sleepers)
{
    VALGRIND_DISABLE_ERROR_REPORTING;
    const uint32_t word = atomic_load((_Atomic uint32_t *)operation->address);
    VALGRIND_ENABLE_ERROR_REPORTING;
    FOR_EACH_TASK (task, sleepers)
        if ((uint32_t)run->seats[task].thread == (word & FUTEX_TID_MASK))
            return 1;
    return 0;
}

static void count_woken(const struct operation *operation, struct effect *effect)
{
    const uint32_t total = (uint32_t)effect->result;

    if (operation->kind == OP_WAKE || operation->kind == OP_WAKE_OP) {
        effect->woken = total;
    } else if (operation->kind == OP_REQUEUE) {
        effect->woken = total < operation->operand ? total : (uint32_t)operation->operand;
        effect->moved = total - effect->woken;
    }
}

int64_t kernel_call(const struct operation *operation)
{
    check_words(operation);

    const uint32_t sleepers = operation->kind == OP_UNLOCK_PI ? tasks_in_state(SEAT_ASLEEP) : 0;
    const uint32_t awakenings = pace_before_wake();
    uint64_t number = perform_reserve_entry();
    struct effect effect = {.result = call(operation)};
    if (effect.result > 0)
        count_woken(operation, &effect);
    else if (effect.result == 0 && sleepers != 0)
        effect.woken = count_heirs(operation, sleepers);
    if (number == 0 && effect.woken != 0)
        number = journal_reserve();

    perform_record(number, ENTRY_OPERATION, operation, &effect);
    perform_account(operation, &effect);
    pace_after_wake(awakenings, effect.woken);
    return effect.result;
}
