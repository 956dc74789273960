/* The confinement of one compiler or test, with every layer that the machine offers. */
#ifndef GRADING_CONFINE_CELL_H
#define GRADING_CONFINE_CELL_H

#include "process/spawn.h"

struct cell;

/*
 * Before fork(). May change the paths in `arguments` and `environment`, which the job must then
 * get. Returns NULL, with errno set, if the machine lacks what it takes.
 */
struct cell *cell_prepare(const struct spawn_request *request, struct strings *arguments,
                          struct strings *environment);

/* In the child, which leads its own process group and is in the scratch folder. Sets errno if
 * false. */
bool cell_enter(const struct cell *cell);

/* Once the process group is dead. Mends the paths in the job's `output`, and frees the cell. */
void cell_finish(struct cell *cell, char *output);

/* The real paths below which the job may read. */
struct strings cell_readable(const struct spawn_request *request);

#endif
