#include "stress/actor.h"

#include "core/solution.h"
#include "core/stage.h"
#include "core/trace.h"
#include "stress/await.h"
#include "stress/chance.h"
#include "stress/halt.h"
#include "stress/host.h"
#include "stress/journal.h"
#include "stress/memory.h"
#include "stress/pace.h"
#include "stress/tools.h"

#include <signal.h>
#include <stdio.h>
#include <sys/syscall.h>
#include <unistd.h>

enum {
    SIGNAL_STACK_SIZE = 1 << 16,
    STACK_GUARD_REACH = 1 << 16,
    NULL_REACH = 1 << 12,
};

static const int crash_signals[] = {SIGSEGV, SIGBUS, SIGFPE, SIGILL, SIGTRAP, SIGABRT, SIGSYS};

static const char *crash_cause(int signal_number, uintptr_t address)
{
    const uintptr_t stack_end = actor.stack_top - ACTOR_STACK_SIZE;

    if (signal_number == SIGFPE)
        return "divides by zero";
    if (signal_number == SIGSYS)
        return "makes a system call that is not allowed";
    if (signal_number != SIGSEGV && signal_number != SIGBUS)
        return "runs into a trap or an illegal instruction";
    if (address < NULL_REACH)
        return "follows a null or invalid pointer";
    if (address + STACK_GUARD_REACH - stack_end < 2 * STACK_GUARD_REACH)
        return "overflows its stack";
    return "touches memory that it may not";
}

static void report_crash(int signal_number, siginfo_t *details, void *context)
{
    (void)context;
    struct failure failure = {.kind = FINDING_CRASH};
    const bool own_fault = actor.index != NOBODY && details->si_code > 0;

    if (own_fault)
        snprintf(failure.message, sizeof failure.message, "%s crashes: it %s.", task_name(),
                 crash_cause(signal_number, (uintptr_t)details->si_addr));
    else
        snprintf(failure.message, sizeof failure.message, "a test process got signal %d",
                 signal_number);
    halt_run(own_fault ? HALT_FAILED : HALT_ERROR, &failure);
}

void actor_install_crash_handlers(void)
{
    const struct sigaction action = {.sa_sigaction = report_crash,
                                     .sa_flags = SA_SIGINFO | SA_ONSTACK};
    for (size_t i = 0; i < sizeof crash_signals / sizeof *crash_signals; i++)
        sigaction(crash_signals[i], &action, NULL);
}

static void leave(enum seat_state state)
{
    atomic_store(&run->steps_taken[actor.index], actor.steps);
    atomic_fetch_add(&run->progress, 1);
    await_release_ready();
    seat_set_state(actor.seat, state);
    pace_leave(false);
    host_task_ended();
    await_call_supervisor_if_all_rest();
}

/*
 * A mortal task is alone in its process, so the end of its thread is all that others can tell of a
 * kill: nothing is unwound, and the kernel walks its robust list. The process stays for the next
 * run.
 */
void actor_die(void)
{
    journal_write(journal_reserve(), ENTRY_DEATH, &(struct operation){.site = actor.seat->site},
                  NULL);
    atomic_fetch_or(&run->dead, TASK_BIT(actor.index));
    leave(SEAT_DEAD);
    for (;;)
        syscall(SYS_exit, 0);
}

static void direct(void *books)
{
    const uint32_t tasks = TASK_BIT(scenario_task_count(active_scenario)) - 1;

    solution_reset_statics();
    stage_reset(active_scenario);
    memory_reset();
    if (active_scenario->setup != NULL)
        active_scenario->setup(books);
    gcov_save_solution();
    memory_bequeath();

    FOR_EACH_TASK (task, tasks)
        seat_set_state(&run->seats[task], SEAT_ACTIVE);
    pace_deal_priorities(tasks);
    hosts_order(ORDER_START_TASKS);
    await_perform(&(struct operation){.kind = OP_NONE});

    if (active_scenario->finish != NULL)
        active_scenario->finish(books);
}

void *actor_main(void *seat)
{
    static uint8_t signal_stacks[TASK_SLOTS][SIGNAL_STACK_SIZE];
    const uint32_t index = (uint32_t)((struct seat *)seat - run->seats);
    struct call_stack calls = {0};
    struct task_context context = {
        .stage = stage_view(scenario_process_of(active_scenario, index)),
        .index = index,
    };

    actor = (struct actor){
        .seat = seat,
        .index = index,
        .random = run->plan.seed + index,
        .stack_top = (uintptr_t)__builtin_frame_address(0),
    };
    actor.random = chance_next(&actor.random);
    atomic_store(&actor.seat->thread, gettid());
    current_task = &context;
    current_calls = &calls;
    sigaltstack(&(stack_t){.ss_sp = signal_stacks[index], .ss_size = SIGNAL_STACK_SIZE}, NULL);

    void *books = context.stage + STAGE_BOOKS_OFFSET;
    pace_begin();
    if (index == MAIN_TASK)
        direct(books);
    else
        active_scenario->roles[index].run(books, active_scenario->roles[index].argument);
    leave(SEAT_DONE);
    current_task = NULL;
    current_calls = NULL;
    return NULL;
}
