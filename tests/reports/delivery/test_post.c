/* Delivery of the outbox, against independent servers on loopback. */
#include "db/store.h"
#include "reports/delivery/post.h"
#include "reports/delivery/queue.h"
#include "tests/support/child.h"
#include "tests/support/run.h"
#include "tests/support/synthetic.h"

#include <glib/gstdio.h>
#include <signal.h>

#define TOKEN "token-5f1c9"
#define SECRET "whsec_MDEyMzQ1Njc4OWFiY2RlZjAxMjM0NTY3"

typedef struct {
    GSubprocess *process;
    const char *port, *log;
} Server;

static const char *certificate;

static Server serve(const char *script, const char *pem)
{
    Server server = {.log = scratch_file("log", "")};
    server.process = child_start(NULL, (const char *[]){PYTHON, script, server.log, pem, NULL});
    server.port = child_line(server.process);
    return server;
}

static json_t *arrivals(const Server *server)
{
    json_t *list = json_array();
    g_autofree char *text = NULL;
    g_file_get_contents(server->log, &text, NULL, NULL);
    g_auto(GStrv) lines = g_strsplit(text, "\n", -1);
    for (size_t i = 0; lines[i]; i++)
        json_array_append_new(list, json_loads(lines[i], 0, NULL));
    return list;
}

static const char *with_messages(int count, const char *stem)
{
    const char *db = scratch_path("lots.db");
    g_autoptr(Store) store = store_open(db, true, NULL);
    g_autoptr(GRand) random = g_rand_new_with_seed(1);
    const Synthesizer maker = {.store = store, .random = random};
    Part part;
    g_assert_true(part_find("GDOA0069W", &part, NULL));
    store_begin(store, true);
    for (int i = 0; i < count; i++) {
        g_autofree char *code = g_strdup_printf("%s%d", stem, i);
        Lot lot = synthetic_lot(&maker, &part, code, "East", 2);
        synthetic_finish_lot(&maker, &part, &lot, i);
        g_assert_true(post_queue(store, &lot, NULL));
    }
    g_assert_true(store_end(store, true, NULL));
    return db;
}

static const char *config(const char *format, ...) G_GNUC_PRINTF(1, 2);
static const char *config(const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    g_autofree char *text = g_strdup_vprintf(format, arguments);
    va_end(arguments);
    return scratch_file("station.ini", text);
}

static void expect_post(const char *db, const char *ini, int status, const char *text)
{
    g_autoptr(Run) run = run_oledqc("post", "--json", "--db", db, "--config", ini, NULL);
    g_autofree char *all = g_strconcat(run->out, run->err, NULL);
    assert_holds(all, text);
    g_assert_cmpint(run->status, ==, status);
    g_assert_null(strstr(all, TOKEN));
}

static void test_hold_never_overtakes_the_acceptance(void)
{
    const char *db = with_messages(2, "L");
    g_autoptr(Run) held =
        run_oledqc("lots", "hold", "L0", "--db", db, "--name", "QA", "--reason", "R", NULL);
    g_assert_cmpint(held->status, ==, 0);
    Server server = serve("tests/support/peers/web_server.py", NULL);
    expect_post(db, config("[post]\nurl = http://127.0.0.1:%s/busy\n", server.port), 3, "429");
    json_auto_t *refused = arrivals(&server);
    g_assert_cmpuint(json_array_size(refused), ==, 2);
    g_assert_cmpstr(text_at(refused, "1.lot"), ==, "L1");
    expect_post(db, config("[post]\nurl = http://127.0.0.1:%s/\n", server.port), 0, "");
    json_auto_t *all = arrivals(&server);
    g_assert_cmpuint(json_array_size(all), ==, 5);
    g_assert_cmpstr(text_at(all, "2.key"), ==, text_at(all, "0.key"));
    g_assert_cmpstr(text_at(all, "4.lot"), ==, "L0");
    child_end(server.process, SIGKILL);
}

