#include "stress/tools.h"

#include "stress/valgrind.h"

#include <dlfcn.h>

enum valgrind_tool valgrind_tool;

#if HAS_VALGRIND_HEADERS
/* tools.mk and the grader look for this text, to tell how the runner was built. */
__attribute__((used)) static const char mark[] = "futexlab: built with valgrind's headers";
#endif

static void (*dump_solution)(void);
static void (*reset_solution)(void);

void tools_open(void)
{
    char byte = 0;
    char validity = 0;

    if (RUNNING_ON_VALGRIND)
        valgrind_tool =
            VALGRIND_GET_VBITS(&byte, &validity, 1) == 1 ? VALGRIND_MEMCHECK : VALGRIND_HELGRIND;
    dump_solution = (void (*)(void))dlsym(RTLD_DEFAULT, "futexlab_gcov_dump");
    reset_solution = (void (*)(void))dlsym(RTLD_DEFAULT, "futexlab_gcov_reset");
}

void gcov_save_solution(void)
{
    if (dump_solution == NULL || reset_solution == NULL)
        return;
    dump_solution();
    reset_solution();
}
