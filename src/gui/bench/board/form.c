#include "gui/bench/board/form.h"

#include "gui/bench/actions.h"
#include "gui/bench/menu.h"
#include "gui/bench/ports.h"
#include "gui/bench/view.h"

typedef enum { FIELD_CHECK, FIELD_CHOICE, FIELD_ENTRY, FIELD_PORT, FIELD_LAMP } FieldKind;

typedef struct {
    SpCoreLink *link;
    const SpModel *model;
    char *part;
    GPtrArray *fields;
    bool compact; /* Beside a drawing, where there is no room for help. */
} Form;

typedef struct {
    const Form *form;
    FieldKind kind;
    SpItem item; /* A port's or lamp's index is its `row`. */
    GtkWidget *widget;
    GtkWidget *text;
} Field;

static const SpPartState *part_of(const Field *field)
{
    const SpPartState *part =
        sp_snapshot_find(sp_link_snapshot(field->form->link), field->form->part);

    return part != NULL && part->model == field->form->model ? part : NULL;
}

static bool is_being_edited(GtkWidget *entry)
{
    return (gtk_widget_get_state_flags(entry) & GTK_STATE_FLAG_FOCUS_WITHIN) != 0;
}

/* Half-typed text stays, unless the value has changed under it, as by an undo. */
static void update_entry(GtkWidget *entry, const char *value)
{
    if (is_being_edited(entry) && g_strcmp0(g_object_get_data(G_OBJECT(entry), "seen"), value) == 0)
        return;
    g_object_set_data_full(G_OBJECT(entry), "seen", g_strdup(value), g_free);
    if (!g_str_equal(gtk_editable_get_text(GTK_EDITABLE(entry)), value))
        gtk_editable_set_text(GTK_EDITABLE(entry), value);
}

static void update_control(const Field *field, const SpPartState *part)
{
    g_autofree char *name = sp_model_control_name(part->model, field->item);
    g_autofree char *value = sp_state_label_control(part, field->item);
    g_autofree char *description = sp_describe_control(part, field->item);

    sp_view_describe(field->widget, name, description);
    sp_view_point_at(field->widget, sp_view_highlights(field->form->link, part->name, name));
    if (field->kind == FIELD_CHECK)
        gtk_check_button_set_active(GTK_CHECK_BUTTON(field->widget),
                                    sp_state_get_control(part, field->item) != 0);
    else if (field->kind == FIELD_CHOICE)
        sp_view_set_text(field->text, value);
    else
        update_entry(field->widget, value);
}

static void update_port(const Field *field, const SpPortState *port)
{
    SpCoreLink *link = field->form->link;
    g_autofree char *contents = sp_port_contents(sp_link_snapshot(link), port);
    g_autofree char *description = sp_describe_port(sp_link_snapshot(link), port);

    sp_view_set_text(field->text, contents);
    sp_view_describe(field->widget, port->name, description);
    sp_view_point_at(field->widget, sp_view_highlights(link, field->form->part, port->name));
}

static void update_lamp(const Field *field, bool lit)
{
    if (lit == gtk_widget_has_css_class(field->widget, "lit") &&
        *gtk_label_get_text(GTK_LABEL(field->text)) != '\0')
        return;
    sp_widget_set_class(field->widget, "lit", lit);
    gtk_label_set_text(GTK_LABEL(field->text), lit ? "●" : "○");
    gtk_accessible_update_state(GTK_ACCESSIBLE(field->widget), GTK_ACCESSIBLE_STATE_CHECKED,
                                lit ? GTK_ACCESSIBLE_TRISTATE_TRUE : GTK_ACCESSIBLE_TRISTATE_FALSE,
                                -1);
}

void sp_form_update(GtkWidget *widget, const SpPartState *part, bool everything)
{
    const Form *form = g_object_get_data(G_OBJECT(widget), "form");

    for (uint32_t i = 0; i < form->fields->len; i++) {
        const Field *field = form->fields->pdata[i];

        if (field->kind == FIELD_LAMP)
            update_lamp(field, part->brightness[field->item.row] > 0);
        else if (everything && field->kind == FIELD_PORT)
            update_port(field, &part->ports[field->item.row]);
        else if (everything)
            update_control(field, part);
    }
}

/* The widget goes back to what the bench says, until the bench says otherwise. */
static void on_edited(const Field *field)
{
    const SpPartState *part = part_of(field);

    if (part == NULL || !gtk_widget_get_mapped(field->widget))
        return;

    g_autofree char *now = sp_state_format_control(part, field->item);
    g_autofree char *wanted =
        field->kind == FIELD_ENTRY
            ? g_strdup(gtk_editable_get_text(GTK_EDITABLE(field->widget)))
            : sp_control_format(&part->model->controls[field->item.row],
                                gtk_check_button_get_active(GTK_CHECK_BUTTON(field->widget)));

    if (g_str_equal(now, wanted))
        return;
    sp_action_set(field->widget, field->form->link, part, field->item, wanted);
    update_control(field, part);
}

