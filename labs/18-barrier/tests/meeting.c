#include "meeting.h"

#include "barrier.h"

enum {
    STEP_BUDGET = 60000
};

void meeting_create(struct meeting_books *books, uint32_t slot, uint32_t parties)
{
    books->meetings[slot].parties = parties;
    barrier_init(object_create(slot, barrier_size, slot == 0 ? "barrier" : "barrier2"), parties);
}

/* A round's leader is counted before it can arrive again, so leaders are counted in order. */
static void count_leader(struct meeting *meeting, uint32_t round)
{
    const uint32_t earlier = (uint32_t)tally_add(&meeting->leaders, 1) - 1;

    task_note("gets true");
    SCENARIO_CHECK(
        earlier <= round, FINDING_WRONG_RESULT,
        "barrier_wait returns true to %s, but another task of round %u already got true.",
        task_name(), round + 1);
    SCENARIO_CHECK(earlier == round, FINDING_WRONG_RESULT,
                   "barrier_wait returned true to no task of round %u.", earlier + 1);
}

void meet(struct meeting_books *books, uint32_t slot, uint32_t seat, uint32_t round)
{
    struct meeting *meeting = &books->meetings[slot];
    struct datum *notes = meeting->notes[round % 2];

    task_pause();
    datum_write(&notes[seat], 1);
    tally_add(&meeting->arrived, 1);
    const bool leader = barrier_wait(object_at(slot));
    const uint32_t arrived = (uint32_t)tally_read(&meeting->arrived) - round * meeting->parties;

    SCENARIO_CHECK(arrived >= meeting->parties, FINDING_EARLY_RETURN,
                   "%s passes the barrier in round %u when only %u of the %u tasks have arrived.",
                   task_name(), round + 1, arrived, meeting->parties);
    task_note("passes");
    for (uint32_t other = 0; other < meeting->parties; other++)
        datum_read(&notes[other]);
    if (leader)
        count_leader(meeting, round);
}

static void check_leaders(void *shared)
{
    const struct meeting_books *books = shared;

    for (uint32_t slot = 0; slot < BARRIERS; slot++) {
        const struct meeting *meeting = &books->meetings[slot];
        const uint32_t leaders = (uint32_t)tally_read(&meeting->leaders);

        SCENARIO_CHECK(leaders * meeting->parties == (uint32_t)tally_read(&meeting->arrived),
                       FINDING_WRONG_RESULT, "barrier_wait returned true to no task of round %u.",
                       leaders + 1);
    }
}

void meeting_assert(struct kunit *test, struct scenario scenario)
{
    scenario.books_size = sizeof(struct meeting_books);
    scenario.finish = check_leaders;
    if (scenario.step_budget == 0)
        scenario.step_budget = STEP_BUDGET;
    KUNIT_ASSERT_SCENARIO(test, &scenario);
}
