/* Fuzzes the reader of station.ini. Every setting that it accepts must be within the bounds on
 * which the drivers rely. */
#include "config/src/settings.h"
#include "fixture-fw/protocol/messages.h"
#include "tests/fuzz/target.h"

#include <string.h>

static void check_wiring(const Wiring *wiring, const PinWiring *door)
{
    g_assert_cmpint(wiring->debounce_ms, >=, 0);
    g_assert_cmpint(wiring->debounce_ms, <=, 500);
    for (const PinWiring *pin = wiring->pins; pin < wiring->pins + PINS; pin++) {
        g_assert_false(pin->pull_up && pin->pull_down);
        if (pin->wired && door->wired)
            g_assert_cmpint(pin->line, !=, door->line);
        for (const PinWiring *other = wiring->pins; other < pin; other++) {
            if (pin->wired && other->wired)
                g_assert_cmpint(pin->line, !=, other->line);
        }
    }
}

static void check_rack(const Equipment *rack)
{
    g_autoptr(GHashTable) serials = g_hash_table_new(NULL, NULL);
    g_assert_cmpfloat(rack->lease_s, <=, RACK_MAX_LEASE_S);
    g_assert_cmpfloat(rack->lease_s, >=, 3 * rack->poll_s);
    g_assert_cmpfloat(rack->poll_s, >=, 0.1);
    g_assert_cmpfloat(rack->speed, >=, 1);
    g_assert_cmpint(rack->chamber.kind, >=, 0);
    g_assert_cmpint(rack->chamber.kind, <=, CHAMBER_UNSET);
    g_assert_cmpint(rack->chamber.unit, >=, 1);
    g_assert_cmpint(rack->chamber.unit, <=, 247);
    for (int site = 0; site < SITES; site++) {
        g_assert_cmpuint(rack->counts[site], <=, RACK_MAX_FIXTURES);
        for (uint32_t i = 0; i < rack->counts[site]; i++) {
            g_assert_true(rack->serials[site][i]);
            g_assert_true(g_hash_table_add(serials, GUINT_TO_POINTER(rack->serials[site][i])));
        }
    }
}

/* A negative band would widen a limit, and pass a bad module. */
static void check_assurance(const Assurance *assurance)
{
    const double shares[] = {assurance->golden_within,   assurance->current_share,
                             assurance->current_a,       assurance->voltage_share,
                             assurance->luminance_share, assurance->colour};
    for (size_t i = 0; i < G_N_ELEMENTS(shares); i++) {
        g_assert_cmpfloat(shares[i], >=, 0);
        g_assert_cmpfloat(shares[i], <=, 0.5);
    }
    g_assert_cmpfloat(assurance->valid_days, >=, 0);
    g_assert_cmpfloat(assurance->valid_days, <=, 3660);
    g_assert_cmpfloat(assurance->shift_s, >=, 0);
    g_assert_cmpfloat(assurance->shift_s, <=, 31 * 86400);
}

/* The light must rise from 0 to 1, or a dark pixel could read as a bright one. */
static void check_response(const Response *response)
{
    double before = 0;
    for (int code = 0; code <= 65535; code += 1 + code / 16) {
        const double light = response_light(response, code, 65535);
        g_assert_cmpfloat(light, >=, before - 1e-3);
        g_assert_cmpfloat(light, <=, 1);
        before = light;
    }
}

static bool run(const uint8_t *bytes, size_t size)
{
    static Settings settings;
    g_autoptr(GError) error = NULL;
    const char *path = input_file("station.ini", bytes, size);
    if (!accepted_or_explained(settings_load(path, &settings, &error), &error))
        return false;
    check_wiring(&settings.wiring, &settings.rack.door.pins[PIN_LID]);
    check_rack(&settings.rack);
    check_response(&settings.camera_response);
    check_assurance(&settings.assurance);
    g_assert_cmpfloat(settings.to.timeout_s, >=, 1);
    g_assert_cmpfloat(settings.to.timeout_s, <=, 3600);
    if (settings.to.url) {
        g_assert_true(g_str_has_prefix(settings.to.url, "http"));
        g_assert_null(strpbrk(settings.to.url, " \r\n"));
    }
    if (settings.to.mail_server) {
        g_assert_nonnull(settings.to.mail_to);
        g_assert_null(strpbrk(settings.to.mail_from, " <>\r\n"));
    }
    g_assert_false(settings.to.mail_user && settings.to.mail_in_clear);
    for (uint32_t i = 0; i < settings.labels.count; i++) {
        g_autoptr(GRegex) pattern = settings_label_pattern(settings.labels.at[i].value, NULL);
        g_assert_nonnull(pattern);
    }
    return true;
}

static void seed(GPtrArray *seeds)
{
    seeds_add_texts(
        seeds,
        (const char *const[]){
            "[station]\nfixture = sim\noperator = Line 1\ndatabase = a.db\nlanguage = zh_CN\n"
            "sound = none\n[camera]\nsource = none\nscans = 12\n[scanner]\nport = p\nbaud = 9600\n",
            "[camera]\nresponse = table 16:0 100:0.2 235:1\n",
            "[camera]\nresponse = gamma 2.2, black 16, white 235\n",
            "[light]\nA = 1e-3, 2e-3, 0.003\n[flat]\nA = ~/a.png\n[aliases]\n12 = A\n[badges]\n"
            "7 = Li\n[labels]\nacme = (?<lot>[^;]+);(?<quantity>\\d{1,6})\n",
            "[gpio]\nchip = c\ndebounce = 20 ms\nfoot = 17, active-low, pull-up\nlid = 1\nred = 2\n"
            "[chamber]\ndoor = 7, pull-down\n",
            "[post]\nurl = https://mes.invalid/in\ntimeout = 30 s\npdf = yes\ntoken_file = t\n"
            "[mail]\nserver = smtp://mail.invalid:25\nfrom = a@x.invalid\nuser = a\n"
            "to = b@x.invalid, c@x.invalid\n[plant]\nurl = postgresql://a@db.invalid/q\n",
            "[rack]\nchamber = 1, 2\nroom = 7\nwatch = 10 s\nlease = 10 min\nspeed = 9\nports = "
            "p*\n"
            "[chamber]\nkind = f4t\naddress = oven.invalid:502\nunit = 1\nbaud = 19200\nevent = 1\n"
            "humidity = yes\nword_order = high-first\ntemperature_register = 100\n",
            "[calibration]\nvalid_days = 180\noverdue = block\nshift = 12 h\ngolden_within = 4 %\n"
            "golden_overdue = warn\n[guard]\nbands = yes\ncurrent = 2 %\ncurrent_floor = 0.1 uA\n"
            "voltage = 0.2 %\nluminance = 5 %\ncolour = 0.005\n",
            NULL});
}

const Target target_settings = {.name = "settings",
                                .run = run,
                                .seed = seed,
                                .words = "[rack]\n|[chamber]\n|[gpio]\n|[mail]\n|[labels]\n|tls = "
                                         "no\n|speed = most\n|kind = manual\n|"
                                         "stop = 7\n|door = 1\n|, pull-up|, active-high|, 3, 4, 5, "
                                         "6, 8, 9, 10, 11|:pw@|(?<lot>.)|\\|*",
                                .rounds = 400};
