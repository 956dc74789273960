#include "cli/command.h"

#include <ctype.h>
#include <errno.h>
#include <getopt.h>
#include <inttypes.h>
#include <stdlib.h>

enum {
    FIRST_OPTION = 256, /* above all that getopt_long() itself returns */
};

static size_t count_options(const struct command *command)
{
    size_t count = 0;
    while (command->options && command->options[count].name)
        count++;
    return count;
}

static void print_usage(FILE *out, const struct command *command)
{
    fprintf(out, "usage: futexlab %s [OPTION]...%s%s\n", command->name,
            command->operands ? " " : "", command->operands ? command->operands : "");
    fprintf(out, "%c%s.\n\n", toupper((unsigned char)command->summary[0]), command->summary + 1);
    for (size_t i = 0; i < count_options(command); i++) {
        const struct command_option *option = &command->options[i];
        OWNED char *left = text_format("--%s %s", option->name, option->value ? option->value : "");
        fprintf(out, "  %-19s %s\n", left, option->help);
    }
}

static _Noreturn void refuse(const struct command *command, const char *fault, const char *word)
{
    complain("%s '%s'", fault, word);
    print_usage(stderr, command);
    exit(EXIT_USAGE);
}

static struct option *describe_options(const struct command *command)
{
    const size_t count = count_options(command);
    struct option *table = allocate(count + 2, sizeof *table);
    for (size_t i = 0; i < count; i++) {
        const struct command_option *option = &command->options[i];
        table[i] = (struct option){option->name, option->value ? required_argument : no_argument,
                                   NULL, FIRST_OPTION + (int)i};
    }
    table[count] = (struct option){"help", no_argument, NULL, 'h'};
    return table;
}

struct arguments arguments_parse(const struct command *command, int count, char **words)
{
    struct arguments arguments = {
        .command = command,
        .values = allocate(count_options(command), sizeof *arguments.values),
    };
    struct option *table = describe_options(command);
    optind = 0;
    /* "-" keeps the words in order, so that they can be handed over as they came. */
    for (int at = 1, found = 0; (found = getopt_long(count, words, "-:h", table, NULL)) != -1;
         at = optind) {
        if (found >= FIRST_OPTION) {
            strings_add(&arguments.values[found - FIRST_OPTION], optarg ? optarg : "");
        } else if (found == 1) {
            strings_add(&arguments.operands, optarg);
        } else if (found == 'h') {
            print_usage(stdout, command);
            exit(EXIT_PASSED);
        } else {
            refuse(command, found == ':' ? "a value must follow" : "unknown option", words[at]);
        }
    }
    while (optind < count)
        strings_add(&arguments.operands, words[optind++]);
    if (arguments.operands.count > 0 && command->operands == NULL)
        refuse(command, "no option comes before", arguments.operands.items[0]);
    free(table);
    return arguments;
}

void arguments_free(struct arguments *arguments)
{
    for (size_t i = 0; i < count_options(arguments->command); i++)
        strings_free(&arguments->values[i]);
    free(arguments->values);
    strings_free(&arguments->operands);
}

const struct strings *arguments_all(const struct arguments *arguments, const char *name)
{
    static const struct strings none;
    for (size_t i = 0; i < count_options(arguments->command); i++)
        if (text_equal(arguments->command->options[i].name, name))
            return &arguments->values[i];
    return &none;
}

const char *arguments_text(const struct arguments *arguments, const char *name)
{
    const struct strings *values = arguments_all(arguments, name);
    return values->count ? values->items[values->count - 1] : NULL;
}

bool arguments_flag(const struct arguments *arguments, const char *name)
{
    return arguments_all(arguments, name)->count > 0;
}

uint64_t arguments_number(const struct arguments *arguments, const char *name, uint64_t least,
                          uint64_t most, uint64_t fallback)
{
    const char *text = arguments_text(arguments, name);
    if (text == NULL)
        return fallback;
    char *end = NULL;
    errno = 0;
    const uint64_t number = strtoull(text, &end, 10);
    if (!isdigit((unsigned char)*text) || *end || errno || number < least || number > most)
        fatal(EXIT_USAGE, "--%s takes a whole number from %" PRIu64 " to %" PRIu64 ", not '%s'",
              name, least, most, text);
    return number;
}
