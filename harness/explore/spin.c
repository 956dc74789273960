#include "explore/spin.h"

#include "explore/census.h"
#include "explore/coroutine.h"
#include "explore/hash.h"
#include "explore/intern.h"
#include "explore/memory.h"
#include "explore/perform.h"
#include "explore/state.h"
#include "explore/step.h"

#include <string.h>

/* Past these a loop is presumed endless, until a verdict depends on it. */
enum {
    PRESUME_AFTER_LAPS = 2048,
    PRESUME_AFTER_BLOCKS = 1 << 15,
    THOROUGH_BLOCKS = LIMIT_BLOCKS / 2,
    ECHOES_PER_UNIT_OF_WORK = 16,
    MOST_SHORTCUTS = 1 << 14,
    MOST_SHORTCUT_BYTES = 16 << 20,
    SHORTEST_SHORTCUT = 4, /* laps */
};

/* Where a loop that began in a known state ended. */
struct shortcut {
    uint64_t key;
    uint64_t laps;
    int64_t now;
    uint32_t image; /* of the task */
};

bool spin_was_collapsed;

/* Keys depend on addresses, which differ between runs. So no shortcut ever displaces another. */
static struct shortcut shortcuts[MOST_SHORTCUTS + 1];
static struct id_table shortcut_ids;
static struct intern_table shortcut_images;

static struct {
    bool thorough;
    bool shortcut_tried;
    bool has_checkpoint;
    uint64_t laps;
    uint64_t blocks;
    uint64_t open_key; /* of the shortcut being made, or 0 */
} loop;

/* The task at the last lap that was a power of two, as in Brent's method. */
static struct {
    int64_t now;
    uint8_t *image;
    size_t size;
} checkpoint;

uint32_t spin_echo_count;
static struct echo {
    struct operation operation;
    uint64_t value;
} echoes[2 * RECENT_OPERATIONS];

static void forget_shortcuts(void)
{
    id_table_clear(&shortcut_ids);
    intern_clear(&shortcut_images);
}

void spin_reset(void)
{
    forget_shortcuts();
    spin_was_collapsed = false;
}

uint32_t spin_signature(const struct task *task)
{
    const struct operation *operation = &task->pending;
    const uint32_t place = operation->size != 0 ? memory_place(operation->address) : NO_PLACE;
    const bool readable = place != NO_PLACE && operation->size <= sizeof(uint64_t) &&
                          (operation->size & (operation->size - 1)) == 0;
    uint64_t mixed = (uint64_t)operation->site << 32 | place;
    mixed = hash_mix(mixed, readable ? value_read(operation->address, operation->size) : 0);
    if (operation_is_atomic(operation) || operation->kind == OP_WAIT)
        mixed = hash_mix(mixed, operation->operand ^ operation->expected << 32);
    return (uint32_t)(mixed >> 32);
}

bool spin_is_repeat(const struct task *task, uint32_t signature)
{
    for (uint32_t index = 0; index < task->recent_count; index++) {
        if (task->recent[index] == signature)
            return true;
    }
    return false;
}

void spin_remember(struct task *task, uint32_t signature)
{
    if (spin_is_repeat(task, signature))
        return;
    if (task->recent_count == RECENT_OPERATIONS)
        spin_forget(task);
    task->recent[task->recent_count++] = signature;
}

void spin_forget(struct task *task)
{
    memset(task->recent, 0, sizeof task->recent);
    task->recent_count = 0;
}

void spin_begin(bool thorough)
{
    memset(&loop, 0, sizeof loop);
    loop.thorough = thorough;
}

uint64_t spin_laps(void)
{
    return loop.laps;
}

static uint64_t hash_task(struct task *task, uint64_t seed)
{
    return hash_bytes(task->stack_low, coroutine_image_size(task), seed);
}

/* All that the rest of the loop can depend on. */
static uint64_t shortcut_key(struct task *task)
{
    uint64_t key = hash_mix(loop.thorough, (uint64_t)world.now);
    key = hash_mix(hash_mix(key, (uint64_t)world.wall_offset), state_hash_solution_memory());
    key = hash_mix(key, census_running_calls() & ~TASK_BIT(task->context.index) ? 1 : 0);
    for (uint32_t index = 0; knowledge.stacks_shared && index < task_count; index++)
        key = hash_task(tasks[index], key);
    return hash_task(task, key) | 1;
}

/* The slot of the shortcut with this key, or the empty one where it belongs. */
static struct id_slot *shortcut_slot(uint64_t key)
{
    struct id_slot *slot = id_table_first(&shortcut_ids, (uint32_t)(key >> 32));
    while (slot->id != 0 && shortcuts[slot->id].key != key)
        slot = id_table_next(&shortcut_ids, slot);
    return slot;
}

