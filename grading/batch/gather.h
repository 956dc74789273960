/* Copies what one student sent into one plain folder: no links, and every archive opened. */
#ifndef GRADING_GATHER_H
#define GRADING_GATHER_H

#include "batch/unpack.h"

struct gathered {
    char *folder;            /* scratch */
    struct strings refusals; /* a sentence for each thing that was left out */
    struct allowance allowance;
};

struct gathered gathered_create(void);
void gathered_free(struct gathered *gathered); /* also removes the folder */

/* Adds a file, archive or folder as `name`, or a folder as "". Exits if the machine fails. */
void gathered_add(struct gathered *gathered, const char *path, const char *name);

#endif
