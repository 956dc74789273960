#include "process/scratch.h"

#include "process/janitor.h"
#include "util/files.h"

#include <errno.h>
#include <stdlib.h>
#include <string.h>

char *scratch_create(void)
{
    const char *root = janitor_folder();
    char *folder = text_format("%s/XXXXXX", root);
    if (mkdtemp(folder) == NULL)
        fatal(EXIT_BROKEN, "cannot make a scratch folder in %s: %s", root, strerror(errno));
    return folder;
}

void scratch_remove(char *folder)
{
    if (folder)
        folder_remove(folder);
    free(folder);
}
