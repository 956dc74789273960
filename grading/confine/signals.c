#include "confine/signals.h"

#include "confine/filter.h"
#include "process/spawn.h"

#include <errno.h>
#include <linux/seccomp.h>
#include <poll.h>
#include <pthread.h>
#include <stdlib.h>
#include <string.h>
#include <sys/ioctl.h>
#include <sys/socket.h>
#include <sys/syscall.h>
#include <unistd.h>

enum {
    GRADER_END,
    JOB_END
};

struct supervisor {
    const struct sock_fprog *program;
    int channel[2]; /* carries the listener to the thread; shutting it ends the thread */
    pthread_t thread;
};

/* A message that carries one descriptor. */
struct parcel {
    struct msghdr header;
    struct iovec data;
    char byte;
    _Alignas(struct cmsghdr) char control[CMSG_SPACE(sizeof(int))];
};

static struct msghdr *parcel_init(struct parcel *parcel)
{
    memset(parcel, 0, sizeof *parcel);
    parcel->data = (struct iovec){&parcel->byte, 1};
    parcel->header = (struct msghdr){
        .msg_iov = &parcel->data,
        .msg_iovlen = 1,
        .msg_control = parcel->control,
        .msg_controllen = sizeof parcel->control,
    };
    return &parcel->header;
}

static bool send_descriptor(int channel, int descriptor)
{
    struct parcel parcel;
    struct msghdr *message = parcel_init(&parcel);
    struct cmsghdr *control = (struct cmsghdr *)parcel.control;

    control->cmsg_level = SOL_SOCKET;
    control->cmsg_type = SCM_RIGHTS;
    control->cmsg_len = CMSG_LEN(sizeof descriptor);
    memcpy(CMSG_DATA(control), &descriptor, sizeof descriptor);
    return sendmsg(channel, message, MSG_NOSIGNAL) == 1;
}

static int receive_descriptor(int channel)
{
    struct parcel parcel;
    struct msghdr *message = parcel_init(&parcel);
    int descriptor = -1;

    if (TEMP_FAILURE_RETRY(recvmsg(channel, message, MSG_CMSG_CLOEXEC)) == 1 &&
        CMSG_FIRSTHDR(message))
        memcpy(&descriptor, CMSG_DATA(CMSG_FIRSTHDR(message)), sizeof descriptor);
    return descriptor;
}

/* 0 if the sender may signal that process, thread or group; else the errno value. */
static int judge_receiver(pid_t sender, pid_t receiver)
{
    const pid_t group = getpgid(sender);

    if (receiver <= 0)
        return receiver == 0 || (group > 1 && receiver == -group) ? 0 : EPERM;
    const pid_t other = getpgid(receiver);
    if (other < 0)
        return ESRCH;
    return other == group ? 0 : EPERM;
}

static void answer_one(int listener)
{
    struct seccomp_notif request = {0};

    if (ioctl(listener, SECCOMP_IOCTL_NOTIF_RECV, &request) != 0)
        return;
    const int error = judge_receiver((pid_t)request.pid, (pid_t)request.data.args[0]);
    struct seccomp_notif_resp response = {
        .id = request.id,
        .error = -error,
        .flags = error ? 0 : SECCOMP_USER_NOTIF_FLAG_CONTINUE,
    };
    ioctl(listener, SECCOMP_IOCTL_NOTIF_SEND, &response);
}

static void *supervise(void *argument)
{
    const struct supervisor *supervisor = argument;
    const int channel = supervisor->channel[GRADER_END];
    const int listener = receive_descriptor(channel);
    struct pollfd sources[] = {{listener, POLLIN, 0}, {channel, POLLIN, 0}};

    if (listener < 0)
        return NULL;
    while (TEMP_FAILURE_RETRY(poll(sources, COUNT_OF(sources), -1)) > 0 &&
           (sources[0].revents & POLLIN) && !sources[1].revents)
        answer_one(listener);
    close(listener);
    return NULL;
}

static void supervisor_free(struct supervisor *supervisor)
{
    close(supervisor->channel[GRADER_END]);
    close(supervisor->channel[JOB_END]);
    free(supervisor);
}

struct supervisor *supervisor_start(void)
{
    struct supervisor *supervisor = allocate(1, sizeof *supervisor);

    supervisor->program = filter_program(FILTER_SIGNALS);
    if (socketpair(AF_UNIX, SOCK_STREAM | SOCK_CLOEXEC, 0, supervisor->channel) != 0) {
        free(supervisor);
        return NULL;
    }
    supervisor->channel[JOB_END] = descriptor_raise(supervisor->channel[JOB_END]);
    const int error = pthread_create(&supervisor->thread, NULL, supervise, supervisor);
    if (error == 0)
        return supervisor;
    supervisor_free(supervisor);
    errno = error;
    return NULL;
}

static int listen_to(const struct sock_fprog *program)
{
    return (int)syscall(SYS_seccomp, SECCOMP_SET_MODE_FILTER, SECCOMP_FILTER_FLAG_NEW_LISTENER,
                        program);
}

bool supervisor_attach(const struct supervisor *supervisor)
{
    const int listener = listen_to(supervisor->program);
    return listener >= 0 && send_descriptor(supervisor->channel[JOB_END], listener) &&
           close(listener) == 0;
}

void supervisor_stop(struct supervisor *supervisor)
{
    if (!supervisor)
        return;
    shutdown(supervisor->channel[JOB_END], SHUT_RDWR);
    pthread_join(supervisor->thread, NULL);
    supervisor_free(supervisor);
}

/* Before Linux 5.5 the flag is EINVAL; since then, it is the request that is not found. */
bool signals_try(void)
{
    struct sock_filter allow_all = BPF_STMT(BPF_RET | BPF_K, SECCOMP_RET_ALLOW);
    struct seccomp_notif_resp response = {.flags = SECCOMP_USER_NOTIF_FLAG_CONTINUE};
    const int listener = listen_to(&(struct sock_fprog){1, &allow_all});

    return listener >= 0 && ioctl(listener, SECCOMP_IOCTL_NOTIF_SEND, &response) != 0 &&
           errno == ENOENT;
}