static void test_every_report_arrives_despite_kills(void)
{
    enum {
        REPORTS = 200
    };
    const char *db = with_messages(REPORTS, "L");
    Server server = serve("tests/support/peers/web_server.py", NULL);
    const char *ini =
        config("[post]\nurl = http://127.0.0.1:%s/chaos\ntimeout = 1 s\ntoken_file = "
               "%s\nsecret_file = %s\n",
               server.port, scratch_file("token", TOKEN "\r\n"), scratch_file("secret", SECRET));
    int kills = 0;
    for (int status = 3, rounds = 0; status != 0; rounds++) {
        g_assert_cmpint(rounds, <, 500);
        GStatBuf before, now;
        g_stat(server.log, &before);
        GSubprocess *sender =
            child_start(scratch_path("output"), (const char *[]){g_getenv("OLEDQC"), "post", "--db",
                                                                 db, "--config", ini, NULL});
        /* The sender is killed at a random moment after its next few requests. */
        const int64_t until = before.st_size + g_test_rand_int_range(1, 3000);
        while (g_subprocess_get_identifier(sender) &&
               (g_stat(server.log, &now) != 0 || now.st_size < until))
            g_usleep(200);
        g_usleep(g_test_rand_int_range(0, 3000));
        status = child_end(sender, SIGKILL);
        if (status < 0)
            kills++;
        if (status > 0)
            g_assert_cmpint(status, ==, 3);
    }
    json_auto_t *list = arrivals(&server), *first = json_object(), *keys = json_object(),
                *accepted = json_object(), *answers = json_object();
    for (size_t i = 0; i < json_array_size(list); i++) {
        json_t *request = json_array_get(list, i);
        const char *lot = text_at(request, "lot");
        if (!json_object_get(first, lot))
            json_object_set(first, lot, request);
        g_assert_cmpstr(text_at(request, "key"), ==, text_at(json_object_get(first, lot), "key"));
        g_assert_cmpstr(text_at(request, "hash"), ==, text_at(json_object_get(first, lot), "hash"));
        g_assert_cmpstr(text_at(request, "token"), ==, "Bearer " TOKEN);
        g_assert_true(json_is_true(json_at(request, "signed")));
        json_object_set(keys, text_at(request, "key"), request);
        json_object_set(answers, text_at(request, "answer"), request);
        if (strcmp(text_at(request, "answer"), "200") == 0)
            json_object_set(accepted, lot, request);
    }
    g_test_message("%zu requests, %d kills", json_array_size(list), kills);
    g_assert_cmpuint(json_object_size(accepted), ==, REPORTS);
    g_assert_cmpuint(json_object_size(keys), ==, REPORTS);
    g_assert_cmpuint(json_object_size(answers), ==, 6);
    g_assert_cmpint(kills, >=, 20);
    child_end(server.process, SIGTERM);
}

static void test_posting_needs_a_destination(void)
{
    expect_post(with_messages(1, "L"), config("[post]\n"), 2, "no destination is set");
}

static void test_password_in_the_url_is_refused(void)
{
    expect_post(with_messages(1, "L"), config("[post]\nurl = http://qa:" TOKEN "@127.0.0.1/\n"), 2,
                "no password in it");
}

