#include "gear/instruments/breakout.h"
#include "gui/instruments/choosers.h"

enum { A, B, SIDES };
enum { NAME_ROW, A_ROW, SWITCH_ROW, B_ROW };

typedef struct {
    SpCoreLink *link;
    GtkWidget *sides[SIDES];
    GtkWidget *lamps[SIDES][SP_BREAKOUT_SIGNALS];
} Face;

static const char *list_cables(SpCoreLink *link, GPtrArray *places)
{
    const SpSnapshot *snapshot = sp_link_snapshot(link);
    const SpPartState *box = sp_instrument_state(link, &sp_breakout_model);
    const SpPortState *near =
        box != NULL ? sp_snapshot_port_at(snapshot, box->ports[A].peer) : NULL;
    const char *current = near != NULL ? near->path : NULL;

    for (const SpPartState *part = snapshot->parts; part < snapshot->parts + snapshot->n_parts;
         part++) {
        for (uint32_t port = 0; port < part->n_ports; port++) {
            const SpPortState *joint = sp_state_find_joint(snapshot, part, port, false);

            if (joint == NULL)
                continue;
            g_ptr_array_add(places, g_strdup(part->ports[port].path));
            if (joint == near)
                current = part->ports[port].path;
        }
    }
    return current;
}

static const SpPlaces cables = {"breakout-port",  N_("Cable to put the box in"),
                                N_("Not in use"), "breakout in",
                                "breakout out",   list_cables};

static void show_side(const Face *face, const SpPartState *box, uint32_t side)
{
    const SpPortState *far =
        sp_snapshot_port_at(sp_link_snapshot(face->link), box->ports[side].far_end);
    g_autofree char *text = g_strdup_printf(side == A ? _("A, to %s") : _("B, to %s"),
                                            far != NULL ? far->path : _("nothing"));

    sp_label_update(face->sides[side], text);
    for (uint32_t i = 0; i < SP_BREAKOUT_SIGNALS; i++) {
        GtkWidget *lamp = face->lamps[side][i];
        const uint32_t number = side * SP_BREAKOUT_SIGNALS + i;
        const SpFact *state = sp_facts_find(box->status, box->model->leds[number].name);
        const bool lit = (box->leds >> number & 1) != 0;

        sp_label_update(lamp, sp_fact_text(state));
        sp_widget_set_class(lamp, "high", lit);
        sp_widget_set_class(lamp, "low", !lit && strcmp(state->value, "open") != 0);
    }
}

static void show_lamps(GtkWidget *grid)
{
    const Face *face = g_object_get_data(G_OBJECT(grid), "face");
    const SpPartState *box = sp_instrument_state(face->link, &sp_breakout_model);

    for (uint32_t side = A; box != NULL && gtk_widget_get_mapped(grid) && side < SIDES; side++)
        show_side(face, box, side);
}

static void add_column(Face *face, GtkGrid *grid, int32_t index)
{
    const SpBreakoutSignal *signal = &sp_breakout_signals[index];
    g_autofree char *title = g_strdup_printf("%s %u", signal->name, signal->pin);
    g_autofree char *closed =
        g_strdup_printf(_("Pin %u, %s, is closed"), signal->pin, signal->name);
    GtkWidget *toggle =
        sp_setting_new(face->link, &sp_breakout_model,
                       (SpItem){SP_BREAKOUT_PINS, signal->pin - SP_BREAKOUT_FIRST_PIN}, closed);

    gtk_grid_attach(grid, gtk_label_new(title), index + 1, NAME_ROW, 1, 1);
    gtk_widget_set_halign(toggle, GTK_ALIGN_CENTER);
    gtk_grid_attach(grid, toggle, index + 1, SWITCH_ROW, 1, 1);
    for (int32_t side = A; side < SIDES; side++) {
        const char *name = sp_breakout_model.leds[side * SP_BREAKOUT_SIGNALS + index].name;
        GtkWidget *lamp = g_object_new(GTK_TYPE_LABEL, "name", name, "width-chars", 5, NULL);

        gtk_widget_add_css_class(lamp, "breakout-lamp");
        gtk_accessible_update_property(GTK_ACCESSIBLE(lamp), GTK_ACCESSIBLE_PROPERTY_DESCRIPTION,
                                       name, -1);
        gtk_grid_attach(grid, lamp, index + 1, side == A ? A_ROW : B_ROW, 1, 1);
        face->lamps[side][index] = lamp;
    }
}

static GtkWidget *make_face(SpCoreLink *link)
{
    GtkGrid *grid = g_object_new(GTK_TYPE_GRID, "row-spacing", 4, "column-spacing", 6, "halign",
                                 GTK_ALIGN_CENTER, "valign", GTK_ALIGN_CENTER, NULL);
    GtkWidget *legend = sp_label_new(_("Green is on or space, red is off or mark, and grey has "
                                       "nothing driving it."),
                                     "dim-label");
    Face *face = g_new0(Face, 1);

    face->link = link;
    g_object_set_data_full(G_OBJECT(grid), "face", face, g_free);
    for (int32_t side = A; side < SIDES; side++) {
        face->sides[side] = sp_label_new("", NULL);
        gtk_grid_attach(grid, face->sides[side], 0, side == A ? A_ROW : B_ROW, 1, 1);
    }
    gtk_grid_attach(grid, sp_label_new(_("Switch closed"), "dim-label"), 0, SWITCH_ROW, 1, 1);
    for (int32_t i = 0; i < SP_BREAKOUT_SIGNALS; i++)
        add_column(face, grid, i);
    gtk_widget_set_margin_top(legend, 6);
    gtk_grid_attach(grid, legend, 1, B_ROW + 1, SP_BREAKOUT_SIGNALS, 1);
    g_signal_connect_object(link, "state-changed", G_CALLBACK(show_lamps), grid, G_CONNECT_SWAPPED);
    g_signal_connect_after(grid, "map", G_CALLBACK(show_lamps), NULL);
    return g_object_new(GTK_TYPE_SCROLLED_WINDOW, "child", grid, NULL);
}

static GtkWidget *create(SpCoreLink *link)
{
    static const char *const crossings[] = {N_("Cross 2 and 3"), N_("Cross 4 and 5"),
                                            N_("Cross 6 and 20")};
    GtkWidget *patch =
        sp_setting_new(link, &sp_breakout_model, (SpItem){SP_BREAKOUT_PATCH}, _("Patch leads"));
    GtkBox *bar = sp_tool_bar_new();

    sp_tool_bar_add(bar, _("Cable at"), sp_place_chooser_new(link, &cables));
    for (uint32_t i = 0; i < G_N_ELEMENTS(crossings); i++) {
        GtkWidget *cross = sp_setting_new(link, &sp_breakout_model,
                                          (SpItem){SP_BREAKOUT_CROSS_DATA + i}, _(crossings[i]));

        gtk_check_button_set_label(GTK_CHECK_BUTTON(cross), _(crossings[i]));
        gtk_box_append(bar, cross);
    }
    g_object_set(patch, "hexpand", true, "placeholder-text", _("a4-a5 on-a6, then Enter"), NULL);
    sp_tool_bar_add(bar, _("Patch leads"), patch);
    return sp_instrument_page_new(link, &sp_breakout_model, bar, make_face(link),
                                  _("Choose a cable to put the box in. Its lamps show each RS-232 "
                                    "signal, and its switches open or cross the conductors."));
}

const SpPageInfo sp_breakout_page = {
    .id = "breakout",
    .title = N_("Breakout Box"),
    .place = SP_PLACE_NOTEBOOK,
    .order = 41,
    .create = create,
};
