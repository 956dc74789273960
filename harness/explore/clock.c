#include "explore/clock.h"

#include "core/trace.h"
#include "explore/census.h"
#include "explore/step.h"

#include <inttypes.h>

#define BOOT_AGE (1000 * NANOSECONDS_PER_SECOND + 600000000)
#define WALL_OFFSET (1800000000 * NANOSECONDS_PER_SECOND)
#define WALL_STEP (2 * 3600 * NANOSECONDS_PER_SECOND)
#define TIME_SUSPENDED (3 * 3600 * NANOSECONDS_PER_SECOND)

enum {
    TICK = 1000, /* how late a timer fires, and how long a look at the clock takes */
    JIFFY = 4000000,
    ROUNDING = 10000000,  /* a solution may round its time-outs by this much */
    FREE_CLOCK_READS = 6, /* in one call. Later ones tick, so that a timed spin ends */
};

static struct task *self(void)
{
    return tasks[current_task->index];
}

void clock_reset(void)
{
    world.now = BOOT_AGE;
    world.wall_offset = WALL_OFFSET;
}

static void advance_to(int64_t time)
{
    if (knowledge.clock_matters && time > world.now)
        world.now = time < FARTHEST_TIME ? time : FARTHEST_TIME;
}

static bool is_wall_clock(uint64_t clock)
{
    return clock == CLOCK_REALTIME || clock == CLOCK_REALTIME_COARSE || clock == CLOCK_TAI;
}

/* A coarse clock stands still between timer interrupts. It starts well behind, as it may. */
static int64_t now_on(clockid_t clock)
{
    if (clock == CLOCK_BOOTTIME)
        return world.now + TIME_SUSPENDED;
    if (clock != CLOCK_MONOTONIC_COARSE && clock != CLOCK_REALTIME_COARSE)
        return world.now;
    return world.now - (world.now - BOOT_AGE + JIFFY * 3 / 4) % JIFFY;
}

int64_t clock_read(clockid_t clock)
{
    if (clock == CLOCK_PROCESS_CPUTIME_ID || clock == CLOCK_THREAD_CPUTIME_ID)
        return (int64_t)++self()->processor_ticks * TICK;
    learn(&knowledge.clock_matters);
    if (is_wall_clock((uint64_t)clock))
        learn(&knowledge.reads_wall_clock);
    if (self()->clock_reads < FREE_CLOCK_READS)
        self()->clock_reads++;
    else
        advance_to(world.now + TICK);
    return now_on(clock) + (is_wall_clock((uint64_t)clock) ? world.wall_offset : 0);
}

/* Naps taken while another task is in the middle of a call may be waiting for just that. */
static void count_nap(struct task *task)
{
    const uint32_t index = task->context.index;
    if (active_scenario->may_spin || (census_running_calls() & ~TASK_BIT(index)) != 0)
        return;
    if (++task->naps > LIMIT_NAPS)
        step_fail(index, FINDING_BUSY_WAIT,
                  "%s polls: it has slept briefly and looked again over %d times in one call, "
                  "instead of sleeping until it is woken.",
                  task_name_of(index), LIMIT_NAPS);
}

void clock_nap(const struct operation *operation)
{
    int64_t length = (int64_t)operation->operand;
    if ((operation->command & TIMER_ABSTIME) != 0)
        length -= clock_read((clockid_t)operation->expected);
    if (length > LONGEST_NAP && !active_scenario->may_spin)
        step_fail(current_task->index, FINDING_BUSY_WAIT,
                  "%s sleeps for a fixed %" PRId64 " s, where no wake can reach it.", task_name(),
                  length / NANOSECONDS_PER_SECOND);
    count_nap(self());
    advance_to(world.now + length + TICK);
}

int64_t clock_begin_deadline(int64_t nanoseconds, enum patience patience)
{
    learn(&knowledge.clock_matters);
    self()->may_expire = patience != PATIENCE_ENDLESS;
    self()->allowance = self()->may_expire ? nanoseconds : 0;
    return world.now;
}

int64_t clock_end_deadline(void)
{
    self()->may_expire = false;
    self()->allowance = 0;
    return world.now;
}

static int64_t monotonic_end(const struct task *sleeper)
{
    return sleeper->sleep_end - (sleeper->sleep_on_wall_clock ? world.wall_offset : 0);
}

