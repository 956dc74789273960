#!/bin/sh
# usage: new-lab.sh NAME
#
# Makes labs/NN-NAME and solutions/NN-NAME: a small lab that works, to be rewritten.
# NAME may bring its own number, as in 30-once.
set -eu
. grading/packaging/copy.sh
templates=grading/packaging/new-lab

[ "$(printf '%s' "$1" | LC_ALL=C sed -zE 's/^([0-9]{2}-)?[a-z][a-z0-9_]*$/fits!/')" = 'fits!' ] ||
    fail "Name the lab with small letters, digits and _, as in: make new-lab LAB=once"
name=${1#*-}
number=${1%%-*}
if [ "$name" = "$1" ]; then
    last=$(every_lab | tail -n 1)
    last=${last%%-*}
    number=$(printf %02d $((${last#0} + 1)))
    [ "$number" -le 99 ] || fail "No number follows 99. Give a free one, as in: make new-lab LAB=30-$name"
fi
lab=$number-$name

for taken in labs/"$number"-* labs/[0-9]*-"$name" "solutions/$lab"; do
    [ ! -e "$taken" ] || fail "$taken exists already. Choose another name or number."
done
if echo "#include <$name.h>" | gcc -E -x c - >/dev/null 2>&1; then
    fail "$name.h would hide the system's header of that name. Choose another name."
fi

guard=$(echo "$name" | tr '[:lower:]' '[:upper:]')
fill() {
    mkdir -p "$(dirname "$2")"
    sed "s/@name@/$name/g; s/@NAME@/$guard/g; s/@number@/$number/g" "$templates/$1.in" >"$2"
}
fill handout.md "labs/$lab/README.md"
fill hints.md "labs/$lab/hints.md"
fill lab.ini "labs/$lab/lab.ini"
fill contract.h "labs/$lab/$name.h"
fill stub.c "labs/$lab/$name.c"
fill stub.c "labs/$lab/tests/starter.txt"
fill test.c "labs/$lab/tests/${name}_test.c"
fill why.md "solutions/$lab/README.md"
fill reference.c "solutions/$lab/$name.c"
fill right.c "solutions/$lab/right/marks_its_waiters.c"
fill wrong.c "solutions/$lab/wrong/wakes_only_one.c"
echo "Made labs/$lab and solutions/$lab. Rewrite them as docs/writing-a-lab.md says, then run:"
echo "    make check LAB=$name"
