#include "db/sqlite/seal.h"

#include "db/sqlite/files.h"
#include "db/store/store.h"

#include <stdio.h>
#include <string.h>

#define OPENING "\noledqc backup, SHA-256 "

enum {
    OPENING_SIZE = sizeof OPENING - 1,
    HASH_SIZE = 64,
    SEAL_SIZE = OPENING_SIZE + HASH_SIZE + 1
};

G_DEFINE_AUTOPTR_CLEANUP_FUNC(FILE, fclose)

/* Of the file's first `size` bytes. NULL if they cannot be read. */
static char *hash_of(FILE *file, off_t size)
{
    g_autoptr(GChecksum) sum = g_checksum_new(G_CHECKSUM_SHA256);
    guchar block[1 << 16];
    if (fseeko(file, 0, SEEK_SET) != 0)
        return NULL;
    while (size > 0) {
        const size_t got = fread(block, 1, MIN((size_t)size, sizeof block), file);
        if (got == 0)
            return NULL;
        g_checksum_update(sum, block, (gssize)got);
        size -= (off_t)got;
    }
    return g_strdup(g_checksum_get_string(sum));
}

char *seal_add(const char *path, GError **error)
{
    g_autoptr(FILE) file = fopen(path, "r+e");
    g_autofree char *hash =
        file && fseeko(file, 0, SEEK_END) == 0 ? hash_of(file, ftello(file)) : NULL;
    if (hash && fseeko(file, 0, SEEK_END) == 0 && fprintf(file, OPENING "%s\n", hash) > 0 &&
        fflush(file) == 0)
        return g_steal_pointer(&hash);
    files_fail(error, "write", path);
    return NULL;
}

bool seal_check(const char *path, GError **error)
{
    g_autoptr(FILE) file = fopen(path, "re");
    char seal[SEAL_SIZE];
    if (!file)
        return files_fail(error, "read", path);
    if (fseeko(file, -SEAL_SIZE, SEEK_END) != 0)
        return true;
    const off_t size = ftello(file);
    if (fread(seal, sizeof seal, 1, file) != 1)
        return files_fail(error, "read", path);
    if (memcmp(seal, OPENING, OPENING_SIZE) != 0)
        return true;
    g_autofree char *hash = hash_of(file, size);
    if (!hash)
        return files_fail(error, "read", path);
    if (memcmp(seal + OPENING_SIZE, hash, HASH_SIZE) == 0)
        return true;
    g_set_error(error, STORE_ERROR, STORE_ERROR_INPUT,
                "%s is damaged, or has been written to since it was made: its checksum differs",
                path);
    return false;
}
