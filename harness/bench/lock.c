#include "bench/lock.h"

#include "bench/status.h"

#include <dlfcn.h>
#include <err.h>
#include <futexlab/todo.h>
#include <pthread.h>
#include <stdio.h>
#include <stdlib.h>

enum {
    NAME_SIZE = 256,
    NSYNC_MUTEX_SIZE = 2 * sizeof(void *),
};

typedef void lock_function(void *object);

void futexlab_todo(void)
{
    abort();
}

static void *find(void *library, const char *type, const char *suffix)
{
    char name[NAME_SIZE];
    snprintf(name, sizeof name, "%s_%s", type, suffix);
    void *symbol = dlsym(library, name);
    if (symbol == NULL)
        errx(STATUS_BROKEN, "%s", dlerror());
    return symbol;
}

static struct lock from_library(const char *name, void *library, const char *type, size_t size)
{
    return (struct lock){
        .name = name,
        .size = size,
        .init = (lock_function *)find(library, type, "init"),
        .lock = (lock_function *)find(library, type, "lock"),
        .unlock = (lock_function *)find(library, type, "unlock"),
    };
}

struct lock lock_from_file(const char *name, const char *path, const char *type)
{
    void *library = dlopen(path, RTLD_NOW | RTLD_LOCAL);
    if (library == NULL)
        errx(STATUS_BROKEN, "%s", dlerror());
    return from_library(name, library, type, *(const size_t *)find(library, type, "size"));
}

static void init_glibc(void *object)
{
    pthread_mutex_init(object, NULL);
}

struct lock lock_from_glibc(void)
{
    struct lock lock =
        from_library("glibc", RTLD_DEFAULT, "pthread_mutex", sizeof(pthread_mutex_t));
    lock.init = init_glibc;
    return lock;
}

bool lock_from_nsync(struct lock *lock)
{
    void *library = dlopen("libnsync.so.1", RTLD_NOW | RTLD_LOCAL);
    if (library != NULL)
        *lock = from_library("nsync", library, "nsync_mu", NSYNC_MUTEX_SIZE);
    return library != NULL;
}
