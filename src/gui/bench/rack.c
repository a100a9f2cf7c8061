/* The sidebar: the chassis with its slots, and every other part on the bench. */
#include "gui/bench/actions.h"
#include "gui/bench/menu.h"
#include "gui/bench/ports.h"
#include "gui/bench/view.h"

#define LONG_SECTION 12 /* A longer one starts folded. */

typedef enum { SEATED, LOOSE, REMOTE, TERMINALS, CABLES, N_SECTIONS } Section;

static const char *const titles[] = {N_("Rack"), N_("Loose Parts"), N_("Remote"), N_("Terminals"),
                                     N_("Cables and Panels")};

typedef struct {
    SpCoreLink *link;
    GtkWidget *list;
    char *shown;
    char *selected;
    bool flipped[N_SECTIONS]; /* The user has folded or unfolded it. */
} Rack;

static Section section_of(const SpPartState *part)
{
    const SpKind kind = part->model->kind;

    if (part->slot != 0 || kind == SP_KIND_CHASSIS || (kind == SP_KIND_HOST && !part->model->bus))
        return SEATED;
    if (part->model->bus != NULL || sp_state_is_spare(part))
        return LOOSE;
    if (kind == SP_KIND_CABLE || kind == SP_KIND_CONNECTOR ||
        (kind == SP_KIND_PANEL && part->stock))
        return CABLES;
    return kind == SP_KIND_TERMINAL ? TERMINALS : REMOTE;
}

static const SpPartState *part_in(const Rack *rack, GtkWidget *widget)
{
    GtkWidget *row = gtk_widget_get_ancestor(widget, GTK_TYPE_LIST_BOX_ROW);

    return sp_snapshot_find(sp_link_snapshot(rack->link), g_object_get_data(G_OBJECT(row), "part"));
}

static uint32_t number_of(void *row, const char *key)
{
    return GPOINTER_TO_UINT(g_object_get_data(row, key));
}

static void on_menu(const Rack *rack, GtkWidget *button)
{
    if (part_in(rack, button) != NULL)
        sp_menu_for_part(button, rack->link, part_in(rack, button));
}

static void on_power(const Rack *rack, GtkWidget *button)
{
    if (part_in(rack, button) != NULL)
        sp_action_switch_power(rack->link, part_in(rack, button));
}

static void on_add(const Rack *rack, GtkWidget *button)
{
    sp_menu_for_catalog(button, rack->link);
}

static gboolean on_drop(GtkEventController *target, const GValue *value, double x, double y,
                        const Rack *rack)
{
    GtkWidget *row = gtk_event_controller_get_widget(target);
    const SpPartState *part =
        sp_snapshot_find(sp_link_snapshot(rack->link), g_value_get_string(value));

    if (part != NULL)
        sp_action_seat(row, rack->link, part, number_of(row, "slot"));
    return part != NULL;
}

static GtkWidget *add_row(Rack *rack, const char *name, uint32_t slot, const char *label)
{
    GtkWidget *box = gtk_box_new(GTK_ORIENTATION_HORIZONTAL, 2);
    GtkWidget *row = g_object_new(GTK_TYPE_LIST_BOX_ROW, "name", name, "child", box, NULL);

    if (slot != 0) {
        g_autofree char *number = g_strdup_printf("%u", slot);
        GtkWidget *badge = gtk_label_new(number);

        gtk_widget_add_css_class(badge, "slot-number");
        gtk_widget_set_valign(badge, GTK_ALIGN_CENTER);
        gtk_box_append(GTK_BOX(box), badge);
    }
    gtk_accessible_update_property(GTK_ACCESSIBLE(row), GTK_ACCESSIBLE_PROPERTY_LABEL, label, -1);
    gtk_list_box_append(GTK_LIST_BOX(rack->list), row);
    return row;
}

static void append(GtkWidget *row, GtkWidget *child)
{
    gtk_box_append(GTK_BOX(gtk_list_box_row_get_child(GTK_LIST_BOX_ROW(row))), child);
}

