/* Marks the parts of a starter file that are still to be written. */
#ifndef FUTEXLAB_TODO_H
#define FUTEXLAB_TODO_H

/* Fails the running test with "not written yet" and the line of the call. */
void futexlab_todo(void);

/* The course check empties every starter function this way, to prove that doing nothing scores 0.
 */
#ifdef FUTEXLAB_EMPTY_BODIES
#define TODO() ((void)0)
#else
#define TODO() futexlab_todo()
#endif

#endif
