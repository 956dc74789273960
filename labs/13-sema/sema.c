/* Lab 13: a counting semaphore. The contract is in sema.h. */
#include "sema.h"

#include <futexlab/futex.h>
#include <futexlab/todo.h>
#include <stdatomic.h>

struct sema {
    _Atomic uint32_t word; /* Say what each bit means. Change the fields as you need. */
};

const size_t sema_size = sizeof(struct sema);

void sema_init(struct sema *sema, uint32_t permits)
{
    (void)sema;
    (void)permits;
    TODO();
}

void sema_down(struct sema *sema)
{
    (void)sema;
    TODO();
}

bool sema_trydown(struct sema *sema)
{
    (void)sema;
    TODO();
    return false;
}

void sema_up(struct sema *sema)
{
    (void)sema;
    TODO();
}
