#include "gui/instruments/choosers.h"

#include "gear/instruments/breakout.h"
#include "script/words.h"

#define SEARCH_ABOVE 24

typedef struct {
    SpCoreLink *link;
    const SpModel *model;
    SpItem control;
    const SpPlaces *places;
    bool updating;
} Binding;

static Binding *binding_of(void *widget)
{
    return g_object_get_data(widget, "binding");
}

/* `update` is called now, and whenever the bench changes. */
static void bind(GtkWidget *widget, Binding binding, void (*update)(GtkWidget *widget))
{
    g_object_set_data_full(G_OBJECT(widget), "binding", g_memdup2(&binding, sizeof binding),
                           g_free);
    g_signal_connect_object(binding.link, "structure-changed", G_CALLBACK(update), widget,
                            G_CONNECT_SWAPPED);
    update(widget);
}

const SpPartState *sp_instrument_state(SpCoreLink *link, const SpModel *model)
{
    const SpPartState *part = sp_snapshot_find(sp_link_snapshot(link), model->name);

    return part != NULL && part->model == model ? part : NULL;
}

static void show_setting(GtkWidget *widget)
{
    Binding *it = binding_of(widget);
    const SpPartState *part = sp_instrument_state(it->link, it->model);

    gtk_widget_set_sensitive(widget, part != NULL);
    if (part == NULL)
        return;
    it->updating = true;
    if (GTK_IS_DROP_DOWN(widget))
        gtk_drop_down_set_selected(GTK_DROP_DOWN(widget),
                                   (guint)sp_state_get_control(part, it->control));
    else if (GTK_IS_CHECK_BUTTON(widget))
        gtk_check_button_set_active(GTK_CHECK_BUTTON(widget),
                                    sp_state_get_control(part, it->control) != 0);
    else if (strcmp(gtk_editable_get_text(GTK_EDITABLE(widget)), part->texts[it->control.row]) != 0)
        gtk_editable_set_text(GTK_EDITABLE(widget), part->texts[it->control.row]);
    it->updating = false;
}

static void send_setting(GtkWidget *widget)
{
    const Binding *it = binding_of(widget);
    const SpControl *row = &it->model->controls[it->control.row];
    g_autofree char *value = NULL;

    if (it->updating)
        return;
    if (GTK_IS_DROP_DOWN(widget))
        value = sp_control_format(row, (int32_t)gtk_drop_down_get_selected(GTK_DROP_DOWN(widget)));
    else if (GTK_IS_CHECK_BUTTON(widget))
        value = sp_control_format(row, gtk_check_button_get_active(GTK_CHECK_BUTTON(widget)));
    else
        value = sp_words_quote(gtk_editable_get_text(GTK_EDITABLE(widget)), -1);
    sp_link_send(it->link, "set %s %s", gtk_widget_get_name(widget), value);
}

GtkWidget *sp_setting_new(SpCoreLink *link, const SpModel *model, SpItem control, const char *label)
{
    const SpControl *row = &model->controls[control.row];
    g_autofree char *name = sp_model_control_name(model, control);
    g_autofree char *path = g_strconcat(model->name, ".", name, NULL);
    GtkWidget *widget = NULL;
    const char *signal = NULL;

    if (row->type == SP_CONTROL_CHOICE) {
        widget = sp_choice_drop_down_new(row);
        signal = "notify::selected";
    } else if (row->type == SP_CONTROL_TEXT) {
        widget = gtk_entry_new();
        signal = "activate";
    } else {
        widget = gtk_check_button_new();
        signal = "toggled";
    }
    sp_widget_set_names(widget, path, label);
    gtk_widget_set_tooltip_text(widget, _(row->help));
    bind(widget, (Binding){link, model, control}, show_setting);
    g_signal_connect(widget, signal, G_CALLBACK(send_setting), NULL);
    return widget;
}

static void show_places(GtkWidget *widget)
{
    Binding *it = binding_of(widget);
    GtkStringList *list = GTK_STRING_LIST(gtk_drop_down_get_model(GTK_DROP_DOWN(widget)));
    const uint32_t before = g_list_model_get_n_items(G_LIST_MODEL(list));
    g_autoptr(GPtrArray) places = g_ptr_array_new_null_terminated(0, g_free, true);
    uint32_t selected = 0;

    g_ptr_array_add(places, g_strdup(_(it->places->away)));

    const char *current = it->places->list(it->link, places);

    if (current != NULL &&
        !g_ptr_array_find_with_equal_func(places, current, g_str_equal, &selected)) {
        selected = places->len;
        g_ptr_array_add(places, g_strdup(current));
    }

    bool same = before == places->len;

    for (uint32_t i = 0; i < places->len && same; i++)
        same = strcmp(gtk_string_list_get_string(list, i), g_ptr_array_index(places, i)) == 0;
    it->updating = true;
    if (!same)
        gtk_string_list_splice(list, 0, before, (const char *const *)places->pdata);
    gtk_drop_down_set_enable_search(GTK_DROP_DOWN(widget), places->len > SEARCH_ABOVE);
    gtk_drop_down_set_selected(GTK_DROP_DOWN(widget), selected);
    it->updating = false;
}

