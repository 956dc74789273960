#include "confine/confine.h"

#include "confine/filter.h"
#include "confine/landlock.h"
#include "confine/paths.h"
#include "confine/signals.h"
#include "confine/user.h"
#include "process/janitor.h"

#include <errno.h>
#include <pthread.h>
#include <stdatomic.h>
#include <stdlib.h>
#include <sys/prctl.h>
#include <sys/wait.h>
#include <unistd.h>

#define SWITCH "FUTEXLAB_CONFINE_WITHOUT"

static struct layers available;
static bool can_supervise;
static atomic_bool uid_given_up;

static struct strings switched_off(void)
{
    struct strings names = {0};

    strings_split(&names, getenv(SWITCH) ? getenv(SWITCH) : "", ", ");
    for (size_t i = 0; i < names.count; i++)
        if (!text_lists_word("seccomp landlock scopes uid", names.items[i]))
            fatal(EXIT_USAGE, SWITCH " takes seccomp, landlock, scopes and uid, not '%s'",
                  names.items[i]);
    return names;
}

/* Emulators and containers refuse layers that the kernel has, so only trying tells. */
static bool works_in_child(bool (*attempt)(void))
{
    int status = 0;

    janitor_start(); /* also makes sure that a child's status can be read */
    const pid_t child = fork();

    if (child < 0)
        fatal(EXIT_BROKEN, "cannot start a process; is the machine out of memory or processes?");
    if (child == 0)
        _exit(prctl(PR_SET_NO_NEW_PRIVS, 1, 0, 0, 0) == 0 && attempt() ? 0 : 1);
    while (waitpid(child, &status, 0) < 0)
        if (errno != EINTR)
            return false;
    return WIFEXITED(status) && WEXITSTATUS(status) == 0;
}

static void probe(void)
{
    OWNED_STRINGS struct strings off = switched_off();

    available.seccomp = !strings_contain(&off, "seccomp") && works_in_child(filter_try);
    if (!strings_contain(&off, "landlock") && works_in_child(landlock_try))
        available.landlock = landlock_version();
    if (strings_contain(&off, "scopes") && available.landlock >= LANDLOCK_WITH_SCOPES)
        available.landlock = LANDLOCK_WITH_SCOPES - 1;
    available.uid = geteuid() == 0 && !strings_contain(&off, "uid") && works_in_child(user_try);
    can_supervise = available.seccomp && available.landlock < LANDLOCK_WITH_SCOPES &&
                    works_in_child(signals_try);
}

struct layers confinement_layers(void)
{
    static pthread_once_t once = PTHREAD_ONCE_INIT;

    pthread_once(&once, probe);
    struct layers layers = available;
    layers.uid = layers.uid && !uid_given_up;
    layers.signals = layers.uid || layers.landlock >= LANDLOCK_WITH_SCOPES || can_supervise;
    return layers;
}

void confinement_give_up_uid(void)
{
    uid_given_up = true;
}

json_t *confinement_report(void)
{
    const struct layers layers = confinement_layers();
    const struct {
        const char *name;
        bool active;
    } all[] = {
        {"rlimits", true},   {"seccomp", layers.seccomp}, {"landlock", layers.landlock > 0},
        {"uid", layers.uid}, {"signals", layers.signals},
    };
    json_t *names = json_array();

    for (size_t i = 0; i < COUNT_OF(all); i++)
        if (all[i].active)
            json_array_append_new(names, json_string(all[i].name));
    return json_pack("{so si}", "layers", names, "landlock_version", layers.landlock);
}

static void add_exposure(char **gaps, const struct layers *layers, const char *secret)
{
    OWNED_STRINGS struct strings roots = system_roots();
    OWNED char *path = realpath(secret, NULL);

    if (!path || (layers->uid && !path_is_reachable(path)))
        return;
    if (layers->landlock == 0)
        text_extend(gaps, "A submission could read %s, as there is no Landlock: chmod o-rwx it.\n",
                    secret);
    else if (path_is_within(path, &roots))
        text_extend(gaps, "A submission could read %s, which is in a system folder: move it.\n",
                    secret);
}

char *confinement_gaps(const struct strings *secrets)
{
    const struct layers layers = confinement_layers();
    char *gaps = NULL;

    if (!layers.seccomp)
        text_extend(&gaps, "A submission could use the network, write files or outlive its test, "
                           "as there is no seccomp: grade without an emulator.\n");
    if (!layers.signals)
        text_extend(&gaps, "A submission could signal the grader: start it as root, or use "
                           "Linux 5.5 or later.\n");
    if (!layers.uid && getuid() == 0)
        text_extend(&gaps, "A submission would run as root, with no limit on its processes: start "
                           "the grader as another user, or let it change its uid.\n");
    if (!layers.uid && layers.landlock == 0)
        text_extend(&gaps, "A submission could read your files, as there is no Landlock: start "
                           "the grader as root, or use Linux 5.13 or later.\n");
    else
        for (size_t i = 0; secrets && i < secrets->count; i++)
            add_exposure(&gaps, &layers, secrets->items[i]);
    if (gaps && getenv(SWITCH))
        text_extend(&gaps, "Note that " SWITCH " is set.\n");
    return gaps;
}
