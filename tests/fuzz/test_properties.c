/* Runs each fuzz target on its seeds, on the inputs that once broke it, and on a fixed series of
 * mutations. */
#include "tests/fuzz/target.h"

/* The target gets a copy of exactly that size, so that the sanitizer sees any read beyond it. */
static bool run(const Target *target, const void *bytes, size_t size)
{
    g_autofree uint8_t *copy = g_malloc(MAX(size, 1));
    for (size_t i = 0; i < size; i++)
        copy[i] = ((const uint8_t *)bytes)[i];
    return target->run(copy, size);
}

static guint count_accepted(const Target *target, const GPtrArray *inputs)
{
    guint accepted = 0;
    for (guint i = 0; i < inputs->len; i++)
        accepted += run(target, g_bytes_get_data(inputs->pdata[i], NULL),
                        g_bytes_get_size(inputs->pdata[i]));
    return accepted;
}

static char *crash_folder(const Target *target)
{
    return g_build_filename("tests/fuzz/crashes", target->name, NULL);
}

static void test_seeds_are_accepted(const void *target)
{
    g_autoptr(GPtrArray) seeds = seeds_of(target);
    g_assert_cmpuint(count_accepted(target, seeds), ==, seeds->len);
}

/* The assertions are those of the target itself. */
static void test_old_crashes_stay_fixed(const void *user)
{
    const Target *target = user;
    g_autoptr(GPtrArray) crashes = g_ptr_array_new_with_free_func((GDestroyNotify)g_bytes_unref);
    g_autofree char *folder = crash_folder(target);
    seeds_add_folder(crashes, folder);
    g_assert_cmpuint(crashes->len, >, 0);
    count_accepted(target, crashes);
}

static void test_mutations_keep_the_properties(const void *user)
{
    const Target *target = user;
    g_autoptr(GPtrArray) seeds = seeds_of(target);
    g_autoptr(GRand) generator = g_rand_new_with_seed(1);
    int accepted = 0;
    for (int round = 0; round < target->rounds; round++) {
        GBytes *seed = seeds->pdata[round % seeds->len];
        g_autoptr(GString) input =
            g_string_new_len(g_bytes_get_data(seed, NULL), (gssize)g_bytes_get_size(seed));
        mutate(input, target, seeds, generator);
        accepted += run(target, input->str, input->len);
    }
    g_test_message("%d of %d accepted", accepted, target->rounds);
    g_assert_cmpint(accepted, >, 0);
    g_assert_cmpint(accepted, <, target->rounds);
}

static void add_test(const Target *target, const char *name, GTestDataFunc test)
{
    g_autofree char *path = g_strdup_printf("/properties/%s/%s", target->name, name);
    g_test_add_data_func(path, target, test);
}

int main(int argc, char **argv)
{
    g_test_init(&argc, &argv, NULL);
    for (size_t i = 0; targets[i]; i++) {
        g_autofree char *crashes = crash_folder(targets[i]);
        add_test(targets[i], "seeds-are-accepted", test_seeds_are_accepted);
        if (g_file_test(crashes, G_FILE_TEST_IS_DIR))
            add_test(targets[i], "old-crashes-stay-fixed", test_old_crashes_stay_fixed);
        add_test(targets[i], "mutations-keep-the-properties", test_mutations_keep_the_properties);
    }
    return g_test_run();
}