static void keep_shortcut(struct task *task, uint64_t key)
{
    if (shortcut_ids.count == MOST_SHORTCUTS || intern_size(&shortcut_images) > MOST_SHORTCUT_BYTES)
        forget_shortcuts();
    const uint32_t id = shortcut_ids.count + 1;
    const uint32_t image = intern(&shortcut_images, task->stack_low, coroutine_image_size(task));
    shortcuts[id] = (struct shortcut){key, loop.laps, world.now, image};
    id_table_fill(&shortcut_ids, shortcut_slot(key), (uint32_t)(key >> 32), id);
}

void spin_interrupt(struct task *task)
{
    const uint64_t key = loop.open_key;
    spin_echo_count = 0;
    loop.open_key = 0;
    loop.has_checkpoint = false;
    if (key != 0 && loop.laps >= SHORTEST_SHORTCUT)
        keep_shortcut(task, key);
}

static bool take_shortcut(struct task *task)
{
    const uint64_t key = shortcut_key(task);
    const uint32_t id = shortcut_slot(key)->id;
    loop.shortcut_tried = true;
    if (id == 0) {
        loop.open_key = key;
        return false;
    }
    const struct shortcut *shortcut = &shortcuts[id];
    size_t size = 0;
    const uint8_t *image = interned(&shortcut_images, shortcut->image, &size);
    memcpy(coroutine_image_end(task) - size, image, size);
    world.now = shortcut->now;
    loop.laps = shortcut->laps;
    return true;
}

static void set_checkpoint(struct task *task)
{
    checkpoint.now = world.now;
    checkpoint.size = coroutine_image_size(task);
    checkpoint.image = explorer_resize(checkpoint.image, checkpoint.size);
    memcpy(checkpoint.image, task->stack_low, checkpoint.size);
    loop.has_checkpoint = true;
}

static bool has_cycled(struct task *task)
{
    if (loop.laps > PRESUME_AFTER_LAPS)
        return false;
    if (loop.has_checkpoint && checkpoint.now == world.now &&
        checkpoint.size == coroutine_image_size(task) &&
        memcmp(checkpoint.image, task->stack_low, checkpoint.size) == 0)
        return true;
    if ((loop.laps & (loop.laps - 1)) == 0)
        set_checkpoint(task);
    return false;
}

enum spin_verdict spin_lap(struct task *task)
{
    loop.laps++;
    loop.blocks += blocks_run;
    spin_was_collapsed = true;
    step.involves_others = true;
    const bool cycled = has_cycled(task);
    const bool too_long =
        loop.thorough ? loop.laps > LIMIT_SPIN_OPERATIONS || loop.blocks > THOROUGH_BLOCKS
                      : loop.laps > PRESUME_AFTER_LAPS || loop.blocks > PRESUME_AFTER_BLOCKS;
    if (cycled || too_long) {
        task->state = TASK_SPINNING;
        task->spin_is_endless = cycled || loop.thorough;
        spin_interrupt(task);
        return SPIN_STUCK;
    }
    /* By now each operation of the loop has had its effect on ordering. An observer needs all. */
    if (!loop.shortcut_tried && loop.laps > task->recent_count &&
        active_scenario->observe == NULL && task->context.index != MAIN_TASK && take_shortcut(task))
        return task->state == TASK_SPINNING ? SPIN_STUCK : SPIN_SKIPPED;
    return SPIN_GO_ON;
}

void spin_teach_echo(const struct operation *operation, uint64_t value)
{
    const bool is_pure = operation_is_atomic(operation) || operation->kind == OP_YIELD ||
                         operation->kind == OP_READ || operation->kind == OP_FENCE ||
                         (operation->kind == OP_WRITE && on_own_stack(operation->address));
    const bool is_watched = active_scenario->observe != NULL || active_scenario->counted;
    if (loop.laps > PRESUME_AFTER_LAPS && is_pure && !is_watched &&
        spin_echo_count < sizeof echoes / sizeof echoes[0])
        echoes[spin_echo_count++] = (struct echo){*operation, value};
}

bool spin_echo(uint64_t *value)
{
    const struct operation *asked = &task_operation;
    const struct echo *echo = echoes;
    while (echo < echoes + spin_echo_count && (echo->operation.site != asked->site ||
                                               memcmp(&echo->operation, asked, sizeof *asked) != 0))
        echo++;
    if (echo == echoes + spin_echo_count || loop.laps >= LIMIT_SPIN_OPERATIONS ||
        loop.blocks >= THOROUGH_BLOCKS)
        return false;
    if (asked->kind == OP_CAS && !echo->value)
        value_write(asked->second, asked->size, value_read(asked->address, asked->size));
    loop.laps += !is_plain_access(asked);
    loop.blocks += blocks_run;
    step_work += loop.laps % ECHOES_PER_UNIT_OF_WORK == 0;
    blocks_run = 0;
    current_task->output_size = 0;
    *value = echo->value;
    return true;
}
