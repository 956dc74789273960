/* The solution's heap, and the string functions whose accesses the engines must see. */
#include "core/heap_block.h"
#include "core/hooks_libc.h"

#include <stdlib.h>
#include <string.h>

enum {
    LEAST_ALIGNMENT = sizeof(struct block_header),
    MOST_ALIGNMENT = 1 << 21,
};

static void *move(void *to, const void *from, size_t size, uint32_t site)
{
    task_announce(OP_READ, from, size, site);
    task_announce(OP_WRITE, to, size, site);
    return memmove(to, from, size);
}

static void *fill(void *to, int byte, size_t size, uint32_t site)
{
    task_announce(OP_WRITE, to, size, site);
    return memset(to, byte, size);
}

LIBC_HOOK(void *, memmove, void *to, const void *from, size_t size)
{
    return move(to, from, size, CALLER_SITE());
}
LIBC_ALIAS(memcpy, memmove);
LIBC_ALIAS(__memcpy_chk, memmove);
LIBC_ALIAS(__memmove_chk, memmove);

LIBC_HOOK(void *, mempcpy, void *to, const void *from, size_t size)
{
    return (uint8_t *)move(to, from, size, CALLER_SITE()) + size;
}

LIBC_HOOK(void, bcopy, const void *from, void *to, size_t size)
{
    move(to, from, size, CALLER_SITE());
}

LIBC_HOOK(void *, memset, void *to, int byte, size_t size)
{
    return fill(to, byte, size, CALLER_SITE());
}
LIBC_ALIAS(__memset_chk, memset);

LIBC_HOOK(void, bzero, void *to, size_t size)
{
    fill(to, 0, size, CALLER_SITE());
}
LIBC_ALIAS(explicit_bzero, bzero);

LIBC_HOOK(int, memcmp, const void *left, const void *right, size_t size)
{
    task_announce(OP_READ, left, size, CALLER_SITE());
    task_announce(OP_READ, right, size, CALLER_SITE());
    return memcmp(left, right, size);
}
LIBC_ALIAS(bcmp, memcmp);

static void *refuse(int error)
{
    *solution_errno() = error;
    return NULL;
}

static void *allocate(size_t size, size_t alignment, uint32_t site)
{
    if (alignment & (alignment - 1))
        return refuse(EINVAL);
    if (!current_task || size > INT32_MAX || alignment > MOST_ALIGNMENT)
        return refuse(ENOMEM);

    const uint32_t padding = alignment > LEAST_ALIGNMENT ? (uint32_t)alignment : LEAST_ALIGNMENT;
    uint8_t *start = (uint8_t *)(uintptr_t)task_submit((struct operation){
        .kind = OP_ALLOCATE,
        .operand = padding + size,
        .expected = padding,
        .site = site,
    });
    if (!start)
        return refuse(ENOMEM);
    *block_header_of(start + padding) = (struct block_header){size, padding, BLOCK_LIVE};
    return start + padding;
}

static struct block_header *checked_header(void *block, uint32_t site)
{
    struct block_header *header = block_header_of(block);
    const bool aligned = (uintptr_t)block % LEAST_ALIGNMENT == 0;

    if (aligned && header->state == BLOCK_FREED)
        task_fail_at(site, FINDING_USE_AFTER_RELEASE, "%s frees memory that is already free.",
                     task_name());
    if (!aligned || header->state != BLOCK_LIVE)
        task_fail_at(site, FINDING_CRASH,
                     "%s frees memory that is not from malloc(), or is already free.", task_name());
    return header;
}

static void release(void *block, uint32_t site)
{
    if (!block || !current_task)
        return;
    struct block_header *header = checked_header(block, site);
    header->state = BLOCK_FREED;
    task_submit((struct operation){
        .kind = OP_FREE,
        .address = (uint8_t *)block - header->padding,
        .site = site,
    });
}

static void *resize(void *block, size_t size, uint32_t site)
{
    if (!block)
        return allocate(size, 0, site);

    const size_t old_size = checked_header(block, site)->size;
    void *resized = size ? allocate(size, 0, site) : NULL;
    if (resized)
        move(resized, block, size < old_size ? size : old_size, site);
    if (resized || size == 0)
        release(block, site);
    return resized;
}

static size_t product(size_t count, size_t size)
{
    size_t total = 0;
    return __builtin_mul_overflow(count, size, &total) ? SIZE_MAX : total;
}

LIBC_HOOK(void *, malloc, size_t size)
{
    return allocate(size, 0, CALLER_SITE());
}

LIBC_HOOK(void *, calloc, size_t count, size_t size)
{
    void *block = allocate(product(count, size), 0, CALLER_SITE());
    return block ? fill(block, 0, count * size, CALLER_SITE()) : NULL;
}

LIBC_HOOK(void *, realloc, void *block, size_t size)
{
    return resize(block, size, CALLER_SITE());
}

LIBC_HOOK(void *, reallocarray, void *block, size_t count, size_t size)
{
    return resize(block, product(count, size), CALLER_SITE());
}

LIBC_HOOK(void *, aligned_alloc, size_t alignment, size_t size)
{
    return allocate(size, alignment, CALLER_SITE());
}
LIBC_ALIAS(memalign, aligned_alloc);

LIBC_HOOK(int, posix_memalign, void **result, size_t alignment, size_t size)
{
    void *block =
        alignment < sizeof(void *) ? refuse(EINVAL) : allocate(size, alignment, CALLER_SITE());
    if (!block)
        return *solution_errno();
    task_announce(OP_WRITE, result, sizeof *result, CALLER_SITE());
    *result = block;
    return 0;
}

LIBC_HOOK(void, free, void *block)
{
    release(block, CALLER_SITE());
}
