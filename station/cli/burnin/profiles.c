/* oledqc burnin profiles: lists the profiles for a part. */
#include "config/src/catalogue.h"
#include "config/src/profile.h"
#include "station/cli/burnin/commands.h"
#include "station/cli/print.h"

#include <math.h>
#include <stdio.h>

static CliStatus run(int argc, char **argv)
{
    static const Column columns[] = {{"profile", "Profile", CELL_TEXT},
                                     {"title", "Title", CELL_TEXT},
                                     {"kind", "Kind", CELL_TEXT},
                                     {"pieces", "Pieces", CELL_COUNT},
                                     {"hours", "Hours", CELL_COUNT},
                                     {"refused", "Refused", CELL_TEXT},
                                     {0}};
    g_auto(Options) options = {0};
    g_autoptr(GError) error = NULL;
    Part part;
    if (!options_parse(&options, WITH_PART | WITH_CSV, &argc, &argv, NULL, NULL, 0))
        return CLI_BAD_INPUT;
    g_autoptr(GArray) profiles =
        options_part(&options, &part, &error) ? profiles_load_all(&part, &error) : NULL;
    if (!profiles)
        return cli_fail(error);
    g_autoptr(Sheet) sheet = sheet_new(columns);
    for (guint i = 0; i < profiles->len; i++) {
        const Profile *profile = &g_array_index(profiles, Profile, i);
        g_autoptr(GError) refusal = NULL;
        profile_check_order(profile, &part, &refusal);
        sheet_add(sheet, TEXT(profile->name), TEXT(profile->title),
                  TEXT(profile_kind_names[profile->kind]), NUMBER(profile->pieces),
                  COUNT_UNLESS_ZERO(profile_seconds(profile) / 3600),
                  TEXT(refusal ? refusal->message : NULL));
    }
    print_sheet(sheet, &options);
    fflush(stdout);
    g_auto(GStrv) faults = profiles_list_faults(&part);
    for (char **fault = faults; *fault; fault++)
        cli_note("%s", *fault);
    return *faults ? CLI_BAD_INPUT : CLI_OK;
}

const CliCommand burnin_profiles_command = {
    .name = "profiles",
    .summary = "List the profiles for a part",
    .purpose =
        "Lists the profiles that apply to a part, and says why any of them would be refused.",
    .examples = {"oledqc burnin profiles --part QG-2864KSWEG01"},
    .run = run,
};
