/*
 * Who may be asleep, and who may hold the lock, can be judged only when nothing moves. So a
 * director, the last task, cues the others and looks at them each time that all is quiet.
 */
#include "access.h"

enum phase {
    PHASE_OUTSIDE,
    PHASE_WAITING,
    PHASE_HOLDING,
};

enum cue {
    CUE_LOCK = 1,
    CUE_UNLOCK,
};

struct actor {
    struct tally cue;
    _Atomic uint8_t access;
    _Atomic uint8_t phase;
    _Atomic bool held_back; /* a reader that came while a writer slept; no writer has moved since */
};

struct script_books {
    struct section section;
    struct actor actors[SCENARIO_MAX_TASKS];
};

static const char *current_script; /* set before the scenario runs, and constant while it does */

static void act(void *shared, uint32_t access)
{
    struct script_books *books = shared;
    struct actor *self = &books->actors[task_index()];

    await_tally(&self->cue, CUE_LOCK);
    self->access = (uint8_t)access;
    self->phase = PHASE_WAITING;
    access_begin(&books->section, 0, access);
    self->phase = PHASE_HOLDING;
    await_tally(&self->cue, CUE_UNLOCK);
    access_end(&books->section, 0, access);
    self->phase = PHASE_OUTSIDE;
}

static void notice_writers(void *shared, const struct operation *operation,
                           const struct effect *effect)
{
    struct script_books *books = shared;

    (void)operation;
    (void)effect;
    if (books->actors[task_index()].access != ACCESS_WRITE)
        return;
    for (uint32_t index = 0; index < SCENARIO_MAX_TASKS; index++)
        books->actors[index].held_back = false;
}

/* The first actor in that phase with that access, or -1. */
static int find(const struct script_books *books, enum phase phase, enum access access)
{
    for (int index = 0; index < SCENARIO_MAX_TASKS; index++)
        if (books->actors[index].phase == phase && books->actors[index].access == access)
            return index;
    return -1;
}

static int find_any(const struct script_books *books, enum phase phase)
{
    const int writer = find(books, phase, ACCESS_WRITE);

    return writer >= 0 ? writer : find(books, phase, ACCESS_READ);
}

static void check_sleepers(const struct script_books *books)
{
    const int sleeper = find_any(books, PHASE_WAITING);
    const int holder = find_any(books, PHASE_HOLDING);

    if (sleeper < 0)
        return;
    SCENARIO_CHECK(holder >= 0, FINDING_LOST_WAKEUP,
                   "%s sleeps on although nobody holds the lock, and nobody is about to wake it.",
                   task_name_of((uint32_t)sleeper));
    SCENARIO_CHECK(books->actors[sleeper].access == ACCESS_WRITE ||
                       books->actors[holder].access == ACCESS_WRITE,
                   FINDING_LOST_WAKEUP,
                   "Reader %s sleeps while %s reads, although no writer holds or wants the lock.",
                   task_name_of((uint32_t)sleeper), task_name_of((uint32_t)holder));
}

static void check_overtaking(const struct script_books *books)
{
    for (uint32_t index = 0; index < SCENARIO_MAX_TASKS; index++) {
        const struct actor *actor = &books->actors[index];

        SCENARIO_CHECK(!actor->held_back || actor->phase != PHASE_HOLDING, FINDING_EARLY_RETURN,
                       "Reader %s came while writer %s slept, and has got the lock ahead of it.",
                       task_name_of(index),
                       task_name_of((uint32_t)find(books, PHASE_WAITING, ACCESS_WRITE)));
    }
}

static void settle(const struct script_books *books)
{
    await_quiet();
    check_sleepers(books);
    check_overtaking(books);
}

static bool release_a_holder(struct script_books *books)
{
    const int holder = find_any(books, PHASE_HOLDING);

    if (holder >= 0)
        tally_add(&books->actors[holder].cue, 1);
    return holder >= 0;
}

static void direct(void *shared, uint32_t unused)
{
    struct script_books *books = shared;
    struct actor *next = books->actors;
    bool writer_asleep = false; /* known only for the first event after a quiet moment */

    (void)unused;
    for (const char *event = current_script; *event != '\0'; event++) {
        if (*event == ' ') {
            settle(books);
        } else if (*event == '-') {
            release_a_holder(books);
        } else {
            next->held_back = *event == 'r' && writer_asleep;
            tally_add(&next++->cue, 1);
        }
        writer_asleep = *event == ' ' && find(books, PHASE_WAITING, ACCESS_WRITE) >= 0;
    }
    do
        settle(books);
    while (release_a_holder(books));
}

void script_assert(struct kunit *test, const char *script, struct scenario scenario)
{
    struct role *role = scenario.roles;

    for (const char *event = script; *event != '\0'; event++)
        if (*event == 'r' || *event == 'w')
            *role++ = (struct role){act, *event == 'r' ? ACCESS_READ : ACCESS_WRITE, false};
    *role = (struct role){.run = direct};
    current_script = script;
    scenario.books_size = sizeof(struct script_books);
    scenario.setup = access_setup;
    scenario.observe = notice_writers;
    KUNIT_ASSERT_SCENARIO(test, &scenario);
}
