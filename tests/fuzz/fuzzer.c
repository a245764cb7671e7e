/* libFuzzer's entry points. They run the target that $FUZZ_TARGET names. If that is not set, the
 * program lists the targets. */
#include "tests/fuzz/target.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

int LLVMFuzzerInitialize(int *argc, char ***argv);
int LLVMFuzzerTestOneInput(const uint8_t *bytes, size_t size);
size_t LLVMFuzzerCustomMutator(uint8_t *bytes, size_t size, size_t max_size, unsigned seed);
size_t LLVMFuzzerMutate(uint8_t *bytes, size_t size, size_t max_size);

static const Target *target;
static GPtrArray *seeds;

/* The seeds go to the folder $FUZZ_CORPUS, if it is set. */
int LLVMFuzzerInitialize(int *argc G_GNUC_UNUSED, char ***argv G_GNUC_UNUSED)
{
    const char *name = g_getenv("FUZZ_TARGET"), *corpus = g_getenv("FUZZ_CORPUS");
    for (size_t i = 0; targets[i]; i++) {
        if (!name)
            puts(targets[i]->name);
        else if (strcmp(targets[i]->name, name) == 0)
            target = targets[i];
    }
    if (!target)
        exit(name != NULL);
    g_log_set_always_fatal(G_LOG_LEVEL_CRITICAL | G_LOG_LEVEL_WARNING);
    seeds = seeds_of(target);
    for (guint i = 0; corpus && i < seeds->len; i++) {
        g_autofree char *path = g_strdup_printf("%s/seed-%u", corpus, i);
        GBytes *seed = seeds->pdata[i];
        g_assert_true(g_file_set_contents(path, g_bytes_get_data(seed, NULL),
                                          (gssize)g_bytes_get_size(seed), NULL));
    }
    return 0;
}

int LLVMFuzzerTestOneInput(const uint8_t *bytes, size_t size)
{
    target->run(bytes, size);
    return 0;
}

/* libFuzzer cannot see into GLib's regular expressions, so mutate() makes half of the changes. */
size_t LLVMFuzzerCustomMutator(uint8_t *bytes, size_t size, size_t max_size, unsigned seed)
{
    if (seed % 2)
        return LLVMFuzzerMutate(bytes, size, max_size);
    g_autoptr(GRand) generator = g_rand_new_with_seed(seed);
    g_autoptr(GString) input = g_string_new_len((const char *)bytes, (gssize)size);
    mutate(input, target, seeds, generator);
    memcpy(bytes, input->str, MIN(input->len, max_size));
    return MIN(input->len, max_size);
}
