#include "core/base.h"

GQuark sp_error_quark(void)
{
    return g_quark_from_static_string("switchpack-error");
}

/* A message may quote a word that holds any bytes, or that has been cut in mid-character. */
static void G_GNUC_PRINTF(3, 0)
    set_error(GError **error, SpError code, const char *format, va_list args)
{
    g_autofree char *message = g_strdup_vprintf(format, args);
    g_autofree char *valid = g_utf8_make_valid(message, -1);

    g_set_error_literal(error, SP_ERROR, (int)code, valid);
}

bool sp_refuse(GError **error, const char *format, ...)
{
    va_list args;

    va_start(args, format);
    set_error(error, SP_ERROR_INPUT, format, args);
    va_end(args);
    return false;
}

bool sp_fail(GError **error, const char *format, ...)
{
    va_list args;

    va_start(args, format);
    set_error(error, SP_ERROR_FAILED, format, args);
    va_end(args);
    return false;
}

void sp_list_append(GString *list, const char *item)
{
    if (list->len > 0)
        g_string_append(list, ", ");
    g_string_append(list, item);
}

const char *sp_translate_value(const char *owner, const char *word)
{
    const char *own = g_dpgettext2(GETTEXT_PACKAGE, owner, word);

    return own != word ? own : g_dpgettext2(GETTEXT_PACKAGE, "value", word);
}
