/* The locks to compare. All are called through pointers, so none gains by being inlined. */
#ifndef HARNESS_BENCH_LOCK_H
#define HARNESS_BENCH_LOCK_H

#include <stdbool.h>
#include <stddef.h>

struct lock {
    const char *name;
    size_t size;
    void (*init)(void *object);
    void (*lock)(void *object);
    void (*unlock)(void *object);
};

/* Takes TYPE_size, TYPE_init, TYPE_lock and TYPE_unlock from a shared object, or exits. */
struct lock lock_from_file(const char *name, const char *path, const char *type);

struct lock lock_from_glibc(void);

/* False if nsync is not installed. */
bool lock_from_nsync(struct lock *lock);

#endif
