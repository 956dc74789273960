#include "confine/user.h"

#include "util/files.h"

#include <linux/capability.h>
#include <pwd.h>
#include <stddef.h>
#include <sys/random.h>
#include <sys/socket.h>
#include <sys/stat.h>
#include <sys/syscall.h>
#include <sys/un.h>
#include <unistd.h>

/* Above the uids of people, below systemd's dynamic ones, and within a container's 65,536. */
enum {
    FIRST_ID = 60600,
    ID_COUNT = 500,
    ACCOUNT_SIZE = 1024,
};

static bool has_account(uid_t id)
{
    char strings[ACCOUNT_SIZE];
    struct passwd account;
    struct passwd *found = NULL;
    return getpwuid_r(id, &account, strings, sizeof strings, &found) == 0 && found;
}

/* An abstract socket's name is a lock that needs no file, and that a kill gives back. */
static bool take_lock(int lock, uid_t id)
{
    struct sockaddr_un address = {.sun_family = AF_UNIX};
    snprintf(address.sun_path + 1, sizeof address.sun_path - 1, "futexlab-uid-%u", id);
    return bind(lock, (const struct sockaddr *)&address, sizeof address) == 0;
}

struct user_lease user_lease(void)
{
    const int lock = socket(AF_UNIX, SOCK_STREAM | SOCK_CLOEXEC, 0);
    unsigned start = 0;

    /* Containers may share the host's uids, and their process limits, but not these locks. */
    if (getrandom(&start, sizeof start, GRND_NONBLOCK) < 0)
        start = (unsigned)gettid();
    for (unsigned i = 0; lock >= 0 && i < ID_COUNT; i++) {
        const uid_t id = FIRST_ID + (start % ID_COUNT + i) % ID_COUNT;
        if (!has_account(id) && take_lock(lock, id))
            return (struct user_lease){id, lock};
    }
    if (lock >= 0)
        close(lock);
    return (struct user_lease){0};
}

void user_release(struct user_lease *lease)
{
    if (lease->id != 0)
        close(lease->lock);
    *lease = (struct user_lease){0};
}

bool user_give_folder(const char *folder, uid_t id)
{
    OWNED_STRINGS struct strings names = {0};
    struct stat status;

    if (lstat(folder, &status) != 0 || (S_ISDIR(status.st_mode) && !folder_list(folder, &names)))
        return false;
    for (size_t i = 0; i < names.count; i++) {
        OWNED char *path = text_format("%s/%s", folder, names.items[i]);
        if (!user_give_folder(path, id))
            return false;
    }
    return lchown(folder, id, id) == 0;
}

/* libc's wrappers would try to change the other threads too, which a child no longer has. */
bool user_become(uid_t id)
{
    return syscall(SYS_setgroups, 0, NULL) == 0 && syscall(SYS_setresgid, id, id, id) == 0 &&
           syscall(SYS_setresuid, id, id, id) == 0;
}

/* Without these the grader could start such a job, but not end it or clear up after it. */
static bool can_manage_others(void)
{
    const unsigned needed = 1U << CAP_CHOWN | 1U << CAP_DAC_OVERRIDE | 1U << CAP_KILL;
    struct __user_cap_header_struct header = {.version = _LINUX_CAPABILITY_VERSION_3};
    struct __user_cap_data_struct sets[_LINUX_CAPABILITY_U32S_3] = {0};

    return syscall(SYS_capget, &header, sets) == 0 && (sets[0].effective & needed) == needed;
}

bool user_try(void)
{
    return can_manage_others() && user_become(FIRST_ID + ID_COUNT - 1);
}
