/* A call that is not listed fails with ENOSYS, which makes libc fall back on an older one. */
#include "confine/filter.h"

#include "util/strings.h"

#include <errno.h>
#include <fcntl.h>
#include <linux/seccomp.h>
#include <pthread.h>
#include <sched.h>
#include <seccomp.h>
#include <sys/ioctl.h>
#include <sys/mman.h>
#include <sys/prctl.h>
#include <unistd.h>

enum {
    CALL_FUTEX_WAITV = 449, /* older libseccomp lacks the name */
    BINARY_TREE = 2,
    OPEN_TO_CHANGE = O_ACCMODE | O_CREAT | O_TRUNC,
    CLONE_ESCAPES = CLONE_NEWNS | CLONE_NEWCGROUP | CLONE_NEWUTS | CLONE_NEWIPC | CLONE_NEWUSER |
                    CLONE_NEWPID | CLONE_NEWNET | CLONE_PARENT,
};

/* With no setsid or setpgid, killing a job's process group kills all of it. */
static const char common_calls[] =
    "read readv pread64 write writev pwrite64 lseek close close_range dup dup2 dup3 pipe pipe2 "
    "stat lstat fstat newfstatat statx statfs fstatfs access faccessat faccessat2 readlink "
    "readlinkat getcwd getdents64 fadvise64 ftruncate "
    "brk mmap munmap mremap mprotect madvise mincore msync membarrier "
    "fork vfork execve wait4 waitid exit exit_group arch_prctl set_tid_address rseq prctl seccomp "
    "futex set_robust_list get_robust_list sched_yield sched_getaffinity getcpu "
    "rt_sigaction rt_sigprocmask rt_sigreturn rt_sigsuspend rt_sigtimedwait rt_sigpending "
    "sigaltstack restart_syscall pause poll ppoll select pselect6 "
    "clock_gettime clock_getres clock_nanosleep nanosleep gettimeofday time times alarm "
    "getitimer setitimer timer_create timer_settime timer_gettime timer_delete "
    "getpid gettid getppid getpgrp getpgid getuid geteuid getgid getegid getgroups "
    "getrlimit setrlimit getrusage sysinfo uname getrandom umask";

static const char compiler_calls[] = "open openat creat unlink unlinkat rename renameat fchmod";
static const char test_calls[] = "memfd_create eventfd2 pidfd_open";

/* Each takes the receiver first. Other layers see to who that may be. */
static const char signal_calls[] = "kill tkill tgkill rt_sigqueueinfo rt_tgsigqueueinfo";

static struct sock_fprog programs[FILTER_KINDS];

static void add_calls(scmp_filter_ctx filter, uint32_t action, const char *calls)
{
    OWNED_STRINGS struct strings names = {0};

    strings_add_words(&names, calls);
    for (size_t i = 0; i < names.count; i++) {
        const int number = seccomp_syscall_resolve_name(names.items[i]);
        if (number >= 0) /* else this processor has no such call */
            seccomp_rule_add(filter, action, number, 0);
    }
}

/* Allows the call when the `mask` bits of that argument have this value. */
static void allow_if(scmp_filter_ctx filter, int call, unsigned argument, uint32_t mask,
                     uint32_t value)
{
    if (call >= 0)
        seccomp_rule_add(filter, SCMP_ACT_ALLOW, call, 1,
                         SCMP_CMP(argument, SCMP_CMP_MASKED_EQ, mask, value));
}

static void add_job_rules(scmp_filter_ctx filter, enum filter_kind kind)
{
    /* Not F_SETOWN, which sends signals, nor locks, which could hold up the grader. */
    static const uint32_t controls[] = {F_DUPFD, F_DUPFD_CLOEXEC, F_GETFD,
                                        F_SETFD, F_GETFL,         F_SETFL};

    add_calls(filter, SCMP_ACT_ALLOW, common_calls);
    add_calls(filter, SCMP_ACT_ALLOW, signal_calls);
    allow_if(filter, SCMP_SYS(clone), 0, CLONE_ESCAPES, 0);
    allow_if(filter, SCMP_SYS(prlimit64), 0, UINT32_MAX, 0);
    allow_if(filter, SCMP_SYS(sched_setaffinity), 0, UINT32_MAX, 0);
    allow_if(filter, SCMP_SYS(ioctl), 1, UINT32_MAX, TCGETS);
    for (size_t i = 0; i < COUNT_OF(controls); i++)
        allow_if(filter, SCMP_SYS(fcntl), 1, UINT32_MAX, controls[i]);

    if (kind == FILTER_COMPILER) {
        add_calls(filter, SCMP_ACT_ALLOW, compiler_calls);
        return;
    }
    add_calls(filter, SCMP_ACT_ALLOW, test_calls);
    seccomp_rule_add(filter, SCMP_ACT_ALLOW, CALL_FUTEX_WAITV, 0);
    allow_if(filter, SCMP_SYS(open), 1, OPEN_TO_CHANGE, 0);
    allow_if(filter, SCMP_SYS(openat), 2, OPEN_TO_CHANGE, 0);
}

static struct sock_fprog export_program(scmp_filter_ctx filter)
{
    const int file = memfd_create("filter", MFD_CLOEXEC);
    const off_t size =
        filter && seccomp_export_bpf(filter, file) == 0 ? lseek(file, 0, SEEK_END) : 0;
    void *code = size > 0 ? mmap(NULL, (size_t)size, PROT_READ, MAP_PRIVATE, file, 0) : MAP_FAILED;

    if (code == MAP_FAILED)
        fatal(EXIT_BROKEN, "libseccomp cannot make a filter; FUTEXLAB_CONFINE_WITHOUT=seccomp "
                           "does without one");
    close(file);
    return (struct sock_fprog){(unsigned short)((size_t)size / sizeof(struct sock_filter)), code};
}

static struct sock_fprog make_program(enum filter_kind kind)
{
    scmp_filter_ctx filter =
        seccomp_init(kind == FILTER_SIGNALS ? SCMP_ACT_ALLOW : SCMP_ACT_ERRNO(ENOSYS));

    seccomp_attr_set(filter, SCMP_FLTATR_CTL_OPTIMIZE, BINARY_TREE);
    if (kind == FILTER_SIGNALS)
        add_calls(filter, SCMP_ACT_NOTIFY, signal_calls);
    else
        add_job_rules(filter, kind);
    const struct sock_fprog program = export_program(filter);
    seccomp_release(filter);
    return program;
}

const struct sock_fprog *filter_program(enum filter_kind kind)
{
    static pthread_mutex_t lock = PTHREAD_MUTEX_INITIALIZER;

    pthread_mutex_lock(&lock);
    if (!programs[kind].filter)
        programs[kind] = make_program(kind);
    pthread_mutex_unlock(&lock);
    return &programs[kind];
}

bool filter_install(const struct sock_fprog *program)
{
    return prctl(PR_SET_SECCOMP, SECCOMP_MODE_FILTER, program) == 0;
}

bool filter_try(void)
{
    struct sock_filter allow_all = BPF_STMT(BPF_RET | BPF_K, SECCOMP_RET_ALLOW);
    return filter_install(&(struct sock_fprog){1, &allow_all});
}
