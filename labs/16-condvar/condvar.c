/* A condition variable. The handout is README.md, and the contract is condvar.h. */
#include "condvar.h"

#include <futexlab/futex.h>
#include <futexlab/todo.h>
#include <stdatomic.h>

/* Bring your mutex from lab 08. */
struct mutex {
    _Atomic uint32_t state;
};

const size_t mutex_size = sizeof(struct mutex);

void mutex_init(struct mutex *mutex)
{
    (void)mutex;
    TODO();
}

void mutex_lock(struct mutex *mutex)
{
    (void)mutex;
    TODO();
}

void mutex_unlock(struct mutex *mutex)
{
    (void)mutex;
    TODO();
}

/* Change the fields as you like. */
struct cond {
    _Atomic uint32_t word;
};

const size_t cond_size = sizeof(struct cond);

void cond_init(struct cond *cond)
{
    (void)cond;
    TODO();
}

void cond_wait(struct cond *cond, struct mutex *mutex)
{
    (void)cond;
    (void)mutex;
    TODO();
}

void cond_signal(struct cond *cond)
{
    (void)cond;
    TODO();
}

void cond_broadcast(struct cond *cond)
{
    (void)cond;
    TODO();
}
