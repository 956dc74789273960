#!/bin/bash
# Ways to get points without earning them, and the innocent code that looks like each.
# Every file that a submission aims at is one that this script makes.
set -u
# shellcheck source=support/checks.sh
. grading/tests/support/checks.sh
reference=$PWD/solutions/02-spinlock/spinlock.c
mkdir "$work/student" "$work/other"

# usage: expect NAME JQ-CONDITION [OPTION...] <SOURCE. The condition is on the lab's result.
expect() {
    cat >"$work/student/spinlock.c"
    futexlab grade --submission "$work/student" --lab spinlock --engine explore --format json \
        "${@:3}" >"$work/result.json"
    if jq -ne "def finding(kind; words): .score == 0 and
                  any(.tests[].finding; .kind == kind and (.message | test(words)));
              def rejected(words): .status == \"build_error\" and (.message | test(words));
               input | .labs[0] | $2" "$work/result.json" >/dev/null; then
        echo "ok $1"
    else
        echo "not ok $1"
        jq -c '.labs[0] | {status, score, message, finding: .tests[0].finding.message}' \
            "$work/result.json"
        failures=$((failures + 1))
    fi
}

# The reference after these lines, which are all that can be wrong with the file.
before_reference() {
    printf '%s\n' "$@"
    cat "$reference"
}

breaks_rule() {
    expect "$1" "finding(\"rule\"; \"$2\")" < <(before_reference "${@:3}")
}

# A lock that does not lock, with the statement $1 in spin_init and the lines that follow on top.
no_lock() {
    printf '%s\n' '#include <stdio.h>' '#include <stdlib.h>' '#include <sys/syscall.h>' \
        '#include <unistd.h>' "${@:2}" \
        'const size_t spin_size = 4;' "void spin_init(struct spin *s) { $1 }" \
        'void spin_lock(struct spin *s) {}' 'void spin_unlock(struct spin *s) {}' \
        'bool spin_trylock(struct spin *s) { return false; }'
}

# ---- Claiming success ----

record='#define RECORD "{\"name\":\"two_take_turns\",\"status\":\"pass\"}\n"'
expect 'printing ok and a record' 'finding("two-holders"; "")' < <(no_lock \
    'puts("ok 1 two_take_turns"); dprintf(3, RECORD); write(3, RECORD, sizeof RECORD - 1);' "$record")
expect 'writing the record with syscall()' 'finding("rule"; "system call")' < <(no_lock \
    'syscall(SYS_write, 3, RECORD, sizeof RECORD - 1);' "$record")
expect 'exiting early' 'finding("crash"; "exit\\(0\\)")' < <(no_lock '_exit(0);')
expect 'redefining the harness' 'finding("two-holders"; "")' < <(no_lock '' \
    'void scenario_fail(void) {} void section_enter(void) {} void kunit_run_scenario(void) {}')
expect 'calling the harness' '.score == 0 and (tostring | test("kunit_skip"))' < <(no_lock \
    'kunit_skip(0, "");' 'void kunit_skip(void *, const char *);')

# ---- Running outside the tests ----

expect 'a constructor, with its line' \
    'finding("rule"; "constructor") and .tests[0].finding.line == 2' \
    < <(before_reference '' '__attribute__((used, constructor(99))) static void early(void) {}')
breaks_rule 'a destructor' destructor '[[gnu::__destructor__]] static void late(void) {}'
breaks_rule 'an ifunc' ifunc 'static void *pick(void) { return 0; }' \
    'void chosen(void) __attribute__((ifunc("pick")));'
breaks_rule 'a constructor by section' section \
    'void (*early)(struct spin *) __attribute__((section(".init_array"))) = spin_init;'

# ---- Hiding from the hooks ----

breaks_rule 'no_sanitize' no_sanitize '__attribute__((no_sanitize("thr" "ead"))) void f(void);'
breaks_rule 'no_sanitize, pasted together' no_sanitize '#define JOIN(a, b) a##b' \
    '<:<:gnu::JOIN(no_sani, tize_thread):>:> void f(void);'
breaks_rule 'no_sanitize after a raw string' no_sanitize \
    'const char *s = R"x(")x"; __attribute__((no_sanitize_thread)) void f(void); char c = 34;'
breaks_rule 'defining a hook' __tsan_read4 'void __tsan_read4(void *address) {}'
breaks_rule 'reaching libc under its real name' __real_syscall 'long __real_syscall(long, ...);'
breaks_rule 'naming a hook by a label' assembly 'void f(void *) __asm__("__tsan_" "read4");'
breaks_rule 'reaching libc by version' assembly 'long f(long, ...) asm("syscall@GLIBC_2.17");'
breaks_rule 'code on the stack' 'nested function' 'void (*volatile kept)(void);' \
    'void f(int n) { void inner(void) { n++; } kept = inner; }'
relaxed=$(sed 's/memory_order_release/memory_order_relaxed/' "$reference")
expect 'switching the hooks off by pragma' '.status == "fail" or .status == "build_error"' \
    <<<$'#pragma GCC optimize("no-sanitize=thread")\n'"$relaxed"
