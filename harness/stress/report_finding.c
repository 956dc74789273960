/* The sentence and the line for each way in which a run can fail. */
#include "stress/report.h"

#include "core/trace.h"

#include <inttypes.h>

#define SAY(finding, ...) text_append((finding)->message, sizeof(finding)->message, __VA_ARGS__)

static uint32_t line_of(const struct outcome *outcome, uint32_t task)
{
    const struct trace *trace = &outcome->trace;

    for (uint32_t row = trace->row_count; row-- > 0;)
        if (trace->rows[row].task == task && trace->rows[row].line != 0)
            return trace->rows[row].line;
    return task < trace->task_count ? trace->tasks[task].line : 0;
}

static struct finding *begin(struct outcome *outcome, enum finding_kind kind, uint32_t tasks)
{
    struct finding *finding = &outcome->finding;

    *finding = (struct finding){.kind = kind};
    if (tasks != 0)
        finding->line = line_of(outcome, (uint32_t)__builtin_ctz(tasks));
    text_append(finding->question, sizeof finding->question, "%s", finding_question(kind));
    text_append_tasks(finding->message, sizeof finding->message, tasks);
    return finding;
}

/* The ending of a verb whose subject is these tasks. */
static const char *ending(uint32_t tasks)
{
    return (tasks & (tasks - 1)) == 0 ? "s" : "";
}

void report_failure(struct outcome *outcome)
{
    const struct failure *failure = &run->failure;
    const struct seat *seat = &run->seats[run->culprit % TASK_SLOTS];
    const bool known = failure->kind > FINDING_NONE && failure->kind <= FINDING_CRASH;
    struct finding *finding = begin(outcome, known ? failure->kind : FINDING_CRASH, 0);

    finding->line = trace_line(&seat->calls, failure->site != 0 ? failure->site : seat->site);
    SAY(finding, "%s", failure->message);
}

bool report_oversleeping(struct outcome *outcome, uint32_t sleepers)
{
    FOR_EACH_TASK (task, sleepers) {
        if (run->seats[task].has_deadline) {
            SAY(begin(outcome, FINDING_WRONG_TIMEOUT, TASK_BIT(task)),
                " sleeps on past its deadline: it gave the kernel no time-out, or one far too "
                "long.");
            return true;
        }
    }
    return false;
}

static void say_lines(struct outcome *outcome, uint32_t tasks)
{
    const char *separator = " (";

    FOR_EACH_TASK (task, tasks) {
        if (line_of(outcome, task) == 0)
            continue;
        SAY(&outcome->finding, "%s", separator);
        if (tasks != TASK_BIT(task))
            SAY(&outcome->finding, "%s at ", task_name_of(task));
        SAY(&outcome->finding, "line %" PRIu32, line_of(outcome, task));
        separator = ", ";
    }
    if (*separator == ',')
        SAY(&outcome->finding, ")");
}

void report_hang(struct outcome *outcome, const struct snapshot *snapshot, bool wakeup_was_lost)
{
    const uint32_t sleepers = snapshot->in_state[SEAT_ASLEEP];
    const uint32_t others = snapshot->in_state[SEAT_AWAITING] & ~TASK_BIT(MAIN_TASK);

    if (sleepers == 0) {
        struct finding *finding = begin(outcome, FINDING_DEADLOCK, others);
        SAY(finding, " wait%s for something that no task is left to do.", ending(others));
        return;
    }
    struct finding *finding =
        begin(outcome, wakeup_was_lost ? FINDING_LOST_WAKEUP : FINDING_DEADLOCK, sleepers);
    SAY(finding, " sleep%s forever", ending(sleepers));
    say_lines(outcome, sleepers);
    SAY(finding, wakeup_was_lost ? ", and nobody is left to send the wakeup."
                                 : ", and even a wakeup would let nobody go on.");
}

bool report_is_livelock(const struct standstill *standstill)
{
    return __builtin_popcount(standstill->moving) > 1 && standstill->changed_memory &&
           !standstill->napped;
}

void report_standstill(struct outcome *outcome, const struct standstill *standstill)
{
    const uint32_t tasks = standstill->moving;
    const enum finding_kind kind = active_scenario->may_spin        ? FINDING_DEADLOCK
                                   : report_is_livelock(standstill) ? FINDING_LIVELOCK
                                                                    : FINDING_BUSY_WAIT;
    struct finding *finding = begin(outcome, kind, tasks);

    SAY(finding, standstill->napped ? " nap%s again and again" : " loop%s forever", ending(tasks));
    say_lines(outcome, tasks);
    if (kind == FINDING_DEADLOCK)
        SAY(finding, ", and no other task is left to end the wait.");
    else if (kind == FINDING_LIVELOCK)
        SAY(finding, ": they keep changing memory, yet none sleeps or returns.");
    else
        SAY(finding, " instead of sleeping until woken, while no other task runs.");
}
