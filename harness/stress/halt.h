/* Ending a run early, from within a task. */
#ifndef HARNESS_STRESS_HALT_H
#define HARNESS_STRESS_HALT_H

#include "stress/control.h"

/* Ends the run, unless another has. A task then stays where it is until its process exits. */
void halt_report(enum halt halt, const struct failure *failure);
_Noreturn void halt_run(enum halt halt, const struct failure *failure);
_Noreturn void abandon_run(const char *reason);
_Noreturn void stand_still(void);

static inline void stand_still_if_halted(void)
{
    if (atomic_load_explicit(&run->halt, memory_order_relaxed) != HALT_NONE)
        stand_still();
}

#endif
