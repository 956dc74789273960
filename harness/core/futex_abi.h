/* The parts of the kernel's futex interface that older headers lack. */
#ifndef HARNESS_FUTEX_ABI_H
#define HARNESS_FUTEX_ABI_H

#include <stdint.h>
#include <sys/syscall.h>

#ifndef SYS_futex_waitv
#define SYS_futex_waitv 449
#endif

enum {
    COMMAND_LOCK_PI2 = 13,
};

/* struct futex_waitv */
struct waitv_entry {
    uint64_t value;
    uint64_t address;
    uint32_t flags;
    uint32_t reserved;
};

#endif
