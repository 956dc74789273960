#include "explore/explain.h"

#include "explore/census.h"
#include "explore/recorder.h"
#include "explore/step.h"

/* Setup and finish run alone, so no other task can be what a call of theirs waits for. */
static void ask_about_waiting_alone(struct finding *finding)
{
    if (census.living != 0)
        ASK(finding, "No task has started yet. What does this call wait for, and what did your "
                     "code put in that memory before it?");
    else
        ASK(finding, "All tasks have finished. Which step left memory in a state that makes this "
                     "last call wait?");
}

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
    if (step_failure.task == MAIN_TASK &&
        (finding->kind == FINDING_DEADLOCK || finding->kind == FINDING_BUSY_WAIT))
        ask_about_waiting_alone(finding);
    if (finding->question[0] == '\0')
        ASK(finding, "%s", finding_question(finding->kind));
}
