/*
 * The balance goes below zero by one for each waiter. An up that pays a debt issues a ticket on a
 * second word, and only a debtor may take a ticket.
 */
#include "sema.h"

#include <futexlab/futex.h>
#include <stdatomic.h>

struct sema {
    _Atomic int32_t balance;
    _Atomic uint32_t tickets;
};

const size_t sema_size = sizeof(struct sema);

void sema_init(struct sema *sema, uint32_t permits)
{
    atomic_init(&sema->balance, (int32_t)permits);
    atomic_init(&sema->tickets, 0);
}

bool sema_trydown(struct sema *sema)
{
    int32_t seen = atomic_load(&sema->balance);
    while (seen > 0)
        if (atomic_compare_exchange_weak(&sema->balance, &seen, seen - 1))
            return true;
    return false;
}

void sema_down(struct sema *sema)
{
    if (atomic_fetch_sub(&sema->balance, 1) > 0)
        return;
    for (;;) {
        uint32_t tickets = atomic_load(&sema->tickets);
        if (tickets == 0)
            sys_futex_wait(&sema->tickets, 0);
        else if (atomic_compare_exchange_weak(&sema->tickets, &tickets, tickets - 1))
            return;
    }
}

void sema_up(struct sema *sema)
{
    if (atomic_fetch_add(&sema->balance, 1) >= 0)
        return;
    atomic_fetch_add(&sema->tickets, 1);
    sys_futex_wake(&sema->tickets, 1);
}
