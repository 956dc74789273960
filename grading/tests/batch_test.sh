#!/bin/sh
# Course sites' downloads, what makes a batch grade again, and what it refuses.
set -eu
. grading/tests/support/checks.sh
. grading/tests/support/class.sh
cd "$work"

hand_in onestudent_LATE_11_501_waitwake-1.c <"$right"
hand_in twostudent_12_502_waitwake.c <"$stub"
hand_in stranger_99_503_waitwake.c <"$stub"
zip -qjm canvas.zip class/*
chmod 600 canvas.zip
cat >export.csv <<'CSV'
Student,ID,Section,Quiz (7),Locks (8)
    Points Possible,,,5.00,40.00
"One, Student",11,A,1.00,
"Two, Student",12,A,2.00,
"Three, Student",13,A,3.00,
CSV
grade_canvas() { run futexlab batch canvas.zip --output results --lab waitwake "$@"; }

grade_canvas --gradebook export.csv
check 'two assignments need --column' ended 2 "'Quiz (7)', 'Locks (8)'"
check 'which is said before any work' test ! -e results
grade_canvas --gradebook export.csv --column Locks
check 'a student with no row is named' ended 0 'stranger_99: no row'
check 'the export is filled in' same "$(cat results/gradebook-filled.csv)" \
    "$(sed '/,11,/s/$/40.00/; /,12,/s/$/0.00/' export.csv)"
check 'lateness is kept' grep -qx 'onestudent_11,11,10,10,10,late,graded,' results/grades.csv
check 'the results are private' same "$(stat -c %a results)" 700

hand_in 'Student One_31_assignsubmission_file_/waitwake.c' <"$stub"
chmod 700 class
printf 'Identifier,Full name,Grade,Maximum Grade\nParticipant 31,Student One,,20.00\n' >sheet.csv
run futexlab batch class --output moodle --lab waitwake --gradebook sheet.csv
check 'a Moodle worksheet is filled in' \
    grep -qx 'Participant 31,Student One,0.00,20.00' moodle/gradebook-filled.csv

# A copy of the course, to change.
mkdir -p course/labs course/build/labs
cp -R "$repository/harness" course
cp -R "$repository/labs/01-waitwake" course/labs
cp -R "$build/labs/01-waitwake" course/build/labs
cp "$build/futexlab-run" course/build
grade_copy() {
    run env FUTEXLAB_ROOT=course FUTEXLAB_BUILD=course/build futexlab batch class --output moodle "$@"
}
echo 'More words.' >>course/labs/01-waitwake/README.md
grade_copy
check 'moving the course or editing a handout changes no grade' ended 0 '0 graded, 1 unchanged'
for file in labs/01-waitwake/lab.ini labs/01-waitwake/waitwake.h harness/include/futexlab/futex.h \
    build/labs/01-waitwake/tests.so build/futexlab-run; do
    echo >>"course/$file"
    grade_copy
    check "a change to $file does" ended 0 '1 graded, 0 unchanged'
done
printf '[course]\nversion = 1\n[labs]\nwaitwake = 3\n' >course/labs/course.ini
grade_copy
check 'so does a new weight' holds moodle/*/result.json '.max_score == 3'

hand_in 'Student One_31_assignsubmission_file_/waitwake.c' <"$right"
mv course/build/futexlab-run course/runner
grade_copy --gradebook sheet.csv
check "the grader's failure is its own" ended 3 'Student One_31: the grader failed'
check 'and the progress shows no score' ended 3 'Student One_31: no score'
check 'and is not a zero' grep -q '^Student One_31,31,,,3,,error,' moodle/grades.csv
check 'nor in the gradebook' cmp sheet.csv moodle/gradebook-filled.csv
mv course/runner course/build/futexlab-run

export FUTEXLAB_CONFINE_WITHOUT=landlock,seccomp,uid
run futexlab batch class --output open --lab waitwake
check 'an unconfined batch is refused' ended 3 '--unconfined'
check 'before anything is graded' same "$(find open -name result.json)" ''
run futexlab batch class --output open --lab waitwake --unconfined
check 'unless it is told to go on' ended 0 ': 10/10'
unset FUTEXLAB_CONFINE_WITHOUT

hand_in A/caslock.c <"$right_lock"
(stall_on_caslock && exec futexlab batch class --output hurt --lab 1,5 --jobs 1 --unconfined) >log 2>&1 &
batch=$!
# The worker is the one child that stays in the batch's process group.
find_worker() {
    ps -o pid= -o pgid= --ppid $batch | awk -v group="$(ps -o pgid= $batch)" '$2 == group { print $1 }'
}
until [ -e hurt/batch.json ] && [ -n "$(find_worker)" ] || ! kill -0 $batch; do sleep 0.02; done
run futexlab batch class --output hurt
check 'two runs do not share a folder' ended 2 'another run'
kill -KILL "$(find_worker)"
run wait $batch
check "a worker's death is that student's error alone" same "$status $(cut -d , -f 1,5,8 hurt/grades.csv | xargs)" \
    '3 student,score,status A,,error Student One_31,10,graded'

refuses() {
    message=$1
    shift
    run futexlab batch --lab waitwake "$@"
    check "refuses: $message" ended 2 "$message"
}
mkdir nobody
head -c 100 canvas.zip >cut.zip
printf 'a,b,c\n1,2,3\n' >other.csv
sed 's/"Three, Student"/"Three/' export.csv >unclosed.csv
refuses 'say where the results go' class
refuses 'name one class' --output none
refuses 'cannot read absent' absent --output none
refuses 'holds no student' nobody --output none
refuses 'it is damaged' cut.zip --output none
refuses 'lies in --output' class --output .
refuses "not '3/2'" class --output none --shard 3/2
refuses 'neither a Canvas' class --output none --gradebook other.csv
refuses 'never closed' class --output none --gradebook unclosed.csv
refuses 'Save it as CSV' class --output none --gradebook canvas.zip
echo '{"version": 2}' >results/batch.json
refuses 'has version 2' class --output results
