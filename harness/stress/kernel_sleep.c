/* The system calls that may sleep, and what a task claims about itself meanwhile. */
#include "stress/perform.h"

#include "stress/await.h"
#include "stress/clock.h"
#include "stress/faults.h"
#include "stress/halt.h"
#include "stress/journal.h"
#include "stress/memory.h"
#include "stress/pace.h"
#include "stress/waitv.h"

#include <errno.h>
#include <linux/futex.h>

/* The clock skips the rest, or a hundred naps could take as many seconds. */
#define LONGEST_REAL_NAP (200 * MICROSECOND)

enum {
    WORK_OF_A_WAIT = 16, /* in operations */
    MANY_SLEEPLESS_WAITS = 8,
};

struct sleep {
    enum seat_state state;
    clockid_t clock;
    bool absolute;
    int64_t length;                 /* 0 if the time-out has passed or is invalid */
    int64_t end;                    /* on the tasks' clock */
    const struct timespec *timeout; /* for the kernel */
    struct timespec substitute;
};

static void read_timeout(struct sleep *sleep, const struct operation *operation)
{
    const uint32_t command = operation->command & (uint32_t)FUTEX_CMD_MASK;
    const int64_t time = timespec_to_nanoseconds(operation->timeout);

    if (operation->kind == OP_WAITV)
        sleep->clock = (clockid_t)operation->expected;
    else if (command == FUTEX_LOCK_PI || (operation->command & FUTEX_CLOCK_REALTIME))
        sleep->clock = CLOCK_REALTIME;
    sleep->absolute = operation->kind == OP_WAITV || command != FUTEX_WAIT;

    const int64_t now = tasks_now(sleep->clock);
    sleep->end = sleep->absolute ? time : now + time;
    sleep->length = sleep->end > now ? sleep->end - now : 0;
}

static enum seat_state classify(int64_t length)
{
    const bool has_deadline = actor.seat->has_deadline;

    if (length > LONGEST_NAP + (has_deadline ? actor.patience : 0))
        return SEAT_ASLEEP;
    if (has_deadline && tasks_now(CLOCK_MONOTONIC) < current_task->deadline)
        return SEAT_TIMED;
    return SEAT_NAPPING;
}

static void substitute_timeout(struct sleep *sleep, int64_t time)
{
    sleep->substitute = timespec_from_nanoseconds(time > 0 ? time : 0);
    sleep->timeout = &sleep->substitute;
}

/* The kernel gets the solution's own time-out unless it is a long nap or the clock has skipped. */
static void plan_sleep(struct sleep *sleep, const struct operation *operation)
{
    *sleep = (struct sleep){
        .state = SEAT_ASLEEP, .clock = CLOCK_MONOTONIC, .timeout = operation->timeout};
    if (operation->timeout == NULL)
        sleep->length = FARTHEST_TIME;
    if (operation->timeout == NULL || !timespec_is_valid(operation->timeout))
        return;

    read_timeout(sleep, operation);
    sleep->state = classify(sleep->length);
    const int64_t spared = sleep->state == SEAT_NAPPING && sleep->length > LONGEST_REAL_NAP
                               ? sleep->length - LONGEST_REAL_NAP
                               : 0;
    const int64_t lead = sleep->absolute ? atomic_load(&run->clock_lead) : 0;
    if (spared != 0 || lead != 0)
        substitute_timeout(sleep, (sleep->absolute ? sleep->end : sleep->length) - lead - spared);
}

static void check_words(const struct operation *operation)
{
    const struct waitv_entry *entries = operation->address;

    actor.seat->sleeps_on = operation->kind != OP_WAITV ? operation->address : NULL;
    if (operation->kind != OP_WAITV)
        memory_check(operation->address, sizeof(uint32_t), operation->site);
    else if (entries != NULL && operation->operand <= WAITV_MAX_WORDS)
        for (uint64_t i = 0; i < operation->operand; i++)
            memory_check((const void *)(uintptr_t)entries[i].address, sizeof(uint32_t),
                         operation->site);
}

