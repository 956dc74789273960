/* libdw reads the file on first use, so a run that passes never pays for it. */
#include "core/symbols.h"

#include "core/solution.h"
#include "core/trace.h"

#include <dwarf.h>
#include <elfutils/libdw.h>
#include <gelf.h>
#include <string.h>

enum {
    MAX_TYPE_DEPTH = 16,
    PLACES_KEPT = 1024,
};

/* The solution's own compilation unit, or NULL. It comes before any that libgcc adds. */
static Dwarf_Die *own_unit(void)
{
    static int opened_file = -1;
    static Dwarf_Die unit;
    static bool found;

    if (opened_file != solution_file()) {
        Dwarf_CU *next = NULL;
        opened_file = solution_file();
        Dwarf *dwarf = dwarf_begin(opened_file, DWARF_C_READ);
        found = dwarf && dwarf_get_units(dwarf, NULL, &next, NULL, NULL, &unit, NULL) == 0;
    }
    return found ? &unit : NULL;
}

/* Finds the first child of `parent` that `matches`. */
static bool find_child(Dwarf_Die *parent, bool (*matches)(Dwarf_Die *, const void *),
                       const void *wanted, Dwarf_Die *child)
{
    if (!parent || dwarf_child(parent, child) != 0)
        return false;
    do {
        if (matches(child, wanted))
            return true;
    } while (dwarf_siblingof(child, child) == 0);
    return false;
}

static bool read_number(Dwarf_Die *entry, unsigned int name, Dwarf_Word *number)
{
    Dwarf_Attribute attribute;
    return dwarf_formudata(dwarf_attr(entry, name, &attribute), number) == 0;
}

/* ---- Lines ---- */

static bool is_own_file(Dwarf_Die *unit, const char *file)
{
    const char *own = dwarf_diename(unit);
    return file && own && strcmp(basename(file), basename(own)) == 0;
}

static uint32_t own_line(Dwarf_Die *unit, Dwarf_Line *row)
{
    int line = 0;
    if (!row || !is_own_file(unit, dwarf_linesrc(row, NULL, NULL)) || dwarf_lineno(row, &line) != 0)
        return 0;
    return (uint32_t)line;
}

static bool holds_code(Dwarf_Die *entry, const void *address)
{
    return dwarf_haspc(entry, *(const Dwarf_Addr *)address) == 1;
}

/* For code that was inlined from a header in spite of -fno-inline: the line that called it. */
static uint32_t inlining_line(Dwarf_Die *scope, Dwarf_Addr address)
{
    Dwarf_Die inner;
    Dwarf_Word line = 0;

    if (!find_child(scope, holds_code, &address, &inner))
        return 0;
    return read_number(&inner, DW_AT_call_line, &line) ? (uint32_t)line
                                                       : inlining_line(&inner, address);
}

static bool is_bookkeeping(const char *callee)
{
    static const char *const marks[] = {
        "__tsan_func_",     "__tsan_read",      "__tsan_write",   "__tsan_unaligned",
        "__sanitizer_cov_", "__errno_location", "__tls_get_addr",
    };
    for (size_t i = 0; callee && i < sizeof marks / sizeof *marks; i++)
        if (strstr(callee, marks[i]))
            return true;
    return false;
}

static bool is_real_call(Dwarf_Die *entry)
{
    const int tag = dwarf_tag(entry);
    const unsigned int origin = tag == DW_TAG_call_site ? DW_AT_call_origin : DW_AT_abstract_origin;
    Dwarf_Attribute attribute;
    Dwarf_Die callee;

    if (tag != DW_TAG_call_site && tag != DW_TAG_GNU_call_site)
        return false;
    return !dwarf_formref_die(dwarf_attr(entry, origin, &attribute), &callee) ||
           !is_bookkeeping(dwarf_diename(&callee));
}

static uint32_t count_calls(Dwarf_Die *scope)
{
    uint32_t calls = 0;
    Dwarf_Die child;

    for (int status = dwarf_child(scope, &child); status == 0;
         status = dwarf_siblingof(&child, &child))
        calls += is_real_call(&child) ? 1 : count_calls(&child);
    return calls;
}

static struct source_place look_up_place(uint32_t site)
{
    struct source_place place = {.function = ""};
    Dwarf_Die *unit = site ? own_unit() : NULL;
    const Dwarf_Addr call = site - 1; /* the site itself may belong to the next line */
    Dwarf_Die function;

    if (!find_child(unit, holds_code, &call, &function))
        return place;
    if (dwarf_diename(&function))
        place.function = dwarf_diename(&function);
    place.calls = count_calls(&function);
    place.line = own_line(unit, dwarf_getsrc_die(unit, call));
    if (place.line == 0 && is_own_file(unit, dwarf_decl_file(&function)))
        place.line = inlining_line(&function, call);
    return place;
}

/* A long replay asks for the same few sites millions of times. */
struct source_place symbols_place(uint32_t site)
{
    static struct known_place {
        uint32_t site;
        struct source_place place;
    } known[PLACES_KEPT];
    struct known_place *entry = &known[site % PLACES_KEPT];

    if (entry->place.function == NULL || entry->site != site)
        *entry = (struct known_place){site, look_up_place(site)};
    return entry->place;
}

/* ---- Variables ---- */

