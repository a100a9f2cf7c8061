/* A terminal's Set-Up A and B, made from its model's table of controls. */
#include "gui/terminal/terminal-private.h"
#include "script/words.h"

#define SET_UP_A "mode columns tabs"
#define LINE_SETTINGS "speed rx-speed bits parity xon-xoff dtr"

typedef struct {
    SpCoreLink *link;
    char *part;
    const SpModel *model;
    SpItem item;
    bool showing; /* The widget is being set from the snapshot, not by the user. */
} Binding;

static void free_binding(void *data)
{
    Binding *binding = data;

    g_free(binding->part);
    g_free(binding);
}

static void show_value(GtkWidget *widget)
{
    Binding *binding = g_object_get_data(G_OBJECT(widget), "binding");
    const SpPartState *part = sp_snapshot_find(sp_link_snapshot(binding->link), binding->part);

    if (part == NULL || part->model != binding->model)
        return;

    g_autofree char *text = sp_state_format_control(part, binding->item);
    const int32_t value = sp_state_get_control(part, binding->item);

    binding->showing = true;
    if (GTK_IS_SWITCH(widget))
        gtk_switch_set_active(GTK_SWITCH(widget), value != 0);
    else if (GTK_IS_DROP_DOWN(widget))
        gtk_drop_down_set_selected(GTK_DROP_DOWN(widget), (guint)value);
    else if (strcmp(gtk_editable_get_text(GTK_EDITABLE(widget)), text) != 0)
        gtk_editable_set_text(GTK_EDITABLE(widget), text);
    binding->showing = false;
}

static void on_set(GObject *link, GAsyncResult *result, void *data)
{
    g_autoptr(GtkWidget) widget = data;
    g_autoptr(GError) error = NULL;

    if (sp_link_finish(SP_LINK(link), result, NULL, &error) || error->code == SP_ERROR_CANCELLED)
        return;
    show_value(widget);
    if (gtk_widget_get_mapped(widget))
        sp_alert(widget, _("Could Not Change the Setting"), error->message);
    else
        sp_link_toast(SP_LINK(link), "%s", error->message);
}

static void send_value(GtkWidget *widget)
{
    const Binding *binding = g_object_get_data(G_OBJECT(widget), "binding");
    const SpPartState *part = sp_snapshot_find(sp_link_snapshot(binding->link), binding->part);
    const SpControl *row = &binding->model->controls[binding->item.row];
    g_autofree char *value = NULL;

    if (binding->showing || part == NULL || part->model != binding->model)
        return;
    if (GTK_IS_SWITCH(widget)) {
        value = sp_control_format(row, gtk_switch_get_active(GTK_SWITCH(widget)));
    } else if (GTK_IS_DROP_DOWN(widget)) {
        value = sp_control_format(row, (int32_t)gtk_drop_down_get_selected(GTK_DROP_DOWN(widget)));
    } else {
        g_autofree char *old = sp_state_format_control(part, binding->item);

        if (strcmp(old, gtk_editable_get_text(GTK_EDITABLE(widget))) == 0)
            return;
        value = sp_words_quote(gtk_editable_get_text(GTK_EDITABLE(widget)), -1);
    }

    g_autofree char *line = g_strdup_printf("set %s %s", gtk_widget_get_name(widget), value);

    sp_link_run(binding->link, line, NULL, on_set, g_object_ref(widget));
}

static GtkWidget *new_editor(const SpControl *row)
{
    GtkWidget *widget = NULL;

    if (row->type == SP_CONTROL_SWITCH || row->type == SP_CONTROL_JUMPER) {
        widget = gtk_switch_new();
        g_signal_connect(widget, "notify::active", G_CALLBACK(send_value), NULL);
    } else if (row->type == SP_CONTROL_CHOICE) {
        widget = sp_choice_drop_down_new(row);
        g_signal_connect(widget, "notify::selected", G_CALLBACK(send_value), NULL);
    } else {
        GtkEventController *focus = gtk_event_controller_focus_new();

        widget = gtk_entry_new();
        g_signal_connect(widget, "activate", G_CALLBACK(send_value), NULL);
        g_signal_connect_swapped(focus, "leave", G_CALLBACK(send_value), widget);
        gtk_widget_add_controller(widget, focus);
    }
    return widget;
}

GtkWidget *sp_set_up_control_new(SpTerminal *terminal, const char *control)
{
    const SpModel *model = sp_terminal_part(terminal)->model;
    SpItem item;

    if (!sp_model_find_control(model, control, &item, NULL))
        return NULL;

    const SpControl *row = &model->controls[item.row];
    GtkWidget *widget = new_editor(row);
    g_autofree char *path = g_strdup_printf("%s.%s", terminal->name, control);
    Binding *binding = g_new(Binding, 1);

    *binding = (Binding){terminal->link, g_strdup(terminal->name), model, item};
    g_object_set_data_full(G_OBJECT(widget), "binding", binding, free_binding);
    gtk_widget_set_valign(widget, GTK_ALIGN_CENTER);
    sp_widget_set_names(widget, path, row->count > 0 ? control : _(row->help));
    g_signal_connect_object(terminal->link, "structure-changed", G_CALLBACK(show_value), widget,
                            G_CONNECT_SWAPPED);
    show_value(widget);
    return widget;
}

