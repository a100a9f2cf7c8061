#include "core/part.h"

#include "core/bench.h"
#include "core/wire.h"

static void make_controls(SpPart *part)
{
    const SpControl *controls = part->model->controls;
    uint32_t rows = 0;

    while (controls != NULL && controls[rows].name != NULL)
        rows++;
    part->controls = g_new0(int32_t, rows + 1);
    part->texts = g_new0(char *, rows + 1);
    for (uint32_t row = 0; row < rows; row++) {
        part->controls[row] = controls[row].initial;
        if (controls[row].type == SP_CONTROL_TEXT)
            part->texts[row] =
                g_strdup(controls[row].initial_text ? controls[row].initial_text : "");
    }
}

static uint32_t count_fault_rows(const SpModel *model)
{
    uint32_t rows = 0;

    while (model->faults != NULL && model->faults[rows].name != NULL)
        rows++;
    return rows;
}

static void make_ports(SpPart *part)
{
    GArray *ports = g_array_new(false, true, sizeof(SpPort));

    for (const SpPortSpec *spec = part->model->ports; spec != NULL && spec->name != NULL; spec++) {
        for (uint32_t member = 0; member < MAX(spec->count, 1U); member++) {
            const SpPort port = {
                .part = part,
                .spec = spec,
                .name = sp_bank_name(spec->name, spec->first, spec->count, member),
                .member = member,
            };

            g_array_append_val(ports, port);
        }
    }
    part->n_ports = ports->len;
    part->ports = (SpPort *)(void *)g_array_free(ports, false);
}

static int compare_drives(const void *a, const void *b, void *data)
{
    return strcmp(a, b);
}

SpPart *sp_part_new(SpBench *bench, const SpModel *model, const char *name)
{
    SpPart *part = g_malloc0(MAX(model->size, sizeof(SpPart)));

    part->model = model;
    part->bench = bench;
    part->clock = &bench->clock;
    part->name = g_strdup(name);
    part->faults = g_new0(uint64_t, count_fault_rows(model) + 1);
    part->media = g_tree_new_full(compare_drives, NULL, g_free, g_free);
    part->timers = g_ptr_array_new();
    make_controls(part);
    make_ports(part);
    sp_wire_init_part(part);
    if (model->init != NULL)
        model->init(part);
    return part;
}

static void stop_timers(SpPart *part)
{
    for (uint32_t i = 0; i < part->timers->len; i++)
        sp_timer_stop(g_ptr_array_index(part->timers, i));
}

void sp_part_free(SpPart *part)
{
    const SpControl *controls = part->model->controls;

    part->powered = false;
    sp_wire_clear_part(part);
    stop_timers(part);
    if (part->model->finalize != NULL)
        part->model->finalize(part);
    for (uint32_t row = 0; controls != NULL && controls[row].name != NULL; row++)
        g_free(part->texts[row]);
    for (uint32_t i = 0; i < part->n_ports; i++)
        g_free(part->ports[i].name);
    sp_transcript_clear(&part->transcript);
    g_tree_unref(part->media);
    g_ptr_array_unref(part->timers);
    g_free(part->ports);
    g_free(part->texts);
    g_free(part->controls);
    g_free(part->faults);
    g_free(part->name);
    g_free(part);
}

void sp_part_set_powered(SpPart *part, bool powered)
{
    if (part->powered == powered)
        return;
    part->powered = powered;
    if (!powered) {
        for (uint32_t i = 0; i < part->outputs->len; i++)
            sp_output_release(g_ptr_array_index(part->outputs, i));
        stop_timers(part);
        sp_part_set_leds(part, 0);
    }

    void (*hook)(SpPart *) = powered ? part->model->power_on : part->model->power_off;

    if (hook != NULL)
        hook(part);
}

void sp_part_init_timer(SpPart *part, SpTimer *timer, SpCallback fire, void *data)
{
    sp_timer_init(timer, part->clock, fire, data);
    g_ptr_array_add(part->timers, timer);
}

int32_t sp_part_get_control(const SpPart *part, SpItem control)
{
    return sp_model_read_control(part->model, part->controls, control);
}

char *sp_part_format_control(const SpPart *part, SpItem control)
{
    if (part->texts[control.row] != NULL)
        return g_strdup(part->texts[control.row]);
    return sp_control_format(&part->model->controls[control.row],
                             sp_part_get_control(part, control));
}

