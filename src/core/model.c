#include "core/model.h"

char *sp_bank_name(const char *name, uint32_t first, uint32_t count, uint32_t member)
{
    return count == 0 ? g_strdup(name) : g_strdup_printf("%s%u", name, first + member);
}

bool sp_bank_match(const char *name, uint32_t first, uint32_t count, const char *wanted,
                   uint32_t *member)
{
    const size_t length = strlen(name);
    guint64 number = first;

    if (count == 0 ? !sp_same_word(name, wanted)
                   : g_ascii_strncasecmp(name, wanted, length) != 0 ||
                         !g_ascii_string_to_unsigned(wanted + length, 10, first, first + count - 1,
                                                     &number, NULL))
        return false;
    *member = (uint32_t)number - first;
    return true;
}

void sp_bank_describe(GString *list, const char *name, uint32_t first, uint32_t count)
{
    sp_list_append(list, name);
    if (count > 0)
        g_string_append_printf(list, "%u", first);
    if (count > 1)
        g_string_append_printf(list, "..%u", first + count - 1);
}

/* Whether `word` is among the pieces of `list` between separators. */
static bool list_contains(const char *list, const char *separator, const char *word)
{
    const size_t wanted = strlen(word);

    while (*list != '\0') {
        const size_t length = strcspn(list, separator);

        if (length == wanted && g_ascii_strncasecmp(list, word, length) == 0)
            return true;
        list += length;
        list += strspn(list, separator);
    }
    return false;
}

bool sp_words_contain(const char *words, const char *word)
{
    return words != NULL && word != NULL && list_contains(words, " ", word);
}

static void list_members(GArray *items, uint32_t row, uint32_t count)
{
    for (uint32_t member = 0; member < MAX(count, 1); member++) {
        const SpItem item = {row, member};

        g_array_append_val(items, item);
    }
}

GArray *sp_model_list_controls(const SpModel *model)
{
    GArray *items = g_array_new(false, false, sizeof(SpItem));

    for (uint32_t row = 0; model->controls != NULL && model->controls[row].name != NULL; row++)
        list_members(items, row, model->controls[row].count);
    return items;
}

GArray *sp_model_list_faults(const SpModel *model)
{
    GArray *items = g_array_new(false, false, sizeof(SpItem));

    for (uint32_t row = 0; model->faults != NULL && model->faults[row].name != NULL; row++)
        list_members(items, row, model->faults[row].count);
    return items;
}

char *sp_model_control_name(const SpModel *model, SpItem control)
{
    const SpControl *row = &model->controls[control.row];

    return sp_bank_name(row->name, row->first, row->count, control.member);
}

char *sp_model_fault_name(const SpModel *model, SpItem fault)
{
    const SpFault *row = &model->faults[fault.row];

    return sp_bank_name(row->name, row->first, row->count, fault.member);
}

bool sp_model_find_control(const SpModel *model, const char *name, SpItem *control, GError **error)
{
    g_autoptr(GString) known = g_string_new(NULL);

    for (const SpControl *row = model->controls; row != NULL && row->name != NULL; row++) {
        control->row = (uint32_t)(row - model->controls);
        if (sp_bank_match(row->name, row->first, row->count, name, &control->member))
            return true;
        sp_bank_describe(known, row->name, row->first, row->count);
    }
    if (known->len == 0)
        return sp_refuse(error, _("the %s has no controls"), model->name);
    return sp_refuse(error, _("the %s has no control \"%s\"; it has %s"), model->name, name,
                     known->str);
}

bool sp_model_find_fault(const SpModel *model, const char *name, SpItem *fault, GError **error)
{
    g_autoptr(GString) known = g_string_new(NULL);

    for (const SpFault *row = model->faults; row != NULL && row->name != NULL; row++) {
        fault->row = (uint32_t)(row - model->faults);
        if (sp_bank_match(row->name, row->first, row->count, name, &fault->member))
            return true;
        sp_bank_describe(known, row->name, row->first, row->count);
    }
    if (known->len == 0)
        return sp_refuse(error, _("the %s has no faults"), model->name);
    return sp_refuse(error, _("the %s has no fault \"%s\"; it has %s"), model->name, name,
                     known->str);
}