static void lie_down(enum seat_state state)
{
    seat_set_state(actor.seat, state);
    pace_leave(true);
    await_call_supervisor_if_all_rest();
}

static void get_up(void)
{
    seat_set_state(actor.seat, SEAT_ACTIVE);
    pace_resume();
    stand_still_if_halted();
}

/* The kernel still checks the other arguments and compares the word. */
static int64_t try_without_sleeping(const struct operation *operation)
{
    return kernel_futex(operation, &(struct timespec){0});
}

static int64_t sleep_in_kernel(const struct operation *operation, const struct sleep *sleep)
{
    const struct interruption interruption = interruption_begin(operation);

    if (interruption.kind == INTERRUPT_AT_ONCE && sleep->length > 0) {
        const int64_t result = try_without_sleeping(operation);
        return result == -ETIMEDOUT ? 0 : result;
    }

    lie_down(interruption.kind == INTERRUPT_NEVER ? sleep->state : SEAT_NAPPING);
    const int64_t result = kernel_futex(operation, sleep->timeout);
    interruption_end(&interruption);
    get_up();

    const bool spurious = interruption.kind == INTERRUPT_SPURIOUS ||
                          (atomic_load(&run->nudged) && operation->kind == OP_WAIT);
    return result == -EINTR && spurious ? 0 : result;
}

/* A task that spins on waits which fail need not hand over its turn for each of them. */
static int64_t wait_in_kernel(const struct operation *operation, const struct sleep *sleep)
{
    if (actor.sleepless_waits < MANY_SLEEPLESS_WAITS)
        return sleep_in_kernel(operation, sleep);
    if (sleep->length == 0)
        return kernel_futex(operation, sleep->timeout);
    if (operation->kind == OP_WAITV && operation->timeout == NULL) /* it names no clock */
        return sleep_in_kernel(operation, sleep);

    const int64_t result = try_without_sleeping(operation);
    return result == -ETIMEDOUT ? sleep_in_kernel(operation, sleep) : result;
}

int64_t kernel_sleep(const struct operation *operation)
{
    struct sleep sleep;

    check_words(operation);
    perform_account(operation, &(struct effect){0});
    plan_sleep(&sleep, operation);
    const uint64_t number = journal_reserve();
    journal_write(number, ENTRY_SLEEP, operation, NULL);

    const struct effect effect = {.result = wait_in_kernel(operation, &sleep)};
    const bool timed_out = effect.result == -ETIMEDOUT;
    const bool slept = effect.result >= 0 || effect.result == -EINTR || timed_out;
    work_add(&actor.seat->work.operations, WORK_OF_A_WAIT);
    actor.sleepless_waits = slept && sleep.length > 0 ? 0 : actor.sleepless_waits + 1;
    if (timed_out && sleep.length > 0) {
        skip_ahead_to(sleep.clock, sleep.end);
        work_add(&actor.seat->work.naps, 1);
    } else if (sleep.state == SEAT_TIMED) {
        deadline_may_pass();
    }

    if (slept) {
        journal_write(journal_reserve(), ENTRY_AWAKE, operation, &effect);
        actor.unchanging = 0;
    } else if (atomic_load(&run->entries) - number < JOURNAL_SIZE) {
        journal_write(number, ENTRY_SLEEP, operation, &effect);
    }
    die_if_due();
    return effect.result;
}

int64_t kernel_nap(const struct operation *operation)
{
    const clockid_t clock = (clockid_t)operation->expected;
    const int64_t now = tasks_now(clock);
    const int64_t end =
        (int64_t)operation->operand + (operation->command & TIMER_ABSTIME ? 0 : now);

    journal_write(journal_reserve(), ENTRY_OPERATION, operation, NULL);
    lie_down(SEAT_NAPPING);
    if (end > now)
        real_sleep(end - now < LONGEST_REAL_NAP ? end - now : LONGEST_REAL_NAP);
    skip_ahead_to(clock, end);
    get_up();
    work_add(&actor.seat->work.naps, 1);
    perform_account(operation, &(struct effect){0});
    return 0;
}
