/* Who sleeps on what. */
#include "explore/clock.h"
#include "explore/kernel.h"
#include "explore/memory.h"
#include "explore/ordering.h"
#include "explore/recorder.h"

struct queue queue;

struct futex_key queue_key(const void *word, bool is_private)
{
    return (struct futex_key){memory_place(word),
                              is_private ? 1 + process_of(current_task->index) : 0};
}

void queue_add(struct futex_key key, uint32_t bitset, uint32_t index, uint32_t pi_owner)
{
    const uint32_t task = current_task->index;
    uint64_t position = queue.count++;
    for (; position > 0 && queue.waiters[position - 1].task > task; position--)
        queue.waiters[position] = queue.waiters[position - 1];
    queue.waiters[position] =
        (struct waiter){key, bitset, (uint16_t)index, (uint8_t)task, (uint8_t)pi_owner};
    tasks[task]->state = TASK_ASLEEP;
}

uint32_t queue_tasks(struct futex_key key, uint32_t bitset)
{
    uint32_t found = 0;
    FOR_EACH_WAITER (waiter) {
        if (keys_equal(waiter->key, key) && (waiter->bitset & bitset) != 0)
            found |= TASK_BIT(waiter->task);
    }
    return found;
}

uint32_t queue_pi_tasks(void)
{
    uint32_t found = 0;
    FOR_EACH_WAITER (waiter)
        found |= waiter->pi_owner != NOT_PI ? TASK_BIT(waiter->task) : 0;
    return found;
}

uint64_t system_call_value(struct task *task, int64_t result)
{
    if (result >= 0)
        return (uint64_t)result;
    if (knowledge.reads_errno || task->pending.site == 0)
        task->context.error = (int32_t)-result;
    return (uint64_t)-1;
}

/* Removes a task's entries: those on `key`, or all. Returns the highest index among them. */
static uint32_t dequeue(uint32_t task, const struct futex_key *key)
{
    uint32_t highest = 0;
    uint64_t kept = 0;
    FOR_EACH_WAITER (waiter) {
        if (waiter->task == task && (key == NULL || keys_equal(waiter->key, *key)))
            highest = waiter->index;
        else
            queue.waiters[kept++] = *waiter;
    }
    queue.count = kept;
    return highest;
}

void queue_leave(uint32_t task)
{
    dequeue(task, NULL);
}

static void end_sleep(struct task *sleeper, int64_t result)
{
    clock_end_sleep(sleeper);
    sleeper->state = TASK_READY;
    sleeper->result = system_call_value(sleeper, result);
    sleeper->pending = (struct operation){.kind = OP_NONE, .site = sleeper->pending.site};
}

void queue_release(uint32_t task, int64_t result)
{
    queue_leave(task);
    end_sleep(task_edit(task), result);
}

/* A task in futex_waitv stays queued on its other words until it runs, and can use up a wake. */
void queue_wake(uint32_t woken, struct futex_key key, struct effect *effect)
{
    FOR_EACH_TASK (task, woken) {
        struct task *sleeper = task_edit(task);
        const uint32_t index = dequeue(task, &key);
        if (sleeper->state == TASK_ASLEEP)
            end_sleep(sleeper, index);
        else if (index > sleeper->result)
            sleeper->result = index;
        ordering_hand_over(task);
        effect->woken++;
    }
    if (recording)
        recorder_wake(key, woken);
}
