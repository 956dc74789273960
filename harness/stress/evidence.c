#include "stress/evidence.h"

#include "stress/procfs.h"

#include <signal.h>

#define SIGNAL_BIT(number) (UINT64_C(1) << ((number)-1))

struct witness {
    pid_t process;
    pid_t thread;
    uint64_t switches;
};

struct snapshot snapshot_take(void)
{
    struct snapshot snapshot = {.progress = atomic_load(&run->progress)};

    for (uint32_t task = 0; task < TASK_SLOTS; task++) {
        snapshot.status[task] = atomic_load(&run->seats[task].status);
        snapshot.in_state[state_of(snapshot.status[task])] |= TASK_BIT(task);
    }
    return snapshot;
}

pid_t process_of_task(uint32_t task)
{
    return control->processes[scenario_process_of(active_scenario, task)];
}

static enum thread_state state_of_thread(uint32_t task)
{
    return procfs_status(process_of_task(task), run->seats[task].thread).state;
}

bool evidence_task_rests(uint32_t task)
{
    const enum thread_state state = state_of_thread(task);
    return state == THREAD_SLEEPING || state == THREAD_GONE;
}

/* As a thread exits, the kernel may still hand its locks on. */
static bool are_gone(uint32_t tasks)
{
    FOR_EACH_TASK (task, tasks & ~atomic_load(&run->joined))
        if (state_of_thread(task) != THREAD_GONE)
            return false;
    return true;
}

static bool sleep_throughout(struct witness *witnesses, uint32_t count)
{
    for (int pass = 0; pass < 2; pass++) {
        for (struct witness *witness = witnesses; witness < witnesses + count; witness++) {
            const struct thread_status status = procfs_status(witness->process, witness->thread);
            if (status.state != THREAD_SLEEPING ||
                (pass == 1 && status.switches != witness->switches))
                return false;
            witness->switches = status.switches;
        }
    }
    return true;
}

/*
 * Under valgrind or an emulator a thread also sleeps while another holds one of the tool's locks.
 * So every thread of a sleeper's process must sleep through both passes, the host included.
 */
bool evidence_confirms(const struct snapshot *snapshot, uint32_t moving)
{
    const uint32_t *in_state = snapshot->in_state;
    const uint32_t sleepers = (in_state[SEAT_ASLEEP] | in_state[SEAT_TIMED]) & ~moving;
    struct witness witnesses[TASK_SLOTS + SCENARIO_MAX_TASKS];
    uint32_t count = 0;

    if (!are_gone(in_state[SEAT_DONE] | in_state[SEAT_DEAD]))
        return false;
    for (uint32_t process = 0; process < process_count(); process++) {
        const uint32_t tasks = tasks_of_process(process) | (process == 0 ? TASK_BIT(MAIN_TASK) : 0);
        const pid_t id = control->processes[process];
        if ((tasks & sleepers) == 0)
            continue;
        FOR_EACH_TASK (task, tasks & (sleepers | in_state[SEAT_AWAITING]))
            witnesses[count++] = (struct witness){.process = id, .thread = run->seats[task].thread};
        witnesses[count++] = (struct witness){.process = id, .thread = id};
    }
    if (!sleep_throughout(witnesses, count))
        return false;

    FOR_EACH_TASK (task, ~moving)
        if (atomic_load(&run->seats[task].status) != snapshot->status[task])
            return false;
    return atomic_load(&run->progress) == snapshot->progress;
}

static bool shows_a_stop(pid_t process, pid_t thread)
{
    const struct thread_status status = procfs_status(process, thread);
    return status.state == THREAD_STOPPED ||
           (status.pending_signals &
            (SIGNAL_BIT(SIGCONT) | SIGNAL_BIT(SIGSTOP) | SIGNAL_BIT(SIGTSTP))) != 0;
}

bool evidence_of_a_stop(void)
{
    FOR_EACH_TASK (task, ~tasks_in_state(SEAT_EMPTY))
        if (shows_a_stop(process_of_task(task), run->seats[task].thread))
            return true;
    for (uint32_t process = 0; process < process_count(); process++)
        if (shows_a_stop(control->processes[process], control->processes[process]))
            return true;
    return false;
}
