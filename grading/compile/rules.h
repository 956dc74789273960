/* Judges a solution by what its object code uses, never by its text. */
#ifndef GRADING_RULES_H
#define GRADING_RULES_H

#include "compile/compile.h"
#include "compile/object.h"

/* Both set the status and the message of `compiled` if they find fault. */
void rules_check_definitions(const struct lab *lab, const struct object_symbols *symbols,
                             struct compiled *compiled);
void rules_check_uses(const struct compile_request *request, const struct object_references *uses,
                      struct compiled *compiled);

/* Whether a call of this import is a step of a schedule: an atomic operation or a system call. */
bool import_is_step(const char *name);

#endif
