#!/bin/sh
# The main job runs from the handout, from a clone and from an installed release.
set -eu
. grading/tests/support/checks.sh
. grading/tests/support/class.sh
cd "$work"
export SETUP=no
PATH=${PATH#"$build":}

run make_here dist OUTPUT="$work"
check 'make dist packs a release' ended 0
tar -xzf futexlab-*.tar.gz
mv futexlab-*/ release
commit_all release
git clone --quiet "file://$work/release" clone
borrow_objects clone
run make -C clone grade LAB=waitwake SUBMISSION=solutions
check 'a clone grades' ended 0 '10/10'

run make -C clone new-lab LAB=once
check 'a new lab is made' ended 0 'make check LAB=once'
run make -C clone check LAB=once
check 'and passes the course check' ended 0 once
run make -C clone new-lab LAB=once
check 'a name is not taken twice' ended 2 'exists already'
run make -C clone new-lab LAB='../a b'
check 'a bad name is refused' ended 2 'small letters'
mkdir clone/labs/99-last && touch clone/labs/99-last/lab.ini
run make -C clone new-lab LAB=more
check 'and so is a number of three digits' ended 2 'No number follows 99'
rm -r clone/labs/99-last

printf '[course]\nversion = 1\n[labs]\nwaitwake = 4\ncaslock = 6\n' >course.ini
cp "$right" clone/labs/01-waitwake/waitwake.c
cp "$right" clone/labs/01-waitwake/waitwake.c.1.bak
make_handout() { run make -C clone handout COURSE="$work/course.ini" OUTPUT="$work/handout"; }
make_handout
make_handout
check 'the handout is made, and made again' ended 0
check 'it has the chosen labs' same "$(cd handout && echo labs/[0-9]*)" 'labs/01-waitwake labs/05-caslock'
checksums() { find "$@" -type f -exec cksum {} + | cut -d ' ' -f 1,2 | sort -u; }
checksums clone/solutions clone/harness/tests clone/grading/proof/search >answers
check "and no answer, not even the instructor's own" same "$(checksums handout | comm -12 - answers)" ''
commit_all handout
make_handout
check 'a handout that is in use is not replaced' ended 2 'holds other work'

# Nothing is borrowed here: this build is a student's first.
git clone --quiet "file://$work/handout" student
[ ! -d "$build/unpacked" ] || { mkdir student/build && ln -s "$build/unpacked" student/build; }
in_student() { run make -C student CFLAGS=-O0 "$@"; }
in_student grade
check 'a clone of the handout builds and grades' ended 0 '0/10'
in_student submit
check 'there is nothing to submit yet' ended 2 'nothing to hand in'
cp "$right" student/labs/01-waitwake/waitwake.c
in_student grade
check 'work in it earns points' ended 0 '4/10'
in_student submit
check 'make submit packs that work alone' same "$(tar -tzf student/submission.tar.gz)" waitwake.c
check 'and leaves git clean' same "$(git -C student status --porcelain)" ' M labs/01-waitwake/waitwake.c'
moved_lock='student/labs/my "work"/CasLock (1).c'
install -D "$right_lock" "$moved_lock"
in_student submit OUTPUT=both.tar
check 'it packs a file wherever the grader finds it' same "$(tar -xOf student/both.tar caslock.c)" "$(cat "$right_lock")"
rm "$moved_lock"

borrow_objects release
run make -C release install DESTDIR="$work/staged" PREFIX=/opt/course
check 'the release installs' ended 0
mv staged/opt/course moved
run make -C release install DESTDIR="$work/staged" PREFIX=/opt/course
run make -C release uninstall DESTDIR="$work/staged" PREFIX=/opt/course
check 'and uninstalls' same "$(find staged ! -type d)" ''
rm -rf release clone
mkdir -m 700 class
cp student/submission.tar.gz class/one.tar.gz
run moved/bin/futexlab grade --submission student --lab waitwake
check 'the installed program grades, wherever it is moved' ended 0 '10/10'
run moved/bin/futexlab batch class --output results --course course.ini
check 'it grades what make submit packed' ended 0 'one: 4/10'
check 'a handout reaches the manual' test -f moved/lib/futexlab/labs/01-waitwake/../../docs/primer.md
check 'and the manual the handouts' test -f moved/share/doc/futexlab/docs/../labs/01-waitwake/README.md

manual=$(sed 's/\\-/-/g' moved/share/man/man1/futexlab.1)
undocumented=$({
    moved/bin/futexlab --help | sed -n 's/^  \([a-z-]*\) .*/\1/p'
    for command in grade batch merge autograde; do
        moved/bin/futexlab "$command" --help | sed -n 's/^ *\(--[a-z-]*\).*/\1/p'
    done | grep -vx -- --help
} | while read -r word; do printf %s "$manual" | grep -qw -- "$word" || echo "$word"; done)
check 'the manual page names every command, and the options for grading' same "$undocumented" ''
