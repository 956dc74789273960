/* Taking and releasing the lock, with exclusion and ordering checked. */
#ifndef ACCESS_H
#define ACCESS_H

#include <futexlab/kunit.h>
#include <futexlab/scenario.h>

enum access {
    ACCESS_NONE,
    ACCESS_READ,
    ACCESS_WRITE,
};

void access_setup(void *books); /* creates the lock in slot 0 */

void access_begin(struct section *section, uint32_t slot, enum access access);
void access_end(struct section *section, uint32_t slot, enum access access);

/*
 * Runs the scenario with the roles that `script` needs. In a script, `r` and `w` send in a new
 * reader or writer, and `-` makes one holder unlock. At each space, and at the end, the tasks run
 * until all is quiet and are checked. Then the holders unlock one by one, with the same checks.
 */
void script_assert(struct kunit *test, const char *script, struct scenario scenario);

#endif
