/* Virtual time. It passes only when a move makes it, so that untimed states stay equal. */
#ifndef HARNESS_EXPLORE_CLOCK_H
#define HARNESS_EXPLORE_CLOCK_H

#include "explore/world.h"

/* The fraction makes sums of timespecs carry, and is lost in part by any rounding down. */
#define SHORT_PATIENCE (3600 * NANOSECONDS_PER_SECOND + 700900999)

/* What a sleeper's time-out amounts to. */
enum timer {
    TIMER_NONE,   /* there is none, or it is not to expire */
    TIMER_DUE,    /* the caller asked for it, so it is a way forward */
    TIMER_NAP,    /* the solution's own, and short */
    TIMER_BACKUP, /* the solution's own, and long */
};

void clock_reset(void);
int64_t clock_read(clockid_t clock);
void clock_nap(const struct operation *operation);

int64_t clock_begin_deadline(int64_t nanoseconds, enum patience patience);
int64_t clock_end_deadline(void);

/* For the current task. Returns false if the time has passed already. `timeout` may be NULL. */
bool clock_begin_sleep(const struct timespec *timeout, bool relative, bool wall_clock);
void clock_end_sleep(struct task *task);

enum timer clock_timer(const struct task *sleeper);
void clock_expire(struct task *sleeper);
void clock_pass_half(const struct task *sleeper);
void clock_pass_deadline(const struct task *task);
void clock_step_wall(bool forward);

/* Fails the step if the sleeper will still be asleep when its caller's time is up. */
void clock_check_sleeper(const struct task *sleeper);

#endif
