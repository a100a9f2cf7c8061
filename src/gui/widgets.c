#include "gui/widgets.h"

#define LONG_MESSAGE 300

typedef struct {
    SpCoreLink *link;
    GtkWidget *(*create)(SpCoreLink *link);
} Lazy;

static void free_closure_data(void *data, GClosure *closure)
{
    g_free(data);
}

static void on_lazy_map(AdwBin *bin, const Lazy *lazy)
{
    if (adw_bin_get_child(bin) == NULL)
        adw_bin_set_child(bin, lazy->create(lazy->link));
}

GtkWidget *sp_lazy_new(SpCoreLink *link, GtkWidget *(*create)(SpCoreLink *link))
{
    GtkWidget *bin = adw_bin_new();
    const Lazy lazy = {link, create};

    g_signal_connect_data(bin, "map", G_CALLBACK(on_lazy_map), g_memdup2(&lazy, sizeof lazy),
                          free_closure_data, 0);
    return bin;
}

GtkWidget *sp_label_new(const char *text, const char *css_class)
{
    GtkWidget *label = gtk_label_new(text);

    gtk_label_set_xalign(GTK_LABEL(label), 0);
    if (css_class != NULL)
        gtk_widget_add_css_class(label, css_class);
    return label;
}

void sp_label_update(GtkWidget *label, const char *text)
{
    if (strcmp(gtk_label_get_text(GTK_LABEL(label)), text) != 0)
        gtk_label_set_text(GTK_LABEL(label), text);
}

void sp_widget_set_class(GtkWidget *widget, const char *css_class, bool present)
{
    if (present == (bool)gtk_widget_has_css_class(widget, css_class))
        return;
    if (present)
        gtk_widget_add_css_class(widget, css_class);
    else
        gtk_widget_remove_css_class(widget, css_class);
}

void sp_widget_set_names(GtkWidget *widget, const char *name, const char *label)
{
    gtk_widget_set_name(widget, name);
    gtk_accessible_update_property(GTK_ACCESSIBLE(widget), GTK_ACCESSIBLE_PROPERTY_LABEL, label,
                                   -1);
}

GtkWidget *sp_icon_button_new(GType type, const char *name, const char *icon, const char *tooltip)
{
    GtkWidget *button = g_object_new(type, "icon-name", icon, "has-frame", false, "tooltip-text",
                                     tooltip, "valign", GTK_ALIGN_CENTER, NULL);

    sp_widget_set_names(button, name, tooltip);
    return button;
}

void sp_menu_append_choice(GMenu *menu, const char *label, const char *action, const char *target)
{
    g_autoptr(GString) text = g_string_new(label);

    g_string_replace(text, "_", "__", 0);

    g_autoptr(GMenuItem) item = g_menu_item_new(text->str, NULL);

    g_menu_item_set_action_and_target(item, action, "s", target);
    g_menu_append_item(menu, item);
}

void sp_action_set_enabled(void *map, const char *name, bool enabled)
{
    g_simple_action_set_enabled(G_SIMPLE_ACTION(g_action_map_lookup_action(map, name)), enabled);
}

typedef struct {
    void *object;
    SpCallback func;
} Soon;

static gboolean call_now(void *data)
{
    g_autofree Soon *soon = data;

    soon->func(soon->object);
    g_object_unref(soon->object);
    return G_SOURCE_REMOVE;
}

void sp_call_soon(void *object, SpCallback func)
{
    const Soon soon = {g_object_ref(object), func};

    g_idle_add_full(G_PRIORITY_HIGH, call_now, g_memdup2(&soon, sizeof soon), NULL);
}

GtkWidget *sp_long_text_new(const char *text, const char *name, const char *css_class)
{
    GtkWidget *label = sp_label_new(text, css_class);

    g_object_set(label, "name", name, "wrap", true, "wrap-mode", PANGO_WRAP_WORD_CHAR, NULL);
    if (strlen(text) <= LONG_MESSAGE)
        return label;
    gtk_widget_set_valign(label, GTK_ALIGN_START);
    return g_object_new(GTK_TYPE_SCROLLED_WINDOW, "hscrollbar-policy", GTK_POLICY_NEVER,
                        "overlay-scrolling", false, "height-request", 220, "width-request", 400,
                        "child", label, NULL);
}

