/* What each kind of finding is called, and the question that it raises. */
#include "core/trace.h"

static const struct {
    const char *name;
    const char *question;
} kinds[] = {
    [FINDING_NONE] = {"none", ""},
    [FINDING_LOST_WAKEUP] =
        {"lost-wakeup",
         "Which step should have woken the sleeper, and what did that task know about it?"},
    [FINDING_DEADLOCK] =
        {"deadlock", "What is each sleeper waiting for, and who was meant to bring that about?"},
    [FINDING_TWO_HOLDERS] = {"two-holders", "At which step did each task decide that it could go "
                                            "in, and was that still true when it did?"},
    [FINDING_DATA_RACE] = {"data-race",
                           "Which release and which acquire were meant to order the two accesses?"},
    [FINDING_BUSY_WAIT] = {"busy-wait",
                           "What keeps this task from going to sleep until it is woken?"},
    [FINDING_LIVELOCK] =
        {"livelock", "How does each task undo what the other needs in order to sleep or go on?"},
    [FINDING_EARLY_RETURN] =
        {"early-return",
         "What did this task see that let it go on, and what did that really prove?"},
    [FINDING_WRONG_TIMEOUT] = {"wrong-timeout",
                               "How much of the time is left at this point, and by which clock?"},
    [FINDING_WRONG_RESULT] =
        {"wrong-result",
         "What does the contract promise for this call, and at which step was that lost?"},
    [FINDING_USE_AFTER_RELEASE] =
        {"use-after-release",
         "After which step may another task free this memory, and what do you still do with it?"},
    [FINDING_OVER_BUDGET] = {"over-budget",
                             "Which of these operations could the task have known to be needless?"},
    [FINDING_RULE] = {"rule", "What does the lab's header allow in its place?"},
    [FINDING_CRASH] = {"crash", "What did the marked line take for granted?"},
};

const char *finding_kind_name(enum finding_kind kind)
{
    return kinds[kind].name;
}

const char *finding_question(enum finding_kind kind)
{
    return kinds[kind].question;
}
