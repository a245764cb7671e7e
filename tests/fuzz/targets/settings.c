/* station.ini. What is accepted is within the bounds that the devices count on. */
#include "config/src/settings.h"
#include "fixture-fw/protocol/messages.h"
#include "tests/fuzz/target.h"

#include <string.h>

static void check_wiring(const Wiring *wiring, const PinWiring *door)
{
    g_assert_true(wiring->debounce_ms >= 0 && wiring->debounce_ms <= 500);
    for (const PinWiring *pin = wiring->pins; pin < wiring->pins + PINS; pin++) {
        g_assert_false(pin->pull_up && pin->pull_down);
        g_assert_false(pin->wired && door->wired && pin->line == door->line);
        for (const PinWiring *other = wiring->pins; other < pin; other++)
            g_assert_false(pin->wired && other->wired && pin->line == other->line);
    }
}

static void check_rack(const Equipment *e)
{
    g_autoptr(GHashTable) serials = g_hash_table_new(NULL, NULL);
    g_assert_true(e->lease_s <= RACK_MAX_LEASE_S && e->lease_s >= 3 * e->watch_s &&
                  e->watch_s >= 0.1 && e->speed >= 1);
    g_assert_true(e->chamber.kind >= 0 && e->chamber.kind <= CHAMBER_UNSET &&
                  e->chamber.unit >= 1 && e->chamber.unit <= 247);
    for (int site = 0; site < SITES; site++) {
        g_assert_cmpuint(e->counts[site], <=, RACK_MAX_FIXTURES);
        for (uint32_t i = 0; i < e->counts[site]; i++)
            g_assert_true(e->serials[site][i] &&
                          g_hash_table_add(serials, GUINT_TO_POINTER(e->serials[site][i])));
    }
}

/* A negative band would widen a limit, and pass a bad module. */
static void check_assurance(const Assurance *a)
{
    const double shares[] = {a->golden_within, a->current_share,   a->current_a,
                             a->voltage_share, a->luminance_share, a->colour};
    for (size_t i = 0; i < G_N_ELEMENTS(shares); i++)
        g_assert_true(shares[i] >= 0 && shares[i] <= 0.5);
    g_assert_true(a->valid_days >= 0 && a->valid_days <= 3660);
    g_assert_true(a->shift_s >= 0 && a->shift_s <= 31 * 86400);
}

/* The light must rise from 0 to 1, or a dark pixel could read as a bright one. */
static void check_response(const Response *response)
{
    double before = 0;
    for (int code = 0; code <= 65535; code += 1 + code / 16) {
        const double light = response_light(response, code, 65535);
        g_assert_true(light >= before - 1e-3 && light <= 1);
        before = light;
    }
}

static bool run(const uint8_t *bytes, size_t size)
{
    static Settings s;
    g_autoptr(GError) error = NULL;
    const char *path = input_file("station.ini", bytes, size);
    if (!accepted_or_explained(settings_load(path, &s, &error), &error))
        return false;
    check_wiring(&s.wiring, &s.rack.door.pins[PIN_LID]);
    check_rack(&s.rack);
    check_response(&s.camera_response);
    check_assurance(&s.assurance);
    g_assert_true(s.to.timeout_s >= 1 && s.to.timeout_s <= 3600);
    g_assert_true(!s.to.url || (g_str_has_prefix(s.to.url, "http") && !strpbrk(s.to.url, " \r\n")));
    g_assert_true(!s.to.mail_server || (s.to.mail_to && !strpbrk(s.to.mail_from, " <>\r\n")));
    g_assert_false(s.to.mail_user && s.to.mail_in_clear);
    for (uint32_t i = 0; i < s.labels.count; i++) {
        g_autoptr(GRegex) pattern = settings_label_pattern(s.labels.at[i].value, NULL);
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

const Target target_settings = {
    "settings", run, seed,
    "[rack]\n|[chamber]\n|[gpio]\n|[mail]\n|[labels]\n|tls = no\n|speed = most\n|kind = manual\n|"
    "stop = 7\n|door = 1\n|, pull-up|, active-high|, 3, 4, 5, 6, 8, 9, 10, 11|:pw@|(?<lot>.)|\\|*",
    400};