static const char *symbol_at(const void *address, size_t *offset)
{
    const uint32_t target = solution_site(address);
    Dwarf_Die *unit = target ? own_unit() : NULL;
    Elf *elf = unit ? dwarf_getelf(dwarf_cu_getdwarf(unit->cu)) : NULL;

    for (Elf_Scn *section = NULL; elf && (section = elf_nextscn(elf, section));) {
        GElf_Shdr header;
        GElf_Sym symbol;
        if (!gelf_getshdr(section, &header) || header.sh_type != SHT_SYMTAB)
            continue;
        Elf_Data *symbols = elf_getdata(section, NULL);
        for (int i = 0; gelf_getsym(symbols, i, &symbol); i++) {
            if (GELF_ST_TYPE(symbol.st_info) == STT_OBJECT &&
                target - symbol.st_value < symbol.st_size) {
                *offset = target - symbol.st_value;
                return elf_strptr(elf, header.sh_link, symbol.st_name);
            }
        }
    }
    return NULL;
}

/* ---- Members ---- */

static bool is_struct_named(Dwarf_Die *entry, const void *name)
{
    return dwarf_tag(entry) == DW_TAG_structure_type && dwarf_hasattr(entry, DW_AT_byte_size) &&
           dwarf_diename(entry) && strcmp(dwarf_diename(entry), name) == 0;
}

/* The type of a member or of an array's elements, less typedefs and qualifiers. */
static bool type_of(Dwarf_Die *entry, Dwarf_Die *type, Dwarf_Word *size)
{
    Dwarf_Attribute attribute;
    return dwarf_formref_die(dwarf_attr(entry, DW_AT_type, &attribute), type) &&
           dwarf_peel_type(type, type) == 0 && dwarf_aggregate_size(type, size) == 0 && *size > 0;
}

static Dwarf_Word member_offset(Dwarf_Die *member)
{
    Dwarf_Word offset = 0;
    if (read_number(member, DW_AT_data_bit_offset, &offset))
        return offset / 8;
    return read_number(member, DW_AT_data_member_location, &offset) ? offset : 0;
}

static bool is_member_at(Dwarf_Die *entry, const void *offset)
{
    Dwarf_Die type;
    Dwarf_Word size = 0;
    return dwarf_tag(entry) == DW_TAG_member && type_of(entry, &type, &size) &&
           *(const size_t *)offset - member_offset(entry) < size;
}

/* Moves `type` and `offset` one level inwards, and adds that level to the path. */
static bool descend(Dwarf_Die *type, size_t *offset, char *path, size_t path_size)
{
    Dwarf_Die outer = *type;
    Dwarf_Die member;
    Dwarf_Word size = 0;

    if (dwarf_tag(&outer) == DW_TAG_array_type) {
        if (!type_of(&outer, type, &size))
            return false;
        text_append(path, path_size, "[%zu]", (size_t)(*offset / size));
        *offset %= size;
        return true;
    }
    if (!find_child(&outer, is_member_at, offset, &member))
        return false;
    if (dwarf_diename(&member))
        text_append(path, path_size, "%s%s", *path ? "." : "", dwarf_diename(&member));
    *offset -= member_offset(&member);
    return type_of(&member, type, &size);
}

static bool is_size_variable(Dwarf_Die *entry, const void *type)
{
    const char *name = dwarf_diename(entry);
    const size_t length = strlen(type);
    return dwarf_tag(entry) == DW_TAG_variable && name && strncmp(name, type, length) == 0 &&
           strcmp(name + length, "_size") == 0;
}

static bool is_object_type(Dwarf_Die *entry, const void *size)
{
    Dwarf_Die variable;
    return dwarf_tag(entry) == DW_TAG_structure_type && dwarf_diename(entry) &&
           (size_t)dwarf_bytesize(entry) == *(const size_t *)size &&
           find_child(own_unit(), is_size_variable, dwarf_diename(entry), &variable);
}

const char *symbols_object_type(size_t size)
{
    Dwarf_Die type;
    return find_child(own_unit(), is_object_type, &size, &type) ? dwarf_diename(&type) : "";
}

/* Adds the way to the innermost member to the path, and returns the offset into that member. */
static size_t descend_fully(Dwarf_Die *type, size_t offset, char *path, size_t path_size)
{
    for (int depth = 0; depth < MAX_TYPE_DEPTH; depth++)
        if (!descend(type, &offset, path, path_size))
            break;
    return offset;
}

bool symbols_member(const char *type, size_t offset, char *path, size_t path_size)
{
    Dwarf_Die current;

    if (path_size == 0)
        return false;
    path[0] = '\0';
    if (!find_child(own_unit(), is_struct_named, type, &current))
        return false;
    offset = descend_fully(&current, offset, path, path_size);
    if (*path && offset > 0)
        text_append(path, path_size, "+%zu", offset);
    return *path != '\0';
}

static bool is_variable_named(Dwarf_Die *entry, const void *name)
{
    return dwarf_tag(entry) == DW_TAG_variable && dwarf_diename(entry) &&
           strcmp(dwarf_diename(entry), name) == 0;
}

bool symbols_static(const void *address, char *path, size_t path_size)
{
    size_t offset = 0;
    const char *symbol = symbol_at(address, &offset);
    Dwarf_Die variable;
    Dwarf_Die type;
    Dwarf_Word size = 0;

    if (!symbol)
        return false;
    /* gcc calls a function's static variable "name.0". Its type is not looked for. */
    path[0] = '\0';
    text_append(path, path_size, "%.*s", (int)strcspn(symbol, "."), symbol);
    if (find_child(own_unit(), is_variable_named, symbol, &variable) &&
        type_of(&variable, &type, &size))
        offset = descend_fully(&type, offset, path, path_size);
    if (offset > 0)
        text_append(path, path_size, "+%zu", offset);
    return true;
}
