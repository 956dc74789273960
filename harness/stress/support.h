/* Whether this kernel, container or emulator can run a scenario for real. */
#ifndef HARNESS_STRESS_SUPPORT_H
#define HARNESS_STRESS_SUPPORT_H

#include "core/outcome.h"

/* Returns false, and says why, if something is missing. */
bool support_check(enum kernel_feature feature, char reason[FINDING_TEXT_SIZE]);

#endif
