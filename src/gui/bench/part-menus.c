/* The menus of controls, parts, slots and the catalog. */
#include "catalog/catalog.h"
#include "gui/bench/actions.h"
#include "gui/bench/menu.h"

static const char *const shelves[] = {
    [SP_KIND_BOARD] = N_("Boards"),
    [SP_KIND_UNIT] = N_("Remote Units"),
    [SP_KIND_TERMINAL] = N_("Terminals"),
    [SP_KIND_MODEM] = N_("Modems"),
    [SP_KIND_PANEL] = N_("Panels"),
    [SP_KIND_CABLE] = N_("Cables"),
    [SP_KIND_CONNECTOR] = N_("Test Connectors"),
    [SP_KIND_INSTRUMENT] = N_("Instruments"),
};

/* NULL if the part has gone since the menu opened. */
static const SpPartState *subject_of(const SpMenu *menu, const SpChoice *choice)
{
    return sp_snapshot_find(sp_link_snapshot(menu->link), choice->subject);
}

static void choose_value(SpMenu *menu, const SpChoice *choice)
{
    const SpPartState *part = subject_of(menu, choice);

    if (part != NULL && part->model == choice->model)
        sp_action_set(menu->view, menu->link, part, (SpItem){choice->number, 0}, choice->word);
}

void sp_menu_for_control(GtkWidget *anchor, SpCoreLink *link, const SpPartState *part,
                         SpItem control)
{
    const SpControl *spec = &part->model->controls[control.row];
    const int32_t first = spec->choices != NULL ? 0 : spec->min;
    const int32_t last =
        spec->choices != NULL ? (int32_t)g_strv_length((GStrv)spec->choices) - 1 : spec->max;
    SpMenu *menu = sp_menu_new(anchor, link);

    sp_menu_heading(menu, spec->name);
    sp_menu_note(menu, spec->help != NULL ? _(spec->help) : NULL);
    for (int32_t value = first; value <= last; value++) {
        g_autofree char *word = sp_control_format(spec, value);
        g_auto(GStrv) names =
            g_strsplit(spec->choices != NULL ? spec->choices[value] : word, "|", 3);
        const char *shown = sp_translate_value(spec->name, word);
        g_autofree char *label =
            names[1] != NULL
                ? g_strdup_printf("%s (%s)", shown, sp_translate_value(spec->name, names[1]))
                : g_strdup(shown);
        GtkWidget *item = sp_menu_item(menu, "value", word, label, NULL, choose_value,
                                       (SpChoice){part->name, word, part->model, control.row});

        if (value == sp_state_get_control(part, control))
            sp_menu_tick(menu, item);
    }
    sp_menu_show(menu);
}

static void seat(SpMenu *menu, const SpChoice *choice)
{
    if (subject_of(menu, choice) != NULL)
        sp_action_seat(menu->view, menu->link, subject_of(menu, choice), choice->number);
}

static void pull(SpMenu *menu, const SpChoice *choice)
{
    if (subject_of(menu, choice) != NULL)
        sp_action_pull(menu->view, menu->link, subject_of(menu, choice));
}

static void switch_power(SpMenu *menu, const SpChoice *choice)
{
    if (subject_of(menu, choice) != NULL)
        sp_action_switch_power(menu->link, subject_of(menu, choice));
}

static void take_away(SpMenu *menu, const SpChoice *choice)
{
    if (subject_of(menu, choice) != NULL)
        sp_action_delete(menu->view, menu->link, subject_of(menu, choice));
}

static void list_slots(SpMenu *menu, const SpChoice *choice)
{
    const SpSnapshot *snapshot = sp_link_snapshot(menu->link);

    sp_menu_turn(menu);
    sp_menu_heading(menu, _("Empty Slots"));
    for (uint32_t slot = 1; slot <= snapshot->chassis->model->chassis->slots; slot++) {
        g_autofree char *id = g_strdup_printf("%u", slot);
        g_autofree char *label = g_strdup_printf(_("Slot %u"), slot);

        if (snapshot->slots[slot] == NULL)
            sp_menu_item(menu, "into", id, label, NULL, seat,
                         (SpChoice){choice->subject, .number = slot});
    }
}

static bool fits_chassis(const SpSnapshot *snapshot, const SpModel *model)
{
    return sp_words_contain(model->bus, snapshot->chassis->model->name);
}

