/* Every way to end the process becomes a finding with its cause and line. */
#include "core/hooks_libc.h"

#include <err.h>
#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>

__attribute__((format(printf, 2, 3))) static _Noreturn void crash(uint32_t site, const char *format,
                                                                  ...)
{
    char cause[FINDING_TEXT_SIZE];
    va_list arguments;

    va_start(arguments, format);
    vsnprintf(cause, sizeof cause, format, arguments);
    va_end(arguments);
    if (!current_task) {
        warnx("outside any scenario, the solution %s", cause);
        abort();
    }
    task_fail_at(site, FINDING_CRASH, "%s %s", task_name(), cause);
}

LIBC_HOOK(void, exit, int status)
{
    crash(CALLER_SITE(), "calls exit(%d), which would end the whole program.", status);
}
LIBC_ALIAS(_exit, exit);
LIBC_ALIAS(_Exit, exit);
LIBC_ALIAS(quick_exit, exit);

LIBC_HOOK(void, abort, void)
{
    crash(CALLER_SITE(), "calls abort().");
}

LIBC_HOOK(void, raise, int signal_number)
{
    crash(CALLER_SITE(), "raises signal %d.", signal_number);
}

LIBC_HOOK(void, __assert_fail, const char *condition)
{
    crash(CALLER_SITE(), "fails the assertion `%s`.", condition);
}

LIBC_HOOK(void, __assert_perror_fail, int error)
{
    crash(CALLER_SITE(), "fails an assertion on error %d.", error);
}

LIBC_HOOK(void, __stack_chk_fail, void)
{
    crash(CALLER_SITE(), "writes past the end of an array on its stack.");
}

LIBC_HOOK(__attribute__((format(printf, 2, 3))) void, errx, int status, const char *format, ...)
{
    char message[FINDING_TEXT_SIZE] = "";
    va_list arguments;

    va_start(arguments, format);
    if (format)
        vsnprintf(message, sizeof message, format, arguments);
    va_end(arguments);
    crash(CALLER_SITE(), "exits with status %d and the message \"%s\".", status, message);
}
LIBC_ALIAS(err, errx);

/* With status 0, error(3) only prints. */
LIBC_HOOK(void, error, int status, int error, const char *format)
{
    (void)error;
    if (status != 0)
        crash(CALLER_SITE(), "exits with status %d and the message \"%s\".", status, format);
}

LIBC_HOOK(void, futexlab_todo, void)
{
    crash(CALLER_SITE(), "reaches a TODO(): this part is not written yet.");
}
