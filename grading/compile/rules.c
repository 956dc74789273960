#include "compile/rules.h"

#include <dlfcn.h>
#include <gnu/lib-names.h>
#include <stdlib.h>
#include <string.h>

#define ATOMIC_HOOK "__tsan_atomic"

static bool starts_with_any(const char *name, const char *const *prefixes, size_t count)
{
    for (size_t i = 0; i < count; i++)
        if (text_starts_with(name, prefixes[i]))
            return true;
    return false;
}

bool import_is_step(const char *name)
{
    static const char *const steps[] = {ATOMIC_HOOK, "syscall",   "sched_yield",    "sleep",
                                        "usleep",    "nanosleep", "clock_nanosleep"};
    return starts_with_any(name, steps, COUNT_OF(steps));
}

static bool is_hook(const char *name)
{
    static const char *const hooks[] = {"__tsan_", "__sanitizer_cov_"};
    return starts_with_any(name, hooks, COUNT_OF(hooks));
}

static bool is_ready_made(const char *name)
{
    static const char *const families[] = {"pthread_", "__pthread_", "sem_", "mtx_", "cnd_"};
    return starts_with_any(name, families, COUNT_OF(families));
}

static bool is_in_libc(const char *name)
{
    void *libc = dlopen(LIBC_SO, RTLD_LAZY | RTLD_NOLOAD);
    const bool found = libc && dlsym(libc, name);
    if (libc)
        dlclose(libc);
    return found;
}

/* The name that [forbid] uses: "fetch_add" for __tsan_atomic32_fetch_add. */
static const char *rule_key(const char *name)
{
    if (!text_starts_with(name, ATOMIC_HOOK))
        return name;
    const char *operation = name + strlen(ATOMIC_HOOK);
    operation += strspn(operation, "0123456789_");
    return text_starts_with(operation, "compare_exchange") ? "cas" : operation;
}

/* Returns what is wrong with using the import, to follow "Line 7 ", or NULL. */
static char *describe_offence(const struct compile_request *request, const char *name)
{
    const struct lab *lab = request->lab;
    const char *key = rule_key(name);
    for (size_t i = 0; i < lab->forbidden.count; i++)
        if (text_equal(lab->forbidden.items[i], key))
            return text_format("uses %s%s: %s.", key == name ? "" : "an atomic ",
                               text_equal(key, "cas") ? "compare-and-swap" : key,
                               lab->reasons.items[i]);
    if (text_starts_with(name, ATOMIC_HOOK "128") || text_starts_with(name, "__atomic_"))
        return text_copy("uses an atomic that is not 1, 2, 4 or 8 bytes wide, which may hide a "
                         "lock of the C library.");
    if (is_hook(name) || strings_contain(&request->course->wrapped, name) ||
        strings_contain(&request->course->allowed, name))
        return NULL;
    if (is_ready_made(name))
        return text_format("uses %s: pthread and POSIX semaphore calls are against the rules, "
                           "since the lab is to build from atomics and futexes.",
                           name);
    return text_format("uses %s, which a solution may not. harness/imports.txt lists what it may.",
                       name);
}

static bool is_undefined(const struct compile_request *request, const char *name)
{
    return !text_starts_with(name, "__") && !is_ready_made(name) && !is_in_libc(name) &&
           !strings_contain(&request->lab->forbidden, name);
}

static void report(const struct compile_request *request, const struct object_reference *use,
                   const char *offence, struct compiled *compiled)
{
    compiled->line = use->line;
    if (is_undefined(request, use->name)) {
        OWNED char *line = use->line ? text_format(":%u", use->line) : text_copy("");
        compiled->status = COMPILE_REJECTED;
        compiled->message = text_format("%s%s.c%s: error: undefined reference to '%s'\n",
                                        compiled->warnings ? compiled->warnings : "",
                                        request->lab->name, line, use->name);
        return;
    }
    compiled->status = COMPILE_BREAKS_RULE;
    compiled->message = use->line ? text_format("Line %u %s", use->line, offence)
                                  : text_format("The file %s", offence);
}

static bool is_still_the_stub(const struct object_references *uses)
{
    bool unwritten = false;
    for (size_t i = 0; i < uses->count; i++) {
        if (import_is_step(uses->items[i].name))
            return false;
        unwritten |= text_equal(uses->items[i].name, "futexlab_todo");
    }
    return unwritten;
}

void rules_check_uses(const struct compile_request *request, const struct object_references *uses,
                      struct compiled *compiled)
{
    const struct object_reference *first = NULL;
    for (size_t i = 0; i < uses->count; i++) {
        const struct object_reference *use = &uses->items[i];
        OWNED char *offence = describe_offence(request, use->name);
        if (offence &&
            (first == NULL || first->line == 0 || (use->line && use->line < first->line)))
            first = use;
    }
    if (first) {
        OWNED char *offence = describe_offence(request, first->name);
        report(request, first, offence, compiled);
    } else if (is_still_the_stub(uses)) {
        compiled->status = COMPILE_NOT_STARTED;
    }
}

void rules_check_definitions(const struct lab *lab, const struct object_symbols *symbols,
                             struct compiled *compiled)
{
    for (size_t i = 0; i < lab->symbols.count; i++) {
        if (strings_contain(&symbols->defined, lab->symbols.items[i]))
            continue;
        compiled->status = COMPILE_REJECTED;
        text_extend(&compiled->message,
                    "%s.c: error: '%s' is not defined. %s.h declares it, and the tests need it.\n",
                    lab->name, lab->symbols.items[i], lab->name);
    }
}