void sp_menu_for_part(GtkWidget *anchor, SpCoreLink *link, const SpPartState *part)
{
    const SpSnapshot *snapshot = sp_link_snapshot(link);
    const SpChoice it = {part->name};
    SpMenu *menu = sp_menu_new(anchor, link);

    sp_menu_heading(menu, part->name);
    sp_menu_note(menu, _(part->model->summary));
    sp_menu_item(menu, "menu", "show", _("Show Controls"), NULL, sp_menu_inspect, it);
    if (part->slot != 0)
        sp_menu_item(menu, "menu", "pull", _("Pull"), NULL, pull, it);
    else if (fits_chassis(snapshot, part->model))
        sp_menu_item(menu, "menu", "seat", _("Seat in the Next Free Slot"), NULL, seat, it);
    if (fits_chassis(snapshot, part->model) && part != snapshot->host)
        sp_menu_item(menu, "menu", "slots",
                     part->slot != 0 ? _("Move to Slot…") : _("Seat in Slot…"), NULL, list_slots,
                     it);
    if (part->model->own_supply)
        sp_menu_item(menu, "menu", "power", part->switched_on ? _("Switch Off") : _("Switch On"),
                     NULL, switch_power, it);
    for (const SpLabel *action = part->model->actions; action && action->name != NULL; action++) {
        g_autofree char *script = g_strjoin(" ", action->name, part->name, NULL);

        sp_menu_item(menu, "menu", action->name, _(action->help), NULL, sp_menu_send,
                     (SpChoice){.word = script});
    }
    if (part->model->faults != NULL && !sp_link_conceals(link, SP_CONCEAL_FAULTS))
        sp_menu_item(menu, "menu", "faults", _("Show Faults"), NULL, sp_menu_inspect,
                     (SpChoice){part->name, "faults"});
    if (part != snapshot->chassis && part != snapshot->host)
        sp_menu_item(menu, "menu", "delete", _("Take Off the Bench"), NULL, take_away, it);
    sp_menu_show(menu);
}

static void add(SpMenu *menu, const SpChoice *choice)
{
    sp_action_add(menu->view, menu->link, choice->model, choice->number);
}

static bool is_on_shelf(const SpSnapshot *snapshot, const SpModel *model, SpKind kind)
{
    return model->kind == kind && (model->bus == NULL || fits_chassis(snapshot, model));
}

static void add_models(SpMenu *menu, SpKind kind, uint32_t slot)
{
    for (const SpModel *const *model = sp_catalog_models(); *model != NULL; model++) {
        if (is_on_shelf(sp_link_snapshot(menu->link), *model, kind) &&
            (slot == 0 || (*model)->bus != NULL))
            sp_menu_item(menu, "add", (*model)->name, _((*model)->title), _((*model)->summary), add,
                         (SpChoice){.model = *model, .number = slot});
    }
}

void sp_menu_for_slot(GtkWidget *anchor, SpCoreLink *link, uint32_t slot)
{
    const SpSnapshot *snapshot = sp_link_snapshot(link);
    SpMenu *menu = sp_menu_new(anchor, link);
    g_autofree char *heading = g_strdup_printf(_("Seat in Slot %u"), slot);

    sp_menu_heading(menu, heading);
    for (uint32_t i = 0; i < snapshot->n_parts; i++) {
        const SpPartState *part = &snapshot->parts[i];

        if (part->slot == 0 && fits_chassis(snapshot, part->model))
            sp_menu_item(menu, "seat", part->name, part->name, _(part->model->title), seat,
                         (SpChoice){part->name, .number = slot});
    }
    sp_menu_note(menu, _("A new board, with its factory settings:"));
    add_models(menu, SP_KIND_BOARD, slot);
    sp_menu_show(menu);
}

static void open_shelf(SpMenu *menu, const SpChoice *choice)
{
    sp_menu_turn(menu);
    sp_menu_heading(menu, _(shelves[choice->number]));
    add_models(menu, (SpKind)choice->number, 0);
}

void sp_menu_for_catalog(GtkWidget *anchor, SpCoreLink *link)
{
    SpMenu *menu = sp_menu_new(anchor, link);

    sp_menu_heading(menu, _("Add a Part"));
    for (uint32_t kind = SP_KIND_BOARD; kind < G_N_ELEMENTS(shelves); kind++) {
        const SpModel *const *model = sp_catalog_models();

        while (*model != NULL && !is_on_shelf(sp_link_snapshot(link), *model, (SpKind)kind))
            model++;
        if (*model != NULL)
            sp_menu_item(menu, "shelf", shelves[kind], _(shelves[kind]), NULL, open_shelf,
                         (SpChoice){.number = kind});
    }
    sp_menu_show(menu);
}