uint32_t sp_model_count_leds(const SpModel *model)
{
    uint32_t count = 0;

    while (model->leds != NULL && model->leds[count].name != NULL)
        count++;
    return count;
}

char *sp_model_format_leds(const SpModel *model, uint32_t leds)
{
    const uint32_t count = sp_model_count_leds(model);
    char *pattern = g_strnfill(count, '0');

    for (uint32_t i = 0; i < count; i++) {
        if (leds >> i & 1)
            pattern[count - 1 - i] = '1';
    }
    return pattern;
}

bool sp_model_parse_leds(const SpModel *model, const char *pattern, uint32_t *lit, uint32_t *mask,
                         GError **error)
{
    const uint32_t count = sp_model_count_leds(model);

    if (strlen(pattern) != count || strspn(pattern, "01xX") != count)
        return sp_refuse(error,
                         _("\"%s\" is not a pattern for the %s; write 0, 1 or x for each LED (%u)"),
                         pattern, model->name, count);
    *lit = 0;
    *mask = 0;
    for (uint32_t i = 0; i < count; i++) {
        *lit = *lit << 1 | (pattern[i] == '1');
        *mask = *mask << 1 | (g_ascii_tolower(pattern[i]) != 'x');
    }
    return true;
}

/* The positions of a control, or NULL if it holds a number or text. */
static const char *const *positions(const SpControl *control)
{
    static const char *const switch_positions[] = {V_("off"), V_("on"), NULL};
    static const char *const jumper_positions[] = {V_("out"), V_("in"), NULL};

    if (control->type == SP_CONTROL_SWITCH)
        return switch_positions;
    return control->type == SP_CONTROL_JUMPER ? jumper_positions : control->choices;
}

bool sp_control_has_two_positions(const SpControl *control)
{
    return positions(control) != NULL && g_strv_length((GStrv)positions(control)) == 2;
}

char *sp_control_format(const SpControl *control, int32_t value)
{
    const char *const *names = positions(control);

    if (names != NULL)
        return g_strndup(names[value], strcspn(names[value], "|"));
    return control->type == SP_CONTROL_OCTAL ? g_strdup_printf("%o", (unsigned)value)
                                             : g_strdup_printf("%d", value);
}

char *sp_control_label(const SpControl *control, int32_t value)
{
    g_autofree char *word = sp_control_format(control, value);

    return g_strdup(sp_translate_value(control->name, word));
}

char *sp_control_accepts(const SpControl *control)
{
    const char *const *names = positions(control);

    if (control->type == SP_CONTROL_TEXT)
        return g_strdup(_("text"));
    if (control->type == SP_CONTROL_OCTAL)
        return g_strdup_printf(_("%o to %o in octal"), (unsigned)control->min,
                               (unsigned)control->max);
    if (names == NULL)
        return g_strdup_printf(_("%d to %d"), control->min, control->max);

    GString *list = g_string_new(NULL);

    for (int32_t i = 0; names[i] != NULL; i++) {
        g_autofree char *name = sp_control_format(control, i);

        sp_list_append(list, name);
    }
    return g_string_free(list, false);
}

bool sp_control_parse(const SpControl *control, const char *word, int32_t *value, GError **error)
{
    const char *const *names = positions(control);
    gint64 number = 0;

    for (int32_t i = 0; names != NULL && names[i] != NULL; i++) {
        if (list_contains(names[i], "|", word)) {
            *value = i;
            return true;
        }
    }
    if (names == NULL && g_ascii_string_to_signed(word, control->type == SP_CONTROL_OCTAL ? 8 : 10,
                                                  control->min, control->max, &number, NULL)) {
        *value = (int32_t)number;
        return true;
    }

    g_autofree char *accepted = sp_control_accepts(control);

    return sp_refuse(error, _("\"%s\" is not a setting of this control; it takes %s"), word,
                     accepted);
}

char *sp_model_factory_value(const SpModel *model, SpItem control)
{
    const SpControl *row = &model->controls[control.row];

    if (row->type == SP_CONTROL_TEXT)
        return g_strdup(row->initial_text != NULL ? row->initial_text : "");
    return sp_control_format(row,
                             row->count > 0 ? row->initial >> control.member & 1 : row->initial);
}
