/* Deliveries, suppliers and holds among several stations, and the upgrade of a plant of format
 * 1. */
#include "tests/support/commands.h"
#include "tests/support/db_files.h"
#include "tests/support/postgres.h"

#define NEW " --part GDOA0069W --camera none --quantity "
#define HEADER "lot,part,supplier,quantity,received\n"

/* Syncs under a station's role, and returns the command's JSON. */
static const json_t *sync_with(const char *db, const char *plant)
{
    return command_json(db, 0, "sync --url %s", postgres_url("line", plant));
}

/* Syncs until each station has the news of the other. */
static void sync_both(const char *a, const char *b, const char *plant)
{
    sync_with(a, plant);
    sync_with(b, plant);
    sync_with(a, plant);
}

static void import_rows(const char *db, const char *text)
{
    command(db, 0, "lots import %s", scratch_file("lots.csv", text));
}

/* Returns a line for each view, with a query for the columns that the view has now. */
static const char *list_view_queries(const char *plant)
{
    return psql("qa", plant,
                "SELECT 'SELECT t FROM (SELECT '"
                "   || string_agg(quote_ident(column_name), ', ' ORDER BY ordinal_position)"
                "   || ' FROM ' || table_name || ') t ORDER BY t;'"
                " FROM information_schema.columns"
                " JOIN information_schema.views USING (table_schema, table_name)"
                " WHERE table_schema = 'oledqc'"
                " GROUP BY table_name"
                " ORDER BY table_name");
}

/* Makes a plant of format 1, with the roles that the earlier release's script gave it. */
static void make_old_plant(const char *name)
{
    g_autofree char *create = g_strconcat("CREATE DATABASE ", name, NULL);
    psql("owner", "postgres", create);
    psql_file(name, "tests/data/formats/plant-1.sql");
    psql("owner", name, "GRANT SELECT ON our_rejects TO oledqc_reader");
}

static void test_only_the_owner_upgrades_and_views_keep_their_values(void)
{
    const char *db = db_file_copy("tests/data/formats/3-synced.db");
    const char *plant = postgres_url("qa", "old");
    make_old_plant("old");
    g_autoptr(GString) views = g_string_new(list_view_queries("old"));
    g_string_replace(views, "\"", "\\\"", 0);
    const char *before = psql("qa", "old", views->str);
    assert_holds(before, "(X,north)");

    assert_holds(command(db, 2, "sync --url %s", postgres_url("line", "old"))->err, "sync --init");
    assert_holds(command(plant, 2, "lots list")->err, "sync --init");
    command(db, 0, "sync --init --url %s", postgres_url("owner", "old"));
    g_assert_cmpstr(psql("qa", "old", views->str), ==, before);
    /* An earlier release refuses any other format than 1, and could store no lot anyway. */
    g_assert_cmpstr(psql("line", "old",
                         "SELECT version, (SELECT attnotnull FROM pg_attribute WHERE attrelid ="
                         " 'lots'::regclass AND attname = 'delivery') FROM format"),
                    ==, "2|t\n");
    g_assert_cmpstr(text_at(command_json(plant, 0, "lots show AB12"), "standing"), ==, "REJECTED");
    g_assert_cmpstr(
        text_at(command_json(plant, 0, "switching --part GDOA0069W --supplier North"), "minor"), ==,
        "tightened");
}

static void test_station_syncs_with_an_upgraded_plant(void)
{
    const char *db = db_file_copy("tests/data/formats/3-synced.db");
    make_old_plant("upgraded");
    command(db, 0, "sync --init --url %s", postgres_url("owner", "upgraded"));
    g_assert_cmpint(number_at(sync_with(db, "upgraded"), "lots_received"), ==, 2);
    command(db, 0, "lots correct O --quantity 1" SIGNED);
    command(db, 0, "inspect --lot O --camera none");
    command(db, 0, "suppliers merge 'East Trading' 'East Co. Ltd'" SIGNED);
    g_assert_cmpuint(json_array_size(json_at(sync_with(db, "upgraded"), "conflicts")), ==, 0);
    g_assert_cmpstr(
        psql("qa", "upgraded",
             "SELECT kind, n FROM hold_results JOIN class_results USING (delivery) WHERE"
             " class = 'major'; SELECT count(*) FROM supplier_aliases WHERE supplier ="
             " 'East Co. Ltd'"),
        ==, "not-checked|1\n3\n");
    assert_holds(command(db, 2, "inspect --lot x" NEW "1")->err, "rejected at another station");
}

