/* The scenario API: the solution's objects, and the test's own accesses to memory. */
#include "core/stage.h"
#include "core/task.h"

#include <linux/futex.h>
#include <string.h>

enum {
    OBJECT_ALIGNMENT = 128,
    OBJECT_GAP = 128, /* so that an overrun lands in no other object */
};

void *object_create(uint32_t slot, size_t size, const char *name)
{
    struct stage_header *header = (void *)current_task->stage;
    const uint32_t offset = STAGE_OBJECTS_OFFSET + header->objects_end;
    const uint32_t room = STAGE_SIZE - offset - OBJECT_ALIGNMENT - OBJECT_GAP;
    SCENARIO_CHECK(offset < STAGE_SIZE - OBJECT_ALIGNMENT - OBJECT_GAP && size <= room,
                   FINDING_RULE,
                   "The %s takes %zu bytes, and all of a test's objects must fit in %d MB.", name,
                   size, STAGE_SIZE >> 20);
    header->objects[slot] = (struct stage_object){name, offset, (uint32_t)size};
    header->objects_end +=
        ((uint32_t)size + OBJECT_GAP + OBJECT_ALIGNMENT - 1) / OBJECT_ALIGNMENT * OBJECT_ALIGNMENT;
    return memset(current_task->stage + offset, STAGE_FILLER, size);
}

void *object_at(uint32_t slot)
{
    const struct stage_header *header = (const void *)current_task->stage;
    return current_task->stage + header->objects[slot].offset;
}

void object_release(uint32_t slot)
{
    task_submit((struct operation){.kind = OP_RELEASE_OBJECT, .operand = slot});
}

static uint64_t on_word(enum operation_kind kind, _Atomic uint32_t *word, uint32_t operand,
                        memory_order order, uint32_t command)
{
    return task_submit((struct operation){.kind = (uint8_t)kind,
                                          .order = (uint8_t)order,
                                          .size = sizeof *word,
                                          .command = command,
                                          .address = (void *)word,
                                          .operand = operand});
}

uint32_t word_load(_Atomic uint32_t *word, memory_order order)
{
    return (uint32_t)on_word(OP_LOAD, word, 0, order, 0);
}

void word_store(_Atomic uint32_t *word, uint32_t value, memory_order order)
{
    on_word(OP_STORE, word, value, order, 0);
}

int word_wait(_Atomic uint32_t *word, uint32_t expected)
{
    if (on_word(OP_WAIT, word, expected, memory_order_relaxed, FUTEX_WAIT) == 0)
        return 0;
    return current_task->error;
}

int word_wake(_Atomic uint32_t *word, int count)
{
    return (int)on_word(OP_WAKE, word, (uint32_t)count, memory_order_relaxed, FUTEX_WAKE);
}

uint32_t datum_read(const struct datum *datum)
{
    task_announce(OP_READ, datum, sizeof *datum, 0);
    return *(const volatile uint32_t *)&datum->value;
}

void datum_write(struct datum *datum, uint32_t value)
{
    task_announce(OP_WRITE, datum, sizeof *datum, 0);
    *(volatile uint32_t *)&datum->value = value;
}
