#include "compile/object.h"

#include <dwarf.h>
#include <elfutils/libdw.h>
#include <fcntl.h>
#include <gelf.h>
#include <pthread.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#define WRAP_PREFIX "__wrap_"

struct object {
    int file;
    Elf *elf;
    Elf_Data *symbols;
    size_t symbol_count;
    size_t symbols_section;
    size_t names_section;
};

static void start_libelf(void)
{
    elf_version(EV_CURRENT);
}

static void close_object(struct object *object)
{
    elf_end(object->elf);
    if (object->file >= 0)
        close(object->file);
}

static bool open_object(struct object *object, const char *path)
{
    static pthread_once_t once = PTHREAD_ONCE_INIT;
    pthread_once(&once, start_libelf);
    *object = (struct object){.file = open(path, O_RDONLY | O_CLOEXEC)};
    object->elf = elf_begin(object->file, ELF_C_READ, NULL);
    for (Elf_Scn *section = NULL; (section = elf_nextscn(object->elf, section));) {
        GElf_Shdr header;
        if (gelf_getshdr(section, &header) && header.sh_type == SHT_SYMTAB && header.sh_entsize) {
            object->symbols = elf_getdata(section, NULL);
            object->symbol_count = header.sh_size / header.sh_entsize;
            object->symbols_section = elf_ndxscn(section);
            object->names_section = header.sh_link;
            return true;
        }
    }
    close_object(object);
    return false;
}

static const char *read_symbol(const struct object *object, size_t index, GElf_Sym *symbol)
{
    *symbol = (GElf_Sym){0};
    gelf_getsym(object->symbols, (int)index, symbol);
    const char *name = elf_strptr(object->elf, object->names_section, symbol->st_name);
    return name ? name : "";
}

bool object_read_symbols(const char *path, struct object_symbols *symbols)
{
    struct object object;
    if (!open_object(&object, path))
        return false;
    for (size_t i = 0; i < object.symbol_count; i++) {
        GElf_Sym symbol;
        const char *name = read_symbol(&object, i, &symbol);
        const unsigned visibility = GELF_ST_VISIBILITY(symbol.st_other);
        if (*name == '\0' || GELF_ST_BIND(symbol.st_info) == STB_LOCAL)
            continue;
        if (symbol.st_shndx == SHN_UNDEF)
            strings_add(&symbols->imported, name);
        else if (visibility == STV_DEFAULT || visibility == STV_PROTECTED)
            strings_add(&symbols->defined, name);
    }
    close_object(&object);
    return true;
}

void object_symbols_free(struct object_symbols *symbols)
{
    strings_free(&symbols->defined);
    strings_free(&symbols->imported);
}

/* The solution is the first unit. */
static bool own_unit(Dwarf *dwarf, Dwarf_Die *unit)
{
    return dwarf && dwarf_get_units(dwarf, NULL, &(Dwarf_CU *){0}, NULL, NULL, unit, NULL) == 0;
}

/* A line of a header would mean nothing in the student's file. */
static unsigned line_at(Dwarf *dwarf, uint64_t address)
{
    Dwarf_Die unit;
    int number = 0;
    if (!own_unit(dwarf, &unit))
        return 0;
    Dwarf_Line *line = dwarf_getsrc_die(&unit, address);
    const char *file = line ? dwarf_linesrc(line, NULL, NULL) : NULL;
    if (file == NULL || text_ends_with(file, ".h") || dwarf_lineno(line, &number) != 0)
        return 0;
    return (unsigned)number;
}

bool object_has_function_pointers(const char *path)
{
    struct object object;
    Dwarf_Die entry;
    if (!open_object(&object, path))
        return true;
    Dwarf *dwarf = dwarf_begin_elf(object.elf, DWARF_C_READ, NULL);
    const bool readable = own_unit(dwarf, &entry) && dwarf_child(&entry, &entry) == 0;
    bool found = !readable || dwarf_tag(&entry) == DW_TAG_subroutine_type;
    while (!found && dwarf_siblingof(&entry, &entry) == 0)
        found = dwarf_tag(&entry) == DW_TAG_subroutine_type;
    dwarf_end(dwarf);
    close_object(&object);
    return found;
}

static bool read_relocation(Elf_Data *data, const GElf_Shdr *header, int index, GElf_Rela *entry)
{
    GElf_Rel plain;
    if (header->sh_type == SHT_RELA)
        return gelf_getrela(data, index, entry) != NULL;
    if (gelf_getrel(data, index, &plain) == NULL)
        return false;
    *entry = (GElf_Rela){.r_offset = plain.r_offset, .r_info = plain.r_info};
    return true;
}

static char *name_in_source(const char *name)
{
    if (text_starts_with(name, WRAP_PREFIX))
        name += strlen(WRAP_PREFIX);
    return text_slice(name, strcspn(name, "@"));
}

static void add_references(const struct object *object, Elf_Scn *section,
                           const struct strings *names, struct object_references *references)
{
    GElf_Shdr header;
    GElf_Shdr target;
    if (!gelf_getshdr(section, &header) || header.sh_link != object->symbols_section ||
        (header.sh_type != SHT_RELA && header.sh_type != SHT_REL) ||
        !gelf_getshdr(elf_getscn(object->elf, header.sh_info), &target) ||
        !(target.sh_flags & SHF_ALLOC))
        return;
    GElf_Rela entry;
    for (int i = 0; read_relocation(elf_getdata(section, NULL), &header, i, &entry); i++) {
        GElf_Sym symbol;
        const char *linked = read_symbol(object, GELF_R_SYM(entry.r_info), &symbol);
        OWNED char *plain = name_in_source(linked);
        const char *name = strings_contain(names, plain) ? plain : linked;
        if (!strings_contain(names, name))
            continue;
        references->items =
            reallocate(references->items, references->count + 1, sizeof *references->items);
        references->items[references->count++] = (struct object_reference){
            .name = text_copy(name),
            .address = entry.r_offset,
            .in_code = target.sh_flags & SHF_EXECINSTR,
        };
    }
}

bool object_read_references(const char *path, const struct strings *names,
                            struct object_references *references)
{
    struct object object;
    if (!open_object(&object, path))
        return false;
    for (Elf_Scn *section = NULL; (section = elf_nextscn(object.elf, section));)
        add_references(&object, section, names, references);
    Dwarf *dwarf = dwarf_begin_elf(object.elf, DWARF_C_READ, NULL);
    for (size_t i = 0; i < references->count; i++)
        if (references->items[i].in_code)
            references->items[i].line = line_at(dwarf, references->items[i].address);
    dwarf_end(dwarf);
    close_object(&object);
    return true;
}

void object_references_free(struct object_references *references)
{
    for (size_t i = 0; i < references->count; i++)
        free(references->items[i].name);
    free(references->items);
}
