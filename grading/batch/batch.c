/* futexlab batch: grades a class, or one shard of it. */
#include "batch/digest.h"
#include "batch/reports.h"
#include "batch/store.h"
#include "batch/workers.h"
#include "confine/confine.h"
#include "util/files.h"

#include <stdlib.h>
#include <string.h>

struct shard {
    unsigned index; /* from 1 */
    unsigned count;
};

static struct shard shard_from(const struct arguments *arguments)
{
    const char *text = arguments_text(arguments, "shard");
    struct shard shard = {1, 1};
    int end = 0;
    if (text && (text[strspn(text, "0123456789/")] != '\0' ||
                 sscanf(text, "%6u/%6u%n", &shard.index, &shard.count, &end) != 2 ||
                 text[end] != '\0' || shard.index < 1 || shard.index > shard.count))
        fatal(EXIT_USAGE, "--shard takes I/N with I from 1 to N, as in 2/8, not '%s'", text);
    return shard;
}

static void require_apart(const char *input, const char *output)
{
    OWNED char *class = realpath(input, NULL);
    OWNED char *results = realpath(output, NULL);
    if (class && results && folder_exists(class) && path_below(class, results))
        fatal(EXIT_USAGE, "the class %s lies in --output %s. Name a folder for the results alone.",
              input, output);
}

static void require_confinement(const struct marking *marking, const char *input)
{
    OWNED_STRINGS struct strings secrets = {0};
    strings_add(&secrets, input);
    strings_add(&secrets, marking->output);
    const char *solutions = marking->request.course->solutions;
    if (folder_exists(solutions))
        strings_add(&secrets, solutions);
    OWNED char *gaps = confinement_gaps(&secrets);
    if (gaps)
        fatal(EXIT_BROKEN,
              "submissions cannot be fully confined here:\n%s\nMend that, or pass --unconfined if "
              "you trust every submission.",
              gaps);
}

/* Students are dealt out in turn, so every shard must see the same class. Merge checks that. */
static json_t *describe_batch(const struct marking *marking, struct shard shard)
{
    const struct grade_request *request = &marking->request;
    OWNED_STRINGS struct strings keys = {0};
    for (size_t i = 0; i < marking->roster.count; i++)
        strings_add(&keys, marking->roster.students[i].key);
    OWNED char *class = digest_strings(&keys);
    OWNED char *rubric = digest_rubric(request);
    json_t *manifest = json_pack("{s:i, s:b, s:i, s:i, s:s, s:s, s:[]}", "version", STORE_VERSION,
                                 "complete", false, "shard", shard.index, "shards", shard.count,
                                 "class", class, "rubric", rubric, "students");
    tree_set_text(manifest, "course", request->course->title);
    for (size_t i = 0; i < request->labs.count; i++) {
        json_t *lab = json_object();
        tree_set_text(lab, "name", request->labs.items[i]->name);
        tree_set_text(lab, "title", request->labs.items[i]->title);
        tree_set_points(lab, "max_score", request->labs.items[i]->weight);
        tree_append(manifest, "labs", lab);
    }
    tree_append_texts(manifest, "warnings", &marking->roster.warnings);
    return manifest;
}

static void mark_shard(const struct marking *marking, struct shard shard, json_t *manifest)
{
    const struct roster *roster = &marking->roster;
    struct student *students = allocate(roster->count, sizeof *students);
    size_t count = 0;
    for (size_t i = shard.index - 1; i < roster->count; i += shard.count) {
        students[count++] = roster->students[i];
        tree_append(manifest, "students", tree_string(roster->students[i].key));
    }
    store_write_manifest(marking->output, manifest);
    size_t unchanged = workers_mark(marking, students, count);
    json_object_set_new(manifest, "complete", json_true());
    store_write_manifest(marking->output, manifest);
    if (roster->site != SITE_NONE)
        printf("Read as a %s download. ", site_name(roster->site));
    printf("%zu student%s: %zu graded, %zu unchanged.\n", count, count == 1 ? "" : "s",
           count - unchanged, unchanged);
    free(students);
}

static enum exit_status run_batch(const struct arguments *arguments)
{
    if (arguments->operands.count != 1)
        fatal(EXIT_USAGE, "name one class, as in: futexlab batch submissions.zip --output results");
    const char *input = arguments->operands.items[0];
    struct shard shard = shard_from(arguments);
    struct marking marking = {.output = reports_output_from(arguments),
                              .request = grade_request_from(arguments)};
    marking.request.portable = true;
    struct gradebook *book = reports_gradebook_from(arguments);
    require_apart(input, marking.output);
    marking.roster = roster_read(input, arguments_flag(arguments, "plain-names"), marking.output);
    store_claim(marking.output);
    if (!arguments_flag(arguments, "unconfined"))
        require_confinement(&marking, input);
    marking.graders = digest_graders(&marking.request);

    json_t *manifest = describe_batch(&marking, shard);
    mark_shard(&marking, shard, manifest);
    enum exit_status status = reports_write(marking.output, manifest, book);

    json_decref(manifest);
    gradebook_free(book);
    strings_free(&marking.graders);
    roster_free(&marking.roster);
    grade_request_free(&marking.request);
    return status;
}

static const struct command batch = {
    .name = "batch",
    .summary = "grade a class: a folder, an archive, or a Canvas or Moodle download",
    .operands = "DIR_OR_ARCHIVE",
    .options =
        (const struct command_option[]){
            OPTION_RESULTS,
            OPTION_LAB,
            OPTION_JOBS,
            OPTION_COURSE,
            OPTION_GRADEBOOK,
            OPTION_COLUMN,
            {"shard", "I/N", "grade only the Ith of N parts, for merge"},
            {"plain-names", NULL, "take no file name for one of Canvas's or Moodle's"},
            {"unconfined", NULL, "go on even if submissions cannot be fully confined"},
            OPTION_ENGINE,
            OPTION_SEED,
            OPTION_RUNS,
            {0},
        },
    .run = run_batch,
};
REGISTER_COMMAND(batch)
