/* Reads the settings file, which chooses labs and weights. docs/grader.md gives its form. */
#include "course/ini_file.h"
#include "course/parts.h"
#include "util/files.h"

#include <stdlib.h>
#include <string.h>
#include <strings.h>

enum {
    MAX_WEIGHT = 10000,
};

struct settings {
    struct course *course;
    bool has_version;
    bool chooses;
};

static char *unquote(const char *value)
{
    const size_t length = strlen(value);
    if (length >= 2 && strchr("\"'", value[0]) && value[length - 1] == value[0])
        return text_slice(value + 1, length - 2);
    return text_copy(value);
}

/* inih knows only `;` after a value, but people also write `#`. */
static char *bare_number(const char *value)
{
    size_t length = strcspn(value, "#;");
    while (length > 0 && strchr(" \t", value[length - 1]))
        length--;
    OWNED char *number = text_slice(value, length);
    return unquote(number);
}

static char *read_course_entry(struct settings *settings, const struct ini_entry *entry)
{
    if (strcasecmp(entry->key, "title") == 0) {
        OWNED char *title = unquote(entry->value);
        char **whole = &settings->course->title;
        text_extend(whole, "%s%s", *whole ? " " : "", title);
        return NULL;
    }
    if (strcasecmp(entry->key, "version") != 0)
        return text_format("[course] has version and title, not '%s'", entry->key);
    OWNED char *version = bare_number(entry->value);
    settings->has_version = true;
    if (!text_equal(version, "1"))
        return text_format("this futexlab reads version 1, not '%s'", entry->value);
    return NULL;
}

static char *read_weight(struct lab *lab, const char *value)
{
    OWNED char *number = bare_number(value);
    if (*number == '\0')
        return NULL;
    char *end = NULL;
    lab->weight = strtod(number, &end);
    const char *point = strchr(number, '.');
    if (*end || number[strspn(number, "0123456789.")] || lab->weight > MAX_WEIGHT ||
        (point && strlen(point + 1) > 2))
        return text_format("the weight of %s is '%s'. Write a number such as 10 or 7.5, up to %d "
                           "and with at most two decimals",
                           lab->name, value, MAX_WEIGHT);
    return NULL;
}

static char *read_labs_entry(struct settings *settings, const struct ini_entry *entry)
{
    struct course *course = settings->course;
    const struct lab *found = course_find_lab(course, entry->key);
    if (found == NULL) {
        OWNED char *labs = course_name_labs(course);
        return text_format("unknown lab '%s'. The labs are: %s", entry->key, labs);
    }
    for (size_t i = 0; !settings->chooses && i < course->lab_count; i++)
        course->labs[i].chosen = false;
    settings->chooses = true;

    struct lab *lab = &course->labs[found - course->labs];
    if (entry->continued)
        return text_format("expected a line such as '%s = 10'", lab->name);
    if (lab->chosen)
        return text_format("%s is listed twice", lab->name);
    lab->chosen = true;
    return read_weight(lab, entry->value);
}

static char *read_entry(const struct ini_entry *entry, void *settings)
{
    if (strcasecmp(entry->section, "course") == 0)
        return read_course_entry(settings, entry);
    if (strcasecmp(entry->section, "labs") == 0)
        return read_labs_entry(settings, entry);
    return text_format("'%s' must stand under [course] or [labs]", entry->key);
}

/* Nothing in a file tells one legacy code page from another. */
static void warn_of_code_page(const struct course *course, const char *shown)
{
    size_t size = 0;
    OWNED char *bytes = file_read(course->settings, TEXT_FILE_MAX_SIZE, &size);
    if (bytes && strlen(bytes) == size && text_width(course->title) < strlen(course->title) &&
        !strstr(bytes, course->title))
        complain("%s: the title reads as '%s'. If that is wrong, save the file as UTF-8.", shown,
                 course->title);
}

void course_read_settings(struct course *course)
{
    struct settings settings = {.course = course};
    if (course->settings) {
        OWNED char *shown = path_for_display(course->settings);
        OWNED char *problem = ini_read(course->settings, read_entry, &settings);
        if (problem)
            fatal(EXIT_USAGE, "%s", problem);
        if (!settings.has_version)
            fatal(EXIT_USAGE, "%s: put 'version = 1' under [course]", shown);
        if (course->title)
            warn_of_code_page(course, shown);
    }
    if (course->title == NULL || *course->title == '\0')
        text_extend(&course->title, "futexlab");
}
