/* The other programs that the tools run. */
#ifndef GRADING_TOOLS_PROGRAMS_H
#define GRADING_TOOLS_PROGRAMS_H

#include "process/spawn.h"

/* If the program is not on PATH, prints the line that installs its package and returns false. */
bool program_is_installed(const char *program, const char *package);

/* Runs the command in that folder. Returns what it wrote to SPAWN_RECORD_FD, or exits. */
char *program_run(const struct strings *command, const char *folder);

#endif