static void send_place(GtkDropDown *drop_down)
{
    const Binding *it = binding_of(drop_down);
    GtkStringObject *item = gtk_drop_down_get_selected_item(drop_down);

    if (it->updating || item == NULL)
        return;

    const char *place = gtk_string_object_get_string(item);

    /* A place is one word, so an item with a space in it stands for everywhere. */
    if (gtk_drop_down_get_selected(drop_down) == 0)
        sp_link_send(it->link, "%s", it->places->away_command);
    else
        sp_link_send(it->link, "%s %s", it->places->fit_command,
                     strchr(place, ' ') != NULL ? "" : place);
}

GtkWidget *sp_place_chooser_new(SpCoreLink *link, const SpPlaces *places)
{
    GtkWidget *widget =
        gtk_drop_down_new(G_LIST_MODEL(gtk_string_list_new(NULL)),
                          gtk_property_expression_new(GTK_TYPE_STRING_OBJECT, NULL, "string"));

    sp_widget_set_names(widget, places->name, _(places->label));
    bind(widget, (Binding){.link = link, .places = places}, show_places);
    g_signal_connect(widget, "notify::selected", G_CALLBACK(send_place), NULL);
    return widget;
}

const SpPortState *sp_state_find_joint(const SpSnapshot *snapshot, const SpPartState *part,
                                       uint32_t port, bool loops)
{
    const SpKind kind = part->model->kind;
    const SpPortState *at = sp_snapshot_port_at(snapshot, part->ports[port].reach);

    if (kind >= SP_KIND_PANEL || at == NULL || at->peer.part < 0)
        return NULL;
    for (uint32_t hops = 0; hops < snapshot->n_parts; hops++) {
        const SpPartState *cable = sp_snapshot_part_at(snapshot, at->peer);

        if (sp_is_joint(at->spec, loops))
            return at;
        if (cable == NULL || cable->model->kind != SP_KIND_CABLE || cable->n_ports != 2)
            break;
        at = &cable->ports[at->peer.port == 0];
    }
    return NULL;
}

GtkBox *sp_tool_bar_new(void)
{
    GtkWidget *bar = gtk_box_new(GTK_ORIENTATION_HORIZONTAL, 6);

    gtk_widget_add_css_class(bar, "page-bar");
    gtk_widget_add_css_class(bar, "compact");
    return GTK_BOX(bar);
}

void sp_tool_bar_add(GtkBox *bar, const char *label, GtkWidget *widget)
{
    GtkWidget *caption = sp_label_new(label, "dim-label");

    gtk_widget_set_margin_start(caption, gtk_widget_get_first_child(GTK_WIDGET(bar)) ? 6 : 0);
    gtk_box_append(bar, caption);
    gtk_box_append(bar, widget);
}

static void show_content(GtkWidget *stack)
{
    const Binding *it = binding_of(stack);

    gtk_stack_set_visible_child_name(GTK_STACK(stack),
                                     sp_instrument_state(it->link, it->model) ? "in-use" : "away");
}

GtkWidget *sp_instrument_page_new(SpCoreLink *link, const SpModel *model, GtkBox *bar,
                                  GtkWidget *content, const char *invitation)
{
    GtkWidget *page = gtk_box_new(GTK_ORIENTATION_VERTICAL, 0);
    GtkWidget *stack = g_object_new(GTK_TYPE_STACK, "vexpand", true, NULL);
    GtkWidget *label = g_object_new(GTK_TYPE_LABEL, "label", invitation, "wrap", true, "justify",
                                    GTK_JUSTIFY_CENTER, "margin-start", 48, "margin-end", 48, NULL);

    gtk_widget_add_css_class(label, "dim-label");
    gtk_stack_add_named(GTK_STACK(stack), label, "away");
    gtk_stack_add_named(GTK_STACK(stack), content, "in-use");
    bind(stack, (Binding){link, model}, show_content);
    gtk_box_append(GTK_BOX(page), g_object_new(GTK_TYPE_SCROLLED_WINDOW, "child", bar,
                                               "vscrollbar-policy", GTK_POLICY_NEVER, NULL));
    gtk_box_append(GTK_BOX(page), stack);
    return page;
}
