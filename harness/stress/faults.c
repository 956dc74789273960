#include "stress/faults.h"

#include "stress/actor.h"
#include "stress/chance.h"
#include "stress/clock.h"

#include <unistd.h>

#ifndef sigev_notify_thread_id
#define sigev_notify_thread_id _sigev_un._tid
#endif

#define LATEST_SIGNAL (300 * MICROSECOND)
#define SIGNAL_REPEAT (10 * MILLISECOND)

static void ignore(int signal_number)
{
    (void)signal_number;
}

void faults_install_handler(void)
{
    sigaction(INTERRUPTING_SIGNAL, &(struct sigaction){.sa_handler = ignore}, NULL);
}

static bool spend(_Atomic int32_t *budget, uint32_t one_in)
{
    return actor.index != MAIN_TASK && atomic_load(budget) > 0 &&
           chance_one_in(&actor.random, one_in) && atomic_fetch_sub(budget, 1) > 0;
}

/* A timer of the task's own needs no right to signal other processes. */
static bool send_signal_soon(timer_t *timer)
{
    struct sigevent event = {.sigev_notify = SIGEV_THREAD_ID, .sigev_signo = INTERRUPTING_SIGNAL};
    const struct itimerspec times = {
        .it_value.tv_nsec = 20 * MICROSECOND + chance_below(&actor.random, LATEST_SIGNAL),
        .it_interval.tv_nsec = SIGNAL_REPEAT,
    };

    event.sigev_notify_thread_id = actor.seat->thread;
    if (timer_create(CLOCK_MONOTONIC, &event, timer) != 0)
        return false;
    if (timer_settime(*timer, 0, &times, NULL) == 0)
        return true;
    timer_delete(*timer);
    return false;
}

static bool dies_at_next_step(void)
{
    return actor.steps + 1 == run->plan.fatal_step[actor.index] &&
           atomic_load(&run->deaths_left) > 0;
}

struct interruption interruption_begin(const struct operation *operation)
{
    struct interruption interruption = {.kind = INTERRUPT_NEVER};

    /* The kernel always restarts LOCK_PI. */
    if (operation->kind == OP_LOCK_PI)
        return interruption;
    if (dies_at_next_step()) {
        if (chance_one_in(&actor.random, 2) && send_signal_soon(&interruption.timer))
            interruption.kind = INTERRUPT_SIGNAL;
        return interruption;
    }
    if (!spend(&run->interruptions_left, 2))
        return interruption;

    const bool may_return_zero = operation->kind == OP_WAIT;
    if (!(may_return_zero && chance_one_in(&actor.random, 3)) &&
        send_signal_soon(&interruption.timer))
        interruption.kind = may_return_zero && chance_one_in(&actor.random, 3) ? INTERRUPT_SPURIOUS
                                                                               : INTERRUPT_SIGNAL;
    else if (may_return_zero)
        interruption.kind = INTERRUPT_AT_ONCE;
    return interruption;
}

void interruption_end(const struct interruption *interruption)
{
    if (interruption->kind == INTERRUPT_SPURIOUS || interruption->kind == INTERRUPT_SIGNAL)
        timer_delete(interruption->timer);
}

bool weak_cas_fails(void)
{
    return spend(&run->weak_failures_left, 3);
}

void deadline_may_pass(void)
{
    if (actor.seat->has_deadline && actor.patience == run->plan.short_patience &&
        chance_one_in(&actor.random, 3))
        skip_ahead_to(CLOCK_MONOTONIC, current_task->deadline);
}

void die_if_due(void)
{
    if (++actor.steps == run->plan.fatal_step[actor.index] &&
        atomic_fetch_sub(&run->deaths_left, 1) > 0)
        actor_die();
}
