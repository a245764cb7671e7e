/* Each report, read back by a program that is not ours. */
#include "reports/formats/formats.h"
#include "tests/support/child.h"
#include "tests/support/run.h"

#define LOT "=1+1 <b>007"
#define SUPPLIER "@深圳 &amp; <r>\"Co\", Ltd</r>"

/* The tests only read this database, so they share it. */
static const char *database(void)
{
    static const char *db;
    if (db)
        return db;
    db = scratch_path("lots.db");
    run_free(run_oledqc("lots", "import", "--db", db,
                        scratch_file("receipts.csv", "lot|part|supplier|quantity|received\n" LOT
                                                     "|GDOA0069W|" SUPPLIER
                                                     "|810|2026-01-31\nP|GDOA0069W|S|9|2026-01-31"),
                        NULL));
    run_free(run_oledqc("inspect", "--db", db, "--lot", LOT, "--operator=-Line 1", "--sim-unit",
                        "2:missing-row=3", "--sim-unit", "9:ibat=0.02", "--sim-unit",
                        "30:dark-pixel=3:40", "--sim-unit", "31:blemish=scratch 3 0.2",
                        "--sim-unit", "40:no-light-sensor", NULL));
    return db;
}

static const char *make_report(const char *kind, const char *name)
{
    const char *path = scratch_path(name);
    g_autoptr(Run) run = run_oledqc("report", "--db", database(), "--kind", kind, "--out", path,
                                    strcmp(kind, "summary") ? "--lot" : NULL, LOT, NULL);
    g_assert_cmpstr(run->err, ==, "");
    g_assert_cmpint(run->status, ==, 0);
    return path;
}

static json_t *read_back(const char *path)
{
    return json_loads(child_output(PYTHON " tests/support/peers/read_report.py '%s'", path), 0,
                      NULL);
}

static void expect_all(const char *text, const char *const *pieces)
{
    g_autoptr(GRegex) blanks = g_regex_new("\\s+", 0, 0, NULL);
    g_autofree char *flat = g_regex_replace_literal(blanks, text, -1, 0, " ", 0, NULL);
    for (; *pieces; pieces++)
        assert_holds(flat, *pieces);
}

static const char *lot_pdf(void)
{
    static const char *path;
    if (!path)
        path = make_report("lot", "lot.pdf");
    return path;
}

static void test_pdf_has_the_verdict_on_its_first_page(void)
{
    const char *lot = lot_pdf();
    expect_all(child_output("pdftotext -layout -l 1 '%s' -", lot),
               (const char *[]){("lot " LOT), "Simulated.", "REJECTED", "GDOA0069W", SUPPLIER,
                                "810, of which 80 were tested and 4 failed", "letter J",
                                "Major 0.65 80 3 Ac 1, Re 2 normal inspection starts at normal",
                                "Not checked: colour, on 1", "Operator -Line 1", "firmware",
                                "Calibration the bench's own ranges; light sensor",
                                "Part file version", "Room 23.0 to", "Inspected by", "Page 1 of",
                                NULL});
}

static void test_pdf_has_readings_and_tests_after_that(void)
{
    const char *lot = lot_pdf();
    const char *rest = child_output("pdftotext -layout -f 2 '%s' -", lot);
    expect_all(rest, (const char *[]){"Cpk", "Histogram: ibat (pump)", "Major missing-line, row 3",
                                      "ibat (pump) is 20.0", "Sample 80 (box 1, tray", NULL});
    /* The table of tests runs over a page break, and has its titles again there. */
    g_assert_true(g_regex_match_simple("\\f *Unit +Time \\(UTC\\)", rest, 0, 0));
}

static void test_pdf_has_a_picture_of_each_display_defect(void)
{
    const char *lot = lot_pdf();
    g_auto(GStrv) images = g_strsplit(child_output("pdfimages -list '%s'", lot), " rgb ", -1);
    g_assert_cmpuint(g_strv_length(images) - 1, ==, 2);
}

static void test_claim_quotes_warranty_and_criteria(void)
{

    expect_all(child_output("pdftotext '%s' -", make_report("claim", "claim.pdf")),
               (const char *[]){"ends on 2027-01-31: 12 months from delivery",
                                "a missing line is a Major defect", "less than 70 % of the light",
                                "max 16 mA", "allow 1 if length <= 2 mm", NULL});
}

