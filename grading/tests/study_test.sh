#!/bin/sh
# hint, reset, watch, compile-commands and the HTML writer, as a learner uses them.
set -eu
# shellcheck source=support/small_course.sh
. grading/tests/support/small_course.sh
mine=labs/05-caslock/caslock.c
right_lock=solutions/05-caslock/caslock.c

lacks() { ! grep -F -- "$1" "$work/printed"; }

# ---- hint ----

cat >labs/05-caslock/hints.md <<'END'
## start
1. Begin.
## lost-wakeup
1. A nudge.
2. Nearly the answer.
END

run futexlab hint --lab caslock
check 'a stub gets the hints for starting' ended 0 'Begin.'
cp "$wrong_lock" $mine
run futexlab hint
check 'with no lab named, the hint fits the finding in the lab changed last' ended 0 'A nudge.'
check 'the first hint gives no more away' lacks 'Nearly'
run futexlab hint --lab 5
check 'the next hint is stronger' ended 0 'Nearly the answer.'
run futexlab hint --lab 5
check 'the hints end' ended 0 'Hint 2 of 2'
run futexlab hint --lab 5 --level 1
check 'a level can be asked for' lacks 'Nearly'
echo '[1, 2' >labs/.futexlab-hints
run futexlab hint --lab 5
check 'a damaged count starts again' ended 0 'Hint 1 of 2'
printf '## three_take_turns\n1. For this test.\n' >>labs/05-caslock/hints.md
run futexlab hint --lab 5
check "a test's own hints come first" ended 0 'For this test.'
run futexlab hint --submission "$right"
check 'a right answer needs no hint' ended 0 'you need no hint'
echo 'int broken = ;' >$mine
run futexlab hint --lab 5
check "a build error shows the compiler's words" ended 0 'caslock.c:1:'
run futexlab hint --lab 1,5
check 'a hint is for one lab' ended 2 'one lab at a time'
touch -d yesterday $mine && echo >>labs/01-waitwake/waitwake.c
run futexlab hint
check 'a stub that was only saved again is not the lab changed last' ended 0 'caslock.c:1:'
cp "$wrong_lock" $mine
cp labs/05-caslock/lab.ini "$work"
sed -i '/^\[test three_take_turns/,/^tier/s/safety/efficiency/' labs/05-caslock/lab.ini
run futexlab hint --lab 5
check 'the hint is for the failure that the report shows: safety first' ended 0 'fails "interruptions'
cp "$work/lab.ini" labs/05-caslock

send caslock_final.c <"$wrong_lock"
echo q >"$work/quit"
echo 'About the course.' >README.md
for command in hint step watch 'grade --format markdown'; do
    # shellcheck disable=SC2086
    run futexlab $command --lab 5 --submission sent <"$work/quit"
    check "$command names a file that is not graded" grep -F 'caslock_final.c was not' "$work/printed"
done
run futexlab watch --lab 5 --submission sent <"$work/quit"
check "with no file, watch still points to the lab's handout" ended 0 'labs/05-caslock/README.md'

# ---- reset ----

printf '/* caf\351 */\r\n' | cat - "$wrong_lock" | tee "$work/first" >$mine
run futexlab reset
check 'reset never guesses the lab' ended 2 'caslock'
run futexlab reset --lab caslock
check 'reset puts the stub back' cmp $mine labs/05-caslock/tests/starter.txt
check 'reset forgets the hints shown' holds labs/.futexlab-hints '.caslock == null'
run futexlab reset --lab caslock
check 'the stub needs no backup' test ! -e $mine.2.bak
printf 'not\0text\0\0\0\1\2' | tee "$work/second" >$mine
run futexlab reset --lab caslock
check 'a backup keeps every byte, and outlives the next reset' cmp $mine.1.bak "$work/first"
check 'even a file that is not text is kept' cmp $mine.2.bak "$work/second"
cp $right_lock $mine
run futexlab grade --lab caslock --engine explore
check 'a backup is no second candidate' ended 0 '10/10'
cp "$wrong_lock" 'labs/caslock (1).c'
run futexlab reset --lab caslock
check 'of two candidates, reset touches neither' ended 2 'Nothing was changed'
check '...and both are as they were' cmp $mine $right_lock
rm 'labs/caslock (1).c' $mine
run futexlab reset --lab caslock
check 'reset brings back a deleted file' cmp $mine labs/05-caslock/tests/starter.txt
run futexlab reset --lab caslock --submission solutions
check "reset leaves the course's answers alone" ended 2 'Nothing was changed'

# ---- watch ----

# usage: await COUNT TEXT     Until watch has printed it so often.
await() {
    for _ in $(seq 1200); do
        [ "$(grep -cF -- "$2" "$work/printed")" -lt "$1" ] || return 0
        sleep 0.1
    done
    false
}

mkfifo "$work/keys"
: >"$work/printed"
futexlab watch --engine explore <"$work/keys" >"$work/printed" 2>&1 &
watcher=$!
exec 8>"$work/keys"
check 'watch begins at the first lab' await 1 'labs/01-waitwake/README.md'
cp "$wrong_lock" $mine.new && mv $mine.new $mine
check 'watch follows a save by rename to another lab' await 1 'lost wakeup:'
echo h >&8
check 'watch gives a hint' await 1 'For this test.'
cp -p $mine "$work/before"
sed 's/while (cas(mutex, FREE, HELD)/while (cas(mutex, FREE, H#LD)/' "$work/before" >$mine
touch -r "$work/before" $mine
check 'watch sees a change that keeps the size and the time' await 1 'BUILD ERROR'
mv $mine $mine~ && cp $right_lock $mine
check 'watch sees a file that was removed and written anew' await 1 '(10/10)'
echo q >&8
status=0
wait $watcher || status=$?
check 'watch grades once for each save' same "$status $(grep -c '^Grading' "$work/printed")" '0 4'

# ---- compile-commands and html ----

futexlab compile-commands --output "$result"
check 'each lab has a compile command' holds "$result" 'length == 2'
check 'the command compiles the file' sh -c \
    "$(jq -r '.[1] | @sh "cd \(.directory) && \(.arguments) -o /dev/null"' "$result")"

{ echo '/* </script><b> */' && cat "$wrong_lock"; } | send 'a <b> & c/caslock.c'
run futexlab grade --lab caslock --submission sent --engine explore --format html
sed -n 's|^<script type="application/json" id="result">\(.*\)</script>$|\1|p' "$work/printed" >"$result"
check 'the page holds the whole source' holds "$result" '.labs[0].source | startswith("/* </script><b>")'
check 'the page can be read without scripts' ended 1 'lost wakeup: '
check "a student's markup stays text" lacks '<b>'