static void append_words(GtkWidget *row, const char *title, const char *classes, const char *detail)
{
    GtkWidget *words = g_object_new(GTK_TYPE_BOX, "orientation", GTK_ORIENTATION_VERTICAL,
                                    "hexpand", true, "valign", GTK_ALIGN_CENTER, NULL);

    gtk_box_append(GTK_BOX(words), sp_view_label(title, classes));
    if (detail != NULL)
        gtk_box_append(GTK_BOX(words), sp_view_label(detail, "caption dim-label"));
    append(row, words);
}

static void append_button(Rack *rack, GtkWidget *row, const char *icon, const char *kind,
                          const char *tooltip, GCallback clicked)
{
    const char *part = g_object_get_data(G_OBJECT(row), "part");
    g_autofree char *name = g_strjoin(":", kind, part, NULL);
    GtkWidget *button = sp_icon_button_new(GTK_TYPE_BUTTON, name, icon, tooltip);

    gtk_widget_set_valign(button, GTK_ALIGN_CENTER);
    g_signal_connect_swapped(button, "clicked", clicked, rack);
    append(row, button);
}

static void add_part(Rack *rack, const SpPartState *part)
{
    const bool off = part->model->own_supply && !part->switched_on;
    g_autofree char *name = g_strconcat("rack:", part->name, NULL);
    g_autofree char *where = sp_view_whereabouts(part);
    g_autofree char *label = g_strjoin(", ", part->name, _(part->model->title), where, NULL);
    g_autofree char *detail = off ? g_strdup_printf(_("Off · %s"), _(part->model->title))
                                  : g_strdup(_(part->model->title));
    g_autofree char *power =
        g_strdup_printf(off ? _("Switch On %s") : _("Switch Off %s"), part->name);
    g_autofree char *more = g_strdup_printf(_("Actions for %s"), part->name);
    GtkWidget *row = add_row(rack, name, part->slot, label);

    g_object_set_data_full(G_OBJECT(row), "part", g_strdup(part->name), g_free);
    sp_widget_set_class(row, "powered", part->model->own_supply && !off);
    append_words(row, part->name, NULL, detail);
    if (part->model->own_supply)
        append_button(rack, row, "system-shutdown-symbolic", "power", power, G_CALLBACK(on_power));
    append_button(rack, row, "view-more-symbolic", "actions", more, G_CALLBACK(on_menu));
    if (part->model->bus != NULL) {
        g_autoptr(GdkContentProvider) content =
            gdk_content_provider_new_typed(G_TYPE_STRING, part->name);

        gtk_widget_add_controller(row,
                                  g_object_new(GTK_TYPE_DRAG_SOURCE, "content", content, NULL));
    }
}

static void add_slot(Rack *rack, uint32_t slot, bool gap)
{
    g_autofree char *name = g_strdup_printf("slot:%u", slot);
    g_autofree char *label = g_strdup_printf(
        gap ? _("Slot %u is empty, which breaks the grant chain") : _("Slot %u is empty"), slot);
    GtkWidget *row = add_row(rack, name, slot, label);
    GtkDropTarget *target = gtk_drop_target_new(G_TYPE_STRING, GDK_ACTION_COPY);

    g_object_set_data(G_OBJECT(row), "slot", GUINT_TO_POINTER(slot));
    gtk_list_box_row_set_selectable(GTK_LIST_BOX_ROW(row), false);
    gtk_widget_set_tooltip_text(row, label);
    append_words(row, _("Empty"), gap ? "warning" : "dim-label",
                 gap ? _("Breaks the grant chain") : NULL);
    if (gap)
        append(row, g_object_new(GTK_TYPE_IMAGE, "icon-name", "dialog-warning-symbolic",
                                 "css-classes", (const char *[]){"warning", NULL}, NULL));
    g_signal_connect(target, "drop", G_CALLBACK(on_drop), rack);
    gtk_widget_add_controller(row, GTK_EVENT_CONTROLLER(target));
}

