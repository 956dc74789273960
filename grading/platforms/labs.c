/* futexlab labs: what the settings file chooses, for scripts and for setting up a platform. */
#include "grade/grade.h"

static enum exit_status run_labs(const struct arguments *arguments)
{
    struct grade_request request = grade_request_from(arguments);
    for (size_t i = 0; i < request.labs.count; i++) {
        const struct lab *lab = request.labs.items[i];
        printf("%s\t%s\t%g\t%s\n", lab->id, lab->name, lab->weight, lab->title);
    }
    grade_request_free(&request);
    return EXIT_PASSED;
}

static const struct command list_labs = {
    .name = "labs",
    .summary = "list the labs of the course: folder, name, points and title",
    .options = (const struct command_option[]){OPTION_COURSE, {0}},
    .run = run_labs,
};
REGISTER_COMMAND(list_labs)
