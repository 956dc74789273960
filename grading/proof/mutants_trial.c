#include "proof/mutants_trial.h"

#include "grade/runner.h"
#include "process/parallel.h"
#include "util/files.h"

#include <errno.h>
#include <fcntl.h>
#include <gelf.h>
#include <stdlib.h>
#include <unistd.h>
#include <xxhash.h>

struct trial trial_open(const struct course *course, const struct lab *lab)
{
    struct trial trial = {
        .course = course, .lab = lab, .reference = file_read_text(lab->reference)};

    if (lab->problem)
        fatal(EXIT_BROKEN, "%s: %s", lab->id, lab->problem);
    if (!trial.reference)
        fatal(EXIT_USAGE, "cannot read the reference %s: %s", lab->reference, file_error(errno));
    trial.mutants = mutants_make(trial.reference);
    trial.verdicts = allocate(trial.mutants.count, sizeof *trial.verdicts);
    trial.test_order = allocate(lab->test_count, sizeof *trial.test_order);
    trial_read_survivors(&trial);
    return trial;
}

/* ---- Building and testing ---- */

/* Of what is loaded, so that a change of lines and columns alone is none. */
static uint64_t hash_object(const char *path)
{
    const int file = open(path, O_RDONLY | O_CLOEXEC);
    uint64_t hash = 1;

    elf_version(EV_CURRENT);
    Elf *elf = elf_begin(file, ELF_C_READ, NULL);
    if (!elf)
        fatal(EXIT_BROKEN, "cannot read %s", path);
    for (Elf_Scn *section = NULL; (section = elf_nextscn(elf, section));) {
        GElf_Shdr header;
        const Elf_Data *data = elf_rawdata(section, NULL);
        if (gelf_getshdr(section, &header) && (header.sh_flags & SHF_ALLOC) &&
            header.sh_type != SHT_NOTE && data && data->d_buf)
            hash = XXH64(data->d_buf, data->d_size, hash);
    }
    elf_end(elf);
    close(file);
    return hash;
}

static struct compiled build(const struct trial *trial, const char *source)
{
    return compile_solution(
        &(struct compile_request){.course = trial->course, .lab = trial->lab, .text = source});
}

static json_t *explore(const struct trial *trial, const struct compiled *compiled, size_t test)
{
    return run_test(&(struct run_request){.course = trial->course,
                                          .lab = trial->lab,
                                          .compiled = compiled,
                                          .test = trial->lab->tests[test].name,
                                          .engine = "explore"});
}

static void conclude(struct verdict *verdict, enum fate fate, char *detail)
{
    verdict->fate = fate;
    verdict->detail = detail;
}

static void build_mutant(size_t index, void *context)
{
    const struct trial *trial = context;
    struct verdict *verdict = &trial->verdicts[index];

    if (!verdict->chosen)
        return;
    verdict->compiled = build(trial, trial->mutants.items[index].source);
    if (verdict->compiled.status == COMPILE_OK)
        verdict->object = hash_object(verdict->compiled.library);
    else if (verdict->compiled.status == COMPILE_ERROR)
        conclude(verdict, FATE_ERROR, text_copy(verdict->compiled.message));
    else /* One that breaks a rule says nothing of the tests. */
        verdict->fate = FATE_INVALID;
}

static void test_mutant(size_t index, void *context)
{
    const struct trial *trial = context;
    struct verdict *verdict = &trial->verdicts[index];

    for (size_t i = 0; verdict->chosen && verdict->fate == FATE_UNTRIED; i++) {
        if (i == trial->lab->test_count) {
            verdict->fate = FATE_UNEXPLAINED;
            break;
        }
        const char *test = trial->lab->tests[trial->test_order[i]].name;
        json_t *record = explore(trial, &verdict->compiled, trial->test_order[i]);
        if (tree_text_is(record, "status", "fail"))
            conclude(verdict, FATE_CAUGHT,
                     text_format("%s finds %s", test,
                                 tree_text(json_object_get(record, "finding"), "kind")));
        else if (!text_lists_word("pass skipped", tree_text(record, "status")))
            conclude(verdict, FATE_ERROR, text_format("%s: %s", test, tree_text(record, "reason")));
        json_decref(record);
    }
    compiled_free(&verdict->compiled);
}

/* ---- The reference ---- */

struct baseline {
    const struct trial *trial;
    struct compiled compiled;
    double *steps; /* for each test */
};

