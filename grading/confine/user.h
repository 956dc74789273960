/* A uid for each job, when the grader is root. */
#ifndef GRADING_CONFINE_USER_H
#define GRADING_CONFINE_USER_H

#include <stdbool.h>
#include <sys/types.h>

struct user_lease {
    uid_t id; /* also its gid; 0 for none */
    int lock;
};

/* A uid that no account and no running job of any grader has. */
struct user_lease user_lease(void);
void user_release(struct user_lease *lease);

/* Gives a folder and all that is in it to that user. Follows no link. */
bool user_give_folder(const char *folder, uid_t id);

/* For good. Safe after fork(). */
bool user_become(uid_t id);

/* Makes the caller such a user, to see whether that can be done. */
bool user_try(void);

#endif
