/* The numbers are the kernel's, repeated because the headers at hand may be older than it is. */
#include "confine/landlock.h"

#include <fcntl.h>
#include <stdint.h>
#include <sys/stat.h>
#include <unistd.h>

enum {
    CALL_CREATE_RULESET = 444,
    CALL_ADD_RULE = 445,
    CALL_RESTRICT_SELF = 446,
    ASK_VERSION = 1,
    RULE_PATH_BENEATH = 1,

    MAY_EXECUTE = 1 << 0,
    MAY_WRITE_FILE = 1 << 1,
    MAY_READ_FILE = 1 << 2,
    MAY_READ_FOLDER = 1 << 3,
    MAY_REMOVE_FILE = 1 << 5,
    MAY_MAKE_FILE = 1 << 8,
    RIGHTS_OF_VERSION_1 = (1 << 13) - 1,
    MAY_TRUNCATE = 1 << 14,
    VERSION_WITH_TRUNCATE = 3,

    RIGHTS_ON_FILES = MAY_EXECUTE | MAY_WRITE_FILE | MAY_READ_FILE | MAY_TRUNCATE,
    RIGHTS_TO_READ = MAY_EXECUTE | MAY_READ_FILE | MAY_READ_FOLDER,
    RIGHTS_TO_WRITE = MAY_WRITE_FILE | MAY_REMOVE_FILE | MAY_MAKE_FILE | MAY_TRUNCATE,

    SCOPE_ABSTRACT_SOCKETS = 1 << 0,
    SCOPE_SIGNALS = 1 << 1,
};

struct ruleset {
    uint64_t files;
    uint64_t network;
    uint64_t scopes;
};

struct path_rule {
    uint64_t rights;
    int32_t descriptor;
} __attribute__((packed));

int landlock_version(void)
{
    const long version = syscall(CALL_CREATE_RULESET, NULL, 0, ASK_VERSION);
    return version > 0 ? (int)version : 0;
}

static void allow(int rules, const char *path, uint64_t rights)
{
    struct path_rule rule = {rights, open(path, O_PATH | O_CLOEXEC)};
    struct stat status;

    if (rule.descriptor < 0)
        return;
    if (fstat(rule.descriptor, &status) == 0 && !S_ISDIR(status.st_mode))
        rule.rights &= RIGHTS_ON_FILES;
    syscall(CALL_ADD_RULE, rules, RULE_PATH_BENEATH, &rule, 0);
    close(rule.descriptor);
}

int landlock_prepare(int version, const struct strings *readable, const char *writable)
{
    const struct ruleset handled = {
        .files = RIGHTS_OF_VERSION_1 | (version >= VERSION_WITH_TRUNCATE ? MAY_TRUNCATE : 0),
        .scopes = version >= LANDLOCK_WITH_SCOPES ? SCOPE_ABSTRACT_SOCKETS | SCOPE_SIGNALS : 0,
    };
    const int rules = (int)syscall(CALL_CREATE_RULESET, &handled, sizeof handled, 0);

    if (rules < 0)
        return -1;
    for (size_t i = 0; i < readable->count; i++)
        allow(rules, readable->items[i], RIGHTS_TO_READ);
    if (writable) {
        allow(rules, writable, RIGHTS_TO_WRITE & handled.files);
        allow(rules, "/dev/null", RIGHTS_TO_WRITE & handled.files);
    }
    return rules;
}

bool landlock_enter(int rules)
{
    return syscall(CALL_RESTRICT_SELF, rules, 0) == 0;
}

bool landlock_try(void)
{
    const int version = landlock_version();
    return version > 0 && landlock_enter(landlock_prepare(version, &(struct strings){0}, NULL));
}
