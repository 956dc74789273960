#include "access.h"

#include "rwlock.h"

void access_setup(void *books)
{
    (void)books;
    rwlock_init(object_create(0, rwlock_size, "lock"));
}

void access_begin(struct section *section, uint32_t slot, enum access access)
{
    if (access == ACCESS_WRITE) {
        rwlock_wrlock(object_at(slot));
        section_enter(section);
    } else {
        rwlock_rdlock(object_at(slot));
        section_enter_shared(section);
    }
}

void access_end(struct section *section, uint32_t slot, enum access access)
{
    if (access == ACCESS_WRITE) {
        section_leave(section);
        rwlock_wrunlock(object_at(slot));
    } else {
        section_leave_shared(section);
        rwlock_rdunlock(object_at(slot));
    }
}
