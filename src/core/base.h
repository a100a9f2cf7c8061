/* What every file needs: GLib, fixed-width types, translation and the error domain. */
#pragma once

#include "config.h"

#include <glib.h>
#include <glib/gi18n-lib.h>
#include <stdbool.h>
#include <stdint.h>
#include <string.h>

#define SP_ERROR (sp_error_quark())

typedef enum {
    SP_ERROR_INPUT,     /* A command or file cannot be accepted: exit status 2. */
    SP_ERROR_FAILED,    /* An await, expect, exercise or lesson failed: exit status 1. */
    SP_ERROR_CANCELLED, /* The user stopped a command that was running the clock. */
} SpError;

GQuark sp_error_quark(void);

/* Sets an SP_ERROR_INPUT and returns false, so that a check can end in one statement. */
bool sp_refuse(GError **error, const char *format, ...) G_GNUC_PRINTF(2, 3);

/* The same for SP_ERROR_FAILED. */
bool sp_fail(GError **error, const char *format, ...) G_GNUC_PRINTF(2, 3);

/* Appends an item to a comma-separated list, for messages that say what would be accepted. */
void sp_list_append(GString *list, const char *item);

/* Marks a value that scripts spell in English and people read in their own language: a control's
 * position, or a word of `show config`. Where it has a meaning of its own under one control or key,
 * mark it VC_("NAME", "word") instead. */
#define V_(word) word
#define VC_(owner, word) word
const char *sp_translate_value(const char *owner, const char *word);

/* Commands, names and values ignore letter case. */
static inline bool sp_same_word(const char *a, const char *b)
{
    return g_ascii_strcasecmp(a, b) == 0;
}

typedef struct SpBench SpBench;
typedef struct SpModel SpModel;
typedef struct SpPart SpPart;
typedef struct SpPort SpPort;
