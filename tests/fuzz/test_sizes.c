/* Gives each kind of input at its size limit, and just beyond it. */
#include "config/src/plan_table.h"
#include "config/src/profile.h"
#include "config/src/table/table.h"
#include "patterns/image/photo.h"
#include "reports/delivery/transport.h"
#include "station/burnin/calendar.h"
#include "station/cli/prompt.h"
#include "station/labels/label.h"
#include "station/unit/visual_check.h"
#include "tests/support/run.h"

#include <fcntl.h>
#include <unistd.h>

#define MB (1 << 20)

static Part part;
static GError *error;

static void assert_refused(bool accepted, const char *message)
{
    g_assert_false(accepted);
    assert_holds(error->message, message);
    g_clear_error(&error);
}

/* Returns `head`, then `piece` that many times, then `tail`. The text lasts until the next call. */
static const char *repeat(const char *head, const char *piece, size_t times, const char *tail)
{
    static char *text;
    const size_t start = strlen(head), size = strlen(piece);
    text = g_realloc(text, start + size * times + strlen(tail) + 1);
    g_stpcpy(text, head);
    for (size_t i = 0; i < size * times; i++)
        text[start + i] = piece[i % size];
    g_stpcpy(text + start + size * times, tail);
    return text;
}

static const char *sparse_file(const char *head, off_t size)
{
    const char *path = scratch_file("large", head);
    g_assert_cmpint(truncate(path, size), ==, 0);
    return path;
}

static bool read_text(const char *text)
{
    g_autofree char *read = text_read(scratch_file("text", text), 1, NULL, &error);
    return read != NULL;
}

static void test_ini_file_has_a_max_size(void)
{
    static Settings settings;
    Part other;
    const char *large = sparse_file("", MB + 1);
    assert_refused(part_load(large, &other, &error), "larger than 1 MB");
    assert_refused(settings_load(large, &settings, &error), "larger than 1 MB");
    assert_refused(profile_find(large, &part, NULL, &(Profile){0}, &error), "larger than 1 MB");
    assert_refused(settings_load("/dev/zero", &settings, &error), "larger than 1 MB");
}

static void test_text_has_a_max_of_lines(void)
{
    g_assert_true(read_text(repeat("", "# sixteen byte\r\n", 65536, "")));
    assert_refused(read_text(repeat("", "\r", 65536, "a")), "more than 65536 lines");
}

static void test_text_line_has_a_max_length(void)
{
    g_assert_true(read_text(repeat("a\r\n", "b", 16384, "\r\n")));
    assert_refused(read_text(repeat("a\r\n", "b", 16385, "")),
                   ":2: this line is longer than 16 kB");
}

static bool read_table(const char *path)
{
    static const TableColumn columns[] = {{"a", "", false}, {NULL, NULL, false}};
    g_autoptr(Table) table = table_read(path, columns, NULL, &error);
    return table != NULL;
}

static bool read_rows(const char *text)
{
    return read_table(scratch_file("table.csv", text));
}

static void test_table_has_a_max_size(void)
{
    assert_refused(read_table(sparse_file("a\n", 16 * MB + 1)), "larger than 16 MB");
    assert_refused(read_rows(repeat("a", "\n", MB, "1")), "more than 1048576 lines");
    assert_refused(read_rows(repeat("a\n", ",", MB / 4 + 1, "")),
                   ":2: this line is longer than 256 kB");
}

static void test_table_row_has_a_max_of_cells(void)
{
    g_assert_true(read_rows(repeat("a", ",", 999, "b\n")));
    g_assert_true(read_rows(repeat("a", ",", 16383, "\n")));
    assert_refused(read_rows(repeat("a", ",", 1000, "b\n")),
                   ":1: this row has more than 1000 cells");
}

static void test_table_cell_has_a_max_length(void)
{
    g_assert_true(read_rows(repeat("a\n", "x", 4096, "\n")));
    assert_refused(read_rows(repeat("a\n\"", "x\n", 2048, "x\"")),
                   ":2: a cell is longer than 4096 bytes");
}

static void test_plan_table_has_a_max_of_plans(void)
{
    assert_refused(
        plan_table_load(scratch_file("plans", repeat("to,n,c\n", "9,2,0\n", 5001, "")), &error),
        ":5002: a table has 5000 plans at most");
}

static void test_photograph_has_a_max_size(void)
{
    static const char wide[] = "P5 50000001 1 255\n", joined[] = "P5 1 1 255xy";
    g_auto(Photo) photo = {0};
    assert_refused(photo_load(sparse_file("P5 1 1 255\n", 400 * MB + 1), &photo, &error),
                   "than 400 MB");
    assert_refused(photo_decode((const uint8_t *)wide, strlen(wide), &photo, &error),
                   "50 megapixels");
    assert_refused(photo_decode((const uint8_t *)joined, strlen(joined), &photo, &error),
                   "a bad header");
    g_assert_true(photo_load(sparse_file("P5 1 1 255\n", 400 * MB), &photo, &error));
}

