#include "tests/support/postgres.h"

#include "tests/support/child.h"
#include "tests/support/run.h"

#include <glib/gstdio.h>
#include <glob.h>
#include <signal.h>
#include <unistd.h>

/* The user nobody and the group nogroup both have this id on Debian. */
#define NOBODY_ID 65534

static GSubprocess *server;
static const char *programs, *data; /* These are folders. */
static const char *as_user;         /* This goes before each of the server's commands. */
static guint16 port;

const char *postgres_url(const char *user, const char *name)
{
    g_autofree char *text = g_strdup_printf("postgresql://%s@127.0.0.1:%u/%s", user, port, name);
    return g_intern_string(text);
}

const char *psql(const char *user, const char *name, const char *sql)
{
    return child_output(
        "%s/psql -XAtq -v ON_ERROR_STOP=1 '%s' -c \"SET search_path = oledqc\" -c \"%s\"", programs,
        postgres_url(user, name), sql);
}

void psql_file(const char *name, const char *path)
{
    child_output("%s/psql -Xq -v ON_ERROR_STOP=1 '%s' -f %s", programs, postgres_url("owner", name),
                 path);
}

void postgres_stop(void)
{
    child_end(server, SIGQUIT);
}

void postgres_start(void)
{
    g_autofree char *line = g_strdup_printf("%s %s/postgres -D '%s' -p %u -h 127.0.0.1 -k ''",
                                            as_user, programs, data, port);
    g_auto(GStrv) argv = NULL;
    g_shell_parse_argv(line, NULL, &argv, NULL);
    server = child_start(scratch_path("server.log"), (const char *const *)argv);
    child_output(
        "timeout 60 sh -c 'until %s/pg_isready -q -h 127.0.0.1 -p %u; do sleep 0.05; done'",
        programs, port);
}

static const char *find_programs(void)
{
    glob_t found;
    g_assert_cmpint(glob("/usr/lib/postgresql/*/bin", 0, NULL, &found), ==, 0);
    const char *folder = g_intern_string(found.gl_pathv[found.gl_pathc - 1]);
    globfree(&found);
    return folder;
}

static void make_data_folder(void)
{
    data = scratch_path("data");
    g_autofree char *parent = g_path_get_dirname(data);
    g_assert_no_errno(g_chmod(parent, 0711));
    g_assert_no_errno(g_mkdir(data, 0700));
    as_user = "";
    /* PostgreSQL will not run as root. */
    if (geteuid() == 0) {
        as_user = "setpriv --reuid=nobody --regid=nogroup --clear-groups --pdeathsig=QUIT";
        g_assert_no_errno(chown(data, NOBODY_ID, NOBODY_ID));
    }
    child_output("%s %s/initdb -N -A trust -U owner -E UTF8 --locale=C.UTF-8 -D '%s'", as_user,
                 programs, data);
}

static guint16 find_free_port(void)
{
    g_autoptr(GSocket) socket = g_socket_new(G_SOCKET_FAMILY_IPV4, G_SOCKET_TYPE_STREAM, 0, NULL);
    g_autoptr(GSocketAddress) any = g_inet_socket_address_new_from_string("127.0.0.1", 0);
    g_assert_true(g_socket_bind(socket, any, FALSE, NULL));
    g_autoptr(GSocketAddress) bound = g_socket_get_local_address(socket, NULL);
    g_socket_close(socket, NULL);
    return g_inet_socket_address_get_port(G_INET_SOCKET_ADDRESS(bound));
}

void postgres_set_up(void)
{
    programs = find_programs();
    make_data_folder();
    port = find_free_port();
    postgres_start();
    psql("owner", "postgres", "CREATE DATABASE plant");
    run_free(run_oledqc("sync", "--init", "--url", postgres_url("owner", "plant"), NULL));
    psql_file("plant", "config/system/plant-roles.sql");
    psql("owner", "plant",
         "CREATE ROLE line LOGIN IN ROLE oledqc_station; CREATE ROLE qa LOGIN IN ROLE "
         "oledqc_reader");
    psql("owner", "postgres", "CREATE DATABASE blank TEMPLATE plant");
}

void postgres_make_plant(const char *name)
{
    g_autofree char *sql = g_strdup_printf("CREATE DATABASE %s TEMPLATE blank", name);
    psql("owner", "postgres", sql);
}