static void test_refused_message_is_parked_until_resent(void)
{
    const char *db = with_messages(3, "L");
    Server server = serve("tests/support/peers/web_server.py", NULL);
    g_setenv("OLEDQC_POST_TOKEN", TOKEN, TRUE);
    const char *picky = config("[post]\nurl = http://127.0.0.1:%s/picky\npdf = yes\n", server.port);
    expect_post(db, picky, 3, "\"sent\": 2, \"failed\": 0, \"parked\": 1, \"left\": 1");
    expect_post(db, picky, 3, "\"sent\": 0, \"failed\": 0, \"parked\": 0");
    g_autoptr(Run) outbox = run_oledqc("outbox", "--json", "--db", db, NULL);
    g_assert_cmpstr(text_at(outbox->json, "0.answer"), ==, "HTTP 422 not for Bearer [secret] [2J");
    run_free(run_oledqc("outbox", "resend", "--db", db, NULL));
    expect_post(db, config("[post]\nurl = http://127.0.0.1:%s/moved\npdf = yes\n", server.port), 3,
                "a redirect, which is not followed");
    run_free(run_oledqc("outbox", "resend", "2", "--db", db, NULL));
    expect_post(db, config("[post]\nurl = http://127.0.0.1:%s/\npdf = yes\n", server.port), 0,
                "\"left\": 0");
    g_unsetenv("OLEDQC_POST_TOKEN");
    json_auto_t *list = arrivals(&server);
    g_assert_cmpuint(json_array_size(list), ==, 5);
    g_assert_true(json_is_true(json_at(list, "4.pdf")));
    g_assert_true(json_equal(json_at(list, "4.hash"), json_at(list, "1.hash")));
    g_assert_cmpstr(child_output("sh -c 'cat \"%s\"* | grep -c " TOKEN " || true'", db), ==, "0\n");
    child_end(server.process, SIGTERM);
}

static void await_count(const char *db, const char *sql, int count)
{
    for (int tries = 0; tries < 3000 && sqlite_number(db, sql) != count; tries++)
        g_usleep(10000);
    g_assert_cmpint(sqlite_number(db, sql), ==, count);
}

/* The web server asks for a pause of ten minutes, and the folder is not there at first. */
static void test_service_retries_and_respects_a_pause(void)
{
    const char *db = with_messages(2, "L"), *folder = scratch_path("reports");
    Server server = serve("tests/support/peers/web_server.py", NULL);
    const char *ini =
        config("[post]\nurl = http://127.0.0.1:%s/busy\nfolder = %s\n", server.port, folder);
    GSubprocess *service =
        child_start(scratch_path("output"), (const char *[]){g_getenv("OLEDQC"), "service", "--db",
                                                             db, "--config", ini, NULL});
    await_count(
        db, "SELECT count(*) FROM deliveries WHERE channel = 'folder' AND state = 'waiting'", 2);
    g_assert_cmpint(g_mkdir(folder, 0700), ==, 0);
    g_autoptr(Run) run = run_oledqc("inspect", "--db", db, "--config", ini, "--lot", "../新 lot",
                                    "--part", "GDOA0069W", "--quantity", "1", NULL);
    await_count(db, "SELECT count(*) FROM deliveries WHERE channel = 'folder' AND state = 'sent'",
                3);
    g_assert_cmpint(child_end(service, SIGTERM), ==, 0);
    g_assert_cmpint(run->status, ==, 0);
    json_auto_t *list = arrivals(&server);
    g_assert_cmpuint(json_array_size(list), ==, 1);
    g_assert_true(g_regex_match_simple("^((L0|L1|_____lot)_[-0-9a-f]{36}\\.(json|pdf)\n){6}$",
                                       child_output("ls -A '%s'", folder), 0, 0));
    /* With the clock a year back, nothing waits a year. */
    g_autoptr(Store) store = store_open(db, false, NULL);
    g_autoptr(GArray) due =
        outbox_due(store, CHANNEL_HTTP, g_get_real_time() / G_USEC_PER_SEC - 365L * 86400, NULL);
    g_assert_cmpuint(due->len, ==, 3);
    child_end(server.process, SIGTERM);
}

static void test_back_off_grows_up_to_a_limit(void)
{
    g_assert_cmpint(post_back_off_s(1), <=, 5);
    g_assert_cmpint(post_back_off_s(4), >=, 30);
    g_assert_cmpint(post_back_off_s(G_MAXINT32), <=, 900);
}

