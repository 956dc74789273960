/* Lets the runner link while an engine is missing. Remove this file once both exist. */
#include "explore/explore.h"
#include "stress/stress.h"

#include <string.h>

static void absent(struct outcome *outcome)
{
    outcome->verdict = VERDICT_SKIPPED;
    strcpy(outcome->reason, "this engine is not built");
}

#pragma GCC diagnostic ignored "-Wunused-parameter"
#define WEAK __attribute__((weak))
WEAK void explore_search(const struct scenario *scenario, struct outcome *outcome)
{
    absent(outcome);
}
WEAK void explore_replay(const struct scenario *scenario, const char *schedule,
                         struct outcome *outcome)
{
    absent(outcome);
}
WEAK void explore_view(const struct scenario *scenario, const char *schedule,
                       struct outcome *outcome)
{
    absent(outcome);
}
WEAK void stress_run(const struct scenario *scenario, const struct stress_options *options,
                     struct outcome *outcome)
{
    absent(outcome);
}
