#!/bin/sh
# Each platform's files, unpacked in its layout and run as it runs them.
set -eu
. grading/tests/support/checks.sh
. grading/tests/support/class.sh
cd "$work"
export SETUP=no
printf '[course]\nversion = 1\n[labs]\nwaitwake = 7.5\nspinlock =\ncaslock =\n' >course.ini
hand_in waitwake.c <"$right"
printf '#error "]]> <b> & \1 \357\277\277"\n' | hand_in spinlock.c

run make_here gradescope COURSE="$work/course.ini" OUTPUT="$work/gradescope.zip"
check 'the Gradescope bundle is made' ended 0
export AUTOGRADER="$work/autograder"
mkdir autograder
unzip -q gradescope.zip -d autograder/source
check 'it holds no solution' same "$(find autograder -name solutions -o -name fixtures)" ''
cp autograder/source/run_autograder autograder
cp -R class autograder/submission
cp "$wrong_lock" autograder/submission/caslock.c
borrow_objects autograder/source/futexlab
run bash autograder/source/setup.sh
check 'setup.sh builds it' ended 0
run autograder/run_autograder
results=autograder/results/results.json
check 'run_autograder ends well' ended 0
check 'its tests add up to the score' holds $results \
    '.score >= 7.5 and .score < 17.5 and ((.score - ([.tests[].score] | add)) | fabs) < 0.05'
check 'it shows the cause, as text' holds $results \
    '.output_format == "text" and any(.tests[]; .status == "failed" and (.output | test("lost wakeup")))'

course=autograder/source/futexlab
rm $results
(stall_on_caslock && exec autograder/run_autograder) >/dev/null 2>&1 &
script=$!
until holds $results '.score > 0' >/dev/null 2>&1 || ! kill -0 $script; do sleep 0.05; done
kill -ALRM "$(ps -o pid= --ppid $script | tr -d ' ')" # timeout's own clock
run wait $script
check 'a run that is out of time ends well' ended 0
check 'and keeps the labs that are done' holds $results '.score == 7.5 and (.output | test("not final"))'

run make_here autolab COURSE="$work/course.ini" OUTPUT="$work/autolab"
check 'the Autolab bundle lists its problems' ended 0 "$(printf 'waitwake\t7.5')"
mv autolab/autograde-Makefile autolab/Makefile
tar -C class -czf autolab/handin.tar.gz .
borrow_objects autolab/futexlab
run sh -c 'cd autolab && make'
check "Autolab's last line has the scores" same "$(tail -n 1 printed)" \
    '{"scores":{"waitwake":7.5,"spinlock":0,"caslock":0}}'

export GRADE_FOLDER="$work/grade"
mkdir -p grade/tests
cp -R class grade/student
ask_prairielearn() {
    printf '%s\r\n' "$@" >grade/tests/labs.txt
    run "$repository/grading/platforms/prairielearn/run.sh"
}
ask_prairielearn waitwake spinlock
check 'PrairieLearn gets a share' holds grade/results/results.json '.gradable and .score == 0.5'
ask_prairielearn spinlock
check 'what does not compile costs no attempt' holds grade/results/results.json \
    '.gradable == false and (has("score") | not) and (.output | test("#error"))'

# The CI files' own commands, with the course that is built above in place of a checkout.
mkdir github
cp -R class github/submission
ln -s "$work/$course" github/course
sed -n 's/^ *run: //p' "$repository/grading/platforms/ci/github.yml" >steps
statuses=$(cd github && while read -r step; do
    FUTEXLAB_REPOSITORY=a/b GITHUB_STEP_SUMMARY=$work/summary sh -ec "$step" >>"$work/printed" 2>&1 &&
        printf 0 || printf %s $?
done <"$work/steps")
check 'on GitHub only the grading step fails' same "$statuses" 0010
check 'the summary has the scores' grep -qF '| waitwake | pass | 7.5/7.5 |' summary
check "a student's words are verbatim there" same "$(grep -F '<b>' summary | grep -vc '^    ')" 0
xpath() { xmllint --xpath "$2" "$1/junit.xml"; }
check 'JUnit XML is well formed, whatever the compiler printed' xmllint --noout github/junit.xml
check 'it counts its cases' same "$(xpath github 'concat(/*/@tests, /*/@failures, /*/@skipped)')" \
    "$(xpath github 'concat(count(//testcase), count(//failure), count(//skipped))')"
check 'a build error is a failure' same "$(xpath github 'string(//failure/../@classname)')" spinlock

# A build that is committed spares the job its own.
cp -R $course published
find published/build -type f ! -name '*.o' -delete
commit_all published
cp -R class gitlab
# shellcheck disable=SC2016
sed -n '/^  script:/,/^  artifacts:/s/^    - //p' "$repository/grading/platforms/ci/gitlab.yml" |
    sed '/^git clone/a find "$course/build" -type f -exec touch {} +' >job
run env -C gitlab TMPDIR="$work" FUTEXLAB_URL="file://$work/published" sh -e ../job
check 'the GitLab job clones the course and fails the build error' ended 1 'spinlock'
check 'with the same JUnit XML' cmp github/junit.xml gitlab/junit.xml
