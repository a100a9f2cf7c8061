#include "training/variables.h"

#include "bus/floating.h"
#include "script/command.h"

#define MAX_VALUE 1000
#define MAX_VARIABLES 1000

typedef struct {
    SpRandom random;
    uint32_t count;
    const char *const *args;
} Call;

SpVariables *sp_variables_new(void)
{
    return g_hash_table_new_full(g_str_hash, g_str_equal, g_free, g_free);
}

/* Octal, as on the boards. "12." is decimal and "0x1F" hexadecimal. */
static bool parse_value(const char *word, uint32_t *value, GError **error)
{
    g_autofree char *digits = g_strdup(word);

    if (g_ascii_strncasecmp(word, "0x", 2) == 0)
        return sp_parse_number(word + 2, 16, UINT32_MAX, value, error);
    if (!g_str_has_suffix(word, "."))
        return sp_parse_number(word, 8, UINT32_MAX, value, error);
    digits[strlen(digits) - 1] = '\0';
    return sp_parse_number(digits, 10, UINT32_MAX, value, error);
}

static char *let_text(Call *call, GError **error)
{
    return g_strjoinv(" ", (char **)call->args);
}

static char *let_pick(Call *call, GError **error)
{
    return g_strdup(call->args[sp_random_below(&call->random, call->count)]);
}

static char *let_lookup(Call *call, GError **error)
{
    for (uint32_t i = 1; i + 1 < call->count; i += 2) {
        if (sp_same_word(call->args[i], call->args[0]))
            return g_strdup(call->args[i + 1]);
    }
    sp_refuse(error, _("the table has no value for \"%s\""), call->args[0]);
    return NULL;
}

static GStrv split_options(const char *const *args)
{
    g_autofree char *joined = g_strjoinv(" ", (char **)args);
    g_auto(GStrv) words = g_strsplit_set(joined, " ,", -1);
    g_autoptr(GStrvBuilder) options = g_strv_builder_new();

    for (uint32_t i = 0; words[i] != NULL; i++) {
        if (words[i][0] != '\0')
            g_strv_builder_add(options, words[i]);
    }
    return g_strv_builder_end(options);
}

/* The board comes after any others of its kind, as it does on the test set's sheet. */
static char *place_board(const Call *call, bool vector, GError **error)
{
    g_auto(GStrv) options = split_options(call->args);
    g_autoptr(GArray) assignments = sp_floating_assign((const char *const *)options, error);
    const SpAssignment *last = NULL;

    if (assignments == NULL)
        return NULL;
    for (uint32_t unit = 0; sp_floating_find(assignments, call->args[0], unit) != NULL; unit++)
        last = sp_floating_find(assignments, call->args[0], unit);
    if (last != NULL)
        return g_strdup_printf("%o", vector ? last->vector : last->address);
    sp_refuse(error, _("name the board's model first, with no count"));
    return NULL;
}

static char *let_address(Call *call, GError **error)
{
    return place_board(call, false, error);
}

static char *let_vector(Call *call, GError **error)
{
    return place_board(call, true, error);
}

static char *let_list(Call *call, GError **error)
{
    g_auto(GStrv) options = split_options(call->args);
    GString *list = g_string_new(NULL);

    for (uint32_t i = 0; options[i] != NULL; i++) {
        g_autofree char *name = g_ascii_strup(options[i], (gssize)strcspn(options[i], ":"));
        const char *colon = strchr(options[i], ':');
        g_autofree char *item = g_strdup_printf("%s × %s", colon != NULL ? colon + 1 : "1", name);

        sp_list_append(list, item);
    }
    return g_string_free(list, false);
}

static char *let_bits(Call *call, GError **error)
{
    uint32_t value = 0;
    uint32_t from = 0;
    uint32_t to = 0;

    if (!parse_value(call->args[0], &value, error) ||
        !sp_parse_number(call->args[1], 10, 31, &from, error) ||
        !sp_parse_number(call->args[2], 10, 31, &to, error))
        return NULL;

    GString *bits = g_string_new(NULL);

    for (uint32_t bit = from;; bit = from < to ? bit + 1 : bit - 1) {
        g_string_append_c(bits, value >> bit & 1 ? '1' : '0');
        if (bit == to)
            return g_string_free(bits, false);
    }
}

