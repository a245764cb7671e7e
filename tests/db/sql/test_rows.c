/* Writing and reading columns by name, and how a failure ends a transaction. */
#include "db/model/record.h"
#include "db/sql/insert.h"
#include "db/sql/row.h"
#include "db/sql/sql.h"
#include "db/sqlite/engine.h"

#include <math.h>

static Store *open_table(void)
{
    Store *store = store_connect(":memory:", "test");
    sql_script(store, "CREATE TABLE t (id INTEGER PRIMARY KEY, word TEXT, size REAL, row INTEGER)");
    return store;
}

static int64_t count_rows(Store *store)
{
    return sql_run(store, sql_query(store, "SELECT count(*) FROM t", ""));
}

static void test_order_of_columns_does_not_matter(void)
{
    g_autoptr(Store) store = open_table();
    const SqlField fields[] = {
        field_int("row", 7), field_text("word", "it's"), field_real("size", 1.5), {0}};
    sql_insert(store, "t", fields);
    Rows *row = sql_query(store, "SELECT word, size, row FROM t", "");
    g_assert_true(sql_row(store, row));
    g_assert_cmpint(row_int32(row, "row"), ==, 7);
    g_assert_cmpfloat(row_real(row, "size"), ==, 1.5);
    g_autofree char *word = row_dup_text(row, "word");
    g_assert_cmpstr(word, ==, "it's");
    g_assert_false(sql_row(store, row));
}

static void test_null_reads_as_each_types_empty_value(void)
{
    g_autoptr(Store) store = open_table();
    const SqlField fields[] = {
        field_int_or_null("row", 0), field_text_or_null("word", ""), field_real("size", NAN), {0}};
    sql_insert(store, "t", fields);
    Rows *row = sql_query(store, "SELECT word, size, row FROM t", "");
    g_assert_true(sql_row(store, row));
    g_assert_cmpint(row_int32(row, "row"), ==, NOWHERE);
    g_assert_cmpint(row_int64(row, "row"), ==, 0);
    g_assert_true(isnan(row_real(row, "size")));
    g_autofree char *word = row_dup_text(row, "word");
    g_assert_null(word);
    g_assert_cmpint(row_optional_enum(row, "word", verdict_names), ==, NOWHERE);
    g_assert_false(sql_row(store, row));
}

static void test_unknown_word_fails_the_transaction(void)
{
    g_autoptr(Store) store = open_table();
    store_begin(store, false);
    Rows *row = sql_query(store, "SELECT 'maybe' AS verdict", "");
    while (sql_row(store, row))
        row_enum(row, "verdict", verdict_names);
    g_autoptr(GError) error = NULL;
    g_assert_false(sql_end(store, &error));
    g_assert_cmpstr(error->message, ==, "the database test holds the unknown word 'maybe'");
}

static void test_inner_failure_rolls_back_the_outer_transaction(void)
{
    g_autoptr(Store) store = open_table();
    const SqlField fields[] = {field_int("id", 1), {0}};
    store_begin(store, true);
    sql_insert(store, "t", fields);
    g_assert_cmpint(count_rows(store), ==, 1);
    store_begin(store, true);
    sql_insert(store, "t", fields);
    g_assert_false(sql_end(store, NULL));
    g_autoptr(GError) error = NULL;
    g_assert_false(sql_end(store, &error));
    g_assert_error(error, STORE_ERROR, STORE_ERROR_IO);
    g_assert_cmpint(count_rows(store), ==, 0);
}

int main(int argc, char **argv)
{
    g_test_init(&argc, &argv, NULL);
    g_test_add_func("/rows/order-of-columns-does-not-matter",
                    test_order_of_columns_does_not_matter);
    g_test_add_func("/rows/null-reads-as-each-types-empty-value",
                    test_null_reads_as_each_types_empty_value);
    g_test_add_func("/rows/unknown-word-fails-the-transaction",
                    test_unknown_word_fails_the_transaction);
    g_test_add_func("/rows/inner-failure-rolls-back-the-outer-transaction",
                    test_inner_failure_rolls_back_the_outer_transaction);
    return g_test_run();
}
