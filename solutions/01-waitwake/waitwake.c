/* The two futex calls. README.md says why they are right. */
#include "waitwake.h"

#include <errno.h>
#include <linux/futex.h>
#include <stddef.h>
#include <sys/syscall.h>
#include <unistd.h>

/* Neither operation is _PRIVATE, since the other side may be in another process. */

int futex_wait(_Atomic uint32_t *word, uint32_t expected)
{
    /* errno means something only after a failure. */
    if (syscall(SYS_futex, word, FUTEX_WAIT, expected, NULL, NULL, 0) == -1)
        return errno;
    return 0;
}

int futex_wake(_Atomic uint32_t *word, int count)
{
    return (int)syscall(SYS_futex, word, FUTEX_WAKE, count, NULL, NULL, 0);
}
