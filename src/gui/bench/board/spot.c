#include "gui/bench/board/spot.h"

#include "gui/bench/actions.h"
#include "gui/bench/menu.h"
#include "gui/bench/ports.h"
#include "gui/bench/view.h"

#include <math.h>

#define GLOW_STEPS 12

struct _SpSpot {
    GtkButton parent;
    SpCoreLink *link;
    const SpModel *model;
    const SpElement *element;
    char *part;
    SpItem control;
    int32_t led;
    SpLook look;
    char *text;
    SpPoint origin; /* Of the board, in the spot's own pixels. */
    double scale;
};

G_DEFINE_FINAL_TYPE(SpSpot, sp_spot, GTK_TYPE_BUTTON)

static void set_checked(SpSpot *spot, bool checked)
{
    gtk_accessible_update_state(
        GTK_ACCESSIBLE(spot), GTK_ACCESSIBLE_STATE_CHECKED,
        checked ? GTK_ACCESSIBLE_TRISTATE_TRUE : GTK_ACCESSIBLE_TRISTATE_FALSE, -1);
}

static void show(SpSpot *spot, SpLook look)
{
    if (look.position == spot->look.position && look.present == spot->look.present &&
        look.glow == spot->look.glow && look.mate == spot->look.mate &&
        g_strcmp0(look.text, spot->text) == 0)
        return;
    g_free(spot->text);
    spot->text = g_strdup(look.text);
    spot->look = look;
    spot->look.text = spot->text;
    gtk_widget_queue_draw(GTK_WIDGET(spot));
}

static void update_led(SpSpot *spot, const SpPartState *part)
{
    /* The eye sees a short duty cycle as much brighter than it is. */
    const double glow = ceil(sqrt(part->brightness[spot->led] / 255.0) * GLOW_STEPS) / GLOW_STEPS;

    if ((glow > 0) != (spot->look.glow > 0))
        set_checked(spot, glow > 0);
    show(spot, (SpLook){.glow = glow});
}

static void update_port(SpSpot *spot)
{
    const SpSnapshot *snapshot = sp_link_snapshot(spot->link);
    const char *path = gtk_widget_get_name(GTK_WIDGET(spot));
    const SpPortState *port = sp_snapshot_find_port(snapshot, path);
    const SpPartState *mate = sp_snapshot_part_at(snapshot, port->peer);
    const SpPartState *far = sp_snapshot_part_at(snapshot, sp_port_end(snapshot, port));
    g_autofree char *description = sp_describe_port(snapshot, port);
    g_autofree char *tag = NULL;
    SpLook look = {0};

    if (mate != NULL) {
        const char *end =
            sp_port_partner(snapshot, port) != NULL ? far->name : _(far->model->title);

        tag = far == mate ? g_strdup(end) : g_strconcat("→ ", end, NULL);
        look.mate = mate->model->kind == SP_KIND_CONNECTOR ? SP_MATE_TEST_CONNECTOR : SP_MATE_CABLE;
        look.text = tag;
    }
    sp_view_describe(GTK_WIDGET(spot), port->name, description);
    show(spot, look);
}

static void update_control(SpSpot *spot, const SpPartState *part)
{
    const SpControl *control = &part->model->controls[spot->control.row];
    const int32_t value = sp_state_get_control(part, spot->control);
    g_autofree char *word = sp_state_format_control(part, spot->control);
    g_autofree char *capitals = g_ascii_strup(word, -1);
    g_autofree char *description = sp_describe_control(part, spot->control);
    const SpLook look = {
        .position = (uint32_t)(value - control->min),
        .present = !sp_words_contain("out off none", word),
        .text = capitals,
    };

    sp_view_describe(GTK_WIDGET(spot), spot->element->name, description);
    if (control->choices == NULL && sp_control_has_two_positions(control))
        set_checked(spot, value != 0);
    show(spot, look);
}

void sp_spot_update(SpSpot *spot, const SpPartState *part)
{
    if (spot->element->kind == SP_ELEMENT_LED)
        update_led(spot, part);
    else if (spot->element->kind == SP_ELEMENT_PORT)
        update_port(spot);
    else
        update_control(spot, part);
}

static void clicked(GtkButton *button)
{
    SpSpot *spot = SP_SPOT(button);
    GtkWidget *widget = GTK_WIDGET(button);
    const SpPartState *part = sp_snapshot_find(sp_link_snapshot(spot->link), spot->part);

    if (part == NULL || part->model != spot->model || spot->element->kind == SP_ELEMENT_LED)
        return;
    if (spot->element->kind == SP_ELEMENT_PORT) {
        sp_menu_for_port(widget, spot->link, gtk_widget_get_name(widget));
    } else if (sp_control_has_two_positions(&part->model->controls[spot->control.row])) {
        g_autofree char *other = sp_control_format(&part->model->controls[spot->control.row],
                                                   !sp_state_get_control(part, spot->control));

        sp_action_set(widget, spot->link, part, spot->control, other);
    } else {
        sp_menu_for_control(widget, spot->link, part, spot->control);
    }
}

