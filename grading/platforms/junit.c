/* `--format junit`: a suite for each lab. GitLab needs each pair of class and name to be unique. */
#include "html/html.h"
#include "platforms/feedback.h"
#include "report/format.h"

enum {
    ROOM = 8 << 20,
};

static void write_attribute(FILE *out, const char *name, const char *value)
{
    fprintf(out, " %s=\"", name);
    html_write_text(out, value);
    fputc('"', out);
}

static void open_suite(FILE *out, const char *tag, const char *name, const struct feedback *cases,
                       size_t count)
{
    size_t counts[VERDICT_ERROR + 1] = {0};
    for (size_t i = 0; i < count; i++)
        counts[cases[i].verdict]++;
    fputs(tag, out);
    write_attribute(out, "name", name);
    fprintf(out, " tests=\"%zu\" failures=\"%zu\" errors=\"%zu\" skipped=\"%zu\">\n", count,
            counts[VERDICT_FAILED], counts[VERDICT_ERROR], counts[VERDICT_SKIPPED]);
}

static void write_case(FILE *out, const struct feedback *feedback)
{
    static const char *const tags[] = {NULL, "failure", "skipped", "error"};
    fputs("    <testcase", out);
    write_attribute(out, "classname", tree_text(feedback->lab, "name"));
    write_attribute(out, "name", feedback->name);
    if (*tree_text(feedback->lab, "file"))
        write_attribute(out, "file", tree_text(feedback->lab, "file"));
    const char *tag = tags[feedback->verdict];
    if (!tag) {
        fputs("/>\n", out);
        return;
    }
    fprintf(out, ">\n      <%s", tag);
    write_attribute(out, "message", feedback->summary);
    if (feedback->verdict != VERDICT_SKIPPED)
        write_attribute(out, "type",
                        feedback->finding ? tree_text(feedback->finding, "kind")
                                          : tree_text(feedback->lab, "status"));
    fputc('>', out);
    html_write_text(out, feedback->detail);
    fprintf(out, "</%s>\n    </testcase>\n", tag);
}

static void write_junit(FILE *out, const json_t *result)
{
    struct feedback_list list = feedback_collect(result, ROOM);
    fputs("<?xml version=\"1.0\" encoding=\"UTF-8\"?>\n", out);
    open_suite(out, "<testsuites", "futexlab", list.items, list.count);
    for (size_t first = 0, end = 0; first < list.count; first = end) {
        const json_t *lab = list.items[first].lab;
        while (end < list.count && list.items[end].lab == lab)
            end++;
        open_suite(out, "  <testsuite", tree_text(lab, "name"), list.items + first, end - first);
        fprintf(out,
                "    <properties>\n      <property name=\"score\" value=\"%g\"/>\n"
                "      <property name=\"max_score\" value=\"%g\"/>\n    </properties>\n",
                tree_number(lab, "score"), tree_number(lab, "max_score"));
        for (size_t i = first; i < end; i++)
            write_case(out, &list.items[i]);
        fputs("  </testsuite>\n", out);
    }
    fputs("</testsuites>\n", out);
    feedback_free(&list);
}

static const struct format junit = {"junit", write_junit};
REGISTER_FORMAT(junit)