static void measure_test(size_t test, void *context)
{
    const struct baseline *baseline = context;
    const struct lab *lab = baseline->trial->lab;
    json_t *record = explore(baseline->trial, &baseline->compiled, test);
    const json_t *coverage = json_object_get(record, "coverage");

    if (!text_lists_word("pass skipped", tree_text(record, "status")))
        fatal(EXIT_BROKEN, "the reference of %s does not pass %s. Run make check LAB=%s.", lab->id,
              lab->tests[test].name, lab->name);
    for (size_t i = 0; i < json_array_size(coverage); i++)
        baseline->steps[test] += tree_number(json_array_get(coverage, i), "steps");
    json_decref(record);
}

static int by_steps(const void *left, const void *right, void *context)
{
    const double *steps = context;
    const double difference = steps[*(const size_t *)left] - steps[*(const size_t *)right];
    return (difference > 0) - (difference < 0);
}

/* If it failed, every mutant would seem caught. Returns the hash of its object. */
static uint64_t try_reference(struct trial *trial, unsigned jobs)
{
    const size_t count = trial->lab->test_count;
    struct baseline baseline = {trial, build(trial, trial->reference),
                                allocate(count, sizeof(double))};

    if (baseline.compiled.status != COMPILE_OK)
        fatal(EXIT_BROKEN, "the reference of %s does not build. Run make check LAB=%s.",
              trial->lab->id, trial->lab->name);
    parallel_for(count, jobs, measure_test, &baseline);
    for (size_t test = 0; test < count; test++)
        trial->test_order[test] = test;
    qsort_r(trial->test_order, count, sizeof(size_t), by_steps, baseline.steps);

    const uint64_t object = hash_object(baseline.compiled.library);
    compiled_free(&baseline.compiled);
    free(baseline.steps);
    return object;
}

/* ---- The whole trial ---- */

static void mark_duplicates(struct trial *trial, uint64_t reference)
{
    for (size_t i = 0; i < trial->mutants.count; i++) {
        struct verdict *verdict = &trial->verdicts[i];
        bool seen = verdict->object == reference;
        for (size_t earlier = 0; verdict->object && earlier < i; earlier++)
            seen |= trial->verdicts[earlier].object == verdict->object;
        if (seen)
            verdict->fate = FATE_DUPLICATE;
    }
}

/* A line explains every mutant with the same object, so a sample may have to build the line's. */
static uint64_t listed_object(struct trial *trial, size_t index)
{
    struct verdict *verdict = &trial->verdicts[index];

    if (verdict->listed && !verdict->chosen && verdict->object == 0) {
        struct compiled compiled = build(trial, trial->mutants.items[index].source);
        verdict->object = compiled.status == COMPILE_OK ? hash_object(compiled.library) : 0;
        compiled_free(&compiled);
    }
    return verdict->listed ? verdict->object : 0;
}

static void match_explanations(struct trial *trial, size_t index)
{
    struct verdict *verdict = &trial->verdicts[index];
    const char *key = trial->mutants.items[index].key;

    if (verdict->listed && verdict->fate == FATE_INVALID)
        strings_addf(&trial->stale, "%s does not compile", key);
    if (verdict->listed && verdict->fate == FATE_UNEXPLAINED)
        verdict->fate = FATE_EXPLAINED;
    for (size_t i = 0; i < trial->mutants.count; i++) {
        if (verdict->fate == FATE_UNEXPLAINED && listed_object(trial, i) == verdict->object)
            verdict->fate = FATE_EXPLAINED;
        if (verdict->fate == FATE_CAUGHT && trial->verdicts[i].listed &&
            trial->verdicts[i].object == verdict->object)
            strings_addf(&trial->stale, "%s is caught: %s", trial->mutants.items[i].key,
                         verdict->detail);
    }
}

void trial_run(struct trial *trial, unsigned jobs)
{
    const size_t count = trial->mutants.count;
    bool any_chosen = false;

    for (size_t i = 0; i < count; i++)
        any_chosen |= trial->verdicts[i].chosen;
    if (!any_chosen)
        return;
    const uint64_t reference = try_reference(trial, jobs);
    parallel_for(count, jobs, build_mutant, trial);
    mark_duplicates(trial, reference);
    parallel_for(count, jobs, test_mutant, trial);
    for (size_t i = 0; i < count; i++)
        match_explanations(trial, i);
}

void trial_free(struct trial *trial)
{
    for (size_t i = 0; i < trial->mutants.count; i++)
        free(trial->verdicts[i].detail);
    mutants_free(&trial->mutants);
    strings_free(&trial->stale);
    free(trial->verdicts);
    free(trial->test_order);
    free(trial->reference);
}
