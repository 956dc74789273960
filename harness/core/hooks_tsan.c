/*
 * What -fsanitize=thread and -fsanitize-coverage=trace-pc make the solution call.
 *
 * Every hook returns 64 bits whatever the compiler expects, which the calling conventions allow,
 * so that each ends in a tail call.
 */
#include "core/solution.h"
#include "core/task.h"

/* The compiler may set flags of its own above the order. */
#define ORDER(argument) ((uint8_t)((argument)&7))

#define HOOK(type, name, parameters) \
    type name parameters;            \
    type name parameters

#define UPDATE_HOOK(bits, name, operation_kind)                                                    \
    HOOK(uint64_t, __tsan_atomic##bits##_##name, (void *address, uint##bits##_t value, int order)) \
    {                                                                                              \
        return task_submit((struct operation){.kind = (operation_kind),                            \
                                              .order = ORDER(order),                               \
                                              .size = (bits) / 8,                                  \
                                              .site = CALLER_SITE(),                               \
                                              .address = address,                                  \
                                              .operand = value});                                  \
    }

#define CAS_HOOK(bits, name, is_weak)                                                \
    HOOK(uint64_t, __tsan_atomic##bits##_compare_exchange_##name,                    \
         (void *address, uint##bits##_t *expected, uint##bits##_t value, int order,  \
          int failure_order))                                                        \
    {                                                                                \
        return task_submit((struct operation){.kind = OP_CAS,                        \
                                              .order = ORDER(order),                 \
                                              .failure_order = ORDER(failure_order), \
                                              .weak = (is_weak),                     \
                                              .size = (bits) / 8,                    \
                                              .site = CALLER_SITE(),                 \
                                              .address = address,                    \
                                              .second = expected,                    \
                                              .operand = value,                      \
                                              .expected = *expected});               \
    }

#define ATOMIC_HOOKS(bits)                                                 \
    HOOK(uint64_t, __tsan_atomic##bits##_load, (void *address, int order)) \
    {                                                                      \
        return task_submit((struct operation){.kind = OP_LOAD,             \
                                              .order = ORDER(order),       \
                                              .size = (bits) / 8,          \
                                              .site = CALLER_SITE(),       \
                                              .address = address});        \
    }                                                                      \
    UPDATE_HOOK(bits, store, OP_STORE)                                     \
    UPDATE_HOOK(bits, exchange, OP_EXCHANGE)                               \
    UPDATE_HOOK(bits, fetch_add, OP_FETCH_ADD)                             \
    UPDATE_HOOK(bits, fetch_sub, OP_FETCH_SUB)                             \
    UPDATE_HOOK(bits, fetch_and, OP_FETCH_AND)                             \
    UPDATE_HOOK(bits, fetch_or, OP_FETCH_OR)                               \
    UPDATE_HOOK(bits, fetch_xor, OP_FETCH_XOR)                             \
    UPDATE_HOOK(bits, fetch_nand, OP_FETCH_NAND)                           \
    CAS_HOOK(bits, strong, false)                                          \
    CAS_HOOK(bits, weak, true)

ATOMIC_HOOKS(8)
ATOMIC_HOOKS(16)
ATOMIC_HOOKS(32)
ATOMIC_HOOKS(64)

HOOK(void, __tsan_atomic_thread_fence, (int order))
{
    task_submit((struct operation){.kind = OP_FENCE, .order = ORDER(order), .site = CALLER_SITE()});
}

/* It orders nothing between tasks, so it matters only to a store that was put off. */
HOOK(void, __tsan_atomic_signal_fence, (int order))
{
    (void)order;
    if (current_task->deferred != NULL)
        task_submit((struct operation){.kind = OP_SIGNAL_FENCE, .site = CALLER_SITE()});
}

#define ACCESS_HOOK(name, parameters, operation_kind, bytes)      \
    HOOK(void, name, parameters)                                  \
    {                                                             \
        task_submit((struct operation){.kind = (operation_kind),  \
                                       .size = (uint32_t)(bytes), \
                                       .site = CALLER_SITE(),     \
                                       .address = address});      \
    }

#define ACCESS_HOOKS(bytes)                                                    \
    ACCESS_HOOK(__tsan_read##bytes, (void *address), OP_READ, bytes)           \
    ACCESS_HOOK(__tsan_write##bytes, (void *address), OP_WRITE, bytes)         \
    ACCESS_HOOK(__tsan_unaligned_read##bytes, (void *address), OP_READ, bytes) \
    ACCESS_HOOK(__tsan_unaligned_write##bytes, (void *address), OP_WRITE, bytes)

ACCESS_HOOKS(1)
ACCESS_HOOKS(2)
ACCESS_HOOKS(4)
ACCESS_HOOKS(8)
ACCESS_HOOKS(16)
ACCESS_HOOK(__tsan_read_range, (void *address, size_t size), OP_READ, size)
ACCESS_HOOK(__tsan_write_range, (void *address, size_t size), OP_WRITE, size)

HOOK(void, __tsan_init, (void))
{
}

HOOK(void, __tsan_func_entry, (const void *return_address))
{
    const uint32_t depth = current_task->depth++;
    if (current_calls == NULL)
        return;
    if (depth < CALL_STACK_DEPTH)
        current_calls->sites[depth] = solution_site(return_address);
    current_calls->depth = depth + 1;
}

HOOK(void, __tsan_func_exit, (void))
{
    const uint32_t depth = --current_task->depth;
    if (current_calls != NULL)
        current_calls->depth = depth;
    if (depth > 0)
        return;
    current_task->output_size = 0;
    task_submit((struct operation){.kind = OP_RETURN, .site = CALLER_SITE()});
}

static __attribute__((noinline, cold)) void fail_endless_loop(uint32_t site)
{
    blocks_run = 0;
    task_fail_at(site, FINDING_BUSY_WAIT,
                 "%s is in an endless loop: it makes no atomic operation and no system call, so "
                 "nothing that another task does can end it.",
                 task_name());
}

HOOK(void, __sanitizer_cov_trace_pc, (void))
{
    latest_block = __builtin_return_address(0);
    if (++blocks_run > LIMIT_BLOCKS)
        fail_endless_loop(CALLER_SITE());
}
