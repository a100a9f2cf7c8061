#include "script/words.h"

/* A hundred years, which leaves the clock room to add one duration to another. */
#define MAX_DURATION (SP_MINUTE * 60 * 24 * 365 * 100)

static const char escape_letters[] = "abefnrtv\\\"'?";
static const char escape_values[] = "\a\b\033\f\n\r\t\v\\\"'?";

static const struct {
    const char *name;
    SpTime length;
} units[] = {{"min", SP_MINUTE}, {"s", SP_SECOND}, {"ms", SP_MS}, {"us", SP_US}, {"ns", 1}};

static void free_word(void *word)
{
    g_string_free(word, true);
}

static bool is_blank(gunichar c)
{
    return g_unichar_isspace(c) || c == 0xfeff || c == 0x200b;
}

static bool read_escape(const char **cursor, GString *word, GError **error)
{
    const char *at = *cursor;
    const char *letter = *at != '\0' ? strchr(escape_letters, *at) : NULL;
    const bool hex = *at == 'x';
    const int32_t radix = hex ? 16 : 8;
    int32_t value = 0;
    uint32_t digits = 0;

    if (letter != NULL) {
        g_string_append_c(word, escape_values[letter - escape_letters]);
        *cursor = at + 1;
        return true;
    }
    for (at += hex; digits < (hex ? 2U : 3U); at++, digits++) {
        const int32_t digit = g_ascii_xdigit_value(*at);

        if (digit < 0 || digit >= radix)
            break;
        value = value * radix + digit;
    }
    if (digits == 0 || value > UINT8_MAX)
        return sp_refuse(error,
                         _("a backslash must begin an escape such as \\r, \\n, \\033 or \\x1b; "
                           "write \\\\ for the backslash itself"));
    g_string_append_c(word, (char)value);
    *cursor = at;
    return true;
}

static bool read_quoted(const char **cursor, GString *word, GError **error)
{
    const bool curly = **cursor != '"';
    const char *at = g_utf8_next_char(*cursor);

    while (*at != '"' && !(curly && sp_is_curly_quote(g_utf8_get_char(at)))) {
        if (*at == '\0')
            return sp_refuse(error, _("the text has no closing quote"));
        if (*at != '\\') {
            g_string_append_unichar(word, g_utf8_get_char(at));
            at = g_utf8_next_char(at);
            continue;
        }
        at++;
        if (!read_escape(&at, word, error))
            return false;
    }
    *cursor = g_utf8_next_char(at);
    return true;
}

GPtrArray *sp_words_split(const char *line, GError **error)
{
    g_autoptr(GPtrArray) words = g_ptr_array_new_with_free_func(free_word);

    if (strlen(line) > SP_MAX_LINE) {
        sp_refuse(error, _("the line is too long; the limit is %u bytes"), (unsigned)SP_MAX_LINE);
        return NULL;
    }
    if (!g_utf8_validate(line, -1, NULL)) {
        sp_refuse(error, _("the line is not UTF-8 text"));
        return NULL;
    }
    for (const char *at = line; *at != '\0' && *at != '#';) {
        if (is_blank(g_utf8_get_char(at))) {
            at = g_utf8_next_char(at);
            continue;
        }

        GString *word = g_string_new(NULL);

        g_ptr_array_add(words, word);
        if (*at == '"' || sp_is_curly_quote(g_utf8_get_char(at))) {
            if (!read_quoted(&at, word, error))
                return NULL;
            continue;
        }
        for (; *at != '\0' && *at != '#' && !is_blank(g_utf8_get_char(at));
             at = g_utf8_next_char(at))
            g_string_append_unichar(word, g_utf8_get_char(at));
    }
    return g_steal_pointer(&words);
}

char *sp_words_quote(const char *text, gssize length)
{
    const size_t count = length < 0 ? strlen(text) : (size_t)length;
    const bool utf8 = g_utf8_validate_len(text, count, NULL);
    GString *quoted = g_string_new("\"");

    for (size_t i = 0; i < count; i++) {
        const uint8_t byte = (uint8_t)text[i];

        if (byte != 0 && strchr("\n\r\t\\\"", byte) != NULL)
            g_string_append_printf(quoted, "\\%c",
                                   escape_letters[strchr(escape_values, byte) - escape_values]);
        else if (g_ascii_isprint(byte) || (byte > 0177 && utf8))
            g_string_append_c(quoted, (char)byte);
        else
            g_string_append_printf(quoted, "\\%03o", byte);
    }
    return g_string_free(g_string_append_c(quoted, '"'), false);
}

bool sp_parse_duration(const char *word, SpTime *duration, GError **error)
{
    const size_t whole = strspn(word, "0123456789");
    const char *fraction = word + whole + (word[whole] == '.');
    const size_t places = strspn(fraction, "0123456789");

    for (size_t i = 0; i < G_N_ELEMENTS(units) && whole + places > 0; i++) {
        if (!sp_same_word(fraction + places, units[i].name))
            continue;

        const guint64 count = g_ascii_strtoull(word, NULL, 10);
        SpTime scale = units[i].length;

        if (count > (guint64)(MAX_DURATION / scale))
            return sp_refuse(error, _("\"%s\" is too long; the limit is 100 years"), word);
        *duration = (SpTime)count * scale;
        for (size_t place = 0; place < places; place++) {
            scale /= 10;
            *duration += (fraction[place] - '0') * scale;
        }
        return true;
    }
    return sp_refuse(
        error, _("\"%s\" is not a duration; write a number with us, ms, s or min, such as 1.5s"),
        word);
}

char *sp_format_duration(SpTime duration)
{
    size_t i = 0;

    while (duration % units[i].length != 0)
        i++;
    return g_strdup_printf("%" G_GINT64_FORMAT "%s", (gint64)(duration / units[i].length),
                           units[i].name);
}

bool sp_parse_number(const char *word, uint32_t radix, uint32_t max, uint32_t *number,
                     GError **error)
{
    guint64 value = 0;

    if (g_ascii_string_to_unsigned(word, radix, 0, max, &value, NULL)) {
        *number = (uint32_t)value;
        return true;
    }
    if (radix == 8)
        return sp_refuse(error, _("\"%s\" is not an octal number from 0 to %o"), word, max);
    if (radix == 16)
        return sp_refuse(error, _("\"%s\" is not a hexadecimal number from 0 to %X"), word, max);
    return sp_refuse(error, _("\"%s\" is not a whole number from 0 to %u"), word, max);
}