static void on_focus_moved(const Field *field, GtkStateFlags before)
{
    if ((before & GTK_STATE_FLAG_FOCUS_WITHIN) != 0 && !is_being_edited(field->widget))
        on_edited(field);
}

static void on_opened(const Field *field)
{
    const SpPartState *part = part_of(field);

    if (part != NULL && field->kind == FIELD_PORT)
        sp_menu_for_port(field->widget, field->form->link, part->ports[field->item.row].path);
    else if (part != NULL)
        sp_menu_for_control(field->widget, field->form->link, part, field->item);
}

static void make_opener(Field *field)
{
    GtkWidget *box = gtk_box_new(GTK_ORIENTATION_HORIZONTAL, 4);

    field->widget = gtk_button_new();
    field->text = sp_view_label("", NULL);
    gtk_label_set_ellipsize(GTK_LABEL(field->text), PANGO_ELLIPSIZE_NONE);
    gtk_label_set_wrap(GTK_LABEL(field->text), true);
    gtk_box_append(GTK_BOX(box), field->text);
    gtk_box_append(GTK_BOX(box), gtk_image_new_from_icon_name("pan-down-symbolic"));
    gtk_button_set_child(GTK_BUTTON(field->widget), box);
    gtk_widget_add_css_class(field->widget, "flat");
    g_signal_connect_swapped(field->widget, "clicked", G_CALLBACK(on_opened), field);
}

static void make_lamp(Field *field, const char *name)
{
    g_autofree char *label = g_strdup_printf(_("LED %s"), name);

    field->widget = g_object_new(GTK_TYPE_BOX, "spacing", 4, "accessible-role",
                                 GTK_ACCESSIBLE_ROLE_CHECKBOX, NULL);
    field->text = gtk_label_new("");
    gtk_widget_add_css_class(field->text, "lamp");
    gtk_box_append(GTK_BOX(field->widget), field->text);
    gtk_box_append(GTK_BOX(field->widget), gtk_label_new(name));
    gtk_accessible_update_property(GTK_ACCESSIBLE(field->widget), GTK_ACCESSIBLE_PROPERTY_LABEL,
                                   label, GTK_ACCESSIBLE_PROPERTY_READ_ONLY, true, -1);
}

static GtkWidget *add_field(Form *form, FieldKind kind, SpItem item, const char *name)
{
    Field *field = g_new(Field, 1);
    g_autofree char *path = g_strconcat(form->part, kind == FIELD_LAMP ? ".led-" : ".", name, NULL);

    *field = (Field){form, kind, item};
    g_ptr_array_add(form->fields, field);
    if (kind == FIELD_CHECK) {
        field->widget = gtk_check_button_new();
        g_signal_connect_swapped(field->widget, "toggled", G_CALLBACK(on_edited), field);
    } else if (kind == FIELD_ENTRY) {
        field->widget = g_object_new(GTK_TYPE_ENTRY, "width-chars", 8, "max-width-chars", 16, NULL);
        g_signal_connect_swapped(field->widget, "activate", G_CALLBACK(on_edited), field);
        g_signal_connect_swapped(field->widget, "state-flags-changed", G_CALLBACK(on_focus_moved),
                                 field);
    } else if (kind == FIELD_LAMP) {
        make_lamp(field, name);
    } else {
        make_opener(field);
    }
    gtk_widget_set_name(field->widget, path);
    gtk_widget_set_valign(field->widget, GTK_ALIGN_CENTER);
    return field->widget;
}

/* A bank's switches go below its name, and any other field beside it. */
static void add_row(const Form *form, GtkWidget *card, const char *name, const char *help,
                    GtkWidget *field)
{
    GtkWidget *row = gtk_box_new(
        GTK_IS_FLOW_BOX(field) ? GTK_ORIENTATION_VERTICAL : GTK_ORIENTATION_HORIZONTAL, 6);
    GtkWidget *words = gtk_box_new(GTK_ORIENTATION_VERTICAL, 0);
    GtkWidget *title = sp_view_label(name, NULL);

    gtk_label_set_ellipsize(GTK_LABEL(title), PANGO_ELLIPSIZE_NONE);
    gtk_box_append(GTK_BOX(words), title);
    if (help != NULL && !form->compact)
        gtk_box_append(GTK_BOX(words), sp_view_paragraph(_(help), "caption dim-label"));
    gtk_widget_set_hexpand(words, true);
    gtk_widget_set_valign(words, GTK_ALIGN_CENTER);
    gtk_box_append(GTK_BOX(row), words);
    gtk_box_append(GTK_BOX(row), field);
    gtk_box_append(GTK_BOX(card), row);
}

static bool is_drawn(const SpLayout *layout, const char *name, bool led)
{
    for (uint32_t i = 0; layout != NULL && i < layout->elements->len; i++) {
        const SpElement *element = layout->elements->pdata[i];

        if (sp_element_is_live(element) && (element->kind == SP_ELEMENT_LED) == led &&
            sp_same_word(element->name, name))
            return true;
    }
    return false;
}

