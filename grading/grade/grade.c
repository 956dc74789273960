/* Builds every lab side by side, then runs every test side by side. */
#include "grade/grade.h"

#include "grade/advice.h"
#include "grade/runner.h"
#include "grade/score.h"
#include "process/parallel.h"

#include <pthread.h>
#include <stdlib.h>

enum {
    STRESS_ALONE_RUNS = 48, /* all of them, where its default stops early on a slow machine */
};

struct lab_job {
    struct attempt attempt;
    size_t tests_left;
    json_t *scored;
};

struct test_job {
    struct lab_job *lab;
    size_t index;
};

struct grading {
    const struct grade_request *request;
    const struct submission *submission;
    struct lab_job *labs;
    struct test_job *tests;
    size_t test_count;
    pthread_mutex_t lock; /* guards progress, tests_left and scored */
    struct grade_progress progress;
};

static json_t *result_so_far(const struct grading *grading)
{
    json_t *labs = json_array();
    for (size_t i = 0; i < grading->request->labs.count; i++)
        if (grading->labs[i].scored)
            json_array_append(labs, grading->labs[i].scored);
    return grade_total(grading->request->course, labs);
}

static void finish_lab(const struct grading *grading, struct lab_job *job)
{
    job->scored = score_lab(grading->request, &job->attempt);
    for (size_t i = 0; i < job->attempt.lab->test_count; i++)
        json_decref(job->attempt.records[i]);
    free(job->attempt.records);
    compiled_free(&job->attempt.compiled);
}

static void advance(struct grading *grading, struct lab_job *job, size_t builds, size_t tests)
{
    const struct grade_request *request = grading->request;
    pthread_mutex_lock(&grading->lock);
    job->tests_left -= tests;
    if (job->tests_left == 0)
        finish_lab(grading, job);
    if (request->progress) {
        json_t *result = job->scored ? result_so_far(grading) : NULL;
        grading->progress.done += builds + tests;
        grading->progress.lab = job->attempt.lab;
        grading->progress.result = result;
        request->progress(&grading->progress, request->context);
        json_decref(result);
    }
    pthread_mutex_unlock(&grading->lock);
}

static void build_lab(size_t index, void *context)
{
    struct grading *grading = context;
    struct lab_job *job = &grading->labs[index];
    struct attempt *attempt = &job->attempt;
    if (attempt->source->text && !attempt->source->untouched && attempt->lab->problem == NULL)
        attempt->compiled = compile_solution(&(struct compile_request){
            .course = grading->request->course,
            .lab = attempt->lab,
            .text = attempt->source->text,
        });
    advance(grading, job, 1, attempt_is_runnable(attempt) ? 0 : attempt->lab->test_count);
}

unsigned grade_stress_runs(const struct grade_request *request)
{
    const bool alone = request->engine && text_equal(request->engine, "stress");
    return request->runs == 0 && alone ? STRESS_ALONE_RUNS : request->runs;
}

static void test_lab(size_t index, void *context)
{
    struct grading *grading = context;
    const struct grade_request *request = grading->request;
    const struct test_job *job = &grading->tests[index];
    struct attempt *attempt = &job->lab->attempt;
    attempt->records[job->index] = run_test(&(struct run_request){
        .course = request->course,
        .lab = attempt->lab,
        .compiled = &attempt->compiled,
        .test = attempt->lab->tests[job->index].name,
        .engine = request->engine,
        .seed = request->seed,
        .runs = grade_stress_runs(request),
    });
    advance(grading, job->lab, 0, 1);
}

static void plan_builds(struct grading *grading)
{
    const struct lab_list *labs = &grading->request->labs;
    grading->labs = allocate(labs->count, sizeof *grading->labs);
    for (size_t i = 0; i < labs->count; i++) {
        const struct lab *lab = labs->items[i];
        grading->labs[i] = (struct lab_job){
            .attempt = {.lab = lab,
                        .source = submission_source(grading->submission, lab),
                        .records = allocate(lab->test_count, sizeof(json_t *))},
            .tests_left = lab->test_count,
        };
        grading->progress.total += 1 + lab->test_count;
    }
}

static void plan_tests(struct grading *grading)
{
    grading->tests = allocate(grading->progress.total, sizeof *grading->tests);
    for (size_t lab = 0; lab < grading->request->labs.count; lab++)
        for (size_t test = 0; test < grading->labs[lab].tests_left; test++)
            grading->tests[grading->test_count++] = (struct test_job){&grading->labs[lab], test};
}

json_t *grade_submission(const struct grade_request *request)
{
    struct submission *submission = grade_open(request);
    struct grading grading = {
        .request = request, .submission = submission, .lock = PTHREAD_MUTEX_INITIALIZER};
    plan_builds(&grading);
    parallel_for(request->labs.count, request->jobs, build_lab, &grading);
    plan_tests(&grading);
    parallel_for(grading.test_count, request->jobs, test_lab, &grading);

    json_t *result = result_so_far(&grading);
    advice_add_next(request, result);
    tree_append_texts(result, "notes", &submission->notes);
    for (size_t i = 0; i < request->labs.count; i++)
        json_decref(grading.labs[i].scored);
    free(grading.labs);
    free(grading.tests);
    submission_free(submission);
    return result;
}
