/* Reads an INI file with inih, however it was saved, and names the line of a mistake. */
#ifndef GRADING_INI_FILE_H
#define GRADING_INI_FILE_H

#include <stdbool.h>

struct ini_entry {
    const char *section;
    const char *key;
    const char *value;
    bool continued; /* the value goes on from the line before */
};

/* Returns NULL, or new text that says what is wrong with the entry. */
typedef char *ini_visitor(const struct ini_entry *entry, void *context);

/* Returns NULL, or new text such as "lab.ini:3: ..." about the first mistake. */
char *ini_read(const char *path, ini_visitor *visit, void *context);

#endif
