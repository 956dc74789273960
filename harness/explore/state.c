#include "explore/state.h"

#include "explore/coroutine.h"
#include "explore/facts.h"
#include "explore/hash.h"
#include "explore/intern.h"
#include "explore/kernel.h"
#include "explore/memory.h"

#include <string.h>

static struct intern_table task_images;
static struct intern_table shared_images;
static struct state loaded; /* what memory held before the edits since */

static uint8_t *scratch;

void state_reset(void)
{
    intern_clear(&task_images);
    intern_clear(&shared_images);
    loaded = (struct state){0};
    tasks_edited = all_tasks();
}

static void reserve_scratch(void)
{
    scratch =
        explorer_resize(scratch, sizeof world + sizeof queue + sizeof facts + image_size_limit());
}

static size_t queue_size(uint64_t count)
{
    return offsetof(struct queue, waiters) + count * sizeof(struct waiter);
}

static size_t facts_size(uint64_t count)
{
    return offsetof(struct facts, list) + count * sizeof(struct fact);
}

static size_t pack_shared(void)
{
    reserve_scratch();
    uint8_t *end = mempcpy(scratch, &world, sizeof world);
    scratch[offsetof(struct world, used.interruptions)] = 0;
    scratch[offsetof(struct world, used.weak_failures)] = 0;
    end = mempcpy(end, &queue, queue_size(queue.count));
    end = mempcpy(end, &facts, facts_size(facts.count));
    return (size_t)(end - scratch) + image_save(end);
}

static void unpack_shared(const uint8_t *bytes, size_t size)
{
    const uint8_t *next = bytes + sizeof world;
    memcpy(&world, bytes, sizeof world);
    memcpy(&queue, next,
           queue_size(value_read(next + offsetof(struct queue, count), sizeof queue.count)));
    next += queue_size(queue.count);
    memcpy(&facts, next,
           facts_size(value_read(next + offsetof(struct facts, count), sizeof facts.count)));
    next += facts_size(facts.count);
    image_load(next, size - (size_t)(next - bytes));
}

struct state state_save(void)
{
    FOR_EACH_TASK (index, tasks_edited & all_tasks())
        loaded.tasks[index] =
            intern(&task_images, tasks[index]->stack_low, coroutine_image_size(tasks[index]));
    tasks_edited = 0;
    const size_t size = pack_shared();
    loaded.shared = intern(&shared_images, scratch, size);
    loaded.interruptions = world.used.interruptions;
    loaded.weak_failures = world.used.weak_failures;
    return loaded;
}

void state_load(const struct state *state)
{
    size_t size = 0;
    if (tasks_edited != 0 || state->shared != loaded.shared) {
        const uint8_t *bytes = interned(&shared_images, state->shared, &size);
        unpack_shared(bytes, size);
    }
    for (uint32_t index = 0; index < task_count; index++) {
        if (state->tasks[index] == loaded.tasks[index] && (tasks_edited & TASK_BIT(index)) == 0)
            continue;
        const uint8_t *bytes = interned(&task_images, state->tasks[index], &size);
        memcpy(coroutine_image_end(tasks[index]) - size, bytes, size);
    }
    world.used.interruptions = (uint8_t)state->interruptions;
    world.used.weak_failures = (uint8_t)state->weak_failures;
    loaded = *state;
    tasks_edited = 0;
}

uint64_t state_hash(void)
{
    const size_t size = pack_shared();
    uint64_t hash =
        hash_bytes(scratch, size, world.used.interruptions << 8 | world.used.weak_failures);
    for (uint32_t index = 0; index < task_count; index++)
        hash = hash_bytes(tasks[index]->stack_low, coroutine_image_size(tasks[index]), hash);
    return hash;
}

uint64_t state_hash_solution_memory(void)
{
    reserve_scratch();
    const size_t size = image_save(scratch);
    return hash_bytes(scratch + image_books_size(), size - image_books_size(), 0);
}

size_t state_bytes_stored(void)
{
    return intern_size(&task_images) + intern_size(&shared_images);
}

size_t state_shared_size(const struct state *state)
{
    size_t size = 0;
    interned(&shared_images, state->shared, &size);
    return size;
}