static void add_bank(Form *form, GtkWidget *card, uint32_t row, const SpLayout *drawn)
{
    const SpControl *control = &form->model->controls[row];
    g_autoptr(GString) title = g_string_new(NULL);
    GtkWidget *flow = NULL;

    for (uint32_t member = 0; member < control->count; member++) {
        g_autofree char *name = sp_model_control_name(form->model, (SpItem){row, member});
        GtkWidget *check;

        if (is_drawn(drawn, name, false))
            continue;
        flow = flow != NULL ? flow : sp_view_flow(10);
        check = add_field(form, FIELD_CHECK, (SpItem){row, member}, name);
        gtk_check_button_set_label(GTK_CHECK_BUTTON(check), name + strlen(control->name));
        sp_view_flow_append(flow, check);
    }
    sp_bank_describe(title, control->name, control->first, control->count);
    if (flow != NULL)
        add_row(form, card, title->str, control->help, flow);
}

/* Noise is a control only in form: it stands for a fault, and goes with `damage`. */
static void add_controls(Form *form, GtkWidget *card, GtkWidget *damage, const SpLayout *drawn)
{
    const SpControl *controls = form->model->controls;

    for (uint32_t row = 0; controls != NULL && controls[row].name != NULL; row++) {
        const SpControl *control = &controls[row];
        const bool noise = g_str_equal(control->name, "noise");
        const FieldKind kind = control->type <= SP_CONTROL_JUMPER   ? FIELD_CHECK
                               : control->type == SP_CONTROL_CHOICE ? FIELD_CHOICE
                                                                    : FIELD_ENTRY;

        if (control->count > 0)
            add_bank(form, card, row, drawn);
        else if (!is_drawn(drawn, control->name, false) &&
                 !(noise && sp_link_conceals(form->link, SP_CONCEAL_FAULTS)))
            add_row(form, noise ? damage : card, control->name, control->help,
                    add_field(form, kind, (SpItem){row, 0}, control->name));
    }
}

static void on_action(const Form *form, GtkWidget *button)
{
    sp_link_send(form->link, "%s %s", gtk_widget_get_name(button), form->part);
}

static void add_actions(Form *form, GtkWidget *box)
{
    GtkWidget *flow = sp_view_flow(6);

    for (const SpLabel *action = form->model->actions; action->name != NULL; action++) {
        GtkWidget *button =
            g_object_new(GTK_TYPE_BUTTON, "name", action->name, "label", _(action->help), NULL);

        g_signal_connect_swapped(button, "clicked", G_CALLBACK(on_action), form);
        sp_view_flow_append(flow, button);
    }
    gtk_box_append(GTK_BOX(box), flow);
}

static void add_group(GtkWidget *box, const char *title, GtkWidget *card)
{
    GtkWidget *heading = sp_view_label(title, "caption-heading dim-label");

    gtk_widget_add_css_class(card, "settings-card");
    gtk_box_append(GTK_BOX(box), heading);
    gtk_box_append(GTK_BOX(box), card);
    gtk_widget_set_visible(heading, gtk_widget_get_first_child(card) != NULL);
    gtk_widget_set_visible(card, gtk_widget_get_first_child(card) != NULL);
}

static void free_form(void *data)
{
    Form *form = data;

    g_ptr_array_unref(form->fields);
    g_free(form->part);
    g_free(form);
}

GtkWidget *sp_form_new(SpCoreLink *link, const SpPartState *part, const SpLayout *drawn)
{
    GtkWidget *box = gtk_box_new(GTK_ORIENTATION_VERTICAL, 6);
    GtkWidget *lamps = sp_view_flow(8);
    GtkWidget *controls = gtk_box_new(GTK_ORIENTATION_VERTICAL, 0);
    GtkWidget *ports = gtk_box_new(GTK_ORIENTATION_VERTICAL, 0);
    GtkWidget *damage = gtk_box_new(GTK_ORIENTATION_VERTICAL, 0);
    Form *form = g_new(Form, 1);

    *form = (Form){link, part->model, g_strdup(part->name), g_ptr_array_new_with_free_func(g_free),
                   drawn != NULL};
    g_object_set_data_full(G_OBJECT(box), "form", form, free_form);
    for (uint32_t led = sp_model_count_leds(part->model); led-- > 0;) {
        const char *name = part->model->leds[led].name;

        if (!is_drawn(drawn, name, true))
            sp_view_flow_append(lamps, add_field(form, FIELD_LAMP, (SpItem){led, 0}, name));
    }
    add_controls(form, controls, damage, drawn);
    for (uint32_t i = 0; i < part->n_ports; i++) {
        const SpPortState *port = &part->ports[i];

        if (!is_drawn(drawn, port->name, false))
            add_row(form, ports, port->name, port->spec->help,
                    add_field(form, FIELD_PORT, (SpItem){i, 0}, port->name));
    }
    if (part->model->actions != NULL)
        add_actions(form, box);
    add_group(box, _("Lamps"), lamps);
    add_group(box, _("Settings"), controls);
    add_group(box, _("Ports"), ports);
    add_group(box, _("Injected Damage"), damage);
    sp_form_update(box, part, true);
    return box;
}
