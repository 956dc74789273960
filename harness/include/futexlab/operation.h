/* One thing that a task asks of memory, the kernel or the harness, and what came of it. */
#ifndef FUTEXLAB_OPERATION_H
#define FUTEXLAB_OPERATION_H

#include <stdbool.h>
#include <stdint.h>
#include <time.h>

/* The comments name the fields of struct operation that each kind uses. */
enum operation_kind {
    OP_NONE,

    /* Atomics: address, size, order, operand. They return the old value. */
    OP_LOAD,
    OP_STORE,
    OP_EXCHANGE,
    OP_FETCH_ADD,
    OP_FETCH_SUB,
    OP_FETCH_AND,
    OP_FETCH_OR,
    OP_FETCH_XOR,
    OP_FETCH_NAND,
    OP_CAS,   /* also expected, weak, failure_order. Returns success; else stores to *second */
    OP_FENCE, /* order */

    /* Plain accesses, announced just before the task makes them: address, size. */
    OP_READ,
    OP_WRITE,

    /*
     * System calls. They return what syscall() would, and set the task's errno. For futex(2):
     * address, command (with its flags), operand (val), timeout or count2 (val2), second
     * (uaddr2) and expected (val3). Arguments that the command ignores are zero.
     */
    OP_WAIT,    /* WAIT and WAIT_BITSET */
    OP_WAKE,    /* WAKE and WAKE_BITSET */
    OP_REQUEUE, /* REQUEUE and CMP_REQUEUE */
    OP_WAKE_OP,
    OP_LOCK_PI, /* LOCK_PI and LOCK_PI2 */
    OP_TRYLOCK_PI,
    OP_UNLOCK_PI,
    OP_UNKNOWN_FUTEX,
    OP_WAITV,           /* address (the array), operand (its length), command (flags), timeout,
                           expected (the clock) */
    OP_SET_ROBUST_LIST, /* address, operand (the size) */
    OP_GET_ROBUST_LIST, /* address (where the head goes), second (where its size goes) */
    OP_SLEEP,           /* operand (nanoseconds), expected (the clock), command (TIMER_ABSTIME) */
    OP_YIELD,

    /* Not counted as system calls: libc answers or caches most of them. */
    OP_CLOCK, /* expected (the clock). Returns nanoseconds */
    OP_THREAD_ID,
    OP_PROCESS_ID,
    OP_ALLOCATE, /* operand (bytes), expected (alignment). Returns the address or 0 */
    OP_FREE,     /* address */

    /* From the scenario API. Observers see none of these. */
    OP_PAUSE,
    OP_AWAIT_TALLY,  /* address (a struct tally), operand (the least value) */
    OP_AWAIT_ASLEEP, /* operand (the task) */
    OP_AWAIT_QUIET,
    OP_GATE_OPEN,      /* address (a struct gate) */
    OP_GATE_WAIT,      /* address */
    OP_RELEASE_OBJECT, /* operand (the slot) */
    OP_DEADLINE_BEGIN, /* operand (nanoseconds), expected (enum patience). Returns monotonic now */
    OP_DEADLINE_END,   /* returns monotonic now */
    OP_DEAD_TASKS,     /* returns a bit per task */
    OP_SAW_STALE,
    OP_NOTE,   /* address (static text) */
    OP_RETURN, /* the outermost function of the solution is returning */
    OP_SIGNAL_FENCE,
    OP_FAIL, /* the task's finding is in task_failure. Never returns */
};

struct operation {
    uint8_t kind;  /* enum operation_kind */
    uint8_t order; /* memory_order */
    uint8_t failure_order;
    bool weak;
    uint32_t size;
    uint32_t site; /* where in the solution's code; 0 if the test asks */
    uint32_t command;
    void *address;
    void *second;
    uint64_t operand;
    uint64_t expected;
    union {
        const struct timespec *timeout;
        uint64_t count2;
    };
};

struct effect {
    uint64_t before; /* the value that an atomic read or replaced */
    uint64_t after;
    int64_t result; /* of a system call: its value, or minus the errno */
    uint32_t woken; /* tasks woken */
    uint32_t moved; /* tasks requeued */
    bool wrote;     /* a store, a read-modify-write, or a CAS that succeeded */
};

static inline bool operation_is_atomic(const struct operation *operation)
{
    return operation->kind >= OP_LOAD && operation->kind <= OP_CAS;
}

/* A CAS counts whether or not it succeeds. */
static inline bool operation_is_rmw(const struct operation *operation)
{
    return operation->kind >= OP_EXCHANGE && operation->kind <= OP_CAS;
}

static inline bool operation_is_system_call(const struct operation *operation)
{
    return operation->kind >= OP_WAIT && operation->kind <= OP_YIELD;
}

static inline bool operation_is_futex(const struct operation *operation)
{
    return operation->kind >= OP_WAIT && operation->kind <= OP_WAITV;
}

static inline bool operation_may_sleep(const struct operation *operation)
{
    return operation->kind == OP_WAIT || operation->kind == OP_WAITV ||
           operation->kind == OP_LOCK_PI;
}

#endif
