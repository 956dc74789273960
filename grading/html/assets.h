/* The style sheets and scripts of this folder, which html.mk builds into the program. */
#ifndef GRADING_ASSETS_H
#define GRADING_ASSETS_H

extern const char asset_page_style[];
extern const char asset_report_style[];
extern const char asset_report_script[];

#endif
