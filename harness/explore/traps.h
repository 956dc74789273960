/* Turns what no hook can see into findings: a crash, or a loop of a single instruction. */
#ifndef HARNESS_EXPLORE_TRAPS_H
#define HARNESS_EXPLORE_TRAPS_H

void traps_set(void);
void traps_remove(void);

#endif
