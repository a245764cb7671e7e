#include "station/ui/key_codes.h"

#include "station/labels/label.h"

/* The X11 key code of the key "1" on a PC keyboard. The tables below start there. */
#define FIRST_KEYCODE 10U
#define ASCII_DELETE 0x7F

static char us_character_of(const GdkEventKey *event)
{
    static const char plain[] = "1234567890-=\0\0qwertyuiop[]\0\0asdfghjkl;'`\0\\zxcvbnm,./\0\0\0 ";
    static const char shifted[] =
        "!@#$%^&*()_+\0\0QWERTYUIOP{}\0\0ASDFGHJKL:\"~\0|ZXCVBNM<>?\0\0\0 ";
    G_STATIC_ASSERT(sizeof plain == sizeof shifted);
    const guint index = event->hardware_keycode - FIRST_KEYCODE;
    if (index >= sizeof plain)
        return '\0';
    const char *layout = (event->state & GDK_SHIFT_MASK) ? shifted : plain;
    const char character = layout[index];
    if (!(event->state & GDK_LOCK_MASK))
        return character;
    if (g_ascii_isupper(character))
        return g_ascii_tolower(character);
    return g_ascii_toupper(character);
}

/* Scanners send GS as Ctrl+], RS as Ctrl+^ and EOT as Ctrl+D. Returns 0 for any other key. */
static char separator_with_control(char us_character)
{
    switch (us_character) {
    case ']':
        return *LABEL_GS;
    case '^':
    case '6':
        return *LABEL_RS;
    case 'd':
    case 'D':
        return *LABEL_EOT;
    default:
        return '\0';
    }
}

static bool set_separator(Key *key, char separator)
{
    key->us_character = separator;
    key->character = (gunichar)separator;
    return separator != '\0';
}

bool key_decode(const GdkEventKey *event, Key *key)
{
    *key = (Key){.character = gdk_keyval_to_unicode(event->keyval),
                 .us_character = us_character_of(event),
                 .time_ms = event->time};
    /* Some scanners send GS as F8. */
    if (event->keyval == GDK_KEY_F8)
        return set_separator(key, *LABEL_GS);
    if (event->state & GDK_CONTROL_MASK)
        return set_separator(key, separator_with_control(key->us_character));
    if ((event->state & GDK_MOD1_MASK) || event->is_modifier)
        return false;
    /* Keys outside the tables, such as those of the number pad, are the same in every layout. */
    if (!key->us_character && key->character < ASCII_DELETE)
        key->us_character = (char)key->character;
    if (key->character == 0)
        return key->us_character != '\0';
    return g_unichar_isprint(key->character);
}