/* An LED changes too often to have its tooltip set each time. */
static gboolean describe_led(SpSpot *spot, int x, int y, gboolean keyboard, GtkTooltip *tooltip)
{
    const SpLabel *led = &spot->model->leds[spot->led];
    const bool explain = led->help != NULL && !sp_link_conceals(spot->link, SP_CONCEAL_CAPTIONS);
    g_autofree char *state =
        g_strdup_printf(spot->look.glow > 0 ? _("LED %s: lit") : _("LED %s: dark"), led->name);
    g_autofree char *text = g_strjoin("\n", state, explain ? _(led->help) : NULL, NULL);

    gtk_tooltip_set_text(tooltip, text);
    return true;
}

static void snapshot(GtkWidget *widget, GtkSnapshot *snapshot)
{
    SpSpot *spot = SP_SPOT(widget);
    const SpBox box = sp_paint_live_extent(spot->element);
    cairo_t *cr = gtk_snapshot_append_cairo(
        snapshot,
        &GRAPHENE_RECT_INIT(floor(spot->origin.x + box.x * spot->scale),
                            floor(spot->origin.y + box.y * spot->scale),
                            ceil(box.width * spot->scale) + 1, ceil(box.height * spot->scale) + 1));

    cairo_translate(cr, spot->origin.x, spot->origin.y);
    cairo_scale(cr, spot->scale, spot->scale);
    sp_paint_live(cr, spot->element, &spot->look);
    cairo_destroy(cr);
}

void sp_spot_place(SpSpot *spot, SpPoint origin, double scale)
{
    const SpBox box = sp_element_bounds(spot->element);
    const int32_t left = (int32_t)lround(origin.x + box.x * scale);
    const int32_t top = (int32_t)lround(origin.y + box.y * scale);
    const int32_t right = (int32_t)lround(origin.x + (box.x + box.width) * scale);
    const int32_t bottom = (int32_t)lround(origin.y + (box.y + box.height) * scale);
    int unused;

    if (spot->scale != scale || spot->origin.x != origin.x - left ||
        spot->origin.y != origin.y - top)
        gtk_widget_queue_draw(GTK_WIDGET(spot));
    spot->origin = (SpPoint){origin.x - left, origin.y - top};
    spot->scale = scale;
    gtk_widget_measure(GTK_WIDGET(spot), GTK_ORIENTATION_HORIZONTAL, -1, &unused, NULL, NULL, NULL);
    gtk_widget_size_allocate(
        GTK_WIDGET(spot), &(GtkAllocation){left, top, MAX(right - left, 1), MAX(bottom - top, 1)},
        -1);
}

const SpElement *sp_spot_element(SpSpot *spot)
{
    return spot->element;
}

static void make_lamp(SpSpot *spot)
{
    GtkWidget *widget = GTK_WIDGET(spot);
    g_autofree char *label = g_strdup_printf(_("LED %s"), spot->element->name);

    gtk_widget_set_focusable(widget, false);
    gtk_widget_set_has_tooltip(widget, true);
    gtk_widget_add_css_class(widget, "led");
    g_signal_connect(spot, "query-tooltip", G_CALLBACK(describe_led), NULL);
    gtk_accessible_update_property(GTK_ACCESSIBLE(spot), GTK_ACCESSIBLE_PROPERTY_LABEL, label,
                                   GTK_ACCESSIBLE_PROPERTY_READ_ONLY, true, -1);
    set_checked(spot, false);
}

GtkWidget *sp_spot_new(SpCoreLink *link, const SpPartState *part, const SpElement *element)
{
    const bool is_led = element->kind == SP_ELEMENT_LED;
    const bool is_port = element->kind == SP_ELEMENT_PORT;
    g_autofree char *path = g_strconcat(part->name, is_led ? ".led-" : ".", element->name, NULL);
    const int32_t led = sp_layout_find_led(part->model, element);
    SpItem control = {0};
    bool checkable = is_led;
    SpSpot *spot;

    if (is_led ? led < 0
               : (is_port ? sp_snapshot_find_port(sp_link_snapshot(link), path) == NULL
                          : !sp_model_find_control(part->model, element->name, &control, NULL)))
        return NULL;
    if (!is_led && !is_port)
        checkable = part->model->controls[control.row].type <= SP_CONTROL_JUMPER;
    spot =
        g_object_new(SP_TYPE_SPOT, "name", path, "accessible-role",
                     checkable ? GTK_ACCESSIBLE_ROLE_CHECKBOX : GTK_ACCESSIBLE_ROLE_BUTTON, NULL);
    spot->link = link;
    spot->model = part->model;
    spot->element = element;
    spot->part = g_strdup(part->name);
    spot->control = control;
    spot->led = led;
    if (is_led)
        make_lamp(spot);
    else
        gtk_widget_set_cursor_from_name(GTK_WIDGET(spot), "pointer");
    sp_spot_update(spot, part);
    return GTK_WIDGET(spot);
}

static void finalize(GObject *object)
{
    g_free(SP_SPOT(object)->part);
    g_free(SP_SPOT(object)->text);
    G_OBJECT_CLASS(sp_spot_parent_class)->finalize(object);
}

static void sp_spot_class_init(SpSpotClass *class)
{
    G_OBJECT_CLASS(class)->finalize = finalize;
    GTK_WIDGET_CLASS(class)->snapshot = snapshot;
    GTK_BUTTON_CLASS(class)->clicked = clicked;
    gtk_widget_class_set_css_name(GTK_WIDGET_CLASS(class), "spot");
}

static void sp_spot_init(SpSpot *spot)
{
    spot->scale = 1;
}