static bool is_known(const char *lot G_GNUC_UNUSED, void *unused G_GNUC_UNUSED)
{
    return false;
}

static bool scan(const char *text)
{
    static const Settings settings = {.labels = {{{"own", "X;(?<lot>.*)"}}, 1}};
    return label_read(&(LabelReader){&settings, is_known, NULL}, &(Scan){.text = text}, &(Label){0},
                      &error);
}

static void test_scan_has_a_max_length(void)
{
    g_assert_true(scan(repeat("(10)A(91)", "X", 991, "")));
    assert_refused(scan(repeat("(10)A(91)", "X", 992, "")), "the scan is longer than 1000 bytes");
}

static void test_lot_code_has_a_max_length(void)
{
    static const char *const before_lots[] = {"", "1T", "(10)", "[)>{RS}06{GS}1T", "X;"};
    for (size_t i = 0; i < G_N_ELEMENTS(before_lots); i++) {
        g_assert_true(scan(repeat(before_lots[i], "7", 200, "")));
        assert_refused(scan(repeat(before_lots[i], "7", 201, "")),
                       "lot code is longer than 200 bytes");
    }
}

static void test_typed_defects_have_a_max_length(void)
{
    Findings seen = {0};
    g_assert_true(visual_check_parse(&part, repeat("crack", ";", 1995, ""), &seen, &error));
    assert_refused(visual_check_parse(&part, repeat("crack", ";", 1996, ""), &seen, &error),
                   "2000 bytes");
}

static void test_typed_size_has_a_max_length(void)
{
    Findings seen = {0};
    g_assert_true(visual_check_parse(&part, "dirt 1 0.1000000001", &seen, &error));
    assert_refused(visual_check_parse(&part, "dirt 1 0.10000000001", &seen, &error), "write it as");
}

static void test_time_has_a_max_year(void)
{
    int64_t time_s = 0;
    g_assert_true(calendar_time("2199-12-31T23:59:59Z", 0, &time_s, &error));
    assert_refused(calendar_time("2200-01-01T00:00:00Z", 0, &time_s, &error), "too far ahead");
}

static PromptAnswer ask_for_sample(uint32_t sample, Findings *seen)
{
    Rig rig = {.part = part};
    return prompt_seat_unit(&(PromptUnit){.sample = sample}, &(SocketCheck){0}, &rig,
                            &(Operator){0}, seen);
}

/* An empty line means that the module has no defect. Neither a line that is cut at the limit nor
 * one that starts with a NUL may be taken for an empty one. */
static void test_prompt_loses_no_defect(void)
{
    static const char rest[] = "\0crack\ncrack\n";
    Findings seen = {0};
    const char *path = scratch_file("typed", repeat("", " ", 3000, "crack\n"));
    const int file = open(path, O_RDWR | O_APPEND);
    g_assert_cmpint(write(file, rest, sizeof rest), >, 0);
    g_assert_cmpint(lseek(file, 0, SEEK_SET), ==, 0);
    g_assert_cmpint(dup2(file, STDIN_FILENO), ==, STDIN_FILENO);
    const PromptAnswer first = ask_for_sample(1, &seen);
    const PromptAnswer second = ask_for_sample(2, &seen);
    /* The last question must not run into the test's result. */
    g_printerr("\n");
    g_assert_cmpint(first, ==, PROMPT_LOADED);
    g_assert_cmpint(seen.count, ==, 1);
    g_assert_cmpint(second, ==, PROMPT_QUIT);
}

/* A file stands in for the server. */
static void test_server_answer_is_cut_at_its_max(void)
{
    g_autoptr(GString) answer = g_string_new("");
    g_autofree char *url = g_filename_to_uri(sparse_file("", MB), NULL, NULL);
    SendAttempt attempt = {.to = &(Destinations){.timeout_s = 30}, .answer = answer};
    CURL *curl = transport_start(&attempt, url, "file");
    g_assert_cmpint(transport_perform(&attempt, curl, &(long){0}), ==, CURLE_OK);
    g_assert_cmpuint(answer->len, ==, 4096);
    curl_easy_cleanup(curl);
}

