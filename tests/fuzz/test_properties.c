/* Each fuzz target on its seeds, on the inputs that once broke it, and on seeded mutations. */
#include "tests/fuzz/target.h"

/* From a copy of its own size, so that a read beyond it shows. */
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

static void test_target(const void *user)
{
    const Target *target = user;
    g_autoptr(GPtrArray) seeds = seeds_of(target);
    g_autoptr(GPtrArray) crashes = g_ptr_array_new_with_free_func((GDestroyNotify)g_bytes_unref);
    g_autofree char *folder = g_build_filename("tests/fuzz/crashes", target->name, NULL);
    g_autoptr(GRand) chance = g_rand_new_with_seed(1);
    g_assert_cmpuint(count_accepted(target, seeds), ==, seeds->len);
    seeds_add_folder(crashes, folder);
    count_accepted(target, crashes);
    int accepted = 0;
    for (int round = 0; round < target->rounds; round++) {
        GBytes *seed = seeds->pdata[round % seeds->len];
        g_autoptr(GString) input =
            g_string_new_len(g_bytes_get_data(seed, NULL), (gssize)g_bytes_get_size(seed));
        mutate(input, target, seeds, chance);
        accepted += run(target, input->str, input->len);
    }
    g_test_message("%d of %d accepted", accepted, target->rounds);
    g_assert_true(accepted > 0 && accepted < target->rounds);
}

int main(int argc, char **argv)
{
    g_test_init(&argc, &argv, NULL);
    for (size_t i = 0; targets[i]; i++) {
        g_autofree char *path = g_strconcat("/properties/", targets[i]->name, NULL);
        g_test_add_data_func(path, targets[i], test_target);
    }
    return g_test_run();
}
