/* Reading scanned labels, and checking them against a lot. */
#include "station/labels/label.h"
#include "tests/support/run.h"

static Settings settings;

static bool is_known(const char *lot, void *unused G_GNUC_UNUSED)
{
    return g_strv_contains((const char *const[]){"AB12", "1T77", "YZ-1", NULL}, lot);
}

/* Returns "lot|part|quantity|note$", or the error, as a new string. */
static char *read_scan(const char *text, const char *as_us, bool caps_lock)
{
    Label label;
    g_autoptr(GError) error = NULL;
    if (!label_read(&(LabelReader){&settings, is_known, NULL}, &(Scan){text, as_us, caps_lock},
                    &label, &error))
        return g_strdup(error->message);
    return g_strdup_printf("%s|%s|%u|%s$", label.lot, label.part, label.quantity, label.note);
}

static void assert_starts(const char *text, const char *start)
{
    g_autofree char *head = g_strndup(text, strlen(start));
    g_assert_cmpstr(head, ==, start);
}

static void test_each_format_gives_its_lot_part_and_quantity(void)
{
    static const char *const cases[][2] = {
        {" 00123 ", "00123||0|$"},
        {"]A0L-9", "L-9||0|$"},
        {"1T77", "1T77||0|$"},
        {"1TAB12", "AB12||0|'1TAB12' was read as a field"},
        {"Q810", "||810|"},
        {"0195011015300031X", "0195011015300031X||0|$"},
        {"(01)09501101530003(11)260304(10)AB12(37)54", "AB12|GDOA0069W|54|$"},
        {"]d201095011015300031126030410AB12\x1D"
         "3754",
         "AB12|GDOA0069W|54|$"},
        {"]C110L 7\x1D"
         "240QG-2832TLBFG02\x1D"
         "3103000125"
         "30810",
         "L 7|QG-2832TLBFG02|810|$"},
        {"]C1010950110153000410AB12", "wrong check digit"},
        {"]C111260", "cannot be read from '11260'"},
        {"[)>{RS}06{GS}PX-1{GS}1PGDOA0069W{GS}Q54{GS}9D2611{GS}1T00123{GS}4LCN{RS}{EOT}",
         "00123|GDOA0069W|54|$"},
        {">[)>06\x1D"
         "1TAB12\x1DQ5",
         "AB12||5|$"},
        {"[)>\x1E"
         "05\x1D"
         "10AB12\x1D"
         "3754\x1E\x04",
         "AB12||54|$"},
        {"[)>{RS}12{GS}MFR 1", "other than 05 and 06"},
        {"[)>{RS}06{GS}1TA{GS}Q5 PCS", "is not a number"},
        {"ACME;A69;L7;810", "L7|GDOA0069W|810|$"},
        {"xACME;A69;L7;810", "xACME;A69;L7;810||0|$"},
        {"", "is empty"},
        {"a\x1D"
         "b",
         "control character"},
        /* Lost separators. */
        {"[)>061PGDOA0069W1TAB12Q54", "drops the label's separators"},
        {"010950110153000310AB123754",
         "AB12|GDOA0069W|0|The label says lot AB123754, which was taken for lot AB12"},
        {"010950110153000310CD343754", "CD343754|GDOA0069W|0|The scanner may have dropped"},
        {"010950110153000310CD", "CD|GDOA0069W|0|$"}};
    for (size_t i = 0; i < G_N_ELEMENTS(cases); i++) {
        g_autofree char *result = read_scan(cases[i][0], NULL, false);
        if (strchr(cases[i][1], '|'))
            assert_starts(result, cases[i][1]);
        assert_holds(result, cases[i][1]);
    }
}

