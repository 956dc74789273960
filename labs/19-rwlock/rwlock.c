/* A reader-writer lock. The handout is README.md, and the contract is rwlock.h. */
#include "rwlock.h"

#include <futexlab/futex.h>
#include <futexlab/todo.h>
#include <stdatomic.h>

/* Change the fields as you like. */
struct rwlock {
    _Atomic uint32_t state;
};

const size_t rwlock_size = sizeof(struct rwlock);

void rwlock_init(struct rwlock *lock)
{
    (void)lock;
    TODO();
}

void rwlock_rdlock(struct rwlock *lock)
{
    (void)lock;
    TODO();
}

void rwlock_rdunlock(struct rwlock *lock)
{
    (void)lock;
    TODO();
}

void rwlock_wrlock(struct rwlock *lock)
{
    (void)lock;
    TODO();
}

void rwlock_wrunlock(struct rwlock *lock)
{
    (void)lock;
    TODO();
}
