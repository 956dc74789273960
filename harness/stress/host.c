#include "stress/host.h"

#include "core/trace.h"
#include "stress/actor.h"
#include "stress/await.h"
#include "stress/clock.h"
#include "stress/faults.h"
#include "stress/halt.h"
#include "stress/memory.h"
#include "stress/perform.h"
#include "stress/tools.h"
#include "stress/valgrind.h"

#include <errno.h>
#include <pthread.h>
#include <stdio.h>
#include <string.h>
#include <sys/prctl.h>
#include <sys/wait.h>
#include <unistd.h>

#define ORPHAN_CHECK_INTERVAL NANOSECONDS_PER_SECOND

static pthread_t threads[TASK_SLOTS];
static uint32_t unjoined;

/* The supervisor's own record, which no solution can overwrite. */
static pid_t children[SCENARIO_MAX_TASKS];

void host_order(uint32_t process, enum order order)
{
    ANNOTATE_HAPPENS_BEFORE(&control->orders[process]);
    atomic_fetch_or(&control->orders[process], order);
    control_wake(&control->orders[process]);
}

void hosts_order(enum order order)
{
    for (uint32_t process = 0; process < process_count(); process++)
        host_order(process, order);
}

static uint32_t ended_tasks(void)
{
    return tasks_in_state(SEAT_DONE) | tasks_in_state(SEAT_DEAD);
}

void host_task_ended(void)
{
    const uint32_t process = scenario_process_of(active_scenario, actor.index);
    if ((tasks_of_process(process) & ~ended_tasks()) == 0)
        host_order(process, ORDER_JOIN);
}

static void start_threads(uint32_t tasks)
{
    pthread_attr_t attributes;
    pthread_attr_init(&attributes);
    pthread_attr_setstacksize(&attributes, ACTOR_STACK_SIZE);

    FOR_EACH_TASK (task, tasks) {
        const int error =
            pthread_create(&threads[task], &attributes, actor_main, &run->seats[task]);
        if (error != 0) {
            struct failure failure = {0};
            snprintf(failure.message, sizeof failure.message, "cannot start a thread: %s",
                     strerror(error));
            halt_report(HALT_ERROR, &failure);
            break;
        }
        unjoined |= TASK_BIT(task);
    }
    pthread_attr_destroy(&attributes);
}

static void join_threads(void)
{
    const uint32_t tasks = unjoined & ended_tasks();
    if (tasks == 0)
        return;

    FOR_EACH_TASK (task, tasks)
        pthread_join(threads[task], NULL);
    unjoined &= ~tasks;
    if (unjoined == 0)
        gcov_save_solution();
    ANNOTATE_HAPPENS_BEFORE(&run->joined);
    atomic_fetch_or(&run->joined, tasks);
    if (tasks & TASK_BIT(MAIN_TASK))
        ring_supervisor();
    else
        await_release_ready();
}

static void nudge_sleepers(uint32_t process)
{
    FOR_EACH_TASK (task, unjoined & tasks_in_state(SEAT_ASLEEP))
        pthread_kill(threads[task], INTERRUPTING_SIGNAL);
    atomic_fetch_and(&run->nudging, ~(UINT32_C(1) << process));
}

static sigset_t only_continue(void)
{
    sigset_t signals;
    sigemptyset(&signals);
    sigaddset(&signals, SIGCONT);
    return signals;
}

/* SIGCONT stays blocked, so a pending one shows that this very run was stopped. */
static void forget_earlier_stops(void)
{
    const sigset_t signals = only_continue();
    sigtimedwait(&signals, NULL, &(struct timespec){0});
}

static void start_tasks(uint32_t process)
{
    if (process != 0) {
        forget_earlier_stops();
        perform_prepare();
        memory_inherit();
    }
    start_threads(tasks_of_process(process));
}

static void obey(uint32_t process, uint32_t orders)
{
    if (orders & ORDER_START_MAIN) {
        forget_earlier_stops();
        perform_prepare();
        start_threads(TASK_BIT(MAIN_TASK));
    }
    if (orders & ORDER_START_TASKS)
        start_tasks(process);
    if (orders & ORDER_JOIN)
        join_threads();
    if (orders & ORDER_NUDGE)
        nudge_sleepers(process);
}

static _Noreturn void serve(uint32_t process, pid_t supervisor)
{
    const sigset_t blocked = only_continue();

    prctl(PR_SET_PDEATHSIG, SIGKILL);
    prctl(PR_SET_TIMERSLACK, MICROSECOND);
    sigprocmask(SIG_SETMASK, &blocked, NULL);
    faults_install_handler();
    actor_install_crash_handlers();
    memory_hide_other_views(process);
    helgrind_ignore_bookkeeping();

    while (getppid() == supervisor) {
        const uint32_t orders = atomic_exchange(&control->orders[process], 0);
        ANNOTATE_HAPPENS_AFTER(&control->orders[process]);
        if (orders & ORDER_EXIT)
            break;
        obey(process, orders);
        control_wait(&control->orders[process], 0, ORPHAN_CHECK_INTERVAL);
    }
    gcov_save_solution();
    _exit(0);
}

bool hosts_start(void)
{
    const pid_t supervisor = getpid();

    fflush(NULL);
    for (uint32_t process = 0; process < process_count(); process++) {
        atomic_store(&control->orders[process], 0);
        const pid_t child = fork();
        if (child == 0)
            serve(process, supervisor);
        if (child < 0) {
            const int error = errno;
            hosts_stop();
            errno = error;
            return false;
        }
        control->processes[process] = children[process] = child;
    }
    return true;
}

static bool reap(uint32_t process, int options, int *status)
{
    if (children[process] == 0)
        return false;
    const pid_t result = waitpid(children[process], status, options);
    if (result == 0 || (result < 0 && errno == EINTR))
        return false;
    children[process] = 0;
    return true;
}

/* An order lets tools write their reports, and works where kill() is forbidden. */
void hosts_stop(void)
{
    const int64_t limit = real_now() + 20 * NANOSECONDS_PER_SECOND;

    hosts_order(ORDER_EXIT);
    for (uint32_t process = 0; process < process_count(); process++) {
        for (int64_t pause = 50 * MICROSECOND; children[process] != 0; pause += pause / 4) {
            if (real_now() > limit)
                kill(children[process], SIGKILL);
            if (!reap(process, real_now() > limit + NANOSECONDS_PER_SECOND ? 0 : WNOHANG, NULL))
                real_sleep(pause);
        }
    }
}

bool hosts_lost(char reason[FINDING_TEXT_SIZE])
{
    for (uint32_t process = 0; process < process_count(); process++) {
        int status = 0;
        if (!reap(process, WNOHANG, &status))
            continue;
        if (WIFSIGNALED(status))
            snprintf(reason, FINDING_TEXT_SIZE, "a test process was ended by signal %d (%s)",
                     WTERMSIG(status), strsignal(WTERMSIG(status)));
        else
            snprintf(reason, FINDING_TEXT_SIZE, "a test process exited with status %d",
                     WEXITSTATUS(status));
        return true;
    }
    return false;
}
