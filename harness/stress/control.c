#include "stress/control.h"

#include <limits.h>
#include <linux/futex.h>
#include <sys/mman.h>
#include <sys/syscall.h>
#include <unistd.h>

struct control *control;
struct run *run;
_Thread_local struct actor actor = {.index = NOBODY};

bool control_open(void)
{
    control =
        mmap(NULL, sizeof *control, PROT_READ | PROT_WRITE, MAP_SHARED | MAP_ANONYMOUS, -1, 0);
    if (control == MAP_FAILED)
        return false;
    run = &control->run;
    return true;
}

void control_close(void)
{
    munmap(control, sizeof *control);
    control = NULL;
    run = NULL;
}

uint32_t seat_set_state(struct seat *seat, enum seat_state state)
{
    const uint32_t status = status_after(atomic_load(&seat->status), state);
    atomic_store(&seat->status, status);
    return status;
}

uint32_t tasks_in_state(enum seat_state state)
{
    uint32_t tasks = 0;
    for (uint32_t task = 0; task < TASK_SLOTS; task++)
        if (state_of(atomic_load(&run->seats[task].status)) == state)
            tasks |= TASK_BIT(task);
    return tasks;
}

uint32_t tasks_of_process(uint32_t process)
{
    uint32_t tasks = 0;
    for (uint32_t task = 0; task < scenario_task_count(active_scenario); task++)
        if (scenario_process_of(active_scenario, task) == process)
            tasks |= TASK_BIT(task);
    return tasks;
}

uint32_t process_count(void)
{
    const uint32_t tasks = scenario_task_count(active_scenario);
    return tasks == 0 ? 1 : scenario_process_of(active_scenario, tasks - 1) + 1;
}

void control_wait(_Atomic uint32_t *word, uint32_t value, int64_t nanoseconds)
{
    const struct timespec timeout = timespec_from_nanoseconds(nanoseconds);
    syscall(SYS_futex, word, FUTEX_WAIT, value, nanoseconds < 0 ? NULL : &timeout, NULL, 0);
}

void control_wake(_Atomic uint32_t *word)
{
    syscall(SYS_futex, word, FUTEX_WAKE, INT_MAX, NULL, NULL, 0);
}

void ring_supervisor(void)
{
    atomic_fetch_add(&control->bell, 1);
    control_wake(&control->bell);
}
