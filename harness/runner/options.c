#include "runner/options.h"

#include <ctype.h>
#include <err.h>
#include <errno.h>
#include <fcntl.h>
#include <getopt.h>
#include <inttypes.h>
#include <limits.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

static const char usage[] =
    "usage: futexlab-run --solution FILE.so --tests FILE.so [--test NAME] [--record-fd N]\n"
    "                    [--engine both|explore|stress] [--seed N] [--runs N]\n"
    "                    [--scenario N] [--schedule TEXT] [--view] [--list] [--shows-barriers]\n";

static const struct option known_options[] = {
    {"solution", required_argument, NULL, 'o'}, {"tests", required_argument, NULL, 'T'},
    {"test", required_argument, NULL, 't'},     {"record-fd", required_argument, NULL, 'f'},
    {"engine", required_argument, NULL, 'e'},   {"seed", required_argument, NULL, 's'},
    {"runs", required_argument, NULL, 'r'},     {"scenario", required_argument, NULL, 'n'},
    {"schedule", required_argument, NULL, 'S'}, {"view", no_argument, NULL, 'v'},
    {"list", no_argument, NULL, 'l'},           {"shows-barriers", no_argument, NULL, 'b'},
    {"help", no_argument, NULL, 'h'},           {0},
};

static _Noreturn void exit_with_usage(void)
{
    fputs(usage, stderr);
    exit(EXIT_USAGE);
}

static uint64_t parse_number(const char *option, const char *text, uint64_t least, uint64_t most)
{
    char *end = NULL;
    errno = 0;
    const uint64_t value = strtoull(text, &end, 10);
    if (!isdigit((unsigned char)*text) || *end || errno || value < least || value > most)
        errx(EXIT_USAGE, "%s takes a number from %" PRIu64 " to %" PRIu64 ", not '%s'", option,
             least, most, text);
    return value;
}

static enum engine_set parse_engines(const char *text)
{
    for (enum engine_set engines = ENGINES_BOTH; engines <= ENGINES_STRESS; engines++)
        if (strcmp(text, engine_set_name(engines)) == 0)
            return engines;
    errx(EXIT_USAGE, "--engine takes both, explore or stress, not '%s'", text);
}

static void apply(struct runner_options *options, int option, const char *value)
{
    struct run_options *run = &options->run;

    switch (option) {
    case 'o':
        options->solution = value;
        break;
    case 'T':
        options->tests = value;
        break;
    case 't':
        run->test = value;
        break;
    case 'f':
        options->record_fd = (int)parse_number("--record-fd", value, 0, INT_MAX);
        break;
    case 'e':
        run->engines = parse_engines(value);
        break;
    case 's':
        run->stress.seed = parse_number("--seed", value, 0, INT64_MAX);
        break;
    case 'r':
        run->stress.runs = (uint32_t)parse_number("--runs", value, 0, UINT32_MAX);
        break;
    case 'n':
        run->scenario = (uint32_t)parse_number("--scenario", value, 1, CASE_MAX_SCENARIOS);
        break;
    case 'S':
        run->schedule = value;
        break;
    case 'v':
        run->view = true;
        break;
    case 'l':
        run->list = true;
        break;
    case 'b':
        options->shows_barriers = true;
        break;
    case 'h':
        fputs(usage, stdout);
        exit(EXIT_PASSED);
    default:
        exit_with_usage();
    }
}

struct runner_options runner_options_parse(int argc, char **argv)
{
    struct runner_options options = {.record_fd = -1, .run.stress.seed = 1};

    for (int option; (option = getopt_long(argc, argv, "", known_options, NULL)) != -1;)
        apply(&options, option, optarg);
    if (optind < argc || !options.solution || !options.tests)
        exit_with_usage();
    if (options.record_fd >= 0 && fcntl(options.record_fd, F_GETFD) < 0)
        errx(EXIT_USAGE, "--record-fd %d is not open", options.record_fd);
    if (options.run.view && !options.run.schedule)
        options.run.schedule = "";
    if (options.run.schedule && options.run.scenario == 0)
        options.run.scenario = 1;
    return options;
}
