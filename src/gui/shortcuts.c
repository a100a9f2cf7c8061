#include "gui/shortcuts.h"

#include "gui/widgets.h"

typedef struct {
    const char *title;
    const char *keys;   /* NULL for a heading. */
    const char *action; /* NULL if a widget handles the keys itself. */
    const char *button; /* A label whose mnemonic, in the user's language, follows the keys. */
} Shortcut;

static const Shortcut shortcuts[] = {
    {N_("Benches")},
    {N_("Start Page"), "<Control>n", "win.show-start"},
    {N_("Open"), "<Control>o", "win.open"},
    {N_("Save"), "<Control>s", "win.save"},
    {N_("Save As"), "<Control><Shift>s", "win.save-as"},
    {N_("Undo"), "<Control>z", "win.undo"},
    {N_("Redo"), "<Control><Shift>z", "win.redo"},
    {N_("Power and Clock")},
    {N_("Power On or Off"), "<Control><Shift>p", "win.power"},
    {N_("Pause"), "F7", "win.pause"},
    {N_("Fast-Forward"), "F8", "win.fast-forward"},
    {N_("Slower"), "<Shift>F7", "win.step-speed(-1)"},
    {N_("Faster"), "<Shift>F8", "win.step-speed(1)"},
    {N_("Stop the Running Command"), "<Control>period", "win.stop"},
    {N_("Moving About")},
    {N_("Next Area"), "F6", "win.step-area(1)"},
    {N_("Previous Area"), "<Shift>F6", "win.step-area(-1)"},
    {N_("Board"), "<Alt>1", "win.page::board"},
    {N_("Cabling"), "<Alt>2", "win.page::cabling"},
    {N_("Terminals"), "<Alt>3", "win.step-terminal(0)"},
    {N_("Commands"), "<Alt>4", "win.page::commands"},
    {N_("Front Panel or Channel"), "<Alt>5", "win.page::console"},
    {N_("Next Page"), "<Alt>Page_Down", "win.step-page(1)"},
    {N_("Previous Page"), "<Alt>Page_Up", "win.step-page(-1)"},
    {N_("Pages Fill the Window"), "F9", "win.expand-pages"},
    {N_("Board")},
    {N_("Work a Control"), "space"},
    {N_("Zoom In"), "plus"},
    {N_("Zoom Out"), "minus"},
    {N_("Whole Board"), "0"},
    {N_("Terminals")},
    {N_("Next Terminal"), "<Control>Page_Down", "win.step-terminal(1)"},
    {N_("Previous Terminal"), "<Control>Page_Up", "win.step-terminal(-1)"},
    {N_("Tile the Terminals"), "<Control><Shift>t", "win.tile-terminals"},
    {N_("Copy"), "<Control><Shift>c"},
    {N_("Paste"), "<Control><Shift>v"},
    {N_("Break"), "<Control><Shift>b"},
    {N_("No Scroll"), "Scroll_Lock"},
    {N_("PF1 to PF4"), "F1–F4"},
    {N_("Set-Up"), "F5"},
    {N_("Larger Text"), "<Control>plus"},
    {N_("Smaller Text"), "<Control>minus"},
    {N_("Fit the Text"), "<Control>0"},
    {N_("Lessons")},
    {N_("Course"), "<Control>l", "win.show-course"},
    {N_("Next Control of the Step"), "<Alt>g", "win.step-target(1)"},
    {N_("Previous Control of the Step"), "<Alt><Shift>g", "win.step-target(-1)"},
    {N_("Hint"), "<Alt>", .button = N_("_Hint")},
    {N_("Show Me"), "<Alt>", .button = N_("Show _Me")},
    {N_("Fast-Forward the Step"), "<Alt>", .button = N_("_Fast-Forward")},
    {N_("General")},
    {N_("Help"), "F1", "app.help"},
    {N_("Keyboard Shortcuts"), "<Control>question", "app.shortcuts"},
    {N_("Main Menu"), "F10"},
    {N_("New Window"), "<Control><Shift>n", "app.new-window"},
    {N_("Close the Window"), "<Control>w", "window.close"},
    {N_("Quit"), "<Control>q", "app.quit"},
};