/* A wide board may cover a slot besides its own, and then the chassis says so. */
static const char *cover_of(const SpSnapshot *snapshot, uint32_t slot)
{
    g_autofree char *key = g_strdup_printf("slot %u", slot);
    const SpFact *fact = sp_facts_find(snapshot->chassis->config, key);

    return fact != NULL && !g_str_has_prefix(fact->value, "empty") ? sp_fact_text(fact) : NULL;
}

static void add_slots(Rack *rack, const SpSnapshot *snapshot)
{
    const SpChassisOps *chassis = snapshot->chassis->model->chassis;
    const bool explain = !sp_link_conceals(rack->link, SP_CONCEAL_CAPTIONS | SP_CONCEAL_FAULTS);
    uint32_t last = chassis->slots;

    while (last > 0 && snapshot->slots[last] == NULL)
        last--;
    for (uint32_t slot = 1; slot <= MIN(last + 1, chassis->slots); slot++) {
        const char *cover = cover_of(snapshot, slot);

        if (snapshot->slots[slot] != NULL)
            add_part(rack, snapshot->slots[slot]);
        else if (cover != NULL)
            append_words(add_row(rack, "covered", slot, cover), cover, "dim-label", NULL);
        else
            add_slot(rack, slot, explain && chassis->daisy_chain && slot < last);
    }
}

static void add_section(Rack *rack, const SpSnapshot *snapshot, Section section)
{
    g_autofree char *name = g_strconcat("section:", titles[section], NULL);
    g_autofree char *title = NULL;
    uint32_t count = 0;
    GtkWidget *row;
    bool open;

    for (uint32_t i = 0; i < snapshot->n_parts; i++)
        count += section_of(&snapshot->parts[i]) == section;
    if (count == 0)
        return;
    open = (section == SEATED || (section != CABLES && count <= LONG_SECTION)) !=
           rack->flipped[section];
    title =
        open ? g_strdup(_(titles[section])) : g_strdup_printf("%s (%u)", _(titles[section]), count);
    row = add_row(rack, name, 0, title);
    g_object_set_data(G_OBJECT(row), "section", GUINT_TO_POINTER(section + 1));
    gtk_list_box_row_set_selectable(GTK_LIST_BOX_ROW(row), false);
    gtk_accessible_update_state(GTK_ACCESSIBLE(row), GTK_ACCESSIBLE_STATE_EXPANDED, open, -1);
    gtk_widget_add_css_class(row, "section");
    append_words(row, title, "caption-heading dim-label", NULL);
    append(row, gtk_image_new_from_icon_name(open ? "pan-down-symbolic" : "pan-end-symbolic"));
    for (uint32_t i = 0; i < snapshot->n_parts && open; i++) {
        if (section_of(&snapshot->parts[i]) == section && snapshot->parts[i].slot == 0)
            add_part(rack, &snapshot->parts[i]);
    }
    if (section == SEATED && open)
        add_slots(rack, snapshot);
}

/* All that the rows show, so that they are rebuilt only when it changes. */
static GString *summarize(const Rack *rack, const SpSnapshot *snapshot)
{
    GString *text = g_string_new(NULL);
    g_autofree char *chassis = sp_facts_format(snapshot->chassis->config);

    g_string_printf(text, "%d %s",
                    sp_link_conceals(rack->link, SP_CONCEAL_CAPTIONS | SP_CONCEAL_FAULTS), chassis);
    for (uint32_t i = 0; i < N_SECTIONS; i++)
        g_string_append_c(text, rack->flipped[i] ? '+' : '-');
    for (uint32_t i = 0; i < snapshot->n_parts; i++) {
        const SpPartState *part = &snapshot->parts[i];

        g_string_append_printf(text, "%s %s %u %d %d\n", part->name, part->model->name, part->slot,
                               part->switched_on, section_of(part));
    }
    return text;
}

