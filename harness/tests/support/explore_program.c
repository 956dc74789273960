#include "support/explore_program.h"

#include "core/task.h"
#include "core/trace.h"

#include <string.h>

struct books {
    struct datum data;
    char digits[PROGRAM_TASKS][PROGRAM_LENGTH + 1];
};

static const struct program *running;
static struct results *collected;

bool results_include(const struct results *results, const char *start)
{
    for (uint32_t index = 0; index < results->count; index++) {
        if (strncmp(results->list[index], start, strlen(start)) == 0)
            return true;
    }
    return false;
}

static _Atomic uint32_t *word_at(uint32_t index)
{
    return (_Atomic uint32_t *)object_at(0) + index;
}

static void setup(void *books)
{
    (void)books;
    const size_t size = PROGRAM_WORDS * sizeof(uint32_t);
    memset(object_create(0, size, "words"), 0, size);
}

static uint32_t atomic(enum operation_kind kind, const struct instruction *instruction)
{
    uint32_t found = 0;
    return (uint32_t)task_submit((struct operation){.kind = (uint8_t)kind,
                                                    .order = (uint8_t)instruction->order,
                                                    .weak = kind == OP_CAS,
                                                    .size = sizeof found,
                                                    .address = (void *)word_at(instruction->word),
                                                    .second = &found,
                                                    .operand = instruction->value});
}

/* Returns the instruction's result, or -1 if it has none. */
static int execute(struct books *books, const struct instruction *instruction, int latest)
{
    switch (instruction->opcode) {
    case LOAD:
        return (int)atomic(OP_LOAD, instruction);
    case ADD:
        return (int)atomic(OP_FETCH_ADD, instruction);
    case WEAK_CAS:
        return (int)atomic(OP_CAS, instruction);
    case WAIT:
        return word_wait(word_at(instruction->word), instruction->value) == 0;
    case WAKE:
        return word_wake(word_at(instruction->word), 1);
    case STORE:
        atomic(OP_STORE, instruction);
        break;
    case FENCE:
        atomic(OP_FENCE, instruction);
        break;
    case WRITE_DATA:
        datum_write(&books->data, 1);
        break;
    default:
        if (latest == (int)instruction->value)
            datum_read(&books->data);
    }
    return -1;
}

static void interpret(void *shared, uint32_t task)
{
    struct books *books = shared;
    char *digit = books->digits[task];
    int latest = -1;
    for (const struct instruction *next = running->tasks[task]; next->opcode != END; next++) {
        const int result = execute(books, next, latest);
        if (result >= 0) {
            latest = result;
            *digit++ = (char)('0' + result);
        }
    }
}

static void finish(void *shared)
{
    const struct books *books = shared;
    char result[RESULT_SIZE] = "";
    for (uint32_t task = 0; task < PROGRAM_TASKS; task++)
        text_append(result, sizeof result, "%s", books->digits[task]);
    text_append(result, sizeof result, "/%c%c", (char)('0' + *word_at(0)),
                (char)('0' + *word_at(1)));
    if (!results_include(collected, result) && collected->count < PROGRAM_MAX_RESULTS)
        memcpy(collected->list[collected->count++], result, sizeof result);
}

struct scenario program_scenario(const struct program *program, struct results *results)
{
    struct scenario scenario = {.title = "a small program",
                                .books_size = sizeof(struct books),
                                .setup = setup,
                                .finish = finish,
                                .faults = program->faults};
    for (uint32_t task = 0; task < PROGRAM_TASKS && program->tasks[task][0].opcode != END; task++)
        scenario.roles[task] = (struct role){.run = interpret, .argument = task};
    running = program;
    collected = results;
    results->count = 0;
    return scenario;
}
