/* An operation in a few words, short enough for one column of a trace. */
#include "core/trace.h"

#include "core/nanoseconds.h"

#include <inttypes.h>
#include <limits.h>
#include <linux/futex.h>

#define SAY(row, ...) text_append((row)->action, sizeof(row)->action, __VA_ARGS__)

static void say_value(struct trace_row *row, const char *prefix, uint64_t value, uint32_t size)
{
    char text[VALUE_TEXT_SIZE];
    trace_format_value(text, value, size);
    SAY(row, "%s%s", prefix, text);
}

static void describe_atomic(struct trace_row *row, const struct operation *operation,
                            const struct effect *effect)
{
    static const char *const verbs[] = {
        [OP_STORE] = "store ",   [OP_EXCHANGE] = "xchg ",   [OP_FETCH_ADD] = "add ",
        [OP_FETCH_SUB] = "sub ", [OP_FETCH_AND] = "and ",   [OP_FETCH_OR] = "or ",
        [OP_FETCH_XOR] = "xor ", [OP_FETCH_NAND] = "nand ",
    };
    const uint32_t size = operation->size;
    if (operation->kind == OP_LOAD) {
        say_value(row, "load ", effect->before, size);
    } else if (operation->kind == OP_CAS) {
        say_value(row, "CAS ", operation->expected, size);
        say_value(row, "->", operation->operand, size);
        SAY(row, effect->wrote ? " ok" : " fails");
    } else {
        say_value(row, verbs[operation->kind], operation->operand, size);
        if (operation->kind != OP_STORE)
            say_value(row, ", was ", effect->before, size);
    }
    trace_name_place(row->place, operation->address);
    trace_format_value(row->before, effect->before, size);
    trace_format_value(row->after, effect->wrote ? effect->after : effect->before, size);
}

static void say_count(struct trace_row *row, const char *prefix, uint64_t count)
{
    if (count == INT_MAX)
        SAY(row, "%sall", prefix);
    else
        SAY(row, "%s%" PRId32, prefix, (int32_t)count);
}

static void say_futex_call(struct trace_row *row, const struct operation *operation)
{
    switch (operation->kind) {
    case OP_WAIT:
        say_value(row, "WAIT ", operation->operand, sizeof(uint32_t));
        break;
    case OP_WAKE:
        say_count(row, "WAKE ", operation->operand);
        break;
    case OP_REQUEUE:
        say_count(row, "REQUEUE ", operation->operand);
        say_count(row, "+", operation->count2);
        break;
    case OP_WAKE_OP:
        SAY(row, "WAKE_OP");
        break;
    case OP_LOCK_PI:
        SAY(row, "LOCK_PI");
        break;
    case OP_TRYLOCK_PI:
        SAY(row, "TRYLOCK_PI");
        break;
    case OP_UNLOCK_PI:
        SAY(row, "UNLOCK_PI");
        break;
    case OP_WAITV:
        SAY(row, "WAITV on %" PRIu64, operation->operand);
        break;
    default:
        SAY(row, "futex %" PRIu32, operation->command & (uint32_t)FUTEX_CMD_MASK);
    }
}

static void describe_futex(struct trace_row *row, const struct operation *operation,
                           const struct effect *effect)
{
    say_futex_call(row, operation);
    if (operation_may_sleep(operation) && operation->timeout != NULL)
        SAY(row, " timed");
    if (operation->kind != OP_WAITV)
        trace_name_place(row->place, operation->address);
    if (effect->result < 0 && !operation_may_sleep(operation))
        SAY(row, ", %s", trace_error_name((int)-effect->result));
}

static const char *plain_words(const struct operation *operation)
{
    switch (operation->kind) {
    case OP_FENCE:
        return "fence";
    case OP_READ:
        return "plain read";
    case OP_WRITE:
        return "plain write";
    case OP_SET_ROBUST_LIST:
        return "set robust list";
    case OP_GET_ROBUST_LIST:
        return "get robust list";
    case OP_SLEEP:
        return "naps";
    case OP_YIELD:
        return "yields";
    case OP_CLOCK:
        return operation->expected == CLOCK_REALTIME ? "reads wall clock" : "reads clock";
    case OP_ALLOCATE:
        return "allocates";
    case OP_FREE:
    case OP_RELEASE_OBJECT:
        return "frees";
    case OP_RETURN:
        return "returns";
    default:
        return "goes on";
    }
}

void trace_describe(struct trace_row *row, const struct operation *operation,
                    const struct effect *effect)
{
    row->action[0] = row->place[0] = row->before[0] = row->after[0] = '\0';
    if (operation_is_atomic(operation))
        describe_atomic(row, operation, effect);
    else if (operation_is_futex(operation))
        describe_futex(row, operation, effect);
    else
        SAY(row, "%s", plain_words(operation));
    if (operation->kind == OP_READ || operation->kind == OP_WRITE)
        trace_name_place(row->place, operation->address);
}
