/* Written in BPF, since libseccomp cannot test the instruction pointer. */
#include "runner/seal.h"

#include "core/solution.h"

#include <linux/filter.h>
#include <linux/seccomp.h>
#include <sys/prctl.h>
#include <sys/syscall.h>
#include <unistd.h>

enum {
    POINTER = offsetof(struct seccomp_data, instruction_pointer),
    LOW_HALF = POINTER + (__BYTE_ORDER__ == __ORDER_LITTLE_ENDIAN__ ? 0 : 4),
    HIGH_HALF = POINTER + (__BYTE_ORDER__ == __ORDER_LITTLE_ENDIAN__ ? 4 : 0),
};

/* Both ends lie in the same 4 GiB, since BPF compares 32 bits. */
static void seal_range(uint64_t first, uint64_t last)
{
    struct sock_filter code[] = {
        BPF_STMT(BPF_LD | BPF_W | BPF_ABS, HIGH_HALF),
        BPF_JUMP(BPF_JMP | BPF_JEQ | BPF_K, (uint32_t)(first >> 32), 0, 4),
        BPF_STMT(BPF_LD | BPF_W | BPF_ABS, LOW_HALF),
        BPF_JUMP(BPF_JMP | BPF_JGE | BPF_K, (uint32_t)first, 0, 2),
        BPF_JUMP(BPF_JMP | BPF_JGT | BPF_K, (uint32_t)last, 1, 0),
        BPF_STMT(BPF_RET | BPF_K, SECCOMP_RET_TRAP),
        BPF_STMT(BPF_RET | BPF_K, SECCOMP_RET_ALLOW),
    };
    const struct sock_fprog program = {sizeof code / sizeof *code, code};

    syscall(SYS_seccomp, SECCOMP_SET_MODE_FILTER, 0, &program);
}

void seal_solution(void)
{
    const uint64_t first = solution.base;
    const uint64_t last = first + solution.extent - 1;
    const uint64_t boundary = last & ~(uint64_t)UINT32_MAX;

    if (prctl(PR_SET_NO_NEW_PRIVS, 1, 0, 0, 0) != 0)
        return;
    if (boundary > first)
        seal_range(first, boundary - 1);
    seal_range(boundary > first ? boundary : first, last);
}
