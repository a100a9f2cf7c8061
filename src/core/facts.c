#include "core/facts.h"

static void clear_fact(void *data)
{
    SpFact *fact = data;

    g_free(fact->key);
    g_free(fact->value);
    g_free(fact->phrase);
}

SpFacts *sp_facts_new(void)
{
    SpFacts *facts = g_array_new(false, false, sizeof(SpFact));

    g_array_set_clear_func(facts, clear_fact);
    return facts;
}

void sp_facts_add(SpFacts *facts, const char *key, const char *format, ...)
{
    va_list args;

    va_start(args, format);
    const SpFact fact = {g_strdup(key), g_strdup_vprintf(format, args)};
    va_end(args);
    g_array_append_val(facts, fact);
}

void sp_facts_add_word(SpFacts *facts, const char *key, const char *word)
{
    const SpFact fact = {g_strdup(key), g_strdup(word), .is_word = true};

    g_array_append_val(facts, fact);
}

void sp_facts_add_or_none(SpFacts *facts, const char *key, const char *text)
{
    if (text != NULL && *text != '\0')
        sp_facts_add(facts, key, "%s", text);
    else
        sp_facts_add_word(facts, key, V_("none"));
}

G_GNUC_PRINTF(2, 0) static char *continued(const char *text, const char *format, va_list args)
{
    GString *whole = g_string_new(text);
    va_list copy;

    va_copy(copy, args);
    g_string_append_vprintf(whole, format, copy);
    va_end(copy);
    return g_string_free(whole, false);
}

G_GNUC_PRINTF(2, 0) static void append(SpFacts *facts, const char *format, va_list args)
{
    SpFact *fact = &g_array_index(facts, SpFact, facts->len - 1);
    SpFact before = *fact;

    *fact = (SpFact){g_steal_pointer(&before.key), continued(before.value, format, args),
                     .phrase = continued(sp_fact_text(fact), _(format), args)};
    clear_fact(&before);
}

void sp_facts_add_phrase(SpFacts *facts, const char *key, const char *format, ...)
{
    va_list args;

    sp_facts_add(facts, key, "%s", "");
    va_start(args, format);
    append(facts, format, args);
    va_end(args);
}

void sp_facts_append(SpFacts *facts, const char *format, ...)
{
    va_list args;

    va_start(args, format);
    append(facts, format, args);
    va_end(args);
}

const SpFact *sp_facts_find(const SpFacts *facts, const char *key)
{
    for (uint32_t i = 0; i < facts->len; i++) {
        const SpFact *fact = &g_array_index(facts, SpFact, i);

        if (sp_same_word(fact->key, key))
            return fact;
    }
    return NULL;
}

const char *sp_facts_get(const SpFacts *facts, const char *key)
{
    const SpFact *fact = sp_facts_find(facts, key);

    return fact != NULL ? fact->value : NULL;
}

char *sp_facts_format(const SpFacts *facts)
{
    GString *text = g_string_new(NULL);

    for (uint32_t i = 0; i < facts->len; i++) {
        const SpFact *fact = &g_array_index(facts, SpFact, i);

        g_string_append_printf(text, "%s: %s\n", fact->key, fact->value);
    }
    return g_string_free(text, false);
}

char *sp_fact_label(const SpFact *fact)
{
    const char *number = strrchr(fact->key, ' ');

    if (number == NULL || !g_ascii_isdigit(number[1]))
        return g_strdup(_(fact->key));

    g_autofree char *stem = g_strndup(fact->key, (gsize)(number - fact->key));

    return g_strconcat(_(stem), number, NULL);
}

const char *sp_fact_text(const SpFact *fact)
{
    if (fact->is_word)
        return sp_translate_value(fact->key, fact->value);
    return fact->phrase != NULL ? fact->phrase : fact->value;
}