static void test_https_needs_a_trusted_certificate_for_the_host(void)
{
    const char *db = with_messages(1, "L");
    Server server = serve("tests/support/peers/web_server.py", certificate);
    expect_post(db, config("[post]\nurl = https://127.0.0.1:%s/\n", server.port), 3, "certificate");
    expect_post(
        db, config("[post]\nurl = https://localhost:%s/\nca_file = %s\n", server.port, certificate),
        3, "host name");
    json_auto_t *none = arrivals(&server);
    g_assert_cmpuint(json_array_size(none), ==, 0);
    expect_post(
        db, config("[post]\nurl = https://127.0.0.1:%s/\nca_file = %s\n", server.port, certificate),
        0, "\"sent\": 1");
    child_end(server.process, SIGTERM);
}

static void test_mail_waits_parks_or_sends_by_the_smtp_reply(void)
{
    const char *db =
        with_messages(1, "批次 =?UTF-8?Q?x?= Bcc: all@example.com, and a long way on ");
    Server server = serve("tests/support/peers/mail_server.py", certificate);
    g_autofree char *common =
        g_strdup_printf("[mail]\nserver = smtp://127.0.0.1:%s\nfrom = qc@example.com\nuser = "
                        "qa\npassword_file = %s\nto = ",
                        server.port, scratch_file("password", "mail-secret\n"));
    expect_post(db, config("%sa@example.com\n", common), 3, "certificate");
    expect_post(db, config("%sfull@example.com\n[post]\nca_file = %s\n", common, certificate), 3,
                "waiting. SMTP 452");
    expect_post(db, config("%snobody@example.com\n[post]\nca_file = %s\n", common, certificate), 3,
                "parked. SMTP 550");
    run_free(run_oledqc("outbox", "resend", "--db", db, NULL));
    expect_post(
        db, config("%sa@example.com, b@example.com\n[post]\nca_file = %s\n", common, certificate),
        0, "\"sent\": 1");
    json_auto_t *list = arrivals(&server);
    g_assert_cmpuint(json_array_size(list), ==, 1);
    g_assert_cmpuint(json_array_size(json_at(list, "0.to")), ==, 2);
    g_assert_cmpfloat(number_at(list, "0.year"), >, 2000);
    g_assert_cmpstr(text_at(list, "0.subject"), ==,
                    "Simulated: Lot 批次 =?UTF-8?Q?x?= Bcc: all@example.com, and a long way on 0 "
                    "accepted: GDOA0069W from East");
    g_assert_true(g_str_has_suffix(text_at(list, "0.files.1"), "on_0.pdf"));
    child_end(server.process, SIGTERM);
}

int main(int argc, char **argv)
{
    g_test_init(&argc, &argv, NULL);
    certificate = scratch_path("server.pem");
    child_output("openssl req -x509 -newkey rsa:2048 -nodes -days 2 -subj /CN=test -addext "
                 "subjectAltName=IP:127.0.0.1 -keyout '%s' -out '%s'",
                 certificate, certificate);
    g_test_add_func("/post/hold-never-overtakes-the-acceptance",
                    test_hold_never_overtakes_the_acceptance);
    g_test_add_func("/post/every-report-arrives-despite-kills",
                    test_every_report_arrives_despite_kills);
    g_test_add_func("/post/posting-needs-a-destination", test_posting_needs_a_destination);
    g_test_add_func("/post/password-in-the-url-is-refused", test_password_in_the_url_is_refused);
    g_test_add_func("/post/refused-message-is-parked-until-resent",
                    test_refused_message_is_parked_until_resent);
    g_test_add_func("/post/service-retries-and-respects-a-pause",
                    test_service_retries_and_respects_a_pause);
    g_test_add_func("/post/back-off-grows-up-to-a-limit", test_back_off_grows_up_to_a_limit);
    g_test_add_func("/post/https-needs-a-trusted-certificate-for-the-host",
                    test_https_needs_a_trusted_certificate_for_the_host);
    g_test_add_func("/post/mail-waits-parks-or-sends-by-the-smtp-reply",
                    test_mail_waits_parks_or_sends_by_the_smtp_reply);
    return g_test_run();
}
