/* Real atomics, never stronger than was asked for, so that the processor may show what it can. */
#include "stress/perform.h"

/* A builtin given an order that is not a constant would use the strongest. */
#define WITH_ORDER(order, CALL)                             \
    ((order) == __ATOMIC_RELAXED   ? CALL(__ATOMIC_RELAXED) \
     : (order) <= __ATOMIC_ACQUIRE ? CALL(__ATOMIC_ACQUIRE) \
     : (order) == __ATOMIC_RELEASE ? CALL(__ATOMIC_RELEASE) \
     : (order) == __ATOMIC_ACQ_REL ? CALL(__ATOMIC_ACQ_REL) \
                                   : CALL(__ATOMIC_SEQ_CST))

#define FAILURE_ORDER(order)                          \
    ((order) == __ATOMIC_RELEASE   ? __ATOMIC_RELAXED \
     : (order) == __ATOMIC_ACQ_REL ? __ATOMIC_ACQUIRE \
                                   : (order))

#define SWAP(order) \
    __atomic_compare_exchange_n(word, &seen, value, false, order, FAILURE_ORDER(order))

#define DEFINE_ATOMICS(bits)                                                               \
    static uint64_t load##bits(void *address, int order)                                   \
    {                                                                                      \
        uint##bits##_t *word = address;                                                    \
        return order == __ATOMIC_RELAXED   ? __atomic_load_n(word, __ATOMIC_RELAXED)       \
               : order <= __ATOMIC_ACQUIRE ? __atomic_load_n(word, __ATOMIC_ACQUIRE)       \
                                           : __atomic_load_n(word, __ATOMIC_SEQ_CST);      \
    }                                                                                      \
    static void store##bits(void *address, uint64_t value, int order)                      \
    {                                                                                      \
        uint##bits##_t *word = address;                                                    \
        if (order == __ATOMIC_RELAXED)                                                     \
            __atomic_store_n(word, (uint##bits##_t)value, __ATOMIC_RELAXED);               \
        else if (order == __ATOMIC_RELEASE)                                                \
            __atomic_store_n(word, (uint##bits##_t)value, __ATOMIC_RELEASE);               \
        else                                                                               \
            __atomic_store_n(word, (uint##bits##_t)value, __ATOMIC_SEQ_CST);               \
    }                                                                                      \
    static uint64_t swap##bits(void *address, uint64_t expected, uint64_t wide, int order) \
    {                                                                                      \
        uint##bits##_t *word = address;                                                    \
        uint##bits##_t seen = (uint##bits##_t)expected;                                    \
        const uint##bits##_t value = (uint##bits##_t)wide;                                 \
        (void)WITH_ORDER(order, SWAP);                                                     \
        return seen;                                                                       \
    }

DEFINE_ATOMICS(8)
DEFINE_ATOMICS(16)
DEFINE_ATOMICS(32)
DEFINE_ATOMICS(64)

static const struct width {
    uint64_t (*load)(void *address, int order);
    void (*store)(void *address, uint64_t value, int order);
    uint64_t (*swap)(void *address, uint64_t expected, uint64_t value, int order); /* the old */
} widths[] = {
    [1] = {load8, store8, swap8},
    [2] = {load16, store16, swap16},
    [4] = {load32, store32, swap32},
    [8] = {load64, store64, swap64},
};

/* One order that is strong enough for both outcomes. */
static int order_of_cas(const struct operation *operation)
{
    if (operation->failure_order == __ATOMIC_RELAXED)
        return operation->order;
    if (operation->order == __ATOMIC_RELEASE && operation->failure_order <= __ATOMIC_ACQUIRE)
        return __ATOMIC_ACQ_REL;
    return operation->order > operation->failure_order ? operation->order
                                                       : operation->failure_order;
}

static uint64_t update(const struct width *width, const struct operation *operation)
{
    uint64_t before = width->load(operation->address, __ATOMIC_RELAXED);
    for (;;) {
        const uint64_t seen = width->swap(operation->address, before,
                                          operation_apply(operation, before), operation->order);
        if (seen == before)
            return before;
        before = seen;
    }
}

struct effect atomics_execute(const struct operation *operation, bool doomed)
{
    const struct width *width = &widths[operation->size];
    void *address = operation->address;
    struct effect effect = {.wrote = true};

    if (operation->kind == OP_LOAD || doomed) {
        effect.before = width->load(address, doomed ? operation->failure_order : operation->order);
        effect.wrote = false;
    } else if (operation->kind == OP_STORE) {
        effect.before = width->load(address, __ATOMIC_RELAXED);
        width->store(address, operation->operand, operation->order);
    } else if (operation->kind == OP_CAS) {
        effect.before =
            width->swap(address, operation->expected, operation->operand, order_of_cas(operation));
        effect.wrote = effect.before == operation->expected;
    } else {
        effect.before = update(width, operation);
    }
    effect.after = effect.wrote ? operation_apply(operation, effect.before) : effect.before;
    return effect;
}

void atomics_fence(memory_order order)
{
    if (order == memory_order_seq_cst)
        atomic_thread_fence(memory_order_seq_cst);
    else if (order != memory_order_relaxed)
        atomic_thread_fence(memory_order_acq_rel);
}
