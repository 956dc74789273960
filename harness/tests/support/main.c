/* Linked into every harness test: loads its fixture, and runs its suites if it has no main(). */
#include "core/solution.h"
#include "kunit/run.h"

#include <err.h>
#include <errno.h>
#include <limits.h>
#include <stdio.h>
#include <unistd.h>

/* The loader runs a fixture's constructor before any of ours, but after this. */
__attribute__((section(".preinit_array"),
               used)) static void (*const prepare)(void) = solution_prepare_load;

__attribute__((constructor)) static void load_fixture(void)
{
    char path[PATH_MAX];

    snprintf(path, sizeof path, "%s.so", program_invocation_name);
    const char *problem = access(path, F_OK) == 0 ? solution_load(path) : NULL;
    if (problem)
        errx(1, "cannot load the fixture: %s", problem);
}

__attribute__((weak)) int main(int argc, char **argv)
{
    const struct run_options options = {.test = argc > 1 ? argv[1] : NULL, .stress.seed = 1};
    return suites_run(&options, NULL, NULL) != CASE_PASS;
}
