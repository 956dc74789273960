#include "cli/command.h"

#include "course/course.h"
#include "util/files.h"

#include <string.h>
#include <unistd.h>

#define INSTRUCTOR_PROGRAM "futexlab-instructor"
#define VERSION "1.0.0"

enum {
    MAX_COMMANDS = 64,
};

static const struct command *commands[MAX_COMMANDS]; /* by name */
static size_t command_count;
static char **command_line;

void command_register(const struct command *command)
{
    if (command_count == MAX_COMMANDS)
        fatal(EXIT_BROKEN, "too many commands");
    size_t at = command_count++;
    for (; at > 0 && strcmp(commands[at - 1]->name, command->name) > 0; at--)
        commands[at] = commands[at - 1];
    commands[at] = command;
}

void command_hand_over(void)
{
    OWNED char *self = program_path();
    OWNED char *folder = path_parent(self);
    OWNED char *other = text_format("%s/" INSTRUCTOR_PROGRAM, folder);
    if (command_line && !text_equal(self, other))
        execv(other, command_line);
}

static const struct command *find_command(const char *name)
{
    for (size_t i = 0; i < command_count; i++)
        if (text_equal(commands[i]->name, name))
            return commands[i];
    return NULL;
}

static void print_commands(FILE *out)
{
    fputs("usage: futexlab COMMAND [OPTION]...\n\n", out);
    for (size_t i = 0; i < command_count; i++)
        fprintf(out, "  %-17s %s\n", commands[i]->name, commands[i]->summary);
    fputs("\n`futexlab COMMAND --help` lists a command's options.\n", out);
    if (find_command("batch") == NULL)
        fputs("Instructors: `make` in the course's repository adds batch and its kin.\n", out);
}

static enum exit_status explain(const char *word)
{
    if (text_equal(word, "--version")) {
        puts("futexlab " VERSION);
        return EXIT_PASSED;
    }
    command_hand_over();
    if (text_equal(word, "help") || text_equal(word, "--help") || text_equal(word, "-h")) {
        print_commands(stdout);
        return EXIT_PASSED;
    }
    if (*word)
        complain("unknown command '%s'", word);
    print_commands(stderr);
    return EXIT_USAGE;
}

enum exit_status command_dispatch(int count, char **words)
{
    command_line = words;
    const char *name = count > 1 ? words[1] : "";
    const struct command *command = find_command(name);
    if (command == NULL)
        return explain(name);
    struct arguments arguments = arguments_parse(command, count - 1, words + 1);
    const enum exit_status status = command->run(&arguments);
    arguments_free(&arguments);
    return status;
}
