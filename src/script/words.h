/* The words of a command line, and the values that they spell. */
#pragma once

#include "core/clock.h"

#define SP_MAX_LINE ((size_t)1024 * 1024)

/* Splits a line into GStrings, dropping any comment. Quoted text may hold NUL. */
GPtrArray *sp_words_split(const char *line, GError **error);

/* Text in double quotes, escaped so that it reads back the same. A length of -1 means up to NUL. */
char *sp_words_quote(const char *text, gssize length);

bool sp_parse_duration(const char *word, SpTime *duration, GError **error);

/* The shortest exact spelling: "1500ms". */
char *sp_format_duration(SpTime duration);

bool sp_parse_number(const char *word, uint32_t radix, uint32_t max, uint32_t *number,
                     GError **error);

/* Word processors turn straight quotes into these. */
static inline bool sp_is_curly_quote(gunichar c)
{
    return c == 0x201c || c == 0x201d || c == 0x201e;
}
