/* Who sent a file, read from the name that Canvas or Moodle gave it. Pure: no I/O, no heap. */
#ifndef GRADING_SENDER_H
#define GRADING_SENDER_H

#include <stdbool.h>
#include <stddef.h>

enum site {
    SITE_NONE,
    SITE_CANVAS,
    SITE_MOODLE,
};

/* Part of the name that was parsed. Not terminated. */
struct name_part {
    const char *start;
    size_t length;
};

struct sender {
    enum site site;
    struct name_part name;
    struct name_part id;   /* Canvas's user id or anonymous id; Moodle's participant number */
    struct name_part file; /* the student's own name for the file; empty for a Moodle folder */
    bool late;
};

/* Reads one name, without slashes. The site is SITE_NONE unless it has one of these shapes:
 *
 *     name[_LATE]_USER_ATTACHMENT_file       [LATE_]anon_ID_ATTACHMENT_file
 *     name[_LATE]_USER_text.html             name[_LATE]_USER_link.html
 *     Full Name_NUMBER_assignsubmission_PLUGIN[_[file]]
 */
struct sender sender_parse(const char *name);

const char *site_name(enum site site); /* "Canvas", "Moodle" or "" */

#endif
