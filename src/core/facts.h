/* An ordered list of `key: value` lines, as `show config` and `show status` print them.
 *
 * Programs read those, so keys and values stay English there. People are shown sp_fact_label() and
 * sp_fact_text(), which are translated. Mark a key with N_(), less any " NUMBER" that ends it. */
#pragma once

#include "core/base.h"

typedef struct {
    char *key;
    char *value;
    bool is_word;
    char *phrase; /* The translation of a value that has a phrase in it. */
} SpFact;

typedef GArray SpFacts; /* Of SpFact. */

SpFacts *sp_facts_new(void);

/* For what is the same in every language: numbers, names and the user's own text. */
void sp_facts_add(SpFacts *facts, const char *key, const char *format, ...) G_GNUC_PRINTF(3, 4);

/* Mark the word with V_(). */
void sp_facts_add_word(SpFacts *facts, const char *key, const char *word);

/* The text as it is, or the word "none" if it is NULL or empty. */
void sp_facts_add_or_none(SpFacts *facts, const char *key, const char *text);

/* Mark the format with N_(). Its arguments are not translated. */
void sp_facts_add_phrase(SpFacts *facts, const char *key, const char *format, ...)
    G_GNUC_PRINTF(3, 4);

/* Continues the value that was added last with such a phrase. */
void sp_facts_append(SpFacts *facts, const char *format, ...) G_GNUC_PRINTF(2, 3);

/* Each is NULL if there is no such key. */
const SpFact *sp_facts_find(const SpFacts *facts, const char *key);
const char *sp_facts_get(const SpFacts *facts, const char *key);

char *sp_facts_format(const SpFacts *facts);

char *sp_fact_label(const SpFact *fact);
const char *sp_fact_text(const SpFact *fact);

G_DEFINE_AUTOPTR_CLEANUP_FUNC(SpFacts, g_array_unref)
