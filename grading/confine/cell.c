#include "confine/cell.h"

#include "confine/confine.h"
#include "confine/filter.h"
#include "confine/inputs.h"
#include "confine/landlock.h"
#include "confine/paths.h"
#include "confine/resources.h"
#include "confine/signals.h"
#include "confine/user.h"

#include <errno.h>
#include <stdlib.h>
#include <sys/prctl.h>
#include <unistd.h>

struct cell {
    const char *scratch;
    struct resources resources;
    struct user_lease user;
    int landlock;                    /* -1 for none */
    struct supervisor *supervisor;   /* or NULL */
    const struct sock_fprog *filter; /* or NULL */
};

struct strings cell_readable(const struct spawn_request *request)
{
    struct strings roots = system_roots();

    add_real_path(&roots, request->scratch);
    for (size_t i = 0; request->readable && i < request->readable->count; i++)
        add_real_path(&roots, request->readable->items[i]);
    if (request->kind == SPAWN_COMPILER) {
        add_toolchain_roots(&roots, request->arguments->items[0]);
    } else {
        add_real_path(&roots, "/proc");
        add_real_path(&roots, "/sys/devices/system/cpu");
    }
    return roots;
}

/* A compiler in a private folder cannot be copied, and some file systems refuse chown. */
static bool can_run_as(uid_t id, const struct spawn_request *request)
{
    OWNED char *program = program_locate(request->arguments->items[0]);

    return (request->kind != SPAWN_COMPILER || !program || path_is_reachable(program)) &&
           lchown(request->scratch, id, id) == 0;
}

static bool prepare_user(struct cell *cell, const struct spawn_request *request,
                         struct strings *arguments, struct strings *environment)
{
    OWNED_STRINGS struct strings copied = {0};

    cell->user = user_lease();
    if (cell->user.id == 0) {
        errno = EUSERS;
        return false;
    }
    if (!can_run_as(cell->user.id, request)) {
        user_release(&cell->user);
        confinement_give_up_uid();
        return true;
    }
    if (!inputs_copy(request->readable, request->scratch, &copied))
        return false;
    inputs_rename(arguments, request->scratch, &copied);
    inputs_rename(environment, request->scratch, &copied);
    return user_give_folder(request->scratch, cell->user.id);
}

static bool prepare_layers(struct cell *cell, const struct spawn_request *request)
{
    const struct layers layers = confinement_layers();
    const bool compiles = request->kind == SPAWN_COMPILER;

    cell->resources = resources_for(cell->user.id != 0);
    if (layers.seccomp)
        cell->filter = filter_program(compiles ? FILTER_COMPILER : FILTER_TEST);
    if (layers.landlock > 0) {
        OWNED_STRINGS struct strings readable = cell_readable(request);
        cell->landlock = descriptor_raise(
            landlock_prepare(layers.landlock, &readable, compiles ? request->scratch : NULL));
        if (cell->landlock < 0)
            return false;
    }
    if (layers.signals && cell->user.id == 0 && layers.landlock < LANDLOCK_WITH_SCOPES) {
        cell->supervisor = supervisor_start();
        return cell->supervisor != NULL;
    }
    return true;
}

struct cell *cell_prepare(const struct spawn_request *request, struct strings *arguments,
                          struct strings *environment)
{
    struct cell *cell = allocate(1, sizeof *cell);

    *cell = (struct cell){.scratch = request->scratch, .landlock = -1};
    if ((!confinement_layers().uid || prepare_user(cell, request, arguments, environment)) &&
        prepare_layers(cell, request))
        return cell;

    const int error = errno;
    cell_finish(cell, &(char){'\0'});
    errno = error;
    return NULL;
}

bool cell_enter(const struct cell *cell)
{
    volunteer_for_oom_kill();
    /* Where this fails, the probe found none of the layers that need it. */
    prctl(PR_SET_NO_NEW_PRIVS, 1, 0, 0, 0);
    if ((cell->landlock >= 0 && !landlock_enter(cell->landlock)) ||
        (cell->user.id != 0 && !user_become(cell->user.id)) ||
        (cell->supervisor && !supervisor_attach(cell->supervisor)))
        return false;
    resources_apply(&cell->resources);
    return !cell->filter || filter_install(cell->filter);
}

void cell_finish(struct cell *cell, char *output)
{
    supervisor_stop(cell->supervisor);
    if (cell->landlock >= 0)
        close(cell->landlock);
    if (cell->user.id != 0) {
        user_give_folder(cell->scratch, 0);
        inputs_restore_names(output);
    }
    user_release(&cell->user);
    free(cell);
}