static void test_caps_lock_and_layout_are_corrected(void)
{
    static const char *const cases[][4] = {
        {"ab12", NULL, "caps", "AB12||0|Upper and lower"},
        {"ab12", NULL, "", "AB12||0|Upper and lower"},
        {"new-1", NULL, "caps", "NEW-1||0|Upper and lower"},
        {"new-1", NULL, "", "new-1||0|$"},
        {"AB12", NULL, "caps", "AB12||0|$"},
        {"q810", NULL, "", "q810||0|$"},
        {"[)>\x1E"
         "06\x1D"
         "1tnew\x1Dq5",
         NULL, "", "NEW||5|Upper and lower"},
        {"ZYß1", "YZ-1", "", "YZ-1||0|The keyboard layout is not"},
        {"zyẞ1", "yz-1", "caps", "YZ-1||0|Upper and lower"},
        {"ZYß2", "YZ-2", "",
         "ZYß2||0|The keyboard layout may not be the scanner's: a US layout gives 'YZ-2'"},
        {"ü=:\x1E"
         "06\x1D"
         "1TZ",
         "[)>\x1E"
         "06\x1D"
         "1TY",
         "", "Y||0|The keyboard layout is not"},
        {"YZ-1", "ZY/1", "", "YZ-1||0|$"}};
    for (size_t i = 0; i < G_N_ELEMENTS(cases); i++) {
        g_autofree char *result = read_scan(cases[i][0], cases[i][1], *cases[i][2]);
        assert_starts(result, cases[i][3]);
    }
}

static void test_lot_and_part_must_match_in_any_case(void)
{
    const Lot lot = {.code = "A", .part = "GDOA0069W"};
    g_assert_true(label_check(&(Label){.lot = "A", .part = "gdoa0069w"}, &lot, 0, NULL));
    g_assert_false(label_check(&(Label){.lot = "A", .part = "GDOA0069W-2"}, &lot, 0, NULL));
    g_assert_true(label_check(&(Label){.lot = "a"}, &lot, 0, NULL));
    g_assert_false(label_check(&(Label){.lot = "B"}, &lot, 0, NULL));
}

static void test_scan_command_keeps_leading_zeros(void)
{
    g_autoptr(Run) run = run_oledqc("scan", "--json", "(10)007(37)54", NULL);
    g_assert_cmpstr(text_at(run->json, "lot"), ==, "007");
    g_assert_cmpfloat(number_at(run->json, "quantity"), ==, 54);
}

/* Checks a scan against lot AB12 from Acme, which has 810 left of 812. Returns "ok" or the
 * refusal. */
static const char *check_scan(const char *text, LotStatus status)
{
    Label label;
    g_autoptr(GError) error = NULL;
    Lot lot = lot_received("AB12", "GDOA0069W", "Acme", 810);
    lot.status = status;
    g_assert_true(
        label_read(&(LabelReader){&settings, is_known, NULL}, &(Scan){.text = text}, &label, NULL));
    return label_check(&label, &lot, 812, &error) ? "ok" : g_intern_string(error->message);
}

static void test_guessed_code_gets_no_judged_lot(void)
{
    const char *text = "]C1010950110153000310AB123054";
    assert_holds(check_scan(text, LOT_ACCEPTED), "may mean lot AB123054, or lot AB12 with");
    assert_holds(check_scan(text, LOT_REJECTED), "may mean lot AB123054, or lot AB12 with");
    g_assert_cmpstr(check_scan(text, LOT_OPEN), ==, "ok");
}

#define TRAY "[)>{RS}06{GS}1TAB12{GS}"

static void test_tray_may_count_no_more_than_was_delivered(void)
{
    g_assert_cmpstr(check_scan(TRAY "Q812{GS}1Vacme", LOT_ACCEPTED), ==, "ok");
    assert_holds(check_scan(TRAY "Q813", LOT_OPEN), "counts 813, but lot AB12 has only 812");
}

static void test_tray_of_another_supplier_is_refused(void)
{
    g_assert_cmpstr(check_scan(TRAY "1VV1", LOT_ACCEPTED), ==, "ok");
    g_assert_cmpstr(check_scan(TRAY "1VV3", LOT_OPEN), ==, "ok");
    assert_holds(check_scan(TRAY "1VV2", LOT_OPEN), "is from Other, but lot AB12 is from Acme");
    assert_holds(check_scan(TRAY "1VV3", LOT_ACCEPTED),
                 "supplier is V3, but lot AB12 is from Acme");
}

