/* Reads a lab's lab.ini. */
#include "course/ini_file.h"
#include "course/parts.h"

#include <stdlib.h>
#include <string.h>

enum {
    MAX_POINTS = 1000,
};

static void add_to_text(char **text, const struct ini_entry *entry)
{
    text_extend(text, "%s%s", *text ? " " : "", entry->value);
}

static char *read_lab_entry(struct lab *lab, const struct ini_entry *entry)
{
    if (text_equal(entry->key, "title"))
        add_to_text(&lab->title, entry);
    else if (text_equal(entry->key, "needs"))
        strings_add_words(&lab->needs, entry->value);
    else if (text_equal(entry->key, "symbols"))
        strings_add_words(&lab->symbols, entry->value);
    else if (text_equal(entry->key, "optional"))
        strings_add_words(&lab->optional, entry->value);
    else
        return text_format("[lab] has title, needs, symbols and optional, not '%s'", entry->key);
    return NULL;
}

static char *read_forbid_entry(struct lab *lab, const struct ini_entry *entry)
{
    if (*entry->value == '\0')
        return text_format("say why %s is forbidden: the student is told", entry->key);
    if (entry->continued && lab->reasons.count > 0) {
        add_to_text(&lab->reasons.items[lab->reasons.count - 1], entry);
    } else {
        strings_add(&lab->forbidden, entry->key);
        strings_add(&lab->reasons, entry->value);
    }
    return NULL;
}

static char *read_points(struct lab_test *test, const char *value)
{
    char *end = NULL;
    const long points = strtol(value, &end, 10);
    if (end == value || *end || points < 0 || points > MAX_POINTS)
        return text_format("points are a whole number from 0 to %d, not '%s'", MAX_POINTS, value);
    test->points = (unsigned)points;
    return NULL;
}

static char *read_tier(struct lab_test *test, const char *value)
{
    if (!text_equal(value, "safety") && !text_equal(value, "efficiency"))
        return text_format("the tier is safety or efficiency, not '%s'", value);
    test->tier = text_equal(value, "safety") ? TIER_SAFETY : TIER_EFFICIENCY;
    return NULL;
}

static char *read_test_entry(struct lab *lab, const char *name, const struct ini_entry *entry)
{
    const struct lab_test *known = lab_find_test(lab, name);
    if (known == NULL) {
        lab->tests = reallocate(lab->tests, lab->test_count + 1, sizeof *lab->tests);
        lab->tests[lab->test_count++] = (struct lab_test){.name = text_copy(name)};
    }
    struct lab_test *test = &lab->tests[lab->test_count - 1];
    if (known && known != test)
        return text_format("[test %s] comes twice", name);
    if (text_equal(entry->key, "points"))
        return read_points(test, entry->value);
    if (text_equal(entry->key, "tier"))
        return read_tier(test, entry->value);
    if (!text_equal(entry->key, "title"))
        return text_format("a test has title, points and tier, not '%s'", entry->key);
    add_to_text(&test->title, entry);
    return NULL;
}

static char *read_entry(const struct ini_entry *entry, void *lab)
{
    if (text_equal(entry->section, "lab"))
        return read_lab_entry(lab, entry);
    if (text_equal(entry->section, "forbid"))
        return read_forbid_entry(lab, entry);
    if (text_starts_with(entry->section, "test "))
        return read_test_entry(lab, entry->section + strlen("test "), entry);
    return text_format("the sections are [lab], [forbid] and [test NAME], not [%s]",
                       entry->section);
}

static void complete(struct lab *lab)
{
    for (size_t i = 0; i < lab->test_count; i++) {
        lab->points += lab->tests[i].points;
        if (lab->tests[i].title == NULL)
            lab->tests[i].title = text_copy(lab->tests[i].name);
    }
    if (lab->problem == NULL && (!lab->title || lab->symbols.count == 0 || lab->points == 0))
        lab->problem =
            text_format("labs/%s/lab.ini needs a title, symbols and a test with points", lab->id);
    if (lab->title == NULL)
        lab->title = text_copy(lab->name);
    lab->weight = lab->points;
}

struct lab lab_read(const struct course *course, const char *id)
{
    struct lab lab = {
        .id = text_copy(id),
        .name = text_copy(strchr(id, '-') + 1),
        .number = (unsigned)strtoul(id, NULL, 10),
        .folder = text_format("%s/labs/%s", course->root, id),
        .starter = text_format("%s/labs/%s/tests/starter.txt", course->root, id),
        .solutions = text_format("%s/%s", course->solutions, id),
        .tests_object = text_format("%s/labs/%s/tests.so", course->build, id),
        .chosen = true,
    };
    lab.reference = text_format("%s/%s.c", lab.solutions, lab.name);
    OWNED char *path = text_format("%s/lab.ini", lab.folder);
    lab.problem = ini_read(path, read_entry, &lab);
    complete(&lab);
    return lab;
}

void lab_free(struct lab *lab)
{
    for (size_t i = 0; i < lab->test_count; i++) {
        free(lab->tests[i].name);
        free(lab->tests[i].title);
    }
    free(lab->tests);
    free(lab->id);
    free(lab->name);
    free(lab->title);
    free(lab->folder);
    free(lab->starter);
    free(lab->solutions);
    free(lab->reference);
    free(lab->tests_object);
    free(lab->problem);
    strings_free(&lab->needs);
    strings_free(&lab->symbols);
    strings_free(&lab->optional);
    strings_free(&lab->forbidden);
    strings_free(&lab->reasons);
}

const struct lab_test *lab_find_test(const struct lab *lab, const char *name)
{
    for (size_t i = 0; i < lab->test_count; i++)
        if (text_equal(lab->tests[i].name, name))
            return &lab->tests[i];
    return NULL;
}

void lab_refuse_test(const struct lab *lab, const char *name)
{
    OWNED char *tests = text_copy("");
    for (size_t i = 0; i < lab->test_count; i++)
        text_extend(&tests, "\n  %-32s %s", lab->tests[i].name, lab->tests[i].title);
    if (name)
        fatal(EXIT_USAGE, "%s has no test '%s'. Its tests are:%s", lab->name, name, tests);
    fatal(EXIT_USAGE, "name a test, with TEST= for make or --test. The tests are:%s", tests);
}