static void test_deliveries_with_one_code_stay_apart(void)
{
    const char *a = scratch_path("a.db"), *b = scratch_path("b.db");
    postgres_make_plant("codes");
    import_rows(a, HEADER "L,GDOA0069W,North,1,2026-11-03\n");
    import_rows(b, HEADER "l,GDOA0069W,North,1,2026-11-03\nL,GDOA0069W,South,1,2026-11-03\n"
                          "L,GDOA0069W,North,1,2026-11-24\n");
    command(a, 1, "inspect --lot L --camera none --sim-unit 1:crack");
    sync_both(a, b, "codes");
    assert_holds(command(b, 2, "inspect --delivery 1")->err, "rejected at another station");
    command(b, 0, "inspect --delivery 2 --camera none");
    command(b, 0, "inspect --delivery 3 --camera none");
    g_assert_cmpuint(json_array_size(json_at(sync_with(b, "codes"), "conflicts")), ==, 0);
    g_assert_cmpstr(psql("qa", "codes",
                         "SELECT count(DISTINCT delivery), string_agg(standing, ',' ORDER BY"
                         " delivery) FROM lot_results"),
                    ==, "3|REJECTED,ON HOLD,ON HOLD\n");
    g_assert_cmpuint(json_array_size(command_json(postgres_url("qa", "codes"), 0, "yield")), ==, 3);
}

static void test_holds_reach_other_stations(void)
{
    const char *a = scratch_path("a.db"), *b = scratch_path("b.db");
    postgres_make_plant("holds");
    command(a, 0, "inspect --lot H" NEW "1");
    command(a, 0, "inspect --lot BOTH" NEW "1");
    command(b, 0, "inspect --lot BOTH" NEW "1");
    command(b, 0, "lots release BOTH" SIGNED);
    sync_both(a, b, "holds");
    assert_holds(command(b, 2, "inspect --lot H" NEW "1")->err, "on hold at another station");
    assert_holds(text_at(sync_with(b, "holds"), "conflicts.0.text"),
                 "lot BOTH is ACCEPTED here, but ON HOLD at station");
    const char *earned = "classes.major.accepted_in_a_row";
    g_assert_cmpint(number_at(command_json(b, 0, "switching --part GDOA0069W"), earned), ==, 1);
    command(a, 0, "lots release H" SIGNED);
    sync_both(a, b, "holds");
    g_assert_cmpint(number_at(command_json(b, 0, "switching --part GDOA0069W"), earned), ==, 2);
}

static void test_only_a_clean_cancelled_lot_may_restart_elsewhere(void)
{
    const char *a = scratch_path("a.db"), *b = scratch_path("b.db");
    postgres_make_plant("cancelled");
    command(a, 3, "inspect --lot CLEAN --plan-only" NEW "1");
    command(a, 3, "inspect --lot CRACKED --sim-unit 1:crack --sim-unit 2:unplugged" NEW "200");
    command(a, 0, "lots cancel CLEAN" SIGNED);
    command(a, 0, "lots cancel CRACKED" SIGNED);
    sync_both(a, b, "cancelled");
    command(b, 0, "inspect --lot CLEAN" NEW "1");
    assert_holds(command(b, 2, "inspect --lot CRACKED" NEW "1")->err, "cancelled at another");
}

