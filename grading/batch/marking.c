#include "batch/marking.h"

#include "batch/digest.h"
#include "batch/lab_result.h"
#include "batch/store.h"

#include <stdlib.h>

/* An error or a skip is about the machine, so it is always worth another try. */
static bool still_holds(const json_t *lab, const char *digest)
{
    return tree_text_is(lab, "digest", digest) && !lab_has_no_score(lab);
}

static void sign(json_t *result, const struct student *student)
{
    json_t *node = json_pack("{s:i}", "version", STORE_VERSION);
    tree_set_text(node, "key", student->key);
    tree_set_text(node, "name", student->name);
    tree_set_text(node, "site", site_name(student->site));
    tree_set_text(node, "id", student->id);
    json_object_set_new(node, "late", json_boolean(student->late));
    json_object_set_new(result, "batch", node);
    tree_set_text(result, "student", *student->name ? student->name : student->key);
}

/* Whatever may have kept work from being graded, for the instructor to look at. */
static void add_remarks(json_t *batch, const struct gathered *gathered,
                        const struct submission *submission, const struct lab_list *labs)
{
    tree_append_texts(batch, "remarks", &gathered->refusals);
    bool any_file = false;
    for (size_t i = 0; i < labs->count; i++) {
        const struct source *source = submission_source(submission, labs->items[i]);
        any_file |= source->text != NULL;
        if (source->problem || source->note)
            tree_append(batch, "remarks",
                        tree_string(source->problem ? source->problem : source->note));
    }
    if (!any_file && !json_object_get(batch, "remarks"))
        tree_append(batch, "remarks", tree_string("No file is named after a lab."));
}

/* `digests` has one for each lab of the request. */
static json_t *grade_changed(const struct marking *marking, const char *folder,
                             const json_t *before, const struct strings *digests, bool *graded)
{
    const struct lab_list *all = &marking->request.labs;
    struct grade_request request = marking->request;
    request.submission = folder;
    request.labs = (struct lab_list){allocate(all->count, sizeof *all->items), 0};
    for (size_t i = 0; i < all->count; i++) {
        if (!still_holds(lab_result_find(before, all->items[i]), digests->items[i]))
            request.labs.items[request.labs.count++] = all->items[i];
    }
    *graded = request.labs.count > 0;
    json_t *fresh = *graded ? grade_submission(&request) : NULL;
    free(request.labs.items);

    json_t *labs = json_array();
    for (size_t i = 0; i < all->count; i++) {
        json_t *lab = lab_result_find(fresh, all->items[i]);
        lab = lab ? lab : lab_result_find(before, all->items[i]);
        tree_set_text(lab, "digest", digests->items[i]);
        json_array_append(labs, lab);
    }
    json_decref(fresh);
    return grade_total(request.course, labs);
}

bool mark_student(const struct marking *marking, const struct student *student)
{
    const struct grade_request *request = &marking->request;
    struct gathered gathered = roster_gather(&marking->roster, student);
    struct submission *submission = submission_open(request->course, gathered.folder, NULL);
    OWNED_STRINGS struct strings digests = {0};
    for (size_t i = 0; i < request->labs.count; i++) {
        const struct source *source = submission_source(submission, request->labs.items[i]);
        OWNED char *digest = digest_attempt(marking->graders.items[i], source);
        strings_add(&digests, digest);
    }

    bool graded;
    json_t *before = store_read_result(marking->output, student->key);
    json_t *result = grade_changed(marking, gathered.folder, before, &digests, &graded);
    tree_append_texts(result, "notes", &submission->notes);
    tree_append_texts(result, "notes", &gathered.refusals);
    sign(result, student);
    add_remarks(json_object_get(result, "batch"), &gathered, submission, &request->labs);
    store_write_result(marking->output, student->key, result);

    json_decref(result);
    json_decref(before);
    submission_free(submission);
    gathered_free(&gathered);
    return graded;
}

void mark_failure(const struct marking *marking, const struct student *student, const char *cause)
{
    json_t *labs = json_array();
    OWNED char *message = text_format("The grader %s. Run the batch again.", cause);
    for (size_t i = 0; i < marking->request.labs.count; i++)
        json_array_append_new(labs, lab_result_error(marking->request.labs.items[i], message));
    json_t *result = grade_total(marking->request.course, labs);
    sign(result, student);
    store_write_result(marking->output, student->key, result);
    json_decref(result);
}
