# shellcheck shell=sh
# What the packaging scripts share. They run from the top of the repository.

fail() {
    printf '%s\n' "$*" >&2
    exit 2
}

# Sets $scratch to a folder that is removed at the end.
make_scratch() {
    scratch=$(mktemp -d)
    trap 'rm -rf "$scratch"' EXIT
    trap 'exit 130' HUP INT TERM
}

# usage: copy_paths FOLDER PATH...     Times are kept. A path that does not exist is left out.
copy_paths() (
    to=$1
    shift
    mkdir -p "$to"
    for path; do
        [ ! -e "$path" ] || cp -pPR --parents -- "$path" "$to"
    done
    find "$to" -type f \( -name '*~' -o -name '.*.sw?' -o -name '*.bak' -o -name '*.orig' \) -delete
)

# usage: copy_labs FOLDER LAB...     Work in progress and its backups give way to the stub.
copy_labs() (
    to=$1
    shift
    copy_paths "$to" labs/common labs/README.md
    for lab; do
        name=${lab#*-}
        copy_paths "$to" "labs/$lab"
        rm -rf "$to/labs/$lab/$name"*.c "$to/labs/$lab/$name".c?* "$to/labs/$lab"/.[!.]*
        cp -p "labs/$lab/tests/starter.txt" "$to/labs/$lab/$name.c"
    done
    settings=${COURSE:-labs/course.ini}
    [ ! -e "$settings" ] || cp -p -- "$settings" "$to/labs/course.ini"
)

every_lab() (
    for settings in labs/[0-9]*/lab.ini; do
        basename "$(dirname "$settings")"
    done
)

# usage: copy_course FOLDER     All that grading the chosen labs needs, and no answer.
copy_course() (
    chosen=$("$FUTEXLAB" labs ${COURSE:+--course "$COURSE"})
    # shellcheck disable=SC2046
    copy_labs "$1" $(echo "$chosen" | cut -f 1)
    copy_paths "$1" Makefile LICENSE harness grading
    # Our own tests hold working locks, and the model for Spin is lab 08's answer.
    rm -rf "$1/harness/tests" "$1/grading/proof/search" "$1/grading/proof/search.mk"
    find "$1/grading/tests" -mindepth 1 -maxdepth 1 ! -name '*.mk' ! -name run.sh -exec rm -rf {} +
)

# usage: pack ARCHIVE FOLDER PATH...     The archive's name picks its format.
pack() (
    archive=$1 from=$2
    shift 2
    draft=$scratch/packed-$(basename -- "$archive")
    case $archive in
    *.zip) (cd "$from" && zip -qrX "$draft" "$@") ;;
    *.tar | *.tar.gz | *.tgz)
        tar -C "$from" --sort=name --owner=0 --group=0 --numeric-owner -caf "$draft" "$@"
        ;;
    *) fail "The name $archive must end in .zip, .tar or .tar.gz." ;;
    esac
    mkdir -p -- "$(dirname -- "$archive")"
    mv -f -- "$draft" "$archive"
)