/* Returns whether a frame with that many zeros is decoded. None of its bytes needs an escape. */
static bool take_frame(uint8_t length)
{
    FrameDecoder decoder = {0};
    Frame frame;
    uint16_t crc = 0xFFFF;
    for (int i = 0; i < 3 + length; i++) {
        crc = frame_crc(crc, i == 2 ? length : 0);
        frame_decode(&decoder, i == 2 ? length : 0, &frame);
    }
    frame_decode(&decoder, crc >> 8, &frame);
    frame_decode(&decoder, (uint8_t)crc, &frame);
    return frame_decode(&decoder, 0x7E, &frame);
}

static bool take_setup(uint16_t *wait_ms, uint16_t value, const Setup *setup)
{
    Frame frame = {0};
    *wait_ms = value;
    setup_encode(setup, &frame);
    return setup_decode(&frame, &(Setup){0});
}

static void test_frame_has_a_max_length(void)
{
    g_assert_true(take_frame(160));
    g_assert_false(take_frame(161));
}

static void test_setup_waits_have_a_max(void)
{
    Setup setup = {.width = 128, .height = 64};
    uint16_t *const waits[] = {&setup.reset_after_ms, &setup.command_after_ms, &setup.panel_wait_ms,
                               &setup.light_wait_ms, &setup.off_wait_ms};
    for (size_t i = 0; i < G_N_ELEMENTS(waits); i++) {
        g_assert_false(take_setup(waits[i], 1001, &setup));
        g_assert_true(take_setup(waits[i], 1000, &setup));
    }
}

static bool load_changed(const char *old, const char *new)
{
    Part other;
    g_autoptr(GString) text = g_string_new(part.text);
    g_assert_cmpuint(g_string_replace(text, old, new, 1), ==, 1);
    return part_load(scratch_file("part.ini", text->str), &other, &error);
}

static void test_supply_has_a_min_voltage(void)
{
    g_assert_true(load_changed("set 2.8 V, min 1.65 V", "set 1.5 V"));
    assert_refused(load_changed("set 2.8 V, min 1.65 V", "set 1.4 V"), "1.5 V or more");
}

static void test_lifetime_must_be_a_plain_positive_number(void)
{
    assert_refused(load_changed("= 10000 h", "= 0 h"), "above 0");
    assert_refused(load_changed("= 10000 h", "= 10,000 h"), "has a comma");
}

static void test_celsius_sign_is_read(void)
{
    double celsius = 0;
    g_assert_false(quantity_parse("62.5 \u2103", "C", &celsius));
    g_assert_cmpfloat(celsius, ==, 62.5);
}

int main(int argc, char **argv)
{
    g_test_init(&argc, &argv, NULL);
    g_assert_true(part_find("QG-2864KSWEG01", &part, NULL));
    g_test_add_func("/sizes/ini-file-has-a-max-size", test_ini_file_has_a_max_size);
    g_test_add_func("/sizes/text-has-a-max-of-lines", test_text_has_a_max_of_lines);
    g_test_add_func("/sizes/text-line-has-a-max-length", test_text_line_has_a_max_length);
    g_test_add_func("/sizes/table-has-a-max-size", test_table_has_a_max_size);
    g_test_add_func("/sizes/table-row-has-a-max-of-cells", test_table_row_has_a_max_of_cells);
    g_test_add_func("/sizes/table-cell-has-a-max-length", test_table_cell_has_a_max_length);
    g_test_add_func("/sizes/plan-table-has-a-max-of-plans", test_plan_table_has_a_max_of_plans);
    g_test_add_func("/sizes/photograph-has-a-max-size", test_photograph_has_a_max_size);
    g_test_add_func("/sizes/scan-has-a-max-length", test_scan_has_a_max_length);
    g_test_add_func("/sizes/lot-code-has-a-max-length", test_lot_code_has_a_max_length);
    g_test_add_func("/sizes/typed-defects-have-a-max-length", test_typed_defects_have_a_max_length);
    g_test_add_func("/sizes/typed-size-has-a-max-length", test_typed_size_has_a_max_length);
    g_test_add_func("/sizes/time-has-a-max-year", test_time_has_a_max_year);
    g_test_add_func("/sizes/prompt-loses-no-defect", test_prompt_loses_no_defect);
    g_test_add_func("/sizes/server-answer-is-cut-at-its-max", test_server_answer_is_cut_at_its_max);
    g_test_add_func("/sizes/frame-has-a-max-length", test_frame_has_a_max_length);
    g_test_add_func("/sizes/setup-waits-have-a-max", test_setup_waits_have_a_max);
    g_test_add_func("/sizes/supply-has-a-min-voltage", test_supply_has_a_min_voltage);
    g_test_add_func("/sizes/lifetime-must-be-a-plain-positive-number",
                    test_lifetime_must_be_a_plain_positive_number);
    g_test_add_func("/sizes/celsius-sign-is-read", test_celsius_sign_is_read);
    return g_test_run();
}
