#!/bin/sh
# usage: try-images.sh FOLDER
#
# Builds both targets of the Dockerfile on FOLDER/base.tar, and uses them as a newcomer would: as a
# user whom the image does not know, on an empty mounted folder. It needs no Docker engine.
# shellcheck disable=SC2317 # functions that only check() calls
set -eu
store=$1
user=4321:4321
if [ "$(id -u)" != 0 ]; then
    echo 'Building images without an engine needs root: sudo make test-image' >&2
    exit 2
fi

tool() {
    buildah --root "$store/storage" --runroot "$store/run" --storage-driver vfs "$@"
}

work=$(mktemp -d)
trap 'tool rm --all >/dev/null; tool rmi --prune >/dev/null; rm -rf "$work"' EXIT
trap 'exit 130' INT TERM
mkdir "$work/learner" "$work/grader" "$work/foreign"
chown "$user" "$work/learner" "$work/grader"

import_base() {
    container=$(tool from scratch)
    tool add --quiet "$container" "$store/base.tar" /
    tool commit --quiet --rm "$container" futexlab-base
}

# Prints the name of a new container. The stages that the targets share are built once.
build() {
    tool bud --isolation chroot --layers --pull-never --build-arg BASE=localhost/futexlab-base \
        --target "$1" --tag "futexlab-$1" . >"$store/$1.log" 2>&1 ||
        { tail -n 30 "$store/$1.log" >&2 && exit 1; }
    tool from --pull-never "localhost/futexlab-$1"
}

# usage: run CONTAINER USER FOLDER ARGUMENT...    As `docker run --network none` would.
run() {
    entry=$(tool inspect --format '{{range .OCIv1.Config.Entrypoint}}{{.}} {{end}}' "$1")
    container=$1 as=$2 folder=$3
    shift 3
    # shellcheck disable=SC2086
    unshare --net buildah --root "$store/storage" --runroot "$store/run" --storage-driver vfs \
        run --isolation chroot --user "$as" --volume "$folder:/work" "$container" -- $entry "$@"
}

check() {
    name=$1
    shift
    if "$@" >"$store/last.log" 2>&1; then
        echo "ok $name"
    else
        echo "not ok $name"
        sed 's/^/# /' "$store/last.log"
        failed=1
    fi
}

owns_everything() { [ -z "$(find "$work/learner" ! -uid "${user%:*}")" ]; }
is_not_root() { [ "$(tool run --isolation chroot "$1" -- id -u)" -gt 0 ]; }
refuses_foreign_folder() { run "$learner" "$user" "$work/foreign" true 2>&1 | grep -e --user; }

keeps_work() {
    echo '/* mine */' >>"$work/learner/labs/01-waitwake/waitwake.c"
    run "$learner" "$user" "$work/learner" grep mine labs/01-waitwake/waitwake.c
}

grades_a_class() {
    mkdir -p "$work/grader/class/right" "$work/grader/class/wrong"
    cp solutions/05-caslock/caslock.c "$work/grader/class/right"
    cp solutions/05-caslock/wrong/retakes_as_one.c "$work/grader/class/wrong/caslock.c"
    run "$grader" "$user" "$work/grader" batch class --lab caslock --output grades
    grep '"status": "pass"' "$work/grader/grades/right/result.json" &&
        grep '"kind": "lost-wakeup"' "$work/grader/grades/wrong/result.json"
}

failed=0
echo "Building the images. The logs are in $store."
tool inspect --type image futexlab-base >/dev/null 2>&1 || import_base >/dev/null
learner=$(build learner)
run "$learner" "$user" "$work/learner" sh /opt/futexlab/grading/image/tour.sh || failed=1
check 'the learner is not root by default' is_not_root "$learner"
check 'a second start keeps the work' keeps_work
check 'started as root, it becomes the owner' run "$learner" 0:0 "$work/learner" touch new
check "every file is the learner's" owns_everything
check "a folder that is not the learner's gets advice" refuses_foreign_folder

grader=$(build grader)
check 'the grader is not root by default' is_not_root "$grader"
check 'the grader grades a class' grades_a_class
exit $failed
