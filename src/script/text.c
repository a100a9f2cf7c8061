#include "script/text.h"

#include "script/words.h"

#include <errno.h>
#include <gio/gio.h>
#include <glib/gstdio.h>
#include <stdio.h>

bool sp_file_has_ending(const char *name, const char *ending)
{
    const size_t length = strlen(name);

    return length >= strlen(ending) && sp_same_word(name + length - strlen(ending), ending);
}

GBytes *sp_file_read(const char *path, size_t limit, GError **error)
{
    const bool standard_input = strcmp(path, "-") == 0;
    g_autofree char *name = g_filename_display_name(path);
    FILE *file = standard_input ? stdin : g_fopen(path, "rb");

    if (file == NULL) {
        sp_refuse(error, "%s: %s", name, g_strerror(errno));
        return NULL;
    }

    g_autoptr(GByteArray) bytes = g_byte_array_new();
    uint8_t block[16384];
    size_t count = 0;

    while (bytes->len <= limit && (count = fread(block, 1, sizeof block, file)) > 0)
        g_byte_array_append(bytes, block, (guint)count);

    const int failure = ferror(file) ? errno : 0;

    if (!standard_input)
        (void)fclose(file);
    if (failure != 0) {
        sp_refuse(error, "%s: %s", name, g_strerror(failure));
    } else if (bytes->len > limit) {
        g_autofree char *size = g_format_size_full(limit, G_FORMAT_SIZE_IEC_UNITS);

        sp_refuse(error, _("%s: the file is too large; the limit is %s"), name, size);
    } else {
        return g_byte_array_free_to_bytes(g_steal_pointer(&bytes));
    }
    return NULL;
}

/* The file that a path leads to, so that saving through a link keeps the link. */
static char *follow_links(const char *path)
{
    char *target = g_strdup(path);

    for (uint32_t hops = 0; hops < 16; hops++) {
        g_autofree char *link = g_file_read_link(target, NULL);

        if (link == NULL)
            break;

        g_autofree char *folder = g_path_get_dirname(target);

        g_free(target);
        target = g_path_is_absolute(link) ? g_strdup(link) : g_build_filename(folder, link, NULL);
    }
    return target;
}

bool sp_file_write(const char *path, const void *bytes, size_t length, GError **error)
{
    g_autofree char *name = g_filename_display_name(path);
    g_autofree char *target = follow_links(path);
    g_autoptr(GError) failure = NULL;
    GStatBuf old;
    const bool exists = g_stat(target, &old) == 0;

    if (exists && !g_file_test(target, G_FILE_TEST_IS_REGULAR))
        return sp_refuse(error, _("cannot write %s: it is not an ordinary file"), name);
    if (exists && (old.st_mode & 0222) == 0)
        return sp_refuse(error, _("cannot write %s: it is read-only"), name);
    if (!g_file_set_contents_full(target, bytes, (gssize)length,
                                  G_FILE_SET_CONTENTS_CONSISTENT | G_FILE_SET_CONTENTS_DURABLE,
                                  exists ? (int)(old.st_mode & 0777) : 0666, &failure))
        return sp_refuse(error, _("cannot write %s: %s"), name, failure->message);
    return true;
}

/* The encoding that a byte-order mark, or the zero bytes round the first letters, give away. */
static const char *wide_encoding(const uint8_t *bytes, size_t length)
{
    if (length >= 4 && memcmp(bytes, "\377\376\0\0", 4) == 0)
        return "UTF-32LE";
    if (length >= 4 && memcmp(bytes, "\0\0\376\377", 4) == 0)
        return "UTF-32BE";
    if (length >= 2 && memcmp(bytes, "\377\376", 2) == 0)
        return "UTF-16LE";
    if (length >= 2 && memcmp(bytes, "\376\377", 2) == 0)
        return "UTF-16BE";
    if (length >= 4 && bytes[0] != 0 && bytes[1] == 0 && bytes[2] != 0 && bytes[3] == 0)
        return "UTF-16LE";
    if (length >= 4 && bytes[0] == 0 && bytes[1] != 0 && bytes[2] == 0 && bytes[3] != 0)
        return "UTF-16BE";
    return NULL;
}

static bool has_comment(const char *line, const char *end)
{
    bool quoted = false;

    for (const char *at = line; at < end; at = g_utf8_next_char(at)) {
        const gunichar c = g_utf8_get_char(at);

        if (c == '#' && !quoted)
            return true;
        if (c == '\\' && quoted)
            at++;
        else if (c == '"' || sp_is_curly_quote(c))
            quoted = !quoted;
    }
    return false;
}

/* Which code page a file is in cannot be known. In a comment it does not matter. */
static bool append_line(GString *text, const char *line, size_t length, GError **error)
{
    const char *bad = NULL;

    if (g_utf8_validate_len(line, length, &bad)) {
        g_string_append_len(text, line, (gssize)length);
        return true;
    }
    if (memchr(line, '\0', length) != NULL)
        return sp_refuse(error, _("this is not a text file: it holds zero bytes"));

    if (!has_comment(line, bad))
        return sp_refuse(error, _("byte 0x%02X is not UTF-8; save the file as UTF-8"),
                         (uint8_t)*bad);
    g_string_append_len(text, line, bad - line);
    g_string_append(text, SP_TEXT_CUT);
    return true;
}

char *sp_text_decode(GBytes *bytes, const char *name, GError **error)
{
    gsize length = 0;
    const char *data = g_bytes_get_data(bytes, &length);
    const char *encoding = wide_encoding((const uint8_t *)data, length);
    g_autofree char *converted = NULL;

    if (encoding != NULL) {
        data = converted = g_convert(data, (gssize)length, "UTF-8", encoding, NULL, &length, NULL);
        if (converted == NULL) {
            sp_refuse(error, _("%s:1: the file begins as %s text, but is damaged or not text"),
                      name, encoding);
            return NULL;
        }
    }
    if (length > 0 && data[length - 1] == '\032') /* The end-of-file mark of DOS editors. */
        length--;

    g_autoptr(GString) text = g_string_sized_new(length);
    uint32_t number = 1;

    for (size_t at = 0; at < length; number++) {
        if (length - at >= 3 && memcmp(data + at, "\357\273\277", 3) == 0)
            at += 3;

        size_t end = at;

        while (end < length && data[end] != '\n' && data[end] != '\r')
            end++;
        if (!append_line(text, data + at, end - at, error)) {
            g_prefix_error(error, "%s:%u: ", name, number);
            return NULL;
        }
        g_string_append_c(text, '\n');
        at = end + (length - end >= 2 && memcmp(data + end, "\r\n", 2) == 0 ? 2 : 1);
    }
    return g_string_free(g_steal_pointer(&text), false);
}

char *sp_text_read(const char *path, GError **error)
{
    g_autoptr(GBytes) bytes = sp_file_read(path, SP_MAX_TEXT_FILE, error);
    g_autofree char *name = g_filename_display_name(path);

    return bytes != NULL ? sp_text_decode(bytes, name, error) : NULL;
}

char *sp_text_cut_line(char **text)
{
    char *line = *text;
    char *end = strchr(line, '\n');

    if (end != NULL)
        *end++ = '\0';
    *text = end;
    return line;
}
