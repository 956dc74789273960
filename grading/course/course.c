#include "course/course.h"

#include "course/parts.h"
#include "util/files.h"

#include <errno.h>
#include <stdlib.h>
#include <string.h>
#include <strings.h>

static size_t count_digits(const char *text)
{
    return strspn(text, "0123456789");
}

static bool is_lab_folder(const char *labs, const char *name)
{
    OWNED char *path = text_format("%s/%s/lab.ini", labs, name);
    return count_digits(name) > 0 && name[count_digits(name)] == '-' && file_exists(path);
}

static int by_number(const void *left, const void *right)
{
    return (int)((const struct lab *)left)->number - (int)((const struct lab *)right)->number;
}

static void read_labs(struct course *course)
{
    OWNED char *folder = text_format("%s/labs", course->root);
    OWNED_STRINGS struct strings names = {0};
    if (!folder_list(folder, &names))
        fatal(EXIT_BROKEN, "cannot read %s: %s", folder, strerror(errno));
    course->labs = allocate(names.count, sizeof *course->labs);
    for (size_t i = 0; i < names.count; i++)
        if (is_lab_folder(folder, names.items[i]))
            course->labs[course->lab_count++] = lab_read(course, names.items[i]);
    if (course->lab_count == 0)
        fatal(EXIT_BROKEN, "%s holds no lab", folder);
    qsort(course->labs, course->lab_count, sizeof *course->labs, by_number);
}

static char *find_settings(const struct course *course, const char *given)
{
    const char *chosen = given ? given : getenv("FUTEXLAB_COURSE");
    if (chosen == NULL || *chosen == '\0') {
        OWNED char *usual = text_format("%s/labs/course.ini", course->root);
        return realpath(usual, NULL);
    }
    char *path = realpath(chosen, NULL);
    if (path == NULL)
        fatal(EXIT_USAGE, "cannot read the settings file %s: %s", chosen, strerror(errno));
    return path;
}

struct course *course_load(const char *settings)
{
    struct course *course = allocate(1, sizeof *course);
    course_locate(course);
    course_read_toolchain(course);
    read_labs(course);
    course->settings = find_settings(course, settings);
    course_read_settings(course);
    return course;
}

void course_free(struct course *course)
{
    for (size_t i = 0; i < course->lab_count; i++)
        lab_free(&course->labs[i]);
    free(course->labs);
    free(course->root);
    free(course->solutions);
    free(course->build);
    free(course->work);
    free(course->settings);
    free(course->title);
    strings_free(&course->compiler);
    strings_free(&course->launcher);
    strings_free(&course->solution_flags);
    strings_free(&course->wrapped);
    strings_free(&course->allowed);
    free(course);
}

static bool is_called(const struct lab *lab, const char *word)
{
    OWNED char *file = text_format("%s.c", lab->name);
    if (word[count_digits(word)] == '\0')
        return strtoul(word, NULL, 10) == lab->number;
    return strcasecmp(word, lab->name) == 0 || strcasecmp(word, lab->id) == 0 ||
           strcasecmp(word, file) == 0;
}

const struct lab *course_find_lab(const struct course *course, const char *name)
{
    OWNED_STRINGS struct strings parts = {0};
    strings_split(&parts, name, "/");
    for (size_t i = 0; parts.count > 0 && i < course->lab_count; i++)
        if (is_called(&course->labs[i], parts.items[parts.count - 1]))
            return &course->labs[i];
    return NULL;
}

char *course_name_labs(const struct course *course)
{
    char *text = text_copy("");
    for (size_t i = 0; i < course->lab_count; i++)
        text_extend(&text, "%s%02u %s", i ? ", " : "", course->labs[i].number,
                    course->labs[i].name);
    return text;
}

const struct lab *course_require_lab(const struct course *course, const char *name)
{
    const struct lab *lab = name ? course_find_lab(course, name) : NULL;
    if (lab)
        return lab;
    OWNED char *labs = course_name_labs(course);
    if (name == NULL)
        fatal(EXIT_USAGE, "name one lab, with LAB= for make or --lab. The labs are: %s", labs);
    fatal(EXIT_USAGE, "unknown lab '%s'. The labs are: %s", name, labs);
}

struct lab_list course_select(const struct course *course, const struct strings *names)
{
    OWNED_STRINGS struct strings words = {0};
    for (size_t i = 0; names && i < names->count; i++)
        strings_split(&words, names->items[i], ", \t");

    struct lab_list list = {.items = allocate(course->lab_count, sizeof *list.items)};
    for (size_t i = 0; i < course->lab_count; i++) {
        bool wanted = words.count == 0 && course->labs[i].chosen;
        for (size_t word = 0; word < words.count; word++)
            wanted |= course_require_lab(course, words.items[word]) == &course->labs[i];
        if (wanted)
            list.items[list.count++] = &course->labs[i];
    }
    return list;
}