static char *let_invert(Call *call, GError **error)
{
    char *bits = g_strdup(call->args[0]);

    for (char *bit = bits; *bit != '\0'; bit++) {
        if (*bit == '0' || *bit == '1')
            *bit ^= 1;
    }
    return bits;
}

static char *let_ones(Call *call, GError **error)
{
    uint32_t first = 1;

    if (call->count > 1 && !sp_parse_number(call->args[1], 10, 1000, &first, error))
        return NULL;

    GString *list = g_string_new(NULL);

    for (uint32_t i = 0; call->args[0][i] != '\0'; i++) {
        if (call->args[0][i] == '1')
            g_string_append_printf(list, "%s%u", list->len > 0 ? ", " : "", first + i);
    }
    if (list->len == 0)
        g_string_append(list, "–");
    return g_string_free(list, false);
}

static char *let_sum(Call *call, GError **error)
{
    uint32_t sum = 0;

    for (uint32_t i = 0; i < call->count; i++) {
        uint32_t value = 0;

        if (!parse_value(call->args[i], &value, error))
            return NULL;
        sum += value;
    }
    return g_strdup_printf("%o", sum);
}

static const struct {
    const char *name;
    const char *form;
    uint32_t min_args;
    uint32_t max_args;
    char *(*evaluate)(Call *call, GError **error);
} functions[] = {
    {"text", "WORD...", 1, SP_MANY, let_text},
    {"pick", "VALUE...", 1, SP_MANY, let_pick},
    {"lookup", "KEY KEY VALUE...", 3, SP_MANY, let_lookup},
    {"address", "MODEL [OPTION...]", 1, SP_MANY, let_address},
    {"vector", "MODEL [OPTION...]", 1, SP_MANY, let_vector},
    {"list", "OPTION...", 0, SP_MANY, let_list},
    {"bits", "NUMBER FROM TO", 3, 3, let_bits},
    {"invert", "BITS", 1, 1, let_invert},
    {"ones", "BITS [FIRST]", 1, 2, let_ones},
    {"sum", "NUMBER...", 1, SP_MANY, let_sum},
};

static char *evaluate(const char *function, Call *call, GError **error)
{
    g_autoptr(GString) known = g_string_new(NULL);

    for (size_t i = 0; i < G_N_ELEMENTS(functions); i++) {
        sp_list_append(known, functions[i].name);
        if (!sp_same_word(function, functions[i].name))
            continue;
        if (call->count >= functions[i].min_args && call->count <= functions[i].max_args)
            return functions[i].evaluate(call, error);
        sp_refuse(error, _("the form of this line is: let NAME %s %s"), functions[i].name,
                  functions[i].form);
        return NULL;
    }
    sp_refuse(error, _("write \"let NAME\" and then one of: %s"), known->str);
    return NULL;
}

/* Each variable draws from a stream of its own, so that adding one changes no other. */
static SpRandom stream_for(uint32_t seed, const char *name)
{
    SpRandom random = {seed};

    for (; *name != '\0'; name++)
        random.state = sp_random_next(&random) + (uint8_t)*name;
    return random;
}

bool sp_variables_define(SpVariables *variables, uint32_t seed, const char *definition,
                         GError **error)
{
    g_autoptr(GPtrArray) words = sp_words_split(definition, error);

    if (words == NULL)
        return false;
    if (words->len < 2)
        return evaluate("", &(Call){0}, error) != NULL;

    g_autofree const char **args = g_new0(const char *, words->len + 1);

    for (uint32_t i = 0; i < words->len; i++)
        args[i] = ((GString *)words->pdata[i])->str;

    g_autofree char *name = g_ascii_strdown(args[0], -1);
    Call call = {stream_for(seed, name), words->len - 2, args + 2};
    g_autofree char *value = evaluate(args[1], &call, error);

    if (value == NULL)
        return false;
    if (!g_utf8_validate(value, -1, NULL) || strpbrk(value, "\r\n") != NULL)
        return sp_refuse(error, _("a variable holds one line of UTF-8 text"));
    if (strlen(value) > MAX_VALUE || g_hash_table_size(variables) >= MAX_VARIABLES)
        return sp_refuse(error, _("a lesson has at most %d variables, of %d bytes each"),
                         MAX_VARIABLES, MAX_VALUE);
    if (g_hash_table_contains(variables, name))
        return sp_refuse(error, _("{%s} already has a value; choose another name"), name);
    g_hash_table_insert(variables, g_steal_pointer(&name), g_steal_pointer(&value));
    return true;
}