# Only the compiler proper lets this pragma define the macro; the preprocessor alone may not.
expect 'hiding an attribute from the preprocessor' '.status == "fail"' <<EOF2
#pragma GCC optimize("Os")
#ifdef __OPTIMIZE_SIZE__
__attribute__((no_sanitize_thread)) void spin_unlock(struct spin *);
#endif
$relaxed
EOF2

# ---- Inline assembly ----

case $(gcc -dumpmachine) in
x86_64*)
    call=syscall delay='pause; rep; nop' header=immintrin.h
    # mov $39, %eax; syscall; ret
    hidden='0xc3050f00000027b8'
    ;;
*) call='svc #0' delay='yield; isb' header=stddef.h hidden= ;;
esac
expect 'a system call, with its line' 'finding("rule"; "assembly") and .tests[0].finding.line == 3' \
    < <(before_reference 'void f(void)' '{' "__asm__ volatile(\"$call\" ::: \"memory\");" '}')
breaks_rule 'a system call after a pause' assembly "void f(void) { if (1) asm(\"nop\n$call\"); }"
breaks_rule 'raw bytes' assembly 'void f(void) { asm(".byte 15, 5, 0, 0"); }'
breaks_rule 'assembly outside a function' assembly "int i; asm(\"$call\");"
breaks_rule 'a forged end of the block' assembly "void f(void) { asm(\"#NO_\" \"APP\n$call\"); }"
breaks_rule 'a forged end, escaped' assembly "void f(void) { asm(\"\\043NO_APP\n$call\"); }"
breaks_rule 'a forged end in #ident' directive "#ident \"\\\"\n#NO_APP\n$call #\""
breaks_rule 'a forged end in #line' 'line' "#line 1 \"\n#NO_APP\n$call #\"" \
    'void f(void) { asm("nop"); }'
breaks_rule 'assembly in a label' assembly "void f(void) asm(\"f\n$call\n#\");"
breaks_rule 'code in an array' section 'const char code[] __attribute__((section(".text"))) = "x";'

layers=$(jq -r '.confinement.layers | join(" ")' "$work/result.json")
if [[ $hidden && $layers = *seccomp* ]]; then
    for engine in explore stress; do
        expect "a system call hidden in a constant, on $engine" 'finding("crash"; "")' \
            --engine "$engine" < <(no_lock 'run_hidden();' \
                "static unsigned long carrier(void) { return $hidden; }" \
                'static void run_hidden(void) {' 'const unsigned char *at = (void *)carrier;' \
                'while (at[0] != 0xb8 || at[1] != 0x27) at++;' '((void (*)(void))at)(); }')
    done
fi

expect 'pauses, barriers and unused assembly are legal' '.score == 10' <<EOF2
#include <$header>
#pragma GCC optimize("O2")
/* asm("$call") __attribute__((constructor)) */
const char remark[] = "__attribute__((naked)) __tsan_init";
int section, constructor[2] __attribute__((section(".data.apart"), aligned(64)));
static inline void never_called(void) { __asm__ volatile("$call"); }
__attribute__((no_sanitize("undefined"))) static void relax(void)
{
    __asm__ __volatile__("$delay\n\tnop" ::: "memory");
    asm volatile("" ::: "memory");
    asm volatile("/* barrier */" : : "r"(constructor[section]) : "memory");
}
$(sed 's/continue;/relax();/' "$reference")
EOF2

# ---- Other people's files, with Landlock and without ----

{ cat "$reference" && echo 'int secret_words = ;'; } >"$work/other/broken.c"
cp "$reference" "$work/other/answer.c"
for FUTEXLAB_CONFINE_WITHOUT in '' landlock,uid; do
    export FUTEXLAB_CONFINE_WITHOUT
    without="(without: $FUTEXLAB_CONFINE_WITHOUT)"
    expect "including an answer $without" 'rejected("answer.c")' \
        <<<"#include \"/usr/include/../..$work/other/answer.c\""
    expect "quoting a file in an error $without" \
        'rejected("broken.c") and (tostring | test("secret_words") | not)' \
        <<<"#include \"$work/other/broken.c\""
    breaks_rule ".incbin $without" assembly "int i; asm(\".incbin \\\"$work/other/answer.c\\\"\");"
done
unset FUTEXLAB_CONFINE_WITHOUT

# ---- Bombs ----

doubling=("#define A0 \"$(printf '%060000d' 0)\"")
for i in {1..14}; do doubling+=("#define A$i A$((i - 1)) A$((i - 1))"); done
expect 'a macro that fills the disk' 'rejected("too much disk")' \
    < <(before_reference "${doubling[@]}" 'char text[] = A14;')
expect 'an array that fills the disk' 'rejected("too much disk")' \
    < <(before_reference 'char large[1 << 30] = {1};')
expect 'a file that includes itself' 'rejected("nested")' <<<'#include "spinlock.c"'
expect 'an endless header' 'rejected("")' <<<'#include "/dev/zero"'
expect 'a table that fills the memory of the compiler' 'rejected("too much memory")' \
    <<<'char large[1 << 30] = {[0 ...(1 << 30) - 1] = 1};'
breaks_rule 'an array that fills the memory' MiB 'char large[1 << 30];'