static bool ends_before_deadline(const struct task *task, int64_t end)
{
    return task->context.deadline == 0 || end < task->context.deadline - ROUNDING;
}

bool clock_begin_sleep(const struct timespec *timeout, bool relative, bool wall_clock)
{
    struct task *task = self();
    if (timeout != NULL) {
        const int64_t given = timespec_to_nanoseconds(timeout);
        const int64_t length =
            relative ? given : given - world.now - (wall_clock ? world.wall_offset : 0);
        if (length <= 0) {
            count_nap(task);
            advance_to(world.now + TICK);
            return false;
        }
        task->sleep_end = relative ? world.now + given : given;
        task->sleep_on_wall_clock = wall_clock;
        if (!relative)
            learn(wall_clock ? &knowledge.reads_wall_clock : &knowledge.clock_matters);
        task->sleep_is_nap =
            length <= LONGEST_NAP && ends_before_deadline(task, world.now + length);
    }
    if (task->may_expire)
        task->allowance += world.now;
    return true;
}

void clock_end_sleep(struct task *task)
{
    if (task->may_expire)
        task->allowance = task->allowance > world.now ? task->allowance - world.now : 0;
    task->sleep_end = 0;
    task->sleep_on_wall_clock = false;
    task->sleep_is_nap = false;
}

enum timer clock_timer(const struct task *sleeper)
{
    if (sleeper->sleep_end == 0)
        return TIMER_NONE;
    const int64_t end = monotonic_end(sleeper);
    if (sleeper->may_expire ||
        (sleeper->context.deadline != 0 && sleeper->context.deadline <= world.now))
        return TIMER_DUE;
    if (sleeper->sleep_is_nap)
        return TIMER_NAP;
    return ends_before_deadline(sleeper, end) && end < FARTHEST_TIME / 2 ? TIMER_BACKUP
                                                                         : TIMER_NONE;
}

void clock_expire(struct task *sleeper)
{
    if (sleeper->sleep_is_nap)
        count_nap(sleeper);
    advance_to(monotonic_end(sleeper) + TICK);
}

void clock_pass_half(const struct task *sleeper)
{
    if (!sleeper->may_expire || sleeper->sleep_end == 0)
        return;
    const int64_t end = monotonic_end(sleeper);
    advance_to(world.now + ((end < sleeper->allowance ? end : sleeper->allowance) - world.now) / 2);
}

void clock_pass_deadline(const struct task *task)
{
    advance_to(task->context.deadline + TICK);
}

void clock_step_wall(bool forward)
{
    world.wall_offset += forward ? WALL_STEP : -WALL_STEP;
}

static void append_duration(char *text, size_t size, int64_t nanoseconds)
{
    static const struct {
        const char *unit;
        double seconds;
    } units[] = {{"years", 365.0 * 86400},
                 {"days", 86400},
                 {"hours", 3600},
                 {"minutes", 60},
                 {"seconds", 1}};
    const double seconds = (double)nanoseconds / (double)NANOSECONDS_PER_SECOND;
    size_t which = 0;
    while (which + 1 < sizeof units / sizeof units[0] && seconds < 2 * units[which].seconds)
        which++;
    text_append(text, size, "%.3g %s", seconds / units[which].seconds, units[which].unit);
}

/*
 * It is the time asked for that counts, not the time of waking: a task that is preempted between
 * reading the clock and sleeping wakes late through no fault of its own.
 */
void clock_check_sleeper(const struct task *sleeper)
{
    if (!sleeper->may_expire)
        return;
    const uint32_t index = sleeper->context.index;
    if (sleeper->sleep_end == 0)
        step_fail(
            index, FINDING_WRONG_TIMEOUT,
            "%s sleeps with no time-out in a call that has one, so it will miss its deadline.",
            task_name_of(index));
    const int64_t excess = monotonic_end(sleeper) - sleeper->allowance;
    if (excess <= ROUNDING)
        return;
    char amount[ROW_TEXT_SIZE] = "";
    append_duration(amount, sizeof amount, excess);
    step_fail(index, FINDING_WRONG_TIMEOUT, "%s will sleep until %s after its time is up.",
              task_name_of(index), amount);
}
