/* The kinds of fault that a test can report. Their names are part of the JSON format. */
#ifndef FUTEXLAB_FINDING_H
#define FUTEXLAB_FINDING_H

enum finding_kind {
    FINDING_NONE,
    FINDING_LOST_WAKEUP,
    FINDING_DEADLOCK,
    FINDING_TWO_HOLDERS,
    FINDING_DATA_RACE,
    FINDING_BUSY_WAIT,
    FINDING_LIVELOCK,
    FINDING_EARLY_RETURN,
    FINDING_WRONG_TIMEOUT,
    FINDING_WRONG_RESULT,
    FINDING_USE_AFTER_RELEASE,
    FINDING_OVER_BUDGET,
    FINDING_RULE,
    FINDING_CRASH,
};

/* "lost-wakeup", and so on. */
const char *finding_kind_name(enum finding_kind kind);

#endif
