/* futexlab mutants: tries the mutants, and reports what became of them. */
#include "grade/grade.h"
#include "proof/mutants_trial.h"
#include "util/files.h"

#include <errno.h>
#include <stdlib.h>

struct tally {
    size_t fates[FATE_COUNT];
};

struct campaign {
    struct grade_request request;
    const struct arguments *arguments;
    struct trial *trials; /* one for each lab of the request */
    struct tally by_mutation[MUTATION_COUNT];
    struct tally total;
    size_t stale;
};

static void print_heading(const char *name)
{
    printf("%-14s %8s %7s %10s %12s %8s %11s\n", name, "mutants", "caught", "explained",
           "unexplained", "invalid", "duplicates");
}

static size_t count_tested(const struct tally *tally)
{
    const size_t *fates = tally->fates;
    return fates[FATE_CAUGHT] + fates[FATE_EXPLAINED] + fates[FATE_UNEXPLAINED] + fates[FATE_ERROR];
}

static void print_row(const char *name, const struct tally *tally)
{
    const size_t *fates = tally->fates;

    if (count_tested(tally) + fates[FATE_INVALID] + fates[FATE_DUPLICATE] > 0)
        printf("%-14s %8zu %7zu %10zu %12zu %8zu %11zu\n", name, count_tested(tally),
               fates[FATE_CAUGHT], fates[FATE_EXPLAINED], fates[FATE_UNEXPLAINED],
               fates[FATE_INVALID], fates[FATE_DUPLICATE]);
}

static void print_mutant(const struct trial *trial, const struct mutant *mutant, const char *remark)
{
    OWNED char *text =
        text_format("  %s  %s.c:%u  %s\n    - %s\n    + %s\n", mutant->key, trial->lab->name,
                    mutant->line, remark, mutant->before, mutant->after);
    OWNED char *printable = text_printable(text);
    fputs(printable, stdout);
}

/* So that `make grade SUBMISSION=` can try a new scenario on it. */
static void save_mutant(const struct trial *trial, const struct mutant *mutant)
{
    OWNED char *folder = text_format("%s/mutants/%s", trial->course->build, trial->lab->id);
    OWNED char *path = text_format("%s/%s.c", folder, mutant->key);

    if (!folder_create(folder) || !file_write_text(path, mutant->source))
        complain("cannot write %s: %s", path, file_error(errno));
}

static void report_mutant(const struct trial *trial, size_t index, bool asked_for)
{
    static const char *const remarks[FATE_COUNT] = {
        [FATE_INVALID] = "does not compile", [FATE_DUPLICATE] = "is a duplicate",
        [FATE_CAUGHT] = "is caught: ",       [FATE_EXPLAINED] = "survives, and is explained",
        [FATE_UNEXPLAINED] = "SURVIVES",     [FATE_ERROR] = "COULD NOT BE TESTED: ",
    };
    const struct verdict *verdict = &trial->verdicts[index];

    if (!verdict->chosen || (!asked_for && verdict->fate < FATE_UNEXPLAINED))
        return;
    OWNED char *remark =
        text_format("%s%s", remarks[verdict->fate], verdict->detail ? verdict->detail : "");
    print_mutant(trial, &trial->mutants.items[index], remark);
    save_mutant(trial, &trial->mutants.items[index]);
}

static void report_lab(struct campaign *campaign, const struct trial *trial)
{
    struct tally tally = {0};

    for (size_t i = 0; i < trial->mutants.count; i++) {
        const enum fate fate = trial->verdicts[i].fate;
        tally.fates[fate]++;
        campaign->total.fates[fate]++;
        campaign->by_mutation[trial->mutants.items[i].mutation].fates[fate]++;
    }
    print_row(trial->lab->id, &tally);
    for (size_t i = 0; i < trial->mutants.count; i++)
        report_mutant(trial, i, arguments_text(campaign->arguments, "mutant") != NULL);
    for (size_t i = 0; i < trial->stale.count; i++) {
        OWNED char *printable = text_printable(trial->stale.items[i]);
        printf("  STALE in solutions/%s/survivors.txt: %s\n", trial->lab->id, printable);
    }
    campaign->stale += trial->stale.count;
    fflush(stdout);
}

static enum exit_status try_all(struct campaign *campaign)
{
    const size_t *fates = campaign->total.fates;

    print_heading("lab");
    for (size_t lab = 0; lab < campaign->request.labs.count; lab++) {
        trial_run(&campaign->trials[lab], campaign->request.jobs);
        report_lab(campaign, &campaign->trials[lab]);
    }
    putchar('\n');
    print_heading("operator");
    for (enum mutation mutation = 0; mutation < MUTATION_COUNT; mutation++)
        print_row(mutation_name(mutation), &campaign->by_mutation[mutation]);
    print_row("all", &campaign->total);

    OWNED char *build = path_for_display(campaign->request.course->build);
    if (fates[FATE_UNEXPLAINED] > 0)
        printf("\nEach survivor is saved in %s/mutants/. Catch it with a scenario, or add its key "
               "and\nwhy it meets the contract to solutions/NN-name/survivors.txt.\n",
               build);
    if (fates[FATE_ERROR] > 0)
        return EXIT_BROKEN;
    return fates[FATE_UNEXPLAINED] + campaign->stale > 0 ? EXIT_FAILED : EXIT_PASSED;
}

static enum exit_status list_all(const struct campaign *campaign)
{
    for (size_t lab = 0; lab < campaign->request.labs.count; lab++) {
        const struct trial *trial = &campaign->trials[lab];
        for (size_t i = 0; i < trial->mutants.count; i++)
            if (trial->verdicts[i].chosen)
                print_mutant(trial, &trial->mutants.items[i],
                             trial->verdicts[i].listed ? "is listed as a survivor" : "");
    }
    return EXIT_PASSED;
}

static enum exit_status run_mutants(const struct arguments *arguments)
{
    struct campaign campaign = {.request = grade_request_from(arguments), .arguments = arguments};
    const struct lab_list *labs = &campaign.request.labs;

    campaign.trials = allocate(labs->count, sizeof *campaign.trials);
    for (size_t lab = 0; lab < labs->count; lab++)
        campaign.trials[lab] = trial_open(campaign.request.course, labs->items[lab]);
    trials_choose(campaign.trials, labs->count, arguments_all(arguments, "mutant"),
                  arguments_flag(arguments, "unlisted"));
    trials_keep_sample(campaign.trials, labs->count,
                       arguments_number(arguments, "sample", 1, UINT32_MAX, UINT32_MAX),
                       campaign.request.seed);

    const enum exit_status status =
        arguments_flag(arguments, "list") ? list_all(&campaign) : try_all(&campaign);
    for (size_t lab = 0; lab < labs->count; lab++)
        trial_free(&campaign.trials[lab]);
    free(campaign.trials);
    grade_request_free(&campaign.request);
    return status;
}

static const struct command mutants = {
    .name = "mutants",
    .summary = "check that the tests catch small changes to the references",
    .options =
        (const struct command_option[]){
            OPTION_LAB,
            {"sample", "N", "try only this many, drawn by the seed"},
            {"seed", "N", "the seed of the sample"},
            {"mutant", "KEY", "try only this one, and say what became of it"},
            {"unlisted", NULL, "leave out those that survivors.txt lists"},
            {"list", NULL, "show the mutants, and try none"},
            OPTION_JOBS,
            {0},
        },
    .run = run_mutants,
};
REGISTER_COMMAND(mutants)