static void test_opposite_merges_give_one_supplier(void)
{
    const char *a = scratch_path("a.db"), *b = scratch_path("b.db");
    postgres_make_plant("names");
    command(a, 1, "inspect --lot A --supplier 'East Trading' --sim-unit 1:dead" NEW "1");
    command(b, 1, "inspect --lot B --supplier East --sim-unit 1:dead" NEW "1");
    /* They disagree about which name stays. */
    command(a, 0, "suppliers merge East 'East Trading'" SIGNED);
    command(b, 0, "suppliers merge 'East Trading' East" SIGNED);
    sync_both(a, b, "names");
    const char *const views[] = {a, b, postgres_url("qa", "names")};
    for (size_t i = 0; i < G_N_ELEMENTS(views); i++) {
        g_assert_cmpuint(json_array_size(command_json(views[i], 0, "suppliers")), ==, 1);
        const json_t *state =
            command_json(views[i], 0, "switching --part GDOA0069W --supplier east");
        g_assert_cmpstr(text_at(state, "major"), ==, "tightened");
    }
}

static const char *restore(const char *backup)
{
    const char *db = scratch_path("restored.db");
    command(db, 0, "restore %s", backup);
    return db;
}

static void test_restored_file_takes_back_an_amendment(void)
{
    const char *lost = scratch_path("lost.db"), *backup = scratch_path("backup.db");
    const char *lots = "SELECT delivery, supplier, quantity, tested, standing FROM lot_results";
    postgres_make_plant("amended");
    command(lost, 3, "inspect --lot A --supplier North --plan-only" NEW "810");
    sync_with(lost, "amended");
    command(lost, 0, "backup %s", backup);
    command(lost, 0, "lots correct A --quantity 1 --supplier South" SIGNED);
    command(lost, 0, "waivers add luminance" SIGNED);
    command(lost, 0, "suppliers merge Sued South" SIGNED);
    command(lost, 0, "inspect --lot A --camera none");
    sync_with(lost, "amended");
    g_assert_cmpstr(psql("qa", "amended", "SELECT DISTINCT n FROM class_results"), ==, "1\n");

    /* A file that has tested the old sample cannot take the new one. */
    const char *used = restore(backup);
    command(used, 3, "inspect --lot A --camera none --sim-unit 2:unplugged");
    assert_holds(command(used, 2, "sync --url %s", postgres_url("line", "amended"))->err,
                 "Restore that backup again");

    const char *db = restore(backup);
    g_assert_cmpint(number_at(sync_with(db, "amended"), "attempts_recovered"), ==, 1);
    g_assert_cmpstr(query_rows(db, "%s", lots), ==, "1|South|1|1|ON HOLD");
    g_assert_cmpstr(query_rows(db, "SELECT seed FROM lots"), ==,
                    query_rows(lost, "SELECT seed FROM lots"));
    g_assert_cmpstr(text_at(command_json(db, 0, "waivers"), "0.check"), ==, "luminance");
    g_assert_cmpuint(json_array_size(command_json(db, 0, "lots list --supplier Sued")), ==, 1);
}

int main(int argc, char **argv)
{
    g_test_init(&argc, &argv, NULL);
    postgres_set_up();
    g_test_add_func("/plant/only-the-owner-upgrades-and-views-keep-their-values",
                    test_only_the_owner_upgrades_and_views_keep_their_values);
    g_test_add_func("/plant/station-syncs-with-an-upgraded-plant",
                    test_station_syncs_with_an_upgraded_plant);
    g_test_add_func("/plant/deliveries-with-one-code-stay-apart",
                    test_deliveries_with_one_code_stay_apart);
    g_test_add_func("/plant/holds-reach-other-stations", test_holds_reach_other_stations);
    g_test_add_func("/plant/only-a-clean-cancelled-lot-may-restart-elsewhere",
                    test_only_a_clean_cancelled_lot_may_restart_elsewhere);
    g_test_add_func("/plant/opposite-merges-give-one-supplier",
                    test_opposite_merges_give_one_supplier);
    g_test_add_func("/plant/restored-file-takes-back-an-amendment",
                    test_restored_file_takes_back_an_amendment);
    const int status = g_test_run();
    postgres_stop();
    return status;
}
