/* Pieces of a self-contained page, for every writer of HTML. */
#ifndef GRADING_HTML_H
#define GRADING_HTML_H

#include <stdio.h>

/* Safe between tags and in a quoted attribute, in XML too. */
void html_write_text(FILE *out, const char *text);

/* Up to and with <body>: page.css, then `style`, and a policy that forbids the network. */
void html_begin(FILE *out, const char *title, const char *style);
void html_end(FILE *out);

#endif
