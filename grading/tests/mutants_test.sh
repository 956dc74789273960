#!/bin/sh
# A seeded sample of the real mutants, and what `futexlab mutants` makes of survivors.txt.
set -u
repository=$PWD
# shellcheck source=support/small_course.sh
. grading/tests/support/small_course.sh

listed=$(cd "$repository/solutions" && find . -name survivors.txt | cut -d/ -f2 | sort | paste -sd,)
run env FUTEXLAB_ROOT="$repository" futexlab mutants --lab "${listed:-waitwake}" --sample 5 --seed 1
check 'a sample of the mutants is caught or explained' ended 0 'all '

cat >"$right" <<'END'
#include <errno.h>
#include <futexlab/futex.h>
int futex_wait(_Atomic uint32_t *word, uint32_t expected)
{
    return sys_futex_wait(word, expected) ? errno : 0;
}
int futex_wake(_Atomic uint32_t *word, int count)
{
    const uint32_t ignored = 7;
    return (int)sys_futex(word, FUTEX_WAKE, count, NULL, NULL, ignored * ignored - 15 * ignored);
}
END
survivors=solutions/01-waitwake/survivors.txt
futexlab mutants --lab waitwake --list >"$work/list"

# usage: key_of TEXT     The mutant whose changed statement holds the text.
key_of() {
    grep -B2 -F -- "$1" "$work/list" | head -n 1 | awk '{ print $1 }'
}
private=$(key_of FUTEX_WAIT_PRIVATE)
six=$(key_of 'ignored = 6') # 6 * 6 - 15 * 6 is not 7 * 7 - 15 * 7...
eight=$(key_of 'ignored = 8') # ...but 8 * 8 - 15 * 8 is

mutants() {
    run futexlab mutants --lab waitwake "$@"
}

: >"$survivors"
mutants --mutant "$private"
check 'a wrong mutant is caught, by a named test' ended 0 'finds lost-wakeup'
mutants --mutant "$eight"
check 'the same object as the reference is not counted' ended 0 'is a duplicate'
mutants --mutant "$six"
check 'a survivor without a reason fails' ended 1 '+ const uint32_t ignored = 6'
echo "$six  FUTEX_WAKE ignores val3." >"$survivors"
mutants --mutant "$six"
check 'a survivor with a reason passes' ended 0 'is explained'
echo "$private  It is fine." >"$survivors"
mutants --mutant "$private"
check 'a reason for a caught mutant is stale' ended 1 "$private is caught"
echo 'gone.drop.00000  It is fine.' >"$survivors"
mutants --mutant "$private"
check 'a reason for no mutant is stale' ended 1 'no longer a mutant'
mutants --mutant nope
check 'an unknown key is wrong usage' ended 2 'no mutant nope'
sed -i 's/errno :/0 :/' "$right"
mutants --sample 1
check 'a failing reference catches nothing' ended 3 'does not pass'
