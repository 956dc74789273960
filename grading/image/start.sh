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

# usage: offer FILE PATH
offer() {
    [ -e "$work/$2" ] || [ -L "$work/$2" ] || install -D -m 644 "$1" "$work/$2"
}

# A learner who has renamed or moved the lab's file gets no second stub.
offer_stub() {
    name=${1#*-}
    [ -e "$work/$1" ] || [ -n "$(find "$work/labs" -iname "$name.c")" ] ||
        offer "$1/tests/starter.txt" "$1/$name.c"
}

# The handouts' demos are built by hand: they need the two headers, and build/.
furnish() {
    mkdir -p "$work/labs" "$work/build"
    cd "$course"
    for lab in labs/[0-9]*; do
        offer_stub "$lab"
    done
    for file in labs/[0-9]*/README.md labs/[0-9]*/*.h labs/[0-9]*/demo.c labs/[0-9]*/demo/* docs/* \
        harness/include/futexlab/futex.h harness/include/futexlab/todo.h; do
        [ ! -f "$file" ] || offer "$file" "$file"
    done
    offer grading/image/Makefile.work Makefile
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
