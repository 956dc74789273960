/* Who is in a class, and which of the class's files are whose. */
#ifndef GRADING_ROSTER_H
#define GRADING_ROSTER_H

#include "batch/gather.h"
#include "batch/sender.h"

struct student {
    char *key;  /* unique, and safe as the name of a folder */
    char *name; /* as the site gave it */
    char *id;   /* the site's, or "" */
    enum site site;
    bool late;
    struct strings entries; /* names in the roster's folder */
};

struct roster {
    char *folder;
    char *scratch; /* where archives of the class are unpacked */
    bool plain_names;
    enum site site;
    struct student *students; /* by key */
    size_t count;
    struct strings warnings;
};

/*
 * Reads a folder or an archive. With `plain_names`, no name is taken for a site's. The folder
 * `output` is no student, should it lie in the class. Exits with a message if it finds nobody.
 */
struct roster roster_read(const char *input, bool plain_names, const char *output);
void roster_free(struct roster *roster);

struct gathered roster_gather(const struct roster *roster, const struct student *student);

#endif