static void add_row(GtkWidget *group, const char *title, GtkWidget *editor)
{
    GtkWidget *row = g_object_new(ADW_TYPE_ACTION_ROW, "use-markup", false, "title", title, NULL);

    adw_action_row_add_suffix(ADW_ACTION_ROW(row), editor);
    adw_action_row_set_activatable_widget(ADW_ACTION_ROW(row), editor);
    adw_preferences_group_add(ADW_PREFERENCES_GROUP(group), row);
}

static GtkWidget *add_group(GtkWidget *page, const char *title)
{
    g_autofree char *markup = g_markup_escape_text(title, -1);
    GtkWidget *group = g_object_new(ADW_TYPE_PREFERENCES_GROUP, "title", markup, NULL);

    adw_preferences_page_add(ADW_PREFERENCES_PAGE(page), ADW_PREFERENCES_GROUP(group));
    return group;
}

static GtkWidget *add_page(GtkWidget *window, const char *title, const char *icon)
{
    GtkWidget *page =
        g_object_new(ADW_TYPE_PREFERENCES_PAGE, "title", title, "icon-name", icon, NULL);

    adw_preferences_window_add(ADW_PREFERENCES_WINDOW(window), ADW_PREFERENCES_PAGE(page));
    return page;
}

static void reset_terminal(SpTerminal *terminal)
{
    gtk_widget_activate_action(GTK_WIDGET(terminal), "term.key", "s", "reset");
}

static void add_controls(SpTerminal *terminal, GtkWidget *page_a, GtkWidget *page_b)
{
    const SpModel *model = sp_terminal_part(terminal)->model;
    g_autoptr(GArray) controls = sp_model_list_controls(model);
    GtkWidget *first = add_group(page_a, "");
    GtkWidget *line = add_group(page_b, _("Line"));
    GtkWidget *rest = add_group(page_b, _("Screen and Keyboard"));
    GtkWidget *bank = NULL;
    GtkWidget *reset = g_object_new(GTK_TYPE_BUTTON, "label", _("Reset"), "name", "reset-terminal",
                                    "valign", GTK_ALIGN_CENTER, NULL);

    for (uint32_t i = 0; i < controls->len; i++) {
        const SpItem item = g_array_index(controls, SpItem, i);
        const SpControl *row = &model->controls[item.row];
        g_autofree char *name = sp_model_control_name(model, item);
        g_autofree char *member = g_strdup_printf(_("Switch %u"), row->first + item.member);
        GtkWidget *editor = sp_set_up_control_new(terminal, name);

        if (row->count > 0 && item.member == 0)
            bank = add_group(page_b, _(row->help));
        if (row->count > 0)
            add_row(bank, member, editor);
        else if (sp_words_contain(SET_UP_A, name))
            add_row(first, _(row->help), editor);
        else
            add_row(sp_words_contain(LINE_SETTINGS, name) ? line : rest, _(row->help), editor);
    }
    g_signal_connect_object(reset, "clicked", G_CALLBACK(reset_terminal), terminal,
                            G_CONNECT_SWAPPED);
    add_row(add_group(page_a, ""), _("Clear the screen and return to these settings"), reset);
}

static void on_closed(SpTerminal *terminal)
{
    terminal->set_up = NULL;
}

void sp_set_up_show(SpTerminal *terminal)
{
    if (terminal->set_up == NULL && sp_terminal_part(terminal) != NULL) {
        g_autofree char *title = g_strdup_printf(_("Set-Up of %s"), terminal->name);
        GtkWidget *window = g_object_new(
            ADW_TYPE_PREFERENCES_WINDOW, "title", title, "name", "set-up", "search-enabled", false,
            "modal", true, "default-height", 600, "destroy-with-parent", true, "transient-for",
            gtk_widget_get_root(GTK_WIDGET(terminal)), NULL);
        GtkWidget *page_a = add_page(window, _("Set-Up A"), "computer-symbolic");

        add_controls(terminal, page_a, add_page(window, _("Set-Up B"), "emblem-system-symbolic"));
        terminal->set_up = window;
        g_signal_connect_object(window, "unrealize", G_CALLBACK(on_closed), terminal,
                                G_CONNECT_SWAPPED);
    }
    if (terminal->set_up != NULL)
        gtk_window_present(GTK_WINDOW(terminal->set_up));
}
