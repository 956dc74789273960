/* How the benchmark and the hammer end. The numbers mean what the grader's do. */
#ifndef HARNESS_BENCH_STATUS_H
#define HARNESS_BENCH_STATUS_H

enum status {
    STATUS_PASSED,
    STATUS_WRONG_LOCK,
    STATUS_USAGE,
    STATUS_BROKEN,
};

#endif