/* Returns "format|lot|part|number|supplier|maker|order|date code|quantity", or the error. */
static const char *read_fields(const char *text, bool caps_lock)
{
    Label label;
    g_autoptr(GError) error = NULL;
    if (!label_read(&(LabelReader){&settings, is_known, NULL}, &(Scan){text, NULL, caps_lock},
                    &label, &error))
        return g_intern_string(error->message);
    g_autofree char *all = g_strdup_printf(
        "%s|%s|%s|%s|%s|%s|%s|%s|%u", label_format_name(&label), label.lot, label.part,
        label.number, label.supplier, label.maker, label.order, label.date_code, label.quantity);
    return g_intern_string(all);
}

static void test_distributors_fields_are_read(void)
{
    static const char *const cases[][2] = {
        {"[)>{RS}06{GS}1PGDOA0069W{GS}1TN/T{GS}Q108{RS}{EOT}", "ecia||GDOA0069W||||||108"},
        {"[)>{RS}06{GS}1TMULTI{GS}9DMULTI{GS}1VEast{RS}{EOT}", "ecia||||East||||0"},
        {"[)>{RS}06{GS}1TMULTI-7{RS}{EOT}", "ecia|MULTI-7|||||||0"},
        {"1TN/T", "ecia||||||||0"},
        {"[)>{RS}06{GS}KPO-77{GS}14K003{GS}1PGDOA0069W{GS}Q54{GS}11K0812{GS}4LCN{GS}1VGood "
         "Display{RS}{EOT}",
         "ecia||GDOA0069W|||Good Display|PO-77||54"},
        {">[)>06{GS}KPO-77{GS}1PGDOA0069W{GS}Q54{GS}1VGood Display",
         "ecia||GDOA0069W|||Good Display|PO-77||54"},
        {"[)>{RS}06{GS}P{GS}1PGDOA0069W{GS}30P1-ND{GS}K{GS}1K555{GS}10K777{GS}9D2611{GS}11K1{GS}"
         "Q54",
         "ecia||GDOA0069W|1-ND|||555|2611|54"},
        {"[)>{RS}06{GS}30P1-ND{GS}PX-1{GS}KPO-77{GS}1K555{GS}1TL7", "ecia|L7||X-1|||PO-77||0"},
        {"{pbn:PICK0001,on:SO0001,pc:C00001,pm:GDOA0069W,qty:54,mc:,cc:1,pdi:1}",
         "lcsc||GDOA0069W|C00001|||SO0001||54"},
        {"{pc:C1,pm:X,115,qty:5,mc:null}", "lcsc||X,115|C1|||||5"},
        {"QTY:54 PN:X-1 PO:100/1 CPO:PO-77 MFR:ACME MPN:GDOA0069W RoHS",
         "tme||GDOA0069W|X-1||ACME|PO-77||54"},
        {"QTY:5 PN:A69 PO:100/1 MFR:GOOD DISPLAY https://example.com/a69",
         "tme||GDOA0069W|A69||GOOD DISPLAY|100/1||5"},
        {"https://example.com/01/09501101530003/10/AB-123",
         "gs1-link|AB-123|GDOA0069W|09501101530003|||||0"},
        {"]Q1https://example.com/a/01/9501101530003/10/A%2F1/21/7?11=260304&37=54&400=P1&x=y",
         "gs1-link|A/1|GDOA0069W|09501101530003|||P1|260304|54"},
        {"https://example.com/01/09501101530003", "gs1-link||GDOA0069W|09501101530003|||||0"}};
    for (size_t i = 0; i < G_N_ELEMENTS(cases); i++)
        g_assert_cmpstr(read_fields(cases[i][0], false), ==, cases[i][1]);
}

static void test_caps_lock_is_undone_in_distributors_labels(void)
{
    g_assert_cmpstr(read_fields("{ON:so1,PM:gdoa0069w,QTY:5}", true), ==,
                    "lcsc||GDOA0069W||||SO1||5");
    g_assert_cmpstr(read_fields("qty:5 mpn:gdoa0069w rOhs", true), ==, "tme||GDOA0069W||||||5");
}

