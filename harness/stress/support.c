#include "stress/support.h"

#include "core/trace.h"
#include "stress/procfs.h"
#include "stress/tools.h"
#include "stress/waitv.h"

#include <errno.h>
#include <linux/futex.h>
#include <stdio.h>
#include <unistd.h>

static bool has_priority_inheritance(void)
{
    uint32_t word = 0;
    return syscall(SYS_futex, &word, FUTEX_LOCK_PI, 0, NULL, NULL, 0) == 0 &&
           syscall(SYS_futex, &word, FUTEX_UNLOCK_PI, 0, NULL, NULL, 0) == 0;
}

static bool has_robust_lists(void)
{
    void *head = NULL;
    size_t size = 0;
    return syscall(SYS_get_robust_list, 0, &head, &size) == 0 &&
           syscall(SYS_set_robust_list, head, sizeof(struct robust_list_head)) == 0;
}

/* A kernel that has the call refuses an empty list as invalid. */
static bool has_waitv(void)
{
    return syscall(SYS_futex_waitv, NULL, 0, 0, NULL, 0) < 0 && errno == EINVAL;
}

bool support_check(enum kernel_feature feature, char reason[FINDING_TEXT_SIZE])
{
    static const struct {
        bool (*is_there)(void);
        const char *name;
    } features[] = {
        [KERNEL_PI] = {has_priority_inheritance, "FUTEX_LOCK_PI"},
        [KERNEL_ROBUST] = {has_robust_lists, "robust lists"},
        [KERNEL_WAITV] = {has_waitv, "futex_waitv, from Linux 5.16"},
    };

    if (!procfs_is_usable()) {
        snprintf(reason, FINDING_TEXT_SIZE,
                 "/proc cannot be read here, and only it can confirm that a task sleeps");
        return false;
    }
    waitv_is_imitated = feature == KERNEL_WAITV && valgrind_tool != VALGRIND_ABSENT && !has_waitv();
    if (feature == KERNEL_BASIC || waitv_is_imitated || features[feature].is_there())
        return true;
    snprintf(reason, FINDING_TEXT_SIZE, "this kernel, container or emulator does not offer %s (%s)",
             features[feature].name, trace_error_name(errno));
    return false;
}
