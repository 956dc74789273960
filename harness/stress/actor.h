/* The life of one task's thread, from its start to its end, crash or death. */
#ifndef HARNESS_STRESS_ACTOR_H
#define HARNESS_STRESS_ACTOR_H

#include "stress/control.h"

void actor_install_crash_handlers(void);

/* A thread's start routine. The argument is the task's seat. */
void *actor_main(void *seat);

_Noreturn void actor_die(void);

#endif