static void test_scan_command_gives_the_order_and_the_maker(void)
{
    const char *mouser =
        "[)>{RS}06{GS}KPO-77{GS}14K003{GS}1PGDOA0069W{GS}Q54{GS}11K0812{GS}4LCN{GS}"
        "1VGood Display{RS}{EOT}";
    g_autoptr(Run) run = run_oledqc("scan", "--json", mouser, NULL);
    g_assert_true(json_is_null(json_at(run->json, "lot")));
    g_assert_true(json_is_null(json_at(run->json, "supplier")));
    g_assert_cmpstr(text_at(run->json, "order"), ==, "PO-77");
    g_assert_cmpstr(text_at(run->json, "maker"), ==, "Good Display");
}

static void test_damaged_labels_are_refused(void)
{
    static const char *const cases[][2] = {
        {"N/T", "is not a lot code"},
        {"{pbn:PICK0001,on:SO0001,pm:GDOA0069W,qty:5", "cut short"},
        {"{pm:GDOA0069W,qty:many}", "is not a number"},
        {"QTY:5x PN:X-1", "is not a number"},
        {"https://example.com/about", "names no product"},
        {"https://example.com/01/09501101530004/10/A", "wrong check digit"},
        {"https://example.com/01/09501101530003/10/A/1", "cannot be read"},
        {"https://example.com/01/09501101530003/10/A%00B", "cannot be read"}};
    for (size_t i = 0; i < G_N_ELEMENTS(cases); i++)
        assert_holds(read_fields(cases[i][0], false), cases[i][1]);
}

static void test_another_order_number_gives_a_warning(void)
{
    const Lot lot = {.code = "A", .supplier = "East Co. Ltd", .order = "PO-1"};
    g_assert_null(label_doubt(&(Label){.supplier = "East Co., Ltd.", .order = "po-1"}, &lot));
    g_autofree char *doubt = label_doubt(&(Label){.order = "PO-2"}, &lot);
    assert_holds(doubt, "order is PO-2, but lot A came on order PO-1");
}

int main(int argc, char **argv)
{
    g_test_init(&argc, &argv, NULL);
    g_assert_true(settings_load(
        scratch_file(
            "station.ini",
            "[aliases]\nV1 = ACME\nV2 = Other\n09501101530003 = GDOA0069W\na69 = GDOA0069W\n"
            "[labels]\nacme = ACME;(?<part>\\w+);(?<lot>\\w+);(?<quantity>\\d+)\n"),
        &settings, NULL));
    g_test_add_func("/label/each-format-gives-its-lot-part-and-quantity",
                    test_each_format_gives_its_lot_part_and_quantity);
    g_test_add_func("/label/caps-lock-and-layout-are-corrected",
                    test_caps_lock_and_layout_are_corrected);
    g_test_add_func("/label/lot-and-part-must-match-in-any-case",
                    test_lot_and_part_must_match_in_any_case);
    g_test_add_func("/label/scan-command-keeps-leading-zeros",
                    test_scan_command_keeps_leading_zeros);
    g_test_add_func("/label/guessed-code-gets-no-judged-lot", test_guessed_code_gets_no_judged_lot);
    g_test_add_func("/label/tray-may-count-no-more-than-was-delivered",
                    test_tray_may_count_no_more_than_was_delivered);
    g_test_add_func("/label/tray-of-another-supplier-is-refused",
                    test_tray_of_another_supplier_is_refused);
    g_test_add_func("/label/distributors-fields-are-read", test_distributors_fields_are_read);
    g_test_add_func("/label/caps-lock-is-undone-in-distributors-labels",
                    test_caps_lock_is_undone_in_distributors_labels);
    g_test_add_func("/label/scan-command-gives-the-order-and-the-maker",
                    test_scan_command_gives_the_order_and_the_maker);
    g_test_add_func("/label/damaged-labels-are-refused", test_damaged_labels_are_refused);
    g_test_add_func("/label/another-order-number-gives-a-warning",
                    test_another_order_number_gives_a_warning);
    return g_test_run();
}
