/* The one reader of the text files that people write: benches, scripts and lessons. */
#pragma once

#include "core/base.h"

#define SP_MAX_TEXT_FILE ((size_t)16 * 1024 * 1024)

/* Whether a file's name has an ending such as ".bench", in any letter case. */
bool sp_file_has_ending(const char *name, const char *ending);

/* Reads a whole file of at most `limit` bytes. "-" is standard input. Errors name the file. */
GBytes *sp_file_read(const char *path, size_t limit, GError **error);

/* Writes a file so that a crash or a full disk leaves either the old one or the new. */
bool sp_file_write(const char *path, const void *bytes, size_t length, GError **error);

/* Stands for the rest of a line, from a byte after a # that is not UTF-8. A reader for which # does
 * not begin a comment must refuse it. */
#define SP_TEXT_CUT "\357\277\277" /* U+FFFF, which no text holds. */

/* Gives UTF-8 with LF line ends, from UTF-8, UTF-16 or UTF-32 with any line ends. `name` is for
 * errors, which give the line. */
char *sp_text_decode(GBytes *bytes, const char *name, GError **error);
char *sp_text_read(const char *path, GError **error);

/* Ends the first line of `*text` in place and returns it. `*text` moves to the next, or to NULL.
 * Unlike splitting, this costs no memory for a file of many short lines. */
char *sp_text_cut_line(char **text);
