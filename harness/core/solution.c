#include "core/solution.h"

#include "core/task.h"

#include <dlfcn.h>
#include <err.h>
#include <errno.h>
#include <fcntl.h>
#include <limits.h>
#include <link.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

struct solution solution;

static uint8_t *fresh_statics;
static int file = -1;

void *shared_object_open(const char *path, int scope)
{
    char explicit_path[PATH_MAX];
    snprintf(explicit_path, sizeof explicit_path, "%s%s", strchr(path, '/') ? "" : "./", path);
    return dlopen(explicit_path, RTLD_NOW | scope);
}

static uint64_t perform_while_loading(void)
{
    const enum operation_kind kind = task_operation.kind;
    if (kind != OP_READ && kind != OP_WRITE && kind != OP_RETURN)
        errx(3, "cannot load the solution: it acts in a constructor, outside any scenario");
    return 0;
}

void solution_prepare_load(void)
{
    static const struct engine engine = {.perform = perform_while_loading};
    static struct task_context task = {.index = MAIN_TASK};

    active_engine = &engine;
    current_task = &task;
}

static int read_segments(struct dl_phdr_info *object, size_t size, void *unused)
{
    uintptr_t writable_start = 0;
    uintptr_t writable_end = 0;
    uintptr_t relro_end = 0;

    (void)size;
    (void)unused;
    if (object->dlpi_addr != solution.base)
        return 0;
    for (size_t i = 0; i < object->dlpi_phnum; i++) {
        const ElfW(Phdr) *segment = &object->dlpi_phdr[i];
        const uintptr_t start = solution.base + segment->p_vaddr;
        const uintptr_t end = start + segment->p_memsz;

        if (segment->p_type == PT_LOAD)
            solution.extent = end - solution.base;
        if (segment->p_type == PT_LOAD && (segment->p_flags & PF_W)) {
            writable_start = start;
            writable_end = end;
        } else if (segment->p_type == PT_GNU_RELRO) {
            relro_end = end;
        } else if (segment->p_type == PT_TLS) {
            solution.tls_image = (const uint8_t *)start;
            solution.tls_image_size = segment->p_filesz;
            solution.tls_size = segment->p_memsz;
        }
    }
    if (relro_end > writable_start)
        writable_start = relro_end < writable_end ? relro_end : writable_end;
    solution.statics = (uint8_t *)writable_start;
    solution.statics_size = writable_end - writable_start;
    return 1;
}

static bool names_symbol(const struct link_map *map, const char *name)
{
    uintptr_t names = 0;
    size_t size = 0;

    for (const ElfW(Dyn) *entry = map->l_ld; entry->d_tag != DT_NULL; entry++) {
        if (entry->d_tag == DT_STRTAB)
            names = entry->d_un.d_ptr;
        else if (entry->d_tag == DT_STRSZ)
            size = entry->d_un.d_val;
    }
    /* The loader relocates this entry on most processors, but not on all. */
    if (names < map->l_addr)
        names += map->l_addr;
    return memmem((const void *)names, size, name, strlen(name) + 1) != NULL;
}

const char *solution_load(const char *path)
{
    struct link_map *map = NULL;

    solution_prepare_load();
    void *handle = shared_object_open(path, RTLD_GLOBAL);
    active_engine = NULL;
    current_task = NULL;
    if (!handle || dlinfo(handle, RTLD_DI_LINKMAP, &map) != 0)
        return dlerror();
    solution = (struct solution){
        .base = map->l_addr,
        .instrumented = names_symbol(map, "__tsan_init"),
    };
    dl_iterate_phdr(read_segments, NULL);

    file = open(path, O_RDONLY | O_CLOEXEC);
    free(fresh_statics);
    fresh_statics = malloc(solution.statics_size + 1);
    if (file < 0 || !fresh_statics)
        return strerror(errno);
    memcpy(fresh_statics, solution.statics, solution.statics_size);
    return NULL;
}

int solution_file(void)
{
    return file;
}

void solution_reset_statics(void)
{
    if (solution.statics_size > 0)
        memcpy(solution.statics, fresh_statics, solution.statics_size);
}