static void update(void *state)
{
    Rack *rack = state;
    const SpSnapshot *snapshot = sp_link_snapshot(rack->link);

    if (snapshot->chassis != NULL && sp_view_changed(&rack->shown, summarize(rack, snapshot))) {
        g_autofree char *focus = sp_view_save_focus(rack->list);

        sp_view_clear(rack->list);
        for (uint32_t section = 0; section < N_SECTIONS; section++)
            add_section(rack, snapshot, (Section)section);
        sp_view_restore_focus(rack->list, focus);
    }
    gtk_list_box_select_row(GTK_LIST_BOX(rack->list), NULL);
    for (GtkWidget *row = gtk_widget_get_first_child(rack->list); row != NULL;
         row = gtk_widget_get_next_sibling(row)) {
        const char *part = g_object_get_data(G_OBJECT(row), "part");

        if (part != NULL && g_strcmp0(part, sp_link_selected(rack->link)) == 0) {
            gtk_list_box_select_row(GTK_LIST_BOX(rack->list), GTK_LIST_BOX_ROW(row));
            if (sp_view_changed(&rack->selected, g_string_new(part)))
                sp_view_reveal(row);
        }
        sp_view_point_at(row, part && sp_view_highlights(rack->link, part, NULL));
    }
}

static void on_activated(Rack *rack, GtkWidget *row)
{
    const SpPartState *part = part_in(rack, row);

    if (part != NULL) {
        g_autofree char *screen = g_strconcat("terminal:", part->name, NULL);

        sp_link_select(rack->link, part->name);
        if (part->model->terminal != NULL)
            sp_link_show_page(rack->link, screen);
        else
            sp_view_show_parts(rack->link);
    } else if (number_of(row, "slot") != 0) {
        sp_menu_for_slot(row, rack->link, number_of(row, "slot"));
    } else if (number_of(row, "section") != 0) {
        g_autoptr(GtkWidget) kept = g_object_ref(row);

        rack->flipped[number_of(kept, "section") - 1] ^= true;
        update(rack);
    }
}

static void free_rack(void *state)
{
    g_free(((Rack *)state)->shown);
    g_free(((Rack *)state)->selected);
    g_free(state);
}

static GtkWidget *create(SpCoreLink *link)
{
    Rack *rack = g_new0(Rack, 1);
    GtkWidget *view = sp_view_new(GTK_ORIENTATION_VERTICAL, rack, free_rack);
    GtkWidget *add =
        g_object_new(GTK_TYPE_BUTTON, "name", "add-part", "has-frame", false, "child",
                     g_object_new(ADW_TYPE_BUTTON_CONTENT, "icon-name", "list-add-symbolic",
                                  "label", _("Add a Part…"), "halign", GTK_ALIGN_CENTER, NULL),
                     NULL);

    rack->link = link;
    rack->list = gtk_list_box_new();
    gtk_widget_add_css_class(view, "rack");
    gtk_widget_add_css_class(rack->list, "navigation-sidebar");
    gtk_accessible_update_property(GTK_ACCESSIBLE(rack->list), GTK_ACCESSIBLE_PROPERTY_LABEL,
                                   _("Parts"), -1);
    g_signal_connect_swapped(rack->list, "row-activated", G_CALLBACK(on_activated), rack);
    g_signal_connect_swapped(add, "clicked", G_CALLBACK(on_add), rack);
    gtk_box_append(GTK_BOX(view), sp_view_scroller(rack->list));
    gtk_box_append(GTK_BOX(view), add);
    sp_view_follow(view, link,
                   "structure-changed selection-changed conceal-changed highlight-changed", update);
    return view;
}

const SpPageInfo sp_rack_page = {
    .id = "rack",
    .title = N_("Rack"),
    .place = SP_PLACE_SIDEBAR,
    .create = create,
};
