/* A parent and its child shake hands through System V shared memory. README.md says how to run it.
 */
#include "handshake.h"

#include <err.h>
#include <stdio.h>
#include <sys/shm.h>
#include <sys/wait.h>
#include <unistd.h>

static _Atomic uint32_t *attach(int segment)
{
    void *address = shmat(segment, NULL, 0);

    if ((intptr_t)address == -1)
        err(1, "shmat");
    return address;
}

static void child(_Atomic uint32_t *word)
{
    slot_await(word, 0xA);
    printf("child:  got 0xA at %p, sending 0xB\n", (void *)word);
    slot_publish(word, 0xB);
}

static void parent(_Atomic uint32_t *word)
{
    printf("parent: sending 0xA at %p\n", (void *)word);
    slot_publish(word, 0xA);
    slot_await(word, 0xB);
    printf("parent: got 0xB\n");
    wait(NULL);
}

int main(void)
{
    const int segment = shmget(IPC_PRIVATE, sizeof(uint32_t), 0600);

    if (segment == -1)
        err(1, "shmget");
    _Atomic uint32_t *word = attach(segment);
    shmctl(segment, IPC_RMID, NULL); /* it goes when its last user does */
    setvbuf(stdout, NULL, _IOLBF, 0);

    const pid_t pid = fork();
    if (pid == -1)
        err(1, "fork");
    if (pid == 0)
        child(attach(segment)); /* the same memory, at another address */
    else
        parent(word);
    return 0;
}