static void test_summary_lists_yield_and_rejections(void)
{

    expect_all(child_output("pdftotext -layout '%s' -", make_report("summary", "summary.pdf")),
               (const char *[]){"1 first submissions had their verdict, and 0", "95.00 %",
                                "Rejected lots", NULL});
}

static void test_claim_gives_the_cause(void)
{
    const char *own = scratch_path("short.db");
    run_free(run_oledqc("inspect", "--db", own, "--lot", "S", "--part", "GDOA0069W", "--quantity",
                        "1", "--sim-unit", "1:vcc-short", NULL));
    g_autoptr(Run) claim = run_oledqc("report", "--db", own, "--lot", "S", "--kind", "claim",
                                      "--format", "json", "--out", "-", NULL);
    assert_holds(text_at(claim->json, "defects.0.found"), "shorted");
}

static void test_label_scans(void)
{
    const char *stem = scratch_path("label");
    child_output("pdftoppm -r 203 -singlefile -png '%s' '%s'", make_report("label", "label.pdf"),
                 stem);
    g_autoptr(Run) run = run_oledqc(
        "scan", "--json", "--db", database(),
        child_output("zbarimg --nodbus -q --raw -Sbinary --oneshot '%s.png'", stem), NULL);
    g_assert_cmpstr(text_at(run->json, "lot"), ==, LOT);
    g_assert_cmpstr(text_at(run->json, "part"), ==, "GDOA0069W");
    g_assert_true(json_is_true(json_at(run->json, "known")));
    g_assert_cmpfloat(number_at(run->json, "quantity"), ==, 810);
}

static void test_workbook_has_every_test_and_no_formula(void)
{
    g_autoptr(Run) shown = run_oledqc("lots", "show", LOT, "--json", "--db", database(), NULL);
    json_auto_t *book = read_back(make_report("lot", "lot.xlsx")),

                *claim = read_back(make_report("claim", "claim.xlsx"));
    g_assert_cmpfloat(number_at(book, "formulas"), ==, 0);
    g_assert_cmpfloat(number_at(claim, "formulas"), ==, 0);
    /* The dark pixel had a second attempt, after a cleaning. */
    g_assert_cmpuint(json_array_size(json_at(book, "Every test")), ==, 80 + 1);
    g_assert_cmpstr(text_at(book, "Every test.1.lot"), ==, LOT);
    g_assert_cmpstr(text_at(book, "Every test.1.supplier"), ==, SUPPLIER);
    g_assert_cmpstr(text_at(book, "Every test.1.verdict"), ==, "fail");
    g_assert_cmpfloat_with_epsilon(number_at(book, "Every test.8.pump_ibat"),
                                   number_at(shown->json, "units.8.measurements.1.value"), 1e-12);
    g_assert_cmpstr(text_at(book, "Report.2.0"), ==, "REJECTED, NOT FULLY CHECKED");
    g_assert_cmpuint(json_array_size(json_at(claim, "Defects and their criteria")), ==, 4);
}

static void test_csv_has_every_test_and_no_formula(void)
{
    g_autoptr(Run) shown = run_oledqc("lots", "show", LOT, "--json", "--db", database(), NULL);
    json_auto_t *rows = read_back(make_report("lot", "lot.csv"));
    g_assert_cmpuint(json_array_size(rows), ==, 80 + 1);
    g_assert_cmpstr(text_at(rows, "1.lot"), ==, "'" LOT);
    g_assert_cmpstr(text_at(rows, "1.supplier"), ==, "'" SUPPLIER);
    g_assert_cmpstr(text_at(rows, "1.operator"), ==, "'-Line 1");
    g_assert_cmpfloat(g_ascii_strtod(text_at(rows, "8.pump_ibat"), NULL), ==,
                      number_at(shown->json, "units.8.measurements.1.value"));
}

static const char *const kinds[] = {"lot", "claim", "label", "summary"};

static void test_json_follows_the_schema(void)
{
    for (size_t i = 0; i < G_N_ELEMENTS(kinds); i++) {
        g_assert_cmpstr(child_output(PYTHON " tests/support/peers/read_report.py '%s'",
                                     make_report(kinds[i], "report.json")),
                        ==, "[]\n");
    }
}