void sp_alert(GtkWidget *parent, const char *heading, const char *body)
{
    const bool is_long = strlen(body) > LONG_MESSAGE;
    GtkWidget *dialog = adw_message_dialog_new(GTK_WINDOW(gtk_widget_get_root(parent)), heading,
                                               is_long ? NULL : body);

    if (is_long)
        adw_message_dialog_set_extra_child(ADW_MESSAGE_DIALOG(dialog),
                                           sp_long_text_new(body, "message", NULL));
    adw_message_dialog_add_response(ADW_MESSAGE_DIALOG(dialog), "close", _("_Close"));
    adw_message_dialog_set_default_response(ADW_MESSAGE_DIALOG(dialog), "close");
    gtk_window_present(GTK_WINDOW(dialog));
}

static void on_file_response(GtkFileChooser *chooser, int response, GtkWidget *owner)
{
    g_autoptr(GFile) file =
        response == GTK_RESPONSE_ACCEPT ? gtk_file_chooser_get_file(chooser) : NULL;
    g_autofree char *path = file != NULL ? g_file_get_path(file) : NULL;
    const SpFileChosen chosen = *(SpFileChosen *)g_object_get_data(G_OBJECT(chooser), "chosen");

    g_object_set_data(G_OBJECT(owner), "file-chooser", NULL);
    if (file != NULL && path == NULL)
        sp_alert(owner, _("Not a Local File"), _("Choose a file in a folder on this computer."));
    chosen(owner, path);
}

static void add_filter(GtkFileChooser *chooser, const char *name, const char *pattern)
{
    g_autoptr(GtkFileFilter) filter = gtk_file_filter_new();

    gtk_file_filter_set_name(filter, name);
    gtk_file_filter_add_pattern(filter, pattern);
    gtk_file_chooser_add_filter(chooser, filter);
}

void sp_choose_file(GtkWidget *owner, const char *title, const char *suggestion, const char *kind,
                    const char *pattern, SpFileChosen chosen)
{
    GtkFileChooserNative *native = gtk_file_chooser_native_new(
        title, GTK_WINDOW(gtk_widget_get_root(owner)),
        suggestion != NULL ? GTK_FILE_CHOOSER_ACTION_SAVE : GTK_FILE_CHOOSER_ACTION_OPEN, NULL,
        NULL);

    if (suggestion != NULL)
        gtk_file_chooser_set_current_name(GTK_FILE_CHOOSER(native), suggestion);
    if (pattern != NULL) {
        add_filter(GTK_FILE_CHOOSER(native), kind, pattern);
        add_filter(GTK_FILE_CHOOSER(native), _("All Files"), "*");
    }
    g_object_set_data_full(G_OBJECT(native), "chosen", g_memdup2(&chosen, sizeof chosen), g_free);
    g_object_set_data_full(G_OBJECT(owner), "file-chooser", native, g_object_unref);
    g_signal_connect_object(native, "response", G_CALLBACK(on_file_response), owner, 0);
    gtk_native_dialog_set_modal(GTK_NATIVE_DIALOG(native), true);
    gtk_native_dialog_show(GTK_NATIVE_DIALOG(native));
}

typedef struct {
    SpCoreLink *link;
    bool (*wanted)(const SpPartState *part);
} Chooser;

static const char *chosen_name(GtkDropDown *drop_down)
{
    GtkStringObject *item = gtk_drop_down_get_selected_item(drop_down);

    return item != NULL ? gtk_string_object_get_string(item) : NULL;
}

static void choose_name(GtkDropDown *drop_down, const char *name)
{
    GListModel *names = gtk_drop_down_get_model(drop_down);

    for (uint32_t i = 0; i < g_list_model_get_n_items(names); i++) {
        if (g_strcmp0(gtk_string_list_get_string(GTK_STRING_LIST(names), i), name) == 0)
            gtk_drop_down_set_selected(drop_down, i);
    }
}

static void follow_selection(GtkDropDown *drop_down)
{
    const Chooser *chooser = g_object_get_data(G_OBJECT(drop_down), "chooser");

    choose_name(drop_down, sp_link_selected(chooser->link));
}

