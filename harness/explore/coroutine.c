/* The checked longjmp refuses to move between stacks. */
#undef _FORTIFY_SOURCE

#include "explore/coroutine.h"

#include "core/solution.h"
#include "core/stage.h"

#include <string.h>
#include <sys/mman.h>
#include <ucontext.h>

enum {
    GUARD_SIZE = 64 << 10, /* a whole number of pages on any machine */
    TLS_ALIGNMENT = 128,
    SCRUB_SIZE = 512,
};

#define PREFERRED_ADDRESS UINT64_C(0x2000000000)

/* What the scheduler leaves in registers must not reach a task's stack and tell states apart. */
#if __has_attribute(zero_call_used_regs) && !defined(__clang__)
#define CLEARS_REGISTERS __attribute__((zero_call_used_regs("all-gpr")))
#else
#define CLEARS_REGISTERS
#endif

uint8_t *coroutine_stacks;
volatile sig_atomic_t coroutine_running;

static jmp_buf scheduler;
static uint64_t resume_value;
static void (*next_body[TASK_SLOTS])(void);

/* makecontext() costs system calls, so each coroutine is made once and then copied. */
static struct {
    uint8_t *bytes;
    size_t size;
} unstarted[TASK_SLOTS];

static __attribute__((noinline)) _Noreturn void leave(void)
{
    ((struct task *)current_task)->stack_low = __builtin_frame_address(0);
    _longjmp(scheduler, 1);
}

CLEARS_REGISTERS uint64_t coroutine_suspend(void)
{
    if (_setjmp(((struct task *)current_task)->resume) == 0)
        leave();
    return resume_value;
}

/* Dead frames would otherwise show through the gaps in the next ones. */
static void scrub_below(const struct task *task)
{
    /* Hides the size from gcc, whose inline `rep stos` is several times slower than libc. */
    static volatile size_t size = SCRUB_SIZE;
    memset(task->stack_low - SCRUB_SIZE, 0, size);
}

void coroutine_resume(struct task *task, uint64_t value)
{
    scrub_below(task);
    resume_value = value;
    coroutine_running = true;
    if (_setjmp(scheduler) == 0)
        _longjmp(task->resume, 1);
    coroutine_running = false;
    task->pending = task_operation;
}

static void start(void)
{
    coroutine_suspend();
    next_body[current_task->index]();
    task_operation = (struct operation){.kind = OP_NONE};
    coroutine_suspend();
}

uint8_t *coroutine_tls(uint32_t index)
{
    const uintptr_t below = (uintptr_t)tasks[index] - solution.tls_size;
    return (uint8_t *)(solution.tls_size == 0 ? below : below & -(uintptr_t)TLS_ALIGNMENT);
}

static void create(uint32_t index)
{
    uint8_t *bottom = coroutine_stacks + (size_t)index * STACK_SIZE;
    mprotect(bottom, GUARD_SIZE, PROT_NONE);
    tasks[index] =
        (struct task *)((uintptr_t)(bottom + STACK_SIZE - sizeof(struct task)) & -(uintptr_t)64);
    current_task = &tasks[index]->context;

    static ucontext_t context;
    getcontext(&context);
    context.uc_stack =
        (stack_t){.ss_sp = bottom, .ss_size = (size_t)(coroutine_tls(index) - bottom)};
    context.uc_link = NULL;
    makecontext(&context, start, 0);
    if (_setjmp(scheduler) == 0)
        setcontext(&context);
}

static void keep_unstarted(uint32_t index)
{
    unstarted[index].size = coroutine_image_size(tasks[index]);
    unstarted[index].bytes = explorer_resize(NULL, unstarted[index].size);
    memcpy(unstarted[index].bytes, tasks[index]->stack_low, unstarted[index].size);
}

void coroutine_reset(uint32_t index, void (*body)(void))
{
    if (coroutine_stacks == NULL)
        coroutine_stacks = explorer_map(PREFERRED_ADDRESS, (size_t)TASK_SLOTS * STACK_SIZE);
    if (unstarted[index].bytes == NULL) {
        create(index);
        keep_unstarted(index);
    }
    struct task *task = task_edit(index);
    memcpy(coroutine_image_end(task) - unstarted[index].size, unstarted[index].bytes,
           unstarted[index].size);
    next_body[index] = body;
    task_calls[index].depth = 0;
    task->context.index = index;
    task->context.stage = stage_view(process_of(index));
    task->context.tls = coroutine_tls(index);
    task->context.random = index + 1;
    if (solution.tls_image_size != 0)
        memcpy(task->context.tls, solution.tls_image, solution.tls_image_size);
}

void coroutine_end(struct task *task, enum task_state state)
{
    memset(task, 0, (size_t)(coroutine_image_end(task) - (uint8_t *)task));
    task->stack_low = (uint8_t *)task;
    task->state = (uint8_t)state;
}