bool sp_part_set_control(SpPart *part, SpItem control, const char *value, GError **error)
{
    const SpModel *model = part->model;
    const SpControl *row = &model->controls[control.row];
    const char *text = row->type == SP_CONTROL_TEXT ? value : NULL;
    int32_t number = 0;

    if (text == NULL && !sp_control_parse(row, value, &number, error))
        return false;
    if (row->count > 0)
        number = (part->controls[control.row] & ~(1 << control.member)) | number << control.member;
    if (number == part->controls[control.row] && g_strcmp0(text, part->texts[control.row]) == 0)
        return true;
    if (model->check != NULL && !model->check(part, control.row, number, text, error))
        return false;
    part->controls[control.row] = number;
    g_free(part->texts[control.row]);
    part->texts[control.row] = g_strdup(text);
    part->bench->revision++;
    if (model->control_changed != NULL)
        model->control_changed(part, control.row);
    return true;
}

uint32_t sp_part_read_bank(const SpPart *part, uint32_t row)
{
    uint32_t number = 0;

    for (uint32_t member = 0; member < part->model->controls[row].count; member++)
        number = number << 1 | ((uint32_t)part->controls[row] >> member & 1);
    return number;
}

bool sp_part_has_fault(const SpPart *part, SpItem fault)
{
    return (part->faults[fault.row] >> fault.member & 1) != 0;
}

static void damage_changed(SpPart *part)
{
    part->bench->revision++;
    if (part->model->damage_changed != NULL)
        part->model->damage_changed(part);
}

void sp_part_set_fault(SpPart *part, SpItem fault, bool present)
{
    if (sp_part_has_fault(part, fault) != present) {
        part->faults[fault.row] ^= UINT64_C(1) << fault.member;
        damage_changed(part);
    }
}

void sp_part_repair(SpPart *part)
{
    uint64_t any = 0;

    for (uint32_t row = count_fault_rows(part->model); row-- > 0;) {
        any |= part->faults[row];
        part->faults[row] = 0;
    }
    if (any != 0)
        damage_changed(part);
}

SpPort *sp_part_port(const SpPart *part, uint32_t row, uint32_t member)
{
    uint32_t index = member;

    for (uint32_t before = 0; before < row; before++)
        index += MAX(part->model->ports[before].count, 1U);
    g_assert(index < part->n_ports);
    return &part->ports[index];
}

SpPort *sp_part_find_port(const SpPart *part, const char *name, GError **error)
{
    for (uint32_t i = 0; i < part->n_ports; i++) {
        if (sp_same_word(part->ports[i].name, name))
            return &part->ports[i];
    }

    g_autoptr(GString) known = g_string_new(NULL);

    for (const SpPortSpec *spec = part->model->ports; spec != NULL && spec->name != NULL; spec++)
        sp_bank_describe(known, spec->name, spec->first, spec->count);
    if (known->len == 0)
        sp_refuse(error, _("%s has no ports"), part->name);
    else
        sp_refuse(error, _("%s has no port \"%s\"; it has %s"), part->name, name, known->str);
    return NULL;
}

char *sp_port_path(const SpPort *port)
{
    return g_strconcat(port->part->name, ".", port->name, NULL);
}

void sp_part_set_leds(SpPart *part, uint32_t leds)
{
    if (part->leds == leds)
        return;
    part->leds = leds;
    SP_BENCH_NOTIFY(part->bench, leds_changed, part);
}

void sp_part_receive(SpPart *part, uint8_t byte)
{
    sp_transcript_append(&part->transcript, byte);
    SP_BENCH_NOTIFY(part->bench, received, part, byte);
}

void sp_part_display(SpPart *part, const uint8_t *bytes, size_t length)
{
    SP_BENCH_NOTIFY(part->bench, displayed, part, bytes, length);
}

void sp_part_set_medium(SpPart *part, const char *drive, const char *command)
{
    if (command != NULL)
        g_tree_replace(part->media, g_strdup(drive), g_strdup(command));
    else
        g_tree_remove(part->media, drive);
    part->bench->revision++;
}

SpFacts *sp_part_config(const SpPart *part)
{
    SpFacts *facts = sp_facts_new();

    if (part->model->describe != NULL) {
        part->model->describe(part, facts);
        return facts;
    }

    g_autoptr(GArray) controls = sp_model_list_controls(part->model);

    for (uint32_t i = 0; i < controls->len; i++) {
        const SpItem control = g_array_index(controls, SpItem, i);
        g_autofree char *name = sp_model_control_name(part->model, control);
        g_autofree char *value = sp_part_format_control(part, control);

        sp_facts_add(facts, name, "%s", value);
    }
    return facts;
}

SpFacts *sp_part_status(const SpPart *part)
{
    SpFacts *facts = sp_facts_new();

    if (part->model->bus != NULL || part->model->own_supply)
        sp_facts_add_word(facts, N_("power"), part->powered ? V_("on") : V_("off"));
    if (part->slot != 0)
        sp_facts_add(facts, N_("slot"), "%u", part->slot);
    if (part->model->report != NULL)
        part->model->report(part, facts);
    return facts;
}
