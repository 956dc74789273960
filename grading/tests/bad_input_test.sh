#!/bin/sh
# Files as people send them, code that does not build or behave, and wrong usage.
set -u
# shellcheck source=support/small_course.sh
. grading/tests/support/small_course.sh

full_marks() { grade && holds "$result" '.labs[0].score == 10'; }

{ printf '\357\273\277/* d\351j\340 */\n' && sed 's/$/\r/' "$right"; } | send WaitWake.C
check 'a byte-order mark, Latin-1, CRLF and capitals' full_marks
iconv -t UTF-16 "$right" | send 'é a/b/c/waitwake (1).c'
mkdir sent/__MACOSX && echo junk >sent/__MACOSX/waitwake.c
cp "$right" sent/waitwake-1.c
cp labs/01-waitwake/waitwake.c sent/waitwake.c
check 'UTF-16, deep down, beside a copy, the stub and __MACOSX' full_marks
send <<SOURCE
$(cat "$right")
#include <pthread.h>
#include <stdio.h>
void *work(void *unused) { return fopen("log", "w"); }
int main(void) { pthread_t thread; return pthread_create(&thread, NULL, work, NULL); }
SOURCE
check 'a leftover main may call anything' full_marks
check 'a warning is shown and costs nothing' holds "$result" '.labs[0].warnings | contains("unused")'

cp "$right" sent/waitwake-2.c && grade
check 'two candidates are both named' first_lab build_error 'waitwake-2.c and waitwake.c'
send waitwake_final.c <"$right" && grade
check 'a near name is pointed out' first_lab not_started waitwake_final.c
ln -s "$right" sent/waitwake.c && grade
check 'a link that leads outside is refused' first_lab build_error 'leads outside'
ln -sf waitwake_final.c sent/waitwake.c
check 'one that stays inside is not' full_marks
rm sent/waitwake.c && mkfifo sent/waitwake.c && grade
check 'a pipe is not read' first_lab build_error 'not a text file'
yes | head -c 2000000 | send && grade
check 'a huge file is refused' first_lab build_error '1 MiB'
send "$(seq -s / 40)/waitwake.c" <"$right" && grade
check 'so are folders too deep' first_lab build_error 'over 32 deep'

sed 's/futex_wake(/futex_wake((/' "$right" | send
cp solutions/05-caslock/caslock.c sent && grade
check 'a compile error gives the message' first_lab build_error 'waitwake.c:'
check 'and the other lab is graded' holds "$result" '.labs[1].score == 10'
check 'and the status is 1' ended 1
sed 's/int futex_wake(/int futex_wakeup(/' "$right" | send && grade
check 'a missing function is named' first_lab build_error "'futex_wake' is not defined"
sed 's/int futex_wake(/long futex_wake(/' "$right" | send && grade
check 'a wrong signature does not build' first_lab build_error 'conflicting types'
sed '/caslock.h/d; s/const size_t mutex_size/const int mutex_size/' "$wrong_lock" | send caslock.c
grade --lab caslock
check 'nor a size of the wrong type' first_lab build_error "conflicting types for 'mutex_size'"
printf '#error \033[2J\n' | send && run futexlab grade --submission sent
check "control characters do not reach the terminal" same "$(grep -c "$(printf '\033')" "$work/printed")" 0

# usage: grade_body BODY     The body is on line 5.
grade_body() {
    send <<SOURCE
#include <pthread.h>
#include <stdio.h>
#include <stdlib.h>
static pthread_mutex_t lock;
static int act(void) { $1; return 0; }
int futex_wait(_Atomic uint32_t *word, uint32_t expected) { return act(); }
int futex_wake(_Atomic uint32_t *word, int count) { return act(); }
SOURCE
    grade --lab waitwake
}

