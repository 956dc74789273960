/* Tasks as coroutines whose stacks can be copied out and put back. */
#ifndef HARNESS_EXPLORE_COROUTINE_H
#define HARNESS_EXPLORE_COROUTINE_H

#include "explore/world.h"

#include <signal.h>

enum {
    STACK_SIZE = 1 << 20,
};

extern uint8_t *coroutine_stacks; /* TASK_SLOTS of them, end to end */

extern volatile sig_atomic_t coroutine_running;

/* Readies tasks[index] to call `body` when first resumed. It ends with a pending OP_NONE. */
void coroutine_reset(uint32_t index, void (*body)(void));

/* Where the task's thread-locals start, between its stack and its struct task. */
uint8_t *coroutine_tls(uint32_t index);

/* Runs a task until it suspends. `value` is what its last operation returns. */
void coroutine_resume(struct task *task, uint64_t value);

/* On a task's stack: hands control back, and returns the value that it is resumed with. */
uint64_t coroutine_suspend(void);

/* Drops a task's stack and registers, so that all ways of ending look the same. */
void coroutine_end(struct task *task, enum task_state state);

/* The task's state is the bytes from its stack_low up to here. */
static inline uint8_t *coroutine_image_end(struct task *task)
{
    return (uint8_t *)&task->resume + sizeof task->resume[0].__jmpbuf;
}

static inline size_t coroutine_image_size(struct task *task)
{
    return (size_t)(coroutine_image_end(task) - task->stack_low);
}

#endif
