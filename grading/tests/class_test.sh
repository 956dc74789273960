#!/bin/sh
# A mixed class gets the expected grades: in one run, after a kill, and in shards.
set -eu
. grading/tests/support/checks.sh
. grading/tests/support/class.sh
cd "$work"
printf '[course]\nversion = 1\n[labs]\nwaitwake = 5\ncaslock = 10\n' >course.ini
export FUTEXLAB_COURSE="$work/course.ini"
generate_class
chmod 700 class
futexlab grade --submission "$wrong_lock" --lab caslock --format json >alone.json || true
check 'the wrong lock loses points when graded alone' holds alone.json '.score < 10'
expected_grades "$(jq .score alone.json)" >expected.csv

run futexlab batch class --output whole
check 'the batch says that some lab failed' ended 1 '15 graded, 0 unchanged'
sed -E 's/,(status|graded|check|error),.*/,\1/' whole/grades.csv >got.csv
check 'the grades are the expected ones' diff expected.csv got.csv
check 'two candidates are both named' grep -q 'old/waitwake.c and waitwake.c' whole/grades.csv
check 'an include of another student is a build error' \
    holds whole/bad-include/result.json '.labs[0].status == "build_error"'
check 'a result has its trace' holds whole/wrong/result.json \
    '[.labs[1].tests[].finding | select(.kind == "lost-wakeup") | .trace | length] | min > 0'
check 'each student has a report' same "$(find whole -name report.html | wc -l)" 15
check 'the class page counts a mistake once a student' \
    grep -q 'lost-wakeup</th><td>1 of 2<' whole/class.html
check 'names stay text on the class page' same "$(grep -c '1,<b>' whole/class.html)" 0
check 'no scratch path reaches a result' same "$(grep -rlE 'futexlab-[A-Za-z0-9]{6}/' whole)" ''

futexlab batch class --output killed --jobs 2 >/dev/null 2>&1 &
victim=$!
while [ ! -e killed/broken-zip/result.json ] && kill -0 "$victim"; do sleep 0.02; done
kill -KILL "$victim"
run wait "$victim"
check 'the kill came in mid-run' test "$status" = 137 -a ! -e killed/grades.csv
run futexlab merge killed --output merged
check 'merge refuses an unfinished batch' ended 2 'killed is unfinished'
run futexlab batch class --output killed
check 'the batch resumes' ended 1 'broken-zip: 0/15 (unchanged)'
check 'the grades are the same after a kill' cmp whole/grades.csv killed/grades.csv

tar -czf class.tar.gz class
run env PARALLEL_HOME="$work" sh "$repository/grading/batch/parallel.sh" class.tar.gz sharded 3 --will-cite
check 'GNU parallel grades three shards of an archive' ended 1 'Merged 15 students from 3 shards'
check 'the grades are the same in shards' cmp whole/grades.csv sharded/grades.csv
check 'so is the class page' cmp whole/class.html sharded/class.html
run futexlab merge sharded.shards/1-of-3 sharded.shards/3-of-3 --output merged
check 'merge notices a missing shard' ended 2 'shard 2/3 is missing'
run futexlab merge sharded.shards/* sharded.shards/3-of-3 --output merged
check 'merge notices a shard given twice' ended 2 'are both shard 3/3'
jq '.warnings = [7]' sharded.shards/1-of-3/batch.json >edited.json
mv edited.json sharded.shards/1-of-3/batch.json
run futexlab merge sharded.shards/* --output merged
check 'merge passes over a warning that is not text' ended 1 'Merged 15 students'
run futexlab batch class --output other --shard 1/3 --lab mutex3
run futexlab merge other sharded.shards/2-of-3 sharded.shards/3-of-3 --output merged
check 'merge notices other labs' ended 2 'different labs'
run futexlab batch class --output sharded
check 'a merged folder is as good as a whole run' ended 1 '0 graded, 15 unchanged'

# The mark survives only in a lab that is not graded again.
jq '.labs[].mark = true' whole/right/result.json >marked.json
mv marked.json whole/right/result.json
hand_in right/waitwake.c <"$stub"
echo '{"cut' >whole/bad-link/result.json
run futexlab batch class --output whole
check 'a changed file and a damaged result are graded again' ended 1 '2 graded, 13 unchanged'
check 'only the changed lab is' \
    holds whole/right/result.json '.score == 10 and [.labs[].mark] == [null, true]'
