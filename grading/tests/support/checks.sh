# shellcheck shell=sh
# What the end-to-end tests share. Each check prints "ok" or "not ok"; any failure fails the script.

repository=$PWD
build=$(cd "${BUILD:-build}" && pwd)
PATH=$build:$PATH
unset MAKEFLAGS MFLAGS MAKELEVEL FUTEXLAB_COURSE
work=$(mktemp -d)
chmod 755 "$work" # submissions run as other users
failures=0

finish() {
    ending=$?
    cd / && rm -rf "$work"
    exit $((ending || failures))
}
trap finish EXIT
trap 'exit 130' HUP INT TERM

# usage: run COMMAND...     Keeps what it printed in $work/printed, and its status in $status.
run() {
    status=0
    "$@" >"$work/printed" 2>&1 || status=$?
}

# usage: check NAME COMMAND...
check() {
    check_name=$1
    shift
    if "$@" >"$work/checked" 2>&1; then
        echo "ok - $check_name"
    else
        echo "not ok - $check_name"
        tail -n 25 "$work/checked" "$work/printed" 2>/dev/null | sed 's/^/# /'
        failures=1
    fi
}

same() {
    [ "$1" = "$2" ] || { printf 'expected: %s\n     got: %s\n' "$2" "$1" && false; }
}

# usage: ended STATUS [TEXT]     About the last `run`.
ended() {
    same "$status" "$1" && { [ $# = 1 ] || grep -qF -- "$2" "$work/printed"; }
}

# usage: holds FILE JQ_CONDITION
holds() {
    { [ -s "$1" ] && jq -e "$2" "$1" >/dev/null; } || { head -c 1500 "$1" && false; }
}

# Gives a copy of the sources the objects that are built already, so that make has only to link.
borrow_objects() {
    (cd "$build" && find . -name '*.o' ! -path './handout/*' ! -path './*/build/*') |
        tar -C "$build" -cf - -T - | (mkdir -p "$1/build" && tar -C "$1/build" -xmf -)
    [ ! -d "$build/unpacked" ] || ln -s "$build/unpacked" "$1/build/unpacked"
}

# usage: make_here TARGET...     In the repository, with nothing built again.
make_here() {
    make -C "$repository" BUILD="${BUILD:-build}" -o "${BUILD:-build}/futexlab" \
        -o "${BUILD:-build}/futexlab-instructor" "$@"
}

# usage: commit_all FOLDER
commit_all() {
    git -C "$1" init --quiet && git -C "$1" add --all &&
        git -C "$1" -c user.name=test -c user.email=test@example.org -c commit.gpgsign=false \
            commit --quiet --message 'Add the course'
}
