#include "course/course.h"

#include <stdlib.h>

char *program_path(void)
{
    char *path = realpath("/proc/self/exe", NULL);
    if (path == NULL)
        fatal(EXIT_BROKEN, "cannot find my own file: /proc must be mounted");
    return path;
}
