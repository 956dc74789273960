#include "explore/traps.h"

#include "core/solution.h"
#include "core/trace.h"
#include "explore/coroutine.h"
#include "explore/step.h"

#include <string.h>
#include <sys/time.h>

enum {
    SIGNAL_STACK_SIZE = 256 << 10,
    RUNAWAY_DEPTH = 1000,
    TICK_MICROSECONDS = 40000, /* of processor time, so load cannot bring it on */
    SILENT_TICKS = 4,
};

static const int signals[] = {SIGSEGV, SIGBUS, SIGFPE, SIGILL, SIGTRAP, SIGABRT, SIGVTALRM};
static struct sigaction former_actions[sizeof signals / sizeof signals[0]];
static stack_t former_stack;

static const void *block_at_tick;
static uint64_t work_at_tick;
static uint32_t silent_ticks;

static _Noreturn void fail(enum finding_kind kind, const char *what, const char *detail)
{
    struct failure failure = {
        kind, solution_site(latest_block != NULL ? latest_block : block_at_tick), ""};
    text_append(failure.message, sizeof failure.message, "%s %s%s.", task_name(), what, detail);
    step_fail_as(&failure);
}

/* The compiler gives `for (;;);` no hook at all. Any other running code soon sets latest_block. */
static void on_tick(void)
{
    const bool silent = coroutine_running && step_work == work_at_tick && latest_block == NULL;
    work_at_tick = step_work;
    silent_ticks = silent ? silent_ticks + 1 : 0;
    if (latest_block != NULL)
        block_at_tick = latest_block;
    latest_block = NULL;
    if (silent_ticks < SILENT_TICKS)
        return;
    silent_ticks = 0;
    blocks_run = LIMIT_BLOCKS;
    fail(FINDING_BUSY_WAIT, "is in an endless loop", " that does nothing at all");
}

static void on_signal(int number)
{
    if (number == SIGVTALRM) {
        on_tick();
    } else if (!stepping) {
        signal(number, SIG_DFL);
        raise(number);
    } else if (number == SIGSEGV && current_task->depth > RUNAWAY_DEPTH) {
        fail(FINDING_CRASH, "crashes: ", "its calls nest until the stack runs out");
    } else {
        char detail[ROW_TEXT_SIZE] = "";
        text_append(detail, sizeof detail, "%s (SIG%s)", sigdescr_np(number), sigabbrev_np(number));
        fail(FINDING_CRASH, "crashes: ", detail);
    }
}

static void set_timer(long microseconds)
{
    setitimer(ITIMER_VIRTUAL, &(struct itimerval){{0, microseconds}, {0, microseconds}}, NULL);
}

void traps_set(void)
{
    static uint8_t signal_stack[SIGNAL_STACK_SIZE];
    sigaltstack(&(stack_t){.ss_sp = signal_stack, .ss_size = sizeof signal_stack}, &former_stack);
    const struct sigaction action = {.sa_handler = on_signal,
                                     .sa_flags = SA_ONSTACK | SA_NODEFER | SA_RESTART};
    for (size_t index = 0; index < sizeof signals / sizeof signals[0]; index++)
        sigaction(signals[index], &action, &former_actions[index]);
    set_timer(TICK_MICROSECONDS);
}

void traps_remove(void)
{
    set_timer(0);
    signal(SIGVTALRM, SIG_IGN); /* drops a last tick, which valgrind may deliver late */
    for (size_t index = 0; index < sizeof signals / sizeof signals[0]; index++)
        sigaction(signals[index], &former_actions[index], NULL);
    sigaltstack(&former_stack, NULL);
}
