#include "explore/explain.h"

#include "explore/recorder.h"
#include "explore/step.h"

void explain_failure(struct outcome *outcome)
{
    struct finding *finding = &outcome->finding;
    *finding = (struct finding){.kind = step_failure.what.kind,
                                .line = recorder_line(step_failure.task, step_failure.what.site)};
    if (step_failure.cause == CAUSE_RACE)
        explain_race(finding);
    else if (step_failure.cause == CAUSE_STATED)
        TELL(finding, "%s", step_failure.what.message);
    else if (finding->kind == FINDING_LOST_WAKEUP)
        explain_lost_wakeup(finding, &outcome->trace);
    else
        explain_deadlock(finding);
    /* A scenario that sees a lost wakeup reports it from a task that is awake. */
    const uint32_t sleepers = world_tasks_in(TASK_ASLEEP);
    if (finding->kind == FINDING_LOST_WAKEUP && step_failure.what.site == 0 && sleepers != 0)
        finding->line = outcome->trace.tasks[__builtin_ctz(sleepers)].line;
    if (finding->question[0] == '\0')
        ASK(finding, "%s", finding_question(finding->kind));
}
