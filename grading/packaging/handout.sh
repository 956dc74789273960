#!/bin/sh
# usage: handout.sh FOLDER
#
# Builds the students' repository: the chosen labs as stubs, and no solutions.
set -eu
. grading/packaging/copy.sh
handout=$1
listing=$handout/.handout

checksums() (
    cd "$handout" && find . -path ./build -prune -o -type f ! -name .handout -exec cksum {} + | sort
)

# Only an earlier handout that nobody has touched is replaced.
if [ -n "$(ls -A -- "$handout" 2>/dev/null)" ]; then
    [ "$(checksums | cksum)" = "$(cat -- "$listing" 2>/dev/null)" ] ||
        fail "$handout holds other work. Name a new folder with OUTPUT=, or remove it."
    rm -rf -- "$handout"
fi

make_scratch
copy_course "$scratch"
copy_paths "$scratch" docs Dockerfile .dockerignore .gitignore .clang-format
cp grading/packaging/handout.md "$scratch/README.md"
echo /.handout >>"$scratch/.gitignore"
"$FUTEXLAB" labs ${COURSE:+--course "$COURSE"} |
    awk -F '\t' '{ printf "| [%s](labs/%s/README.md) | %s | %s |\n", $1, $1, $4, $3 }' \
        >>"$scratch/README.md"

mkdir -p -- "$handout"
cp -pPR -- "$scratch"/* "$scratch"/.[!.]* "$handout"
checksums | cksum >"$listing"
echo "The students' repository is in $handout. Try it with: make -C $handout grade"
