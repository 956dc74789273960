/* futexlab coverage: which of a solution's lines and branches ran on the real kernel. */
#include "process/scratch.h"
#include "tools/gcov.h"
#include "tools/programs.h"
#include "util/files.h"

#include <errno.h>
#include <stdlib.h>
#include <string.h>

enum {
    DEFAULT_RUNS = 48,
};

/* What genhtml is given. */
struct pages {
    char *folder; /* scratch, with a copy of each source */
    char *tracefile;
};

struct share {
    size_t ran;
    size_t all;
};

static struct share branches_of(const json_t *line)
{
    const json_t *branches = json_object_get(line, "branches");
    struct share share = {.all = json_array_size(branches)};

    for (size_t i = 0; i < share.all; i++)
        share.ran += gcov_count(json_array_get(branches, i), "count") > 0;
    return share;
}

static void show_totals(const struct workpiece *piece, const json_t *lines)
{
    struct share ran = {.all = json_array_size(lines)};
    struct share taken = {0};

    for (size_t i = 0; i < ran.all; i++) {
        const struct share branches = branches_of(json_array_get(lines, i));
        ran.ran += gcov_count(json_array_get(lines, i), "count") > 0;
        taken.ran += branches.ran;
        taken.all += branches.all;
    }
    workpiece_heading(
        piece, ran.ran == ran.all && taken.ran == taken.all ? STYLE_GOOD : STYLE_NOTICE,
        "%zu of %zu lines ran, and %zu of %zu branches", ran.ran, ran.all, taken.ran, taken.all);
}

static void show_gaps(const struct workpiece *piece, const json_t *lines)
{
    OWNED_STRINGS struct strings source = {0};

    strings_add_lines(&source, piece->source->text);
    for (size_t i = 0; i < json_array_size(lines); i++) {
        const json_t *line = json_array_get(lines, i);
        const size_t number = (size_t)tree_integer(line, "line_number");
        const struct share branches = branches_of(line);
        const bool ran = gcov_count(line, "count") > 0;
        if (ran && branches.ran == branches.all)
            continue;

        const char *text = number - 1 < source.count ? source.items[number - 1] : "";
        OWNED char *gap = ran ? text_format("%zu of %zu ways", branches.ran, branches.all)
                              : text_copy("never ran");
        page_print(piece->page, STYLE_NOTICE, "    %-12s", gap);
        page_print(piece->page, STYLE_PLAIN, " %s.c:%-4zu %s\n", piece->lab->name, number,
                   text + strspn(text, " \t"));
    }
}

static enum exit_status mention_failures(const struct workpiece *piece, const json_t *records)
{
    enum exit_status status = EXIT_PASSED;

    for (size_t i = 0; i < json_array_size(records); i++) {
        const json_t *record = json_array_get(records, i);
        if (tree_text_is(record, "status", "fail")) {
            page_paragraph(piece->page, STYLE_DIM, 4, "\"%s\" stopped early with %s.",
                           tree_text(record, "title"),
                           tree_text(json_object_get(record, "finding"), "kind"));
        } else if (tree_text_is(record, "status", "error")) {
            page_paragraph(piece->page, STYLE_BAD, 4, "\"%s\" could not run: %s",
                           tree_text(record, "title"), tree_text(record, "reason"));
            status = EXIT_BROKEN;
        }
    }
    return status;
}

static void put_file(const char *path, const char *text)
{
    if (!file_write_text(path, text))
        fatal(EXIT_BROKEN, "cannot write %s: %s", path, strerror(errno));
}

static enum exit_status measure_lab(const struct workpiece *piece, void *context)
{
    struct pages *pages = context;
    struct compiled compiled = gcov_build(piece);
    json_t *records = workpiece_run_tests(
        piece, (struct run_request){.compiled = &compiled, .runs = DEFAULT_RUNS});
    json_t *file = gcov_read(piece, &compiled);
    OWNED char *copy = text_format("%s/labs/%s.c", pages->folder, piece->lab->name);

    show_totals(piece, json_object_get(file, "lines"));
    show_gaps(piece, json_object_get(file, "lines"));
    const enum exit_status status = mention_failures(piece, records);
    put_file(copy, piece->source->text);
    gcov_append_tracefile(&pages->tracefile, file, copy);

    json_decref(file);
    json_decref(records);
    compiled_free(&compiled);
    return status;
}

static bool write_pages(const struct pages *pages, const char *output)
{
    OWNED_STRINGS struct strings command = {0};
    OWNED char *tracefile = text_format("%s/coverage.info", pages->folder);

    if (!program_is_installed("genhtml", "lcov"))
        return false;
    OWNED char *folder = folder_create(output) ? realpath(output, NULL) : NULL;
    if (folder == NULL)
        fatal(EXIT_BROKEN, "cannot make the folder %s: %s", output, strerror(errno));
    put_file(tracefile, pages->tracefile);
    strings_add_words(&command, "genhtml coverage.info --quiet --branch-coverage --legend "
                                "--title futexlab --prefix");
    strings_add(&command, pages->folder);
    strings_add(&command, "--output-directory");
    strings_add(&command, folder);
    free(program_run(&command, pages->folder));

    const struct page page = page_for(stdout);
    page_print(&page, STYLE_PLAIN, "\nEvery line with its count:  %s/index.html\n", output);
    return true;
}

static enum exit_status run_coverage(const struct arguments *arguments)
{
    struct grade_request request = grade_request_from(arguments);
    const char *output = arguments_text(arguments, "output");
    OWNED char *gcov = gcov_program(request.course);
    struct pages pages = {.folder = scratch_create()};
    OWNED char *sources = text_format("%s/labs", pages.folder);
    enum exit_status status = EXIT_BROKEN;

    folder_create(sources);
    if (program_is_installed(gcov, "gcc"))
        status = workpieces_visit(&request, arguments_text(arguments, "test"), measure_lab, &pages);
    if (pages.tracefile && !write_pages(&pages, output ? output : "build/coverage"))
        status = EXIT_BROKEN;

    free(pages.tracefile);
    scratch_remove(pages.folder);
    grade_request_free(&request);
    return status;
}

static const struct command coverage = {
    .name = "coverage",
    .summary = "show which of your lines and branches ran",
    .options =
        (const struct command_option[]){
            OPTION_LAB,
            OPTION_SUBMISSION,
            OPTION_ONE_TEST,
            {"output", "DIR", "where the pages go (default: build/coverage)"},
            OPTION_SEED,
            OPTION_RUNS,
            OPTION_JOBS,
            OPTION_COURSE,
            {0},
        },
    .run = run_coverage,
};
REGISTER_COMMAND(coverage)
