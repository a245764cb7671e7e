/* Fuzzes the reader of labels. The first line of an input is the scanned text. A second line is
 * what the same keys give on a US keyboard. */
#include "station/labels/label.h"
#include "tests/fuzz/target.h"

#include <string.h>

static bool is_known(const char *lot, void *unused G_GNUC_UNUSED)
{
    g_assert_true(g_utf8_validate(lot, -1, NULL));
    g_autofree char *key = lot_code_key(lot), *known = lot_code_key("AB12");
    return strcmp(key, known) == 0;
}

static const Settings settings = {
    .labels = {{{"acme", "(?<supplier>[A-Z]+);(?<part>.*);(?<lot>.+);(?<quantity>\\d*)"}}, 1},
    .aliases = {{{"09501101530003", "GDOA0069W"}, {"ACME", "Acme Trading"}}, 2}};
static const LabelReader reader = {&settings, is_known, NULL};

/* Printed on an ECIA label, the lot code and the quantity must be read back unchanged. A lot code
 * that is too long must be refused. */
static void check_printed(const Label *label)
{
    Label again;
    if (!*label->lot || strpbrk(label->lot, "{<") || strstr(label->lot, "\xE2\x90"))
        return;
    g_autofree char *text =
        g_strdup_printf("[)>{RS}06{GS}1T%s{GS}Q%u{RS}{EOT}", label->lot, label->quantity);
    g_assert_true(label_read(&reader, &(Scan){.text = text}, &again, NULL));
    g_assert_cmpint(g_ascii_strcasecmp(again.lot, label->lot), ==, 0);
    g_assert_cmpint(again.quantity, ==, label->quantity);
    if (strlen(label->lot) < RECORD_TEXT / 2 + 1)
        return;
    g_autofree char *doubled = g_strdup_printf("[)>{RS}06{GS}1T%s%s", label->lot, label->lot);
    g_assert_false(label_read(&reader, &(Scan){.text = doubled}, &again, NULL));
}

static bool run(const uint8_t *bytes, size_t size)
{
    g_autofree char *text = input_line(bytes, size);
    char *as_us = strchr(text, '\n');
    if (as_us)
        *as_us++ = '\0';
    Label label;
    g_autoptr(GError) error = NULL;
    const Scan scan = {text, as_us, size % 4 == 0};
    if (!accepted_or_explained(label_read(&reader, &scan, &label, &error), &error))
        return false;
    const char *const fields[] = {label.part,   label.supplier,      label.date_code,
                                  label.number, label.supplier_code, label.written,
                                  label.note,   label.order,         label.maker};
    for (size_t i = 0; i < G_N_ELEMENTS(fields); i++)
        g_assert_true(g_utf8_validate(fields[i], -1, NULL));
    if (*label.lot)
        g_assert_true(record_check_text("", label.lot, RECORD_TEXT, NULL));
    else
        g_assert_nonnull(label.format);
    g_assert_cmpint(label.quantity, <=, LOT_MAX_QUANTITY);
    g_assert_cmpint(label.known, ==, is_known(label.lot, NULL));
    check_printed(&label);
    const Lot lot = {.code = "AB12", .part = "GDOA0069W", .supplier = "East", .quantity = 54};
    if (accepted_or_explained(label_check(&label, &lot, 0, &error), &error)) {
        g_assert_true((!*label.lot || label.known));
        g_assert_cmpint(label.quantity, <=, lot.quantity);
    }
    return true;
}

static void seed(GPtrArray *seeds)
{
    seeds_add_texts(
        seeds, (const char *const[]){
                   "AB12", "1TAB12", "ZY\u00DF2\nYZ-2", "ACME;GDOA0069W;AB12;54",
                   "(01)09501101530003(11)260304(10)AB12(37)54", "010950110153000310AB123754",
                   "]C110L 7{GS}240QG-2832TLBFG02{GS}310300012530810",
                   "[)>{RS}06{GS}PX-1{GS}1PGDOA0069W{GS}Q54{GS}9D2611{GS}1VACME{GS}1TL1{RS}{EOT}",
                   "[)>{RS}05{GS}10AB12{GS}3754{RS}{EOT}",
                   ">[)>06{GS}KPO-77{GS}14K003{GS}30P1-ND{GS}1TN/T{GS}1VACME",
                   "{pbn:P1,on:SO1,pc:C1,pm:GDOA0069W,qty:54,mc:,cc:1}",
                   "QTY:54 PN:X-1 PO:100/1 CPO:PO-77 MFR:ACME MPN:GDOA0069W RoHS",
                   "https://example.com/01/09501101530003/10/AB%2D12?37=54&400=PO-77", NULL});
}

const Target target_label = {
    .name = "label",
    .run = run,
    .seed = seed,
    .words = "{GS}|<RS>|\u241D|\x1D|]d2|[)>|(10)|(240)|(410)|1T|1P|Q|21|37|ab12|"
             "MULTI|14K|,qty:| MPN:|/10/|%2F|&11=",
    .rounds = 800};