# usage: finds KIND TEXT
finds() {
    holds "$result" ".score == 0 and .labs[0].status == \"fail\" and
        all(.labs[0].tests[].finding; .kind == \"$1\" and (.message | test(\"$2\")))"
}

grade_body 'pthread_mutex_lock(&lock)'
check 'a pthread call breaks a rule' finds rule 'Line 5 uses pthread_mutex_lock'
grade_body 'fopen("log", "w")'
check 'so does a call that is not listed' finds rule 'Line 5 uses fopen'
grade_body 'futex_wiat()'
check 'a misspelt call does not build' first_lab build_error "5: error: undefined reference to 'futex_wiat'"
grade_body '*(volatile int *)8 = 1'
check 'a crash fails with the cause' finds crash 'address|fault|pointer'
grade_body 'puts("ok 1"); exit(0)'
check 'exit(0) fails with the cause' finds crash exit
grade_body 'for (;;) puts("ok")'
check 'a flood fails with the cause' finds crash flood
grade_body 'for (;;) {}'
check 'an endless loop fails with the cause' finds busy-wait 'ever|endless'
send caslock.c <solutions/05-caslock/wrong/uses_exchange.c && grade --lab caslock
check "a lab's own rule gives line and reason" finds rule 'Line [0-9]+ uses an atomic exchange: this lab'

send <"$right"
FUTEXLAB_LAUNCHER=true && export FUTEXLAB_LAUNCHER && grade
check 'a test that ends without a record fails' finds crash 'no verdict'
FUTEXLAB_LAUNCHER=/no/such/program && grade
check 'a runner that cannot start is an error' first_lab error 'could not be started'
check 'with the status 3' ended 3
unset FUTEXLAB_LAUNCHER
run env FUTEXLAB_CC=/no/such/gcc futexlab grade --submission sent
check 'so is a missing compiler' ended 3 'could not be started'

# usage: refused TEXT WORD...
refused() {
    text=$1
    shift
    run futexlab "$@"
    check "refused: $*" ended 2 "$text"
}

refused '01 waitwake, 05 caslock' grade --lab mutex99
refused '--require-all' grade --colour
refused 'a value must follow' grade --lab
refused 'both, explore, stress' grade --engine fast
refused 'ktap' grade --format yaml
refused 'whole number' grade --seed -1
refused 'No such file' grade --submission nowhere
refused 'C source' grade --output sent/waitwake.c
refused 'grade a submission' mark

# usage: bad_settings TEXT LINE...
bad_settings() {
    text=$1
    shift
    printf '%s\n' "$@" >course.ini
    refused "$text" grade --course course.ini
}

bad_settings "version = 1" '[labs]' 'caslock = 1'
bad_settings 'course.ini:2: this futexlab reads version 1' '[course]' 'version = 2'
bad_settings "course.ini:2: unknown lab 'caslok'" '[labs]' 'caslok = 1'
bad_settings "is '7,5'" '[labs]' 'caslock = 7,5'
bad_settings 'listed twice' '[labs]' 'caslock = 1' '5 = 2'
bad_settings 'course.ini:2: expected' '[labs]' 'caslock'
bad_settings "not 'titel'" '[course]' 'titel = Systems'
bad_settings 'must stand under' 'version = 1'
bad_settings 'at most 198 characters' '[course]' "title = $(seq -s ' ' 100)"
refused 'cannot read the settings file' grade --course nowhere.ini
printf '[course]\nversion = "1" # as agreed\ntitle = Syst\350mes\n' >course.ini
run futexlab grade --course course.ini
check 'a title in a legacy code page is pointed out' ended 0 "reads as 'Systèmes'"

: >sent/work.zip
cp "$right" unnamed.c
refused 'Unpack it first' grade --submission sent/work.zip
refused 'name one lab' grade --submission unnamed.c
refused 'is a folder' grade --output sent
refused 'no option comes before' grade caslock
refused 'name one lab' replay --schedule A
refused 'name a test' replay --lab 5
refused 'is not started' replay --lab 5 --schedule A
refused 'has no caslock.c' replay --lab 5 --schedule A --submission sent

# usage: bad_lab TEXT LINE...     The lines are added to a good lab.ini.
bad_lab() {
    text=$1
    shift
    { cat "$work/lab.ini" && printf '%s\n' "$@"; } >labs/01-waitwake/lab.ini
    grade --lab waitwake
    check "lab.ini: $*" first_lab error "$text"
}

cp labs/01-waitwake/lab.ini "$work"
bad_lab 'safety or efficiency' 'tier = speed'
bad_lab "not 'weight'" 'weight = 2'
bad_lab "not 'author'" '[lab]' 'author = me'
bad_lab 'say why' '[forbid]' 'cas ='
bad_lab 'the sections are' '[tests]' 'a = b'
bad_lab 'comes twice' '[test wait_compares_first]' 'points = 1'
