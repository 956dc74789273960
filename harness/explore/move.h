/* One step of a schedule: which task, and how any choice within the step goes. */
#ifndef HARNESS_EXPLORE_MOVE_H
#define HARNESS_EXPLORE_MOVE_H

#include <stdbool.h>
#include <stdint.h>

enum choice {
    CHOICE_NONE,

    /* These alter the task's next operation. */
    CHOICE_WEAK,
    CHOICE_LINGER, /* the value that it overwrites stays visible */
    CHOICE_STALE,  /* it reads a lingering value */
    CHOICE_BEHIND, /* its store lands just after a lingering value, and is overwritten at once */
    CHOICE_DEFER,  /* its plain store is put off until the next compiler barrier */

    /* These befall the task instead. */
    CHOICE_SPURIOUS,
    CHOICE_EINTR,
    CHOICE_TIMEOUT,
    CHOICE_LATE,
    CHOICE_CLOCK_FORWARD,
    CHOICE_CLOCK_BACK,
    CHOICE_DIE,

    CHOICE_COUNT,
};

struct move {
    uint8_t task;
    uint8_t choice;
    union {
        uint8_t woken; /* who is woken, where not all are; 0 for the first in the alphabet */
        uint8_t slot;  /* which lingering value, in the order that they arose */
    };
    uint8_t moved; /* as `woken`, for the second pick of a requeue or WAKE_OP */
};

static inline bool move_befalls(struct move move)
{
    return move.choice >= CHOICE_SPURIOUS;
}

static inline bool move_has_slot(struct move move)
{
    return move.choice == CHOICE_STALE || move.choice == CHOICE_BEHIND;
}

static inline bool moves_equal(struct move left, struct move right)
{
    return left.task == right.task && left.choice == right.choice && left.woken == right.woken &&
           left.moved == right.moved;
}

#endif
