#include "tests/support/snapshot.h"

#include "tests/support/run.h"

typedef struct {
    const char *(*make)(void);
    const char *path;
} Snapshot;

static const char *original_of(const char *(*make)(void))
{
    static Snapshot made[32];
    static size_t count;
    for (size_t i = 0; i < count; i++) {
        if (made[i].make == make)
            return made[i].path;
    }
    const char *path = make();
    g_assert_cmpuint(count, <, G_N_ELEMENTS(made));
    made[count++] = (Snapshot){make, path};
    return path;
}

static void copy_file(const char *from, const char *to)
{
    g_autoptr(GError) error = NULL;
    g_autofree char *bytes = NULL;
    gsize size = 0;
    g_file_get_contents(from, &bytes, &size, &error);
    g_assert_no_error(error);
    g_file_set_contents_full(to, bytes, (gssize)size, G_FILE_SET_CONTENTS_NONE, 0600, &error);
    g_assert_no_error(error);
}

const char *snapshot_copy(const char *(*make)(void))
{
    const char *original = original_of(make), *copy = scratch_path("lots.db");
    g_autofree char *log = g_strconcat(original, "-wal", NULL),
                    *log_copy = g_strconcat(copy, "-wal", NULL);
    copy_file(original, copy);
    if (g_file_test(log, G_FILE_TEST_EXISTS))
        copy_file(log, log_copy);
    return copy;
}
