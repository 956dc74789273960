/* The solution under test: a shared object, loaded once for the life of the process. */
#ifndef HARNESS_SOLUTION_H
#define HARNESS_SOLUTION_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

/* All zero until a solution is loaded. */
struct solution {
    uintptr_t base;
    size_t extent;    /* from base to the end of its last segment */
    uint8_t *statics; /* its writable data and bss */
    size_t statics_size;
    const uint8_t *tls_image;
    size_t tls_image_size;
    size_t tls_size; /* the bytes past the image start as zero */
    bool instrumented;
    bool shows_barriers; /* it has no compiler barrier that calls no hook, such as volatile */
};

extern struct solution solution;

/* Returns NULL, or why it could not be loaded. */
const char *solution_load(const char *path);

/* The compiler's constructor calls hooks, so it needs a task. solution_load() ends that. */
void solution_prepare_load(void);

/* dlopen() with RTLD_NOW, of exactly this file even if the path has no slash. */
void *shared_object_open(const char *path, int scope);

/* The file that was loaded, open for reading; -1 if none was. */
int solution_file(void);

/* Puts the statics back as they were just after loading. */
void solution_reset_statics(void);

/* A site names a return address in the solution whatever its load address. 0 is outside it. */
static inline uint32_t solution_site(const void *return_address)
{
    const uintptr_t offset = (uintptr_t)return_address - solution.base;
    return offset < solution.extent ? (uint32_t)offset : 0;
}

#define CALLER_SITE() solution_site(__builtin_return_address(0))

#endif
