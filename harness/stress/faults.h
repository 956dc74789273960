/* The bad luck that a scenario allows: signals, spurious returns, weak failures and deaths. */
#ifndef HARNESS_STRESS_FAULTS_H
#define HARNESS_STRESS_FAULTS_H

#include "stress/control.h"

#include <signal.h>

/* Its handler does nothing and does not restart calls. */
#define INTERRUPTING_SIGNAL SIGUSR1

struct interruption {
    enum {
        INTERRUPT_NEVER,
        INTERRUPT_AT_ONCE,  /* the wait returns 0 instead of sleeping */
        INTERRUPT_SPURIOUS, /* a signal ends the sleep, and the wait returns 0 */
        INTERRUPT_SIGNAL,   /* a signal ends the sleep with EINTR */
    } kind;
    timer_t timer;
};

void faults_install_handler(void);

/* Around a wait. Until the end, a signal keeps coming back in case it missed the sleep. */
struct interruption interruption_begin(const struct operation *operation);
void interruption_end(const struct interruption *interruption);

bool weak_cas_fails(void);

/* A deadline that passes just at a wakeup or a look at the clock is too rare in real time. */
void deadline_may_pass(void);

/* Counts a step, and does not return if the task is to die before it. */
void die_if_due(void);

#endif
