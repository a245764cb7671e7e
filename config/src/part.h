/* A module's part file: all that the station knows of it. See docs/parts.md. */
#ifndef CONFIG_SRC_PART_H
#define CONFIG_SRC_PART_H

#include "config/src/cosmetic.h"
#include "config/src/figures.h"
#include "config/src/ini.h"
#include "fixture-fw/protocol/messages.h"

#define PART_TEXT 64

typedef struct {
    bool present;
    Figures supply;               /* VBAT on the pump, else VCC */
    uint8_t init[SETUP_MAX_INIT]; /* as in Setup */
    uint8_t init_length;
    bool measured[MEASURES];
    Figures limits[MEASURES];
} PartMode;

/* Where the pattern checks draw their lines. Shares are of a healthy lit pixel. */
typedef struct {
    double no_display_share; /* of the typical panel load, below which the module is dark */
    double darker_share, stuck_share, uniform_share;
    double grey_share, flicker_share; /* greatest errors; 0 leaves the check out */
    uint32_t minor;                   /* a bit for each DefectKind that is Minor */
    CosmeticRule spot;                /* for dark and stuck pixels, where it has a name */
} Criteria;

typedef struct {
    int32_t tray_rows, tray_columns, box_trays;
} Packing;

/* The datasheet's least half-life, from that first luminance. */
typedef struct {
    double luminance, hours, celsius;
} LifeRating;

/* What a module must stand, and how it is judged afterwards. Shares are of the first test's. */
typedef struct {
    Figures operating, storage, humidity;
    Figures polarizer; /* only its max */
    double within_celsius, within_humidity, settle_s, rest_s;
    double luminance_kept, current_within;
    int32_t cosmetic;                  /* a blemish fails a piece of a reliability test */
    char polarizer_defects[PART_TEXT]; /* cosmetic rules' names */
} Endurance;

#define PART_MAX_WIDTH 256
#define PART_MAX_HEIGHT 64
#define PART_MAX_COSMETIC 32

typedef struct {
    char name[PART_TEXT], version[PART_TEXT], maker[PART_TEXT], datasheet[PART_TEXT];
    int32_t warranty_months, warranty_from_shipping;
    const char *text;   /* the whole file, interned */
    int32_t controller; /* WireController */
    uint32_t buses;     /* a bit for each WireBus */
    int32_t default_bus;
    int32_t i2c_address;
    int32_t width, height, first_column;
    int32_t zone_rows, zone_gap; /* 0, or the top colour's rows and the pitches unlit below them */
    double pitch_x_m, pitch_y_m, pixel_x_m, pixel_y_m;
    double scan_hz;
    Figures vdd;
    double sleep_vdd_v;     /* 0, or sleep is measured at this VDD with the panel supply off */
    double luminance_vcc_v; /* 0, or luminance on external VCC is measured at this VCC */
    int32_t vbat_with_vdd;
    double reset_after_s, reset_s, command_after_s, panel_wait_s, light_wait_s, off_wait_s;
    PartMode modes[MODES];
    Criteria criteria;
    CosmeticRule cosmetic[PART_MAX_COSMETIC];
    uint32_t cosmetic_count;
    int32_t standard, level, scheme; /* places in the lists of names.h */
    int32_t common_letter;           /* both classes take the larger sample's letter */
    const char *plan_table;          /* its path, interned; or NULL */
    double aql[CLASSES];
    Packing packing;
    uint32_t life_count;
    LifeRating lives[8];
    Figures room_celsius, room_humidity;
    bool has_endurance;
    Endurance endurance;
} Part;

/* Reads and checks one file. */
bool part_load(const char *path, Part *part, GError **error);

/* The same for its text, without looking for its plan table. `path` is for the errors. */
bool part_parse(const char *path, const char *text, Part *part, GError **error);

/* The supply mode that is tested last, in which the pictures are checked. */
SupplyMode part_last_mode(const Part *part);
/* Returns whether any cosmetic rule gives its sizes a direction. In a file that has none, an author
 * may have meant one without saying so. */
bool part_states_directions(const Part *part);
/* Returns whether any supply mode judges that reading, and does not only record it. */
bool part_has_limit(const Part *part, Measure measure);
DefectClass part_class_of(const Part *part, DefectKind kind);

/* Returns the parts that can be used, sorted by name, as a new array of Part, which the caller
 * unrefs. It leaves out templates, and any part that a wrong file stops; catalogue.h has the rules.
 * Returns NULL with `error` set if a folder of parts cannot be read. */
GArray *parts_load_all(GError **error);

/* Finds the part or template of that name, in any case. Returns false with an INPUT_ERROR if there
 * is none, or if a wrong file stops it. */
bool part_find(const char *name, Part *part, GError **error);

#endif
