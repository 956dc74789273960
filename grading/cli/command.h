/*
 * A command of the futexlab program. It registers itself from its own file:
 *
 *     static const struct command hint = {.name = "hint", .summary = "...", .run = run_hint,
 *                                         .options = (const struct command_option[]){..., {0}}};
 *     REGISTER_COMMAND(hint)
 */
#ifndef GRADING_COMMAND_H
#define GRADING_COMMAND_H

#include "util/strings.h"

#include <stdint.h>

struct command_option {
    const char *name;  /* without the dashes */
    const char *value; /* as in "DIR"; NULL for a flag */
    const char *help;
};

struct arguments {
    const struct command *command;
    struct strings *values; /* for each of the command's options, all that were given */
    struct strings operands;
};

struct command {
    const char *name;
    const char *summary;
    const char *operands; /* for the usage line, as in "DIR_OR_ARCHIVE"; NULL if it takes none */
    const struct command_option *options; /* ends with {0}; --help comes by itself */
    enum exit_status (*run)(const struct arguments *arguments);
};

void command_register(const struct command *command);

#define REGISTER_COMMAND(command)                                     \
    __attribute__((constructor)) static void register_##command(void) \
    {                                                                 \
        command_register(&(command));                                 \
    }

/* Exits on --help, and on wrong usage with the list of valid options. words[0] is the command. */
struct arguments arguments_parse(const struct command *command, int count, char **words);
void arguments_free(struct arguments *arguments);

/* An option that the command does not have reads as not given. */
const struct strings *arguments_all(const struct arguments *arguments, const char *name);
const char *arguments_text(const struct arguments *arguments, const char *name); /* last, or NULL */
bool arguments_flag(const struct arguments *arguments, const char *name);

/* `fallback` if not given. Exits with EXIT_USAGE unless it is a number from `least` to `most`. */
uint64_t arguments_number(const struct arguments *arguments, const char *name, uint64_t least,
                          uint64_t most, uint64_t fallback);

/* Runs the command that the words name, here or in futexlab-instructor. */
enum exit_status command_dispatch(int count, char **words);

/* Starts this command line again in futexlab-instructor. Returns if there is no other program. */
void command_hand_over(void);

#endif
