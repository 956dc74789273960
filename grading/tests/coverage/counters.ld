/* Gathers gcov's counters, which -fdata-sections has set apart, into pages of their own. */
SECTIONS
{
    .gcov_counters (NOLOAD) : ALIGN(CONSTANT(MAXPAGESIZE)) {
        HIDDEN(counters_start = .);
        *(.bss.__gcov0.*)
        . = ALIGN(CONSTANT(MAXPAGESIZE));
        HIDDEN(counters_end = .);
    }
}
INSERT BEFORE .bss;

HIDDEN(code_start = ADDR(.text));
HIDDEN(code_end = ADDR(.text) + SIZEOF(.text));
