#include "db/sqlite/seal.h"

#include "db/sql/error.h"
#include "db/sqlite/files.h"

#include <stdio.h>
#include <string.h>

#define PREFIX "\noledqc backup, SHA-256 "

enum {
    PREFIX_SIZE = sizeof PREFIX - 1,
    HASH_SIZE = 64,
    SEAL_SIZE = PREFIX_SIZE + HASH_SIZE + 1 /* The seal ends in a newline. */
};

G_DEFINE_AUTOPTR_CLEANUP_FUNC(FILE, fclose)

/* Returns the hash of the file's first `size` bytes, or NULL if they cannot be read. */
static char *hash_start(FILE *file, off_t size)
{
    if (fseeko(file, 0, SEEK_SET) != 0)
        return NULL;
    g_autoptr(GChecksum) sum = g_checksum_new(G_CHECKSUM_SHA256);
    guchar block[1 << 16];
    while (size > 0) {
        const size_t got = fread(block, 1, MIN((size_t)size, sizeof block), file);
        if (got == 0)
            return NULL;
        g_checksum_update(sum, block, (gssize)got);
        size -= (off_t)got;
    }
    return g_strdup(g_checksum_get_string(sum));
}

/* Returns the hash, or NULL with errno set. */
static char *append_seal(FILE *file)
{
    if (fseeko(file, 0, SEEK_END) != 0)
        return NULL;
    g_autofree char *hash = hash_start(file, ftello(file));
    if (!hash || fseeko(file, 0, SEEK_END) != 0)
        return NULL;
    if (fprintf(file, PREFIX "%s\n", hash) < 0 || fflush(file) != 0)
        return NULL;
    return g_steal_pointer(&hash);
}

char *seal_add(const char *path, GError **error)
{
    g_autoptr(FILE) file = fopen(path, "r+e");
    char *hash = file ? append_seal(file) : NULL;
    if (!hash)
        files_fail(error, "write", path);
    return hash;
}

bool seal_check(const char *path, GError **error)
{
    g_autoptr(FILE) file = fopen(path, "re");
    if (!file)
        return files_fail(error, "read", path);
    if (fseeko(file, -SEAL_SIZE, SEEK_END) != 0)
        return true; /* It is too short to have a seal. */
    const off_t sealed_size = ftello(file);
    char seal[SEAL_SIZE];
    if (fread(seal, sizeof seal, 1, file) != 1)
        return files_fail(error, "read", path);
    if (memcmp(seal, PREFIX, PREFIX_SIZE) != 0)
        return true;
    g_autofree char *hash = hash_start(file, sealed_size);
    if (!hash)
        return files_fail(error, "read", path);
    if (memcmp(seal + PREFIX_SIZE, hash, HASH_SIZE) != 0)
        return store_set_error(
            error, STORE_ERROR_INPUT,
            "%s is damaged, or has been written to since it was made: its checksum differs", path);
    return true;
}
