/* Each report, read back by a program that is not ours. */
#include "tests/support/child.h"
#include "tests/support/run.h"

#define LOT "=1+1 <b>007"
#define SUPPLIER "@深圳 &amp; <r>\"Co\", Ltd</r>"

static const char *db;

static const char *make(const char *kind, const char *name)
{
    const char *path = scratch_path(name);
    g_autoptr(Run) run = run_oledqc("report", "--db", db, "--kind", kind, "--out", path,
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

static void test_pdf(void)
{
    const char *lot = make("lot", "lot.pdf");
    expect_all(child_output("pdftotext -layout -l 1 '%s' -", lot),
               (const char *[]){("lot " LOT), "Simulated.", "REJECTED", "GDOA0069W", SUPPLIER,
                                "810, of which 80 were tested and 4 failed", "letter J",
                                "Major 0.65 80 3 Ac 1, Re 2 normal inspection starts at normal",
                                "Not checked: colour, on 1", "Operator -Line 1", "firmware",
                                "Calibration the bench's own ranges; light sensor",
                                "Part file version", "Room 23.0 to", "Inspected by", "Page 1 of",
                                NULL});
    const char *rest = child_output("pdftotext -layout -f 2 '%s' -", lot);
    expect_all(rest, (const char *[]){"Cpk", "Histogram: ibat (pump)", "Major missing-line, row 3",
                                      "ibat (pump) is 20.0", "Sample 80 (box 1, tray", NULL});
    /* The table of tests runs over a page break, and has its titles again there. */
    g_assert_true(g_regex_match_simple("\\f *Unit +Time \\(UTC\\)", rest, 0, 0));
    g_auto(GStrv) images = g_strsplit(child_output("pdfimages -list '%s'", lot), " rgb ", -1);
    g_assert_cmpuint(g_strv_length(images) - 1, ==, 2);
    expect_all(child_output("pdftotext '%s' -", make("claim", "claim.pdf")),
               (const char *[]){"ends on 2027-01-31: 12 months from delivery",
                                "a missing line is a Major defect", "less than 70 % of the light",
                                "max 16 mA", "allow 1 if length <= 2 mm", NULL});
    expect_all(child_output("pdftotext -layout '%s' -", make("summary", "summary.pdf")),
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
    child_output("pdftoppm -r 203 -singlefile -png '%s' '%s'", make("label", "label.pdf"), stem);
    g_autoptr(Run) run = run_oledqc(
        "scan", "--json", "--db", db,
        child_output("zbarimg --nodbus -q --raw -Sbinary --oneshot '%s.png'", stem), NULL);
    g_assert_cmpstr(text_at(run->json, "lot"), ==, LOT);
    g_assert_cmpstr(text_at(run->json, "part"), ==, "GDOA0069W");
    g_assert_true(json_is_true(json_at(run->json, "known")) &&
                  number_at(run->json, "quantity") == 810);
}

static void test_spreadsheets(void)
{
    g_autoptr(Run) shown = run_oledqc("lots", "show", LOT, "--json", "--db", db, NULL);
    json_auto_t *book = read_back(make("lot", "lot.xlsx")),
                *rows = read_back(make("lot", "lot.csv")),
                *claim = read_back(make("claim", "claim.xlsx"));
    g_assert_true(number_at(book, "formulas") == 0 && number_at(claim, "formulas") == 0);
    g_assert_true(json_array_size(json_at(book, "Every test")) == 80 &&
                  json_array_size(rows) == 80);
    g_assert_cmpstr(text_at(book, "Every test.1.lot"), ==, LOT);
    g_assert_cmpstr(text_at(book, "Every test.1.supplier"), ==, SUPPLIER);
    g_assert_cmpstr(text_at(book, "Every test.1.verdict"), ==, "fail");
    g_assert_cmpfloat_with_epsilon(number_at(book, "Every test.8.pump_ibat"),
                                   number_at(shown->json, "units.8.measurements.1.value"), 1e-12);
    g_assert_cmpstr(text_at(book, "Report.2.0"), ==, "REJECTED, NOT FULLY CHECKED");
    g_assert_cmpuint(json_array_size(json_at(claim, "Defects and their criteria")), ==, 4);
    g_assert_cmpstr(text_at(rows, "1.lot"), ==, "'" LOT);
    g_assert_cmpstr(text_at(rows, "1.supplier"), ==, "'" SUPPLIER);
    g_assert_cmpstr(text_at(rows, "1.operator"), ==, "'-Line 1");
    g_assert_cmpfloat(g_ascii_strtod(text_at(rows, "8.pump_ibat"), NULL), ==,
                      number_at(shown->json, "units.8.measurements.1.value"));
}

static void test_schema_and_html(void)
{
    static const char *const kinds[] = {"lot", "claim", "label", "summary"};
    for (size_t i = 0; i < G_N_ELEMENTS(kinds); i++) {
        g_assert_cmpstr(child_output(PYTHON " tests/support/peers/read_report.py '%s'",
                                     make(kinds[i], "report.json")),
                        ==, "[]\n");
        const char *page = child_output("cat '%s'", make(kinds[i], "report.html"));
        assert_holds(page, "=1+1 &lt;b&gt;007");
        g_assert_false(g_regex_match_simple("<[br]>|(src|href)=\"(?!data:)", page, 0, 0));
    }
    json_auto_t *faults =
        read_back(scratch_file("wrong.json", "{\"schema\": \"oledqc.lot\", \"version\": 1}"));
    g_assert_cmpuint(json_array_size(faults), >, 0);
    /* A lot with no plan yet has every form of report but a claim. */
    static const char *const formats[] = {"pdf", "xlsx", "csv", "html", "json"};
    for (size_t i = 0; i < G_N_ELEMENTS(formats); i++) {
        g_autoptr(Run) run = run_oledqc("report", "--db", db, "--lot", "P", "--format", formats[i],
                                        "--out", scratch_path("pending"), NULL);
        g_assert_cmpint(run->status, ==, 0);
    }
    g_autoptr(Run) refused =
        run_oledqc("report", "--db", db, "--lot", "P", "--kind", "claim", "--out", "-", NULL);
    assert_holds(refused->err, "only a rejected lot");
}

int main(int argc, char **argv)
{
    g_test_init(&argc, &argv, NULL);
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
    g_test_add_func("/formats/pdf", test_pdf);
    g_test_add_func("/formats/claim-gives-the-cause", test_claim_gives_the_cause);
    g_test_add_func("/formats/label-scans", test_label_scans);
    g_test_add_func("/formats/spreadsheets", test_spreadsheets);
    g_test_add_func("/formats/schema-and-html", test_schema_and_html);
    return g_test_run();
}
