#include "crowd.h"

enum {
    STEP_BUDGET = 12000 /* the number of sleepers matters here, not the schedule */
};

static struct role sleeper; /* set before the scenario runs, and constant while it does */

void await_place_in_queue(void)
{
    if (task_index() == 0)
        task_pause();
    else
        await_asleep(task_index() - 1);
}

static void join_the_crowd(void *books, uint32_t argument)
{
    await_place_in_queue();
    sleeper.run(books, argument);
}

struct scenario crowd_gather(struct scenario scenario)
{
    sleeper = scenario.roles[0];
    scenario.roles[CROWD_SIZE] = scenario.roles[1];
    for (uint32_t task = 0; task < CROWD_SIZE; task++)
        scenario.roles[task] = (struct role){.run = join_the_crowd, .argument = sleeper.argument};
    scenario.engines = ENGINES_EXPLORE;
    scenario.step_budget = STEP_BUDGET;
    return scenario;
}
