#include "bench/call_counter.h"

#include <errno.h>
#include <linux/filter.h>
#include <linux/seccomp.h>
#include <signal.h>
#include <stddef.h>
#include <sys/prctl.h>
#include <sys/syscall.h>
#include <ucontext.h>
#include <unistd.h>

static _Thread_local volatile uint64_t calls;

uint64_t call_counter_read(void)
{
    return calls;
}

#if defined(__x86_64__)
static const int argument_registers[] = {REG_RDI, REG_RSI, REG_RDX, REG_R10, REG_R8, REG_R9};
#define ARGUMENT(context, index) ((context)->gregs[argument_registers[index]])
#define RESULT(context) ((context)->gregs[REG_RAX])
#elif defined(__aarch64__) && !defined(__AARCH64EB__)
#define ARGUMENT(context, index) ((context)->regs[index])
#define RESULT(context) ((context)->regs[0])
#endif

#ifdef ARGUMENT

/* The handler's own call carries this in the upper half of the sixth argument, which none uses. */
#define PASS UINT32_C(0xC0117ED)

#define LOAD(offset) BPF_STMT(BPF_LD | BPF_W | BPF_ABS, offset)
#define RETURN_IF(value, action) \
    BPF_JUMP(BPF_JMP | BPF_JEQ | BPF_K, value, 0, 1), BPF_STMT(BPF_RET | BPF_K, action)

static void count_and_call(int signal_number, siginfo_t *details, void *user_context)
{
    mcontext_t *context = &((ucontext_t *)user_context)->uc_mcontext;
    const int error = errno;

    (void)signal_number;
    calls++;
    const long result = syscall(details->si_syscall, ARGUMENT(context, 0), ARGUMENT(context, 1),
                                ARGUMENT(context, 2), ARGUMENT(context, 3), ARGUMENT(context, 4),
                                (uint64_t)PASS << 32 | (uint32_t)ARGUMENT(context, 5));
    RESULT(context) = result < 0 ? -errno : result;
    errno = error;
}

bool call_counter_start(void)
{
    struct sock_filter code[] = {
        LOAD(offsetof(struct seccomp_data, args[5]) + sizeof(uint32_t)),
        RETURN_IF(PASS, SECCOMP_RET_ALLOW),
        LOAD(offsetof(struct seccomp_data, nr)),
        RETURN_IF(SYS_futex, SECCOMP_RET_TRAP),
        RETURN_IF(SYS_sched_yield, SECCOMP_RET_TRAP),
        RETURN_IF(SYS_nanosleep, SECCOMP_RET_TRAP),
        RETURN_IF(SYS_clock_nanosleep, SECCOMP_RET_TRAP),
        RETURN_IF(SYS_gettid, SECCOMP_RET_TRAP),
        RETURN_IF(SYS_getpid, SECCOMP_RET_TRAP),
        RETURN_IF(SYS_set_robust_list, SECCOMP_RET_TRAP),
        RETURN_IF(SYS_get_robust_list, SECCOMP_RET_TRAP),
        BPF_STMT(BPF_RET | BPF_K, SECCOMP_RET_ALLOW),
    };
    const struct sock_fprog program = {sizeof code / sizeof *code, code};
    const struct sigaction action = {.sa_sigaction = count_and_call, .sa_flags = SA_SIGINFO};

    return sigaction(SIGSYS, &action, NULL) == 0 && prctl(PR_SET_NO_NEW_PRIVS, 1, 0, 0, 0) == 0 &&
           prctl(PR_SET_SECCOMP, SECCOMP_MODE_FILTER, &program) == 0;
}

#else

bool call_counter_start(void)
{
    return false;
}

#endif