/* Whether a terminal or an entry may have a use of its own for the keys. */
static bool is_shared(const char *keys)
{
    return strcmp(keys, "F1") == 0 ||
           (g_str_has_prefix(keys, "<Control>") && strstr(keys, "Page_") == NULL);
}

void sp_shortcuts_install(GtkWidget *window)
{
    GtkEventController *first = gtk_shortcut_controller_new();
    GtkEventController *last = gtk_shortcut_controller_new();

    gtk_event_controller_set_propagation_phase(first, GTK_PHASE_CAPTURE);
    gtk_widget_add_controller(window, first);
    gtk_widget_add_controller(window, last);
    for (size_t i = 0; i < G_N_ELEMENTS(shortcuts); i++) {
        g_autofree char *name = NULL;
        g_autoptr(GVariant) target = NULL;

        if (shortcuts[i].action == NULL)
            continue;
        g_action_parse_detailed_name(shortcuts[i].action, &name, &target, NULL);

        GtkShortcut *shortcut = gtk_shortcut_new(
            gtk_shortcut_trigger_parse_string(shortcuts[i].keys), gtk_named_action_new(name));

        gtk_shortcut_set_arguments(shortcut, target);
        gtk_shortcut_controller_add_shortcut(
            GTK_SHORTCUT_CONTROLLER(is_shared(shortcuts[i].keys) ? last : first), shortcut);
    }
}

static char *spell_keys(const Shortcut *shortcut)
{
    const char *mark = shortcut->button != NULL ? strchr(_(shortcut->button), '_') : NULL;
    const char *letter =
        mark != NULL ? gdk_keyval_name(gdk_unicode_to_keyval(g_utf8_get_char(mark + 1))) : NULL;
    g_autofree char *keys = g_strconcat(shortcut->keys, letter, NULL);
    GdkModifierType modifiers = 0;
    guint key = 0;

    /* What is not one key is a range, which is spelt already. */
    if (!gtk_accelerator_parse(keys, &key, &modifiers))
        return g_steal_pointer(&keys);
    return gtk_accelerator_get_label(key, modifiers);
}

static GtkWidget *new_row(const Shortcut *shortcut)
{
    g_autofree char *keys = spell_keys(shortcut);
    GtkWidget *row =
        g_object_new(ADW_TYPE_ACTION_ROW, "use-markup", false, "title", _(shortcut->title), NULL);

    adw_action_row_add_suffix(ADW_ACTION_ROW(row), sp_label_new(keys, "heading"));
    gtk_accessible_update_property(GTK_ACCESSIBLE(row), GTK_ACCESSIBLE_PROPERTY_DESCRIPTION, keys,
                                   -1);
    return row;
}

/* GtkShortcutsWindow shuffles its groups in GTK 4.8, and is deprecated from 4.18. */
void sp_shortcuts_show(GtkWindow *parent)
{
    GtkWidget *window = g_object_new(ADW_TYPE_PREFERENCES_WINDOW, "title", _("Keyboard Shortcuts"),
                                     "name", "shortcuts", "modal", true, "default-height", 640,
                                     "transient-for", parent, "destroy-with-parent", true, NULL);
    AdwPreferencesPage *page = ADW_PREFERENCES_PAGE(adw_preferences_page_new());
    AdwPreferencesGroup *group = NULL;

    adw_preferences_window_add(ADW_PREFERENCES_WINDOW(window), page);
    for (size_t i = 0; i < G_N_ELEMENTS(shortcuts); i++) {
        if (shortcuts[i].keys != NULL) {
            adw_preferences_group_add(group, new_row(&shortcuts[i]));
            continue;
        }

        g_autofree char *title = g_markup_escape_text(_(shortcuts[i].title), -1);

        group = g_object_new(ADW_TYPE_PREFERENCES_GROUP, "title", title, NULL);
        adw_preferences_page_add(page, group);
    }
    gtk_window_present(GTK_WINDOW(window));
}
