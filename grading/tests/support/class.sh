# shellcheck shell=sh
# Generates a class for the labs waitwake and caslock, and the grades that it must get.

right=$PWD/solutions/01-waitwake/waitwake.c
right_lock=$PWD/solutions/05-caslock/caslock.c
wrong_lock=$PWD/solutions/05-caslock/wrong/retakes_as_one.c
stub=$PWD/labs/01-waitwake/tests/starter.txt

# usage: hand_in PATH <TEXT
hand_in() {
    mkdir -p "class/$(dirname -- "$1")"
    cat >"class/$1"
}

# usage: misbehave STUDENT BODY     Both functions of the lab get that body.
misbehave() {
    hand_in "$1/waitwake.c" <<SOURCE
#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>
int futex_wait(_Atomic uint32_t *word, uint32_t expected) { $2 }
int futex_wake(_Atomic uint32_t *word, int count) { $2 }
SOURCE
}

# From now on the tests of caslock take a minute each. The launcher is a script, which the full
# confinement would not let run.
stall_on_caslock() {
    # shellcheck disable=SC2016
    printf '#!/bin/sh\ncase $* in *05-caslock*) sleep 60 ;; esac\nexec "$@"\n' >stall
    chmod 755 stall
    export FUTEXLAB_CONFINE_WITHOUT=landlock,seccomp FUTEXLAB_LAUNCHER="$PWD/stall"
}

generate_oddly_saved() {
    { printf '\357\273\277' && sed 's/$/\r/' "$right"; } | hand_in 'odd crlf/WaitWake.C'
    iconv -f UTF-8 -t UTF-16 "$right" | hand_in 'odd utf16 é/a/b/c/waitwake (1).c'
    printf '\0\5\26\7' | hand_in 'odd utf16 é/__MACOSX/a/._waitwake.c'
    { printf '/* d\351j\340 */\n#include <stdio.h>\n' && cat "$right" &&
        echo 'int main(void) { puts("ok"); }'; } | hand_in 'odd zipped/waitwake-1.c'
    (cd class && zip -qrm inner.zip 'odd zipped' && zip -qm 'odd zipped.zip' inner.zip)
}

generate_broken() {
    sed 's/futex_wake(/futex_wake((/' "$right" | hand_in broken-syntax/waitwake.c
    hand_in broken-twice/waitwake.c <"$right"
    { cat "$right" && echo '/* again */'; } | hand_in broken-twice/old/waitwake.c
    echo 'no zip' | hand_in broken-zip.zip
    echo essay | hand_in broken-empty/essay.pdf
}

generate_misbehaving() {
    misbehave bad-crash 'return *(volatile int *)8;'
    misbehave bad-exit 'puts("ok 1"); exit(0);'
    misbehave bad-loop 'for (;;) (void)*word;'
    echo "#include \"$PWD/class/right/waitwake.c\"" | hand_in bad-include/waitwake.c
    mkdir class/bad-link
    ln -s ../right/waitwake.c class/bad-link/waitwake.c
}

generate_class() {
    hand_in right/waitwake.c <"$right"
    hand_in right/labs/05-caslock/caslock.c <"$right_lock"
    hand_in wrong/caslock.c <"$wrong_lock"
    hand_in '=1+1,<b>/waitwake.c' <"$stub"
    generate_oddly_saved
    generate_broken
    generate_misbehaving
}

# usage: expected_grades SCORE_OF_THE_WRONG_LOCK     Without the notes. waitwake is weighted 5.
expected_grades() {
    cat <<GRADES
student,id,waitwake,caslock,score,max_score,late,status
"'=1+1,<b>",,0,0,0,15,,graded
bad-crash,,0,0,0,15,,graded
bad-exit,,0,0,0,15,,graded
bad-include,,0,0,0,15,,graded
bad-link,,0,0,0,15,,check
bad-loop,,0,0,0,15,,graded
broken-empty,,0,0,0,15,,check
broken-syntax,,0,0,0,15,,graded
broken-twice,,0,0,0,15,,check
broken-zip,,0,0,0,15,,check
odd crlf,,5,0,5,15,,graded
odd utf16 é,,5,0,5,15,,graded
odd zipped,,5,0,5,15,,graded
right,,5,10,15,15,,graded
wrong,,0,$1,$1,15,,graded
GRADES
}