static void list_parts(GtkDropDown *drop_down)
{
    const Chooser *chooser = g_object_get_data(G_OBJECT(drop_down), "chooser");
    const SpSnapshot *snapshot = sp_link_snapshot(chooser->link);
    GtkStringList *list = GTK_STRING_LIST(gtk_drop_down_get_model(drop_down));
    const uint32_t before = g_list_model_get_n_items(G_LIST_MODEL(list));
    g_autoptr(GPtrArray) names = g_ptr_array_new();
    g_autofree char *chosen = g_strdup(chosen_name(drop_down));
    bool same = true;

    for (uint32_t i = 0; i < snapshot->n_parts; i++) {
        const SpPartState *part = &snapshot->parts[i];

        if (chooser->wanted(part)) {
            same &= g_strcmp0(gtk_string_list_get_string(list, names->len), part->name) == 0;
            g_ptr_array_add(names, (void *)part->name);
        }
    }
    if (same && names->len == before)
        return;
    g_ptr_array_add(names, NULL);
    gtk_string_list_splice(list, 0, before, (const char *const *)names->pdata);
    choose_name(drop_down, chosen);
}

GtkWidget *sp_part_chooser_new(SpCoreLink *link, bool (*wanted)(const SpPartState *part))
{
    GtkWidget *drop_down = gtk_drop_down_new(G_LIST_MODEL(gtk_string_list_new(NULL)), NULL);
    const Chooser chooser = {link, wanted};

    g_object_set_data_full(G_OBJECT(drop_down), "chooser", g_memdup2(&chooser, sizeof chooser),
                           g_free);
    g_signal_connect_object(link, "structure-changed", G_CALLBACK(list_parts), drop_down,
                            G_CONNECT_SWAPPED);
    g_signal_connect_object(link, "selection-changed", G_CALLBACK(follow_selection), drop_down,
                            G_CONNECT_SWAPPED);
    list_parts(GTK_DROP_DOWN(drop_down));
    follow_selection(GTK_DROP_DOWN(drop_down));
    return drop_down;
}

const SpPartState *sp_part_chooser_get(GtkWidget *chooser)
{
    const Chooser *data = g_object_get_data(G_OBJECT(chooser), "chooser");
    const SpPartState *part =
        sp_snapshot_find(sp_link_snapshot(data->link), chosen_name(GTK_DROP_DOWN(chooser)));

    return part != NULL && data->wanted(part) ? part : NULL;
}

void sp_window_close_on(GtkWidget *window, const char *keys)
{
    GtkEventController *controller = gtk_shortcut_controller_new();

    gtk_shortcut_controller_add_shortcut(GTK_SHORTCUT_CONTROLLER(controller),
                                         gtk_shortcut_new(gtk_shortcut_trigger_parse_string(keys),
                                                          gtk_named_action_new("window.close")));
    gtk_widget_add_controller(window, controller);
}

GtkWidget *sp_choice_drop_down_new(const SpControl *control)
{
    GtkStringList *choices = gtk_string_list_new(NULL);

    for (int32_t i = 0; control->choices[i] != NULL; i++)
        gtk_string_list_take(choices, sp_control_label(control, i));
    return gtk_drop_down_new(G_LIST_MODEL(choices), NULL);
}

static void leave_parent(GtkWindow *dialog)
{
    gtk_window_set_transient_for(dialog, NULL);
}

void sp_confirm_loss(GtkWidget *parent, const char *heading, const char *body, const char *verb,
                     SpCallback proceed, void *owner)
{
    AdwMessageDialog *dialog = ADW_MESSAGE_DIALOG(
        adw_message_dialog_new(GTK_WINDOW(gtk_widget_get_root(parent)), heading, body));

    adw_message_dialog_add_responses(dialog, "close", _("_Cancel"), "proceed", verb, NULL);
    adw_message_dialog_set_response_appearance(dialog, "proceed", ADW_RESPONSE_DESTRUCTIVE);
    g_object_set_data_full(G_OBJECT(dialog), "owner", g_object_ref(owner), g_object_unref);
    /* The answer may end the window, which the dialog outlives. */
    g_signal_connect(dialog, "response", G_CALLBACK(leave_parent), NULL);
    g_signal_connect_data(dialog, "response::proceed", G_CALLBACK(proceed), owner, NULL,
                          G_CONNECT_SWAPPED);
    gtk_window_present(GTK_WINDOW(dialog));
}