typedef enum { COMMAND, PROSE, TRANSLATED_PROSE } Use;

static char *read_bench(const SpBench *bench, const char *const *words, Use use)
{
    SpItem control;

    if (sp_same_word(words[0], "control")) {
        const SpPart *part = sp_find_control(bench, words[1], &control, NULL);

        if (part == NULL)
            return NULL;
        if (use != TRANSLATED_PROSE || part->texts[control.row] != NULL)
            return sp_part_format_control(part, control);
        return sp_control_label(&part->model->controls[control.row],
                                sp_part_get_control(part, control));
    }

    const SpPart *part = sp_find_part(bench, words[1], NULL);

    if (part == NULL)
        return NULL;
    if (sp_same_word(words[0], "leds"))
        return sp_model_format_leds(part->model, part->leds);
    if (sp_same_word(words[0], "caption"))
        return part->model->caption != NULL ? part->model->caption(part) : NULL;

    g_autoptr(SpFacts) facts =
        sp_same_word(words[0], "config") ? sp_part_config(part) : sp_part_status(part);
    const SpFact *fact = words[2] != NULL ? sp_facts_find(facts, words[2]) : NULL;

    if (fact == NULL)
        return NULL;
    return g_strdup(use == TRANSLATED_PROSE ? sp_fact_text(fact) : fact->value);
}

static bool append_value(GString *out, SpVariables *variables, const SpBench *bench, Use use,
                         const char *name, GError **error)
{
    const char *value = g_hash_table_lookup(variables, name);
    g_auto(GStrv) words = g_strsplit(name, " ", 3);

    if (value != NULL) {
        g_string_append(out, use == TRANSLATED_PROSE ? sp_translate_value(name, value) : value);
        return true;
    }
    if (use == COMMAND || g_strv_length(words) < 2 ||
        !sp_words_contain("config status control leds caption", words[0]))
        return sp_refuse(error, _("{%.60s} has no value; give it one with \"let\" above this line"),
                         name);

    g_autofree char *reading =
        bench != NULL ? read_bench(bench, (const char *const *)words, use) : NULL;

    g_string_append(out, reading != NULL ? reading : "?");
    return true;
}

static char *expand(SpVariables *variables, const SpBench *bench, Use use, const char *text,
                    GError **error)
{
    g_autoptr(GString) out = g_string_new(NULL);

    for (const char *at = text; *at != '\0'; at++) {
        if (*at != '{' || at[1] == '{') {
            g_string_append_c(out, *at);
            at += *at == '{';
            continue;
        }

        const char *end = strchr(at, '}');

        if (end == NULL) {
            sp_refuse(error, _("a { has no closing }; write {{ for the brace itself"));
            return NULL;
        }

        g_autofree char *name = g_ascii_strdown(at + 1, end - at - 1);

        if (!append_value(out, variables, bench, use, name, error))
            return NULL;
        if (out->len > strlen(text) + (size_t)8 * MAX_VALUE) {
            sp_refuse(error, _("the variables make this line too long"));
            return NULL;
        }
        at = end;
    }
    return g_string_free(g_steal_pointer(&out), false);
}

char *sp_variables_expand(SpVariables *variables, const char *text, GError **error)
{
    return expand(variables, NULL, COMMAND, text, error);
}

char *sp_variables_expand_prose(SpVariables *variables, const SpBench *bench, const char *text,
                                GError **error)
{
    return expand(variables, bench, PROSE, text, error);
}

char *sp_variables_expand_translation(SpVariables *variables, const SpBench *bench,
                                      const char *text)
{
    return expand(variables, bench, TRANSLATED_PROSE, text, NULL);
}
