/* Finds the course from the program's own place, so that no path is built in. */
#include "course/parts.h"
#include "util/files.h"

#include <errno.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

char *program_path(void)
{
    char *path = realpath("/proc/self/exe", NULL);
    if (path == NULL)
        fatal(EXIT_BROKEN, "cannot find my own file: /proc must be mounted");
    return path;
}

static bool holds(const char *folder, const char *name)
{
    OWNED char *path = text_format("%s/%s", folder, name);
    return file_exists(path);
}

static char *folder_from_environment(const char *variable)
{
    const char *value = getenv(variable);
    if (value == NULL || *value == '\0')
        return NULL;
    if (!folder_exists(value))
        fatal(EXIT_USAGE, "%s is '%s', which is not a folder", variable, value);
    return realpath(value, NULL);
}

static char *find_root_above(const char *start)
{
    char *folder = text_copy(start);
    while (!holds(folder, "harness/solution.flags")) {
        OWNED char *child = folder;
        if (text_equal(child, "/"))
            return NULL;
        folder = path_parent(child);
    }
    return folder;
}

/* The learner's Makefile forwards to the course's, so paths are meant from the learner's folder. */
static void settle_work(struct course *course, const char *here)
{
    course->work = folder_from_environment("FUTEXLAB_WORK");
    if (course->work == NULL)
        course->work = text_copy(course->installed ? here : course->root);
    else if (text_equal(here, course->root) && chdir(course->work) != 0)
        fatal(EXIT_USAGE, "cannot enter %s: %s", course->work, strerror(errno));
}

void course_locate(struct course *course)
{
    OWNED char *program = program_path();
    OWNED char *home = path_parent(program);
    OWNED char *here = realpath(".", NULL);

    course->build = folder_from_environment("FUTEXLAB_BUILD");
    if (course->build == NULL)
        course->build = text_copy(home);
    course->root = folder_from_environment("FUTEXLAB_ROOT");
    if (course->root == NULL)
        course->root = find_root_above(home);
    if (course->root == NULL && here)
        course->root = find_root_above(here);
    if (course->root == NULL)
        fatal(EXIT_BROKEN,
              "cannot find the course above %s. Set FUTEXLAB_ROOT to the folder that holds labs/ "
              "and harness/.",
              program);
    course->solutions = text_format("%s/solutions", course->root);
    course->installed = !holds(course->root, "Makefile");
    settle_work(course, here ? here : "/");
}

char *course_default_submission(const struct course *course)
{
    OWNED char *labs = text_format("%s/labs", course->work);
    return text_copy(folder_exists(labs) ? labs : course->work);
}
