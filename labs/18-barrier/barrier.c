/* A reusable barrier. The handout is README.md, and the contract is barrier.h. */
#include "barrier.h"

#include <futexlab/futex.h>
#include <futexlab/todo.h>
#include <stdatomic.h>

/* Change the fields as you like. */
struct barrier {
    _Atomic uint32_t word;
};

const size_t barrier_size = sizeof(struct barrier);

void barrier_init(struct barrier *barrier, uint32_t parties)
{
    (void)barrier;
    (void)parties;
    TODO();
}

bool barrier_wait(struct barrier *barrier)
{
    (void)barrier;
    TODO();
    return false;
}
