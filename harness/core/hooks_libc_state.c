/* What libc keeps for each thread, and what it says of the machine: the same on every run. */
#include "core/hooks_libc.h"

#include <sched.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

/* A lock that spins only on a multiprocessor must get the same grade on one core. */
enum {
    PROCESSORS = 4
};

/* The argument of __tls_get_addr, from the ELF thread-local storage ABI. */
struct tls_index {
    unsigned long module;
    unsigned long offset;
};

void *__tls_get_addr(struct tls_index *index);

LIBC_HOOK(void *, __tls_get_addr, struct tls_index *index)
{
    if (current_task && current_task->tls)
        return current_task->tls + index->offset;
    return __tls_get_addr(index);
}

LIBC_HOOK(int *, __errno_location, void)
{
    return solution_errno();
}

/* Any state will do, 0 included, and tasks that share one still draw different numbers. */
LIBC_HOOK(uint32_t, arc4random, void)
{
    if (!current_task)
        return 0;
    current_task->random += 0x9E3779B9U;
    uint32_t bits = current_task->random ^ (current_task->index << 24);
    bits = (bits ^ (bits >> 16)) * 0x85EBCA6BU;
    bits = (bits ^ (bits >> 13)) * 0xC2B2AE35U;
    return bits ^ (bits >> 16);
}

LIBC_HOOK(uint32_t, arc4random_uniform, uint32_t limit)
{
    return limit ? __wrap_arc4random() % limit : 0;
}

LIBC_HOOK(long, random, void)
{
    return __wrap_arc4random() >> 1;
}
LIBC_ALIAS(lrand48, random);

LIBC_HOOK(int, rand, void)
{
    return (int)__wrap_random();
}

LIBC_HOOK(double, drand48, void)
{
    return __wrap_arc4random() / (UINT32_MAX + 1.0);
}

LIBC_HOOK(void, srand, unsigned int seed)
{
    if (current_task)
        current_task->random = seed;
}
LIBC_ALIAS(srandom, srand);
LIBC_ALIAS(srand48, srand);

LIBC_HOOK(char *, getenv, const char *name)
{
    (void)name;
    return NULL;
}
LIBC_ALIAS(secure_getenv, getenv);

LIBC_HOOK(long, sysconf, int name)
{
    return name == _SC_NPROCESSORS_ONLN || name == _SC_NPROCESSORS_CONF ? PROCESSORS
                                                                        : sysconf(name);
}

LIBC_HOOK(int, get_nprocs, void)
{
    return PROCESSORS;
}
LIBC_ALIAS(get_nprocs_conf, get_nprocs);

LIBC_HOOK(int, sched_getaffinity, pid_t task, size_t size, cpu_set_t *set)
{
    (void)task;
    task_announce(OP_WRITE, set, size, CALLER_SITE());
    memset(set, 0, size);
    for (size_t processor = 0; processor < PROCESSORS; processor++)
        CPU_SET_S(processor, size, set);
    return 0;
}
