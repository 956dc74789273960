#!/bin/sh
# usage: start.sh [COMMAND...]
#
# The learner's image starts here. It furnishes the mounted folder, never replacing a file, then
# runs the command or a shell as the folder's owner.
set -eu
course=$(cd "$(dirname "$0")/../.." && pwd)
work=$FUTEXLAB_WORK

become_owner() {
    [ "$(id -u)" = 0 ] && [ "$(stat -c %u "$work")" != 0 ] || return 0
    exec setpriv --reuid "$(stat -c %u "$work")" --regid "$(stat -c %g "$work")" --clear-groups \
        sh "$0" "$@"
}

require_writable() {
    [ -w "$work" ] && return
    cat >&2 <<MESSAGE
futexlab: user $(id -u) cannot write to $work, which belongs to user $(stat -c %u "$work").
Make the folder yourself (Docker would make it for root), go into it, and run:
    docker run --rm -it --user "\$(id -u):\$(id -g)" -v "\$PWD:$work" futexlab
With Podman, give --userns=keep-id in place of --user.
MESSAGE
    exit 2
}

offer() {
    [ -e "$work/$2" ] || [ -L "$work/$2" ] || install -D -m 644 "$1" "$work/$2"
}

# A stub beside a file that the learner has renamed or moved would make two candidates.
offer_lab() {
    lab=labs/$(basename "$1")
    name=${lab#*-}
    [ ! -e "$work/$lab" ] || return 0
    offer "$1/README.md" "$lab/README.md"
    offer "$1/$name.h" "$lab/$name.h"
    [ -n "$(find "$work/labs" -iname "$name.c")" ] || offer "$1/tests/starter.txt" "$lab/$name.c"
}

furnish() {
    for folder in "$course"/labs/[0-9]*; do
        offer_lab "$folder"
    done
    for page in "$course"/docs/*; do
        offer "$page" "docs/$(basename "$page")"
    done
    offer "$course/grading/image/Makefile.work" Makefile
}

welcome() {
    cat <<MESSAGE
futexlab: your work is in $work/labs. The guide is docs/students.md.

    less labs/01-waitwake/README.md       read the first lab
    nano labs/01-waitwake/waitwake.c      write it (or use any editor outside the container)
    make watch                            grade it each time that you save
    make help                             all the rest

MESSAGE
    grep -q " $work " /proc/self/mountinfo ||
        echo "No folder is mounted at $work, so your work will vanish with the container."
}

become_owner "$@"
require_writable
furnish
cd "$work"
# A user whom the image does not know has no home, and no name for the prompt.
[ -w "${HOME:-/}" ] || HOME=$(mktemp -d)
export HOME
[ $# = 0 ] || exec "$@"
welcome
grep -qs futexlab "$HOME/.bashrc" || printf '%s\n' 'PS1="futexlab:\w\\$ "' >>"$HOME/.bashrc"
exec bash
