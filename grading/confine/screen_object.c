/* The check on the object file. */
#include "confine/screen.h"

#include <fcntl.h>
#include <gelf.h>
#include <unistd.h>

enum {
    MAX_STATICS_MIB = 16
};

struct contents {
    uint64_t constructor_bytes;
    uint64_t static_bytes;
    bool has_destructor;
    bool has_ifunc;
    bool runs_on_stack;
};

static bool holds_ifunc(Elf_Scn *section)
{
    Elf_Data *symbols = elf_getdata(section, NULL);
    GElf_Sym symbol;

    for (int i = 0; gelf_getsym(symbols, i, &symbol); i++)
        if (GELF_ST_TYPE(symbol.st_info) == STT_GNU_IFUNC)
            return true;
    return false;
}

static void note_section(struct contents *contents, Elf_Scn *section, const GElf_Shdr *header,
                         const char *name)
{
    const uint64_t size = header->sh_size < UINT32_MAX ? header->sh_size : UINT32_MAX;

    if (header->sh_flags & SHF_ALLOC)
        contents->static_bytes += size;
    if (header->sh_type == SHT_INIT_ARRAY || header->sh_type == SHT_PREINIT_ARRAY ||
        text_starts_with(name, ".ctors"))
        contents->constructor_bytes += size;
    contents->has_destructor |=
        header->sh_type == SHT_FINI_ARRAY || text_starts_with(name, ".dtors");
    contents->has_ifunc |= header->sh_type == SHT_SYMTAB && holds_ifunc(section);
    contents->runs_on_stack |=
        text_equal(name, ".note.GNU-stack") && (header->sh_flags & SHF_EXECINSTR);
}

static struct contents read_contents(const char *path)
{
    struct contents contents = {0};
    const int file = open(path, O_RDONLY | O_CLOEXEC);
    size_t names = 0;

    elf_version(EV_CURRENT);
    Elf *elf = elf_begin(file, ELF_C_READ, NULL);
    /* An object that cannot be read cannot be linked either. */
    const bool readable = elf_getshdrstrndx(elf, &names) == 0;
    for (Elf_Scn *section = NULL; readable && (section = elf_nextscn(elf, section));) {
        GElf_Shdr header;
        const char *name =
            gelf_getshdr(section, &header) ? elf_strptr(elf, names, header.sh_name) : NULL;
        if (name)
            note_section(&contents, section, &header, name);
    }
    elf_end(elf);
    close(file);
    return contents;
}

struct breach screen_object(const char *path)
{
    const struct contents contents = read_contents(path);
    struct breach breach = {0};

    /* The instrumentation adds one constructor of its own. */
    if (contents.constructor_bytes > sizeof(Elf64_Addr) || contents.has_destructor ||
        contents.has_ifunc)
        breach.message =
            text_copy("It has a constructor, a destructor or an ifunc, which would run "
                      "outside the tests. Set things up in your init function.");
    else if (contents.runs_on_stack)
        breach.message = text_copy("It takes the address of a nested function, which needs code on "
                                   "the stack. Make that function an ordinary static one.");
    else if (contents.static_bytes > (uint64_t)MAX_STATICS_MIB << 20)
        breach.message = text_format("Its code and static variables take over %d MiB. Make the "
                                     "largest array smaller.",
                                     MAX_STATICS_MIB);
    return breach;
}