static void test_html_escapes_text_and_needs_no_other_file(void)
{
    for (size_t i = 0; i < G_N_ELEMENTS(kinds); i++) {
        const char *page = child_output("cat '%s'", make_report(kinds[i], "report.html"));
        assert_holds(page, "=1+1 &lt;b&gt;007");
        g_assert_false(g_regex_match_simple("<[br]>|(src|href)=\"(?!data:)", page, 0, 0));
    }
}

static void test_schema_refuses_an_incomplete_report(void)
{

    json_auto_t *faults =
        read_back(scratch_file("wrong.json", "{\"schema\": \"oledqc.lot\", \"version\": 1}"));
    g_assert_cmpuint(json_array_size(faults), >, 0);
}

static void test_pending_lot_has_a_report_in_every_format(void)
{

    static const char *const formats[] = {"pdf", "xlsx", "csv", "html", "json"};
    for (size_t i = 0; i < G_N_ELEMENTS(formats); i++) {
        g_autoptr(Run) run = run_oledqc("report", "--db", database(), "--lot", "P", "--format",
                                        formats[i], "--out", scratch_path("pending"), NULL);
        g_assert_cmpint(run->status, ==, 0);
    }
}

static void test_pending_lot_has_no_claim(void)
{

    g_autoptr(Run) refused = run_oledqc("report", "--db", database(), "--lot", "P", "--kind",
                                        "claim", "--out", "-", NULL);
    assert_holds(refused->err, "only a rejected lot");
}

static void test_ending_chooses_the_format(void)
{
    for (Format format = 0; format < FORMATS; format++) {
        g_autofree char *path = g_strconcat("a.b/report.", report_format_names()[format], NULL);
        g_assert_cmpint(report_format_for_path(path), ==, format);
        g_assert_true(report_path_has_known_ending(path));
    }
    g_assert_cmpint(report_format_for_path("REPORT.PDF"), ==, FORMAT_PDF);
}

static void test_unknown_ending_is_noticed_and_gives_html(void)
{
    static const char *const paths[] = {"report.docx", "report", "pdf", "a.pdf/report", ""};
    for (size_t i = 0; i < G_N_ELEMENTS(paths); i++) {
        g_assert_false(report_path_has_known_ending(paths[i]));
        g_assert_cmpint(report_format_for_path(paths[i]), ==, FORMAT_HTML);
    }
}

int main(int argc, char **argv)
{
    g_test_init(&argc, &argv, NULL);
    g_test_add_func("/formats/pdf-has-the-verdict-on-its-first-page",
                    test_pdf_has_the_verdict_on_its_first_page);
    g_test_add_func("/formats/pdf-has-readings-and-tests-after-that",
                    test_pdf_has_readings_and_tests_after_that);
    g_test_add_func("/formats/pdf-has-a-picture-of-each-display-defect",
                    test_pdf_has_a_picture_of_each_display_defect);
    g_test_add_func("/formats/claim-quotes-warranty-and-criteria",
                    test_claim_quotes_warranty_and_criteria);
    g_test_add_func("/formats/summary-lists-yield-and-rejections",
                    test_summary_lists_yield_and_rejections);
    g_test_add_func("/formats/claim-gives-the-cause", test_claim_gives_the_cause);
    g_test_add_func("/formats/label-scans", test_label_scans);
    g_test_add_func("/formats/workbook-has-every-test-and-no-formula",
                    test_workbook_has_every_test_and_no_formula);
    g_test_add_func("/formats/csv-has-every-test-and-no-formula",
                    test_csv_has_every_test_and_no_formula);
    g_test_add_func("/formats/json-follows-the-schema", test_json_follows_the_schema);
    g_test_add_func("/formats/html-escapes-text-and-needs-no-other-file",
                    test_html_escapes_text_and_needs_no_other_file);
    g_test_add_func("/formats/schema-refuses-an-incomplete-report",
                    test_schema_refuses_an_incomplete_report);
    g_test_add_func("/formats/pending-lot-has-a-report-in-every-format",
                    test_pending_lot_has_a_report_in_every_format);
    g_test_add_func("/formats/pending-lot-has-no-claim", test_pending_lot_has_no_claim);
    g_test_add_func("/formats/ending-chooses-the-format", test_ending_chooses_the_format);
    g_test_add_func("/formats/unknown-ending-is-noticed-and-gives-html",
                    test_unknown_ending_is_noticed_and_gives_html);
    return g_test_run();
}
