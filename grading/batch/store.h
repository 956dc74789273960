/*
 * The output folder of a batch. Each file is replaced in one step, so a kill spoils none.
 *
 *     batch.json                   what was graded, for merge
 *     STUDENT/report.html
 *     STUDENT/result.json          written last; each lab in it has the digest of its inputs
 *     grades.csv  class.html  gradebook-filled.csv
 *
 * A function here exits with a message if the folder cannot be written.
 */
#ifndef GRADING_STORE_H
#define GRADING_STORE_H

#include "util/tree.h"

#define STORE_GRADES "grades.csv"
#define STORE_CLASS_PAGE "class.html"
#define STORE_GRADEBOOK "gradebook-filled.csv"
#define STORE_REPORT "report.html"

enum {
    STORE_VERSION = 1,
};

/* Creates the folder for its owner alone, and keeps other runs out until this process ends. */
void store_claim(const char *folder);

bool store_exists(const char *folder);
bool store_reserves(const char *name);

/* NULL if it is missing or damaged. Exits if it is of another version. */
json_t *store_read_manifest(const char *folder);
void store_write_manifest(const char *folder, const json_t *manifest);

/* NULL if it is missing, damaged or of another version. */
json_t *store_read_result(const char *folder, const char *key);

/* Also writes the report. Touches nothing if both are there already. */
void store_write_result(const char *folder, const char *key, const json_t *result);

void store_write_file(const char *folder, const char *name, const char *text);

#endif
