#include "stress/halt.h"

#include <string.h>
#include <unistd.h>

void stand_still(void)
{
    for (;;)
        pause();
}

void halt_report(enum halt halt, const struct failure *failure)
{
    uint32_t none = HALT_NONE;
    if (atomic_compare_exchange_strong(&run->halt, &none, HALT_CLAIMED)) {
        run->culprit = actor.index;
        run->failure = *failure;
        atomic_store(&run->halt, halt);
        ring_supervisor();
    }
}

void halt_run(enum halt halt, const struct failure *failure)
{
    halt_report(halt, failure);
    stand_still();
}

void abandon_run(const char *reason)
{
    struct failure failure = {0};
    strncpy(failure.message, reason, sizeof failure.message - 1);
    halt_run(HALT_ABANDONED, &failure);
}
