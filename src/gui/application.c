#include "gui/application.h"

#include "gui/help.h"
#include "gui/settings.h"
#include "gui/shortcuts.h"
#include "gui/window.h"
#include "gui/workspace.h"

static GtkWindow *active_window(void *application)
{
    return gtk_application_get_active_window(application);
}

static void new_window(GSimpleAction *action, GVariant *parameter, void *application)
{
    sp_window_start(sp_window_new(application), NULL);
}

static void show_about(GSimpleAction *action, GVariant *parameter, void *application)
{
    adw_show_about_window(
        active_window(application), "application-name", "Switchpack", "application-icon", APP_ID,
        "version", PACKAGE_VERSION, "developer-name", _("The Switchpack project"), "license-type",
        GTK_LICENSE_MIT_X11, "comments",
        _("A workbench for the serial boards of 1970s and 80s minicomputers. Set a board’s "
          "switches, seat it, cable it, read its LEDs and type on its terminals."),
        /* Translators: say here who or what made the translation. */
        "translator-credits", _("translator-credits"), NULL);
}

static void show_help(GSimpleAction *action, GVariant *parameter, void *application)
{
    sp_help_show(active_window(application));
}

static void show_shortcuts(GSimpleAction *action, GVariant *parameter, void *application)
{
    sp_shortcuts_show(active_window(application));
}

/* Each window asks about its own unsaved work. */
static void quit(GSimpleAction *action, GVariant *parameter, void *application)
{
    g_autoptr(GList) windows = g_list_copy(gtk_application_get_windows(application));

    for (GList *each = windows; each != NULL; each = each->next)
        gtk_window_close(each->data);
}

static void apply_color_scheme(GSettings *settings, const char *key, void *data)
{
    g_autofree char *scheme = g_settings_get_string(settings, "color-scheme");

    adw_style_manager_set_color_scheme(adw_style_manager_get_default(),
                                       strcmp(scheme, "dark") == 0    ? ADW_COLOR_SCHEME_FORCE_DARK
                                       : strcmp(scheme, "light") == 0 ? ADW_COLOR_SCHEME_FORCE_LIGHT
                                                                      : ADW_COLOR_SCHEME_DEFAULT);
}

static void load_css(const char *resource)
{
    g_autoptr(GtkCssProvider) provider = gtk_css_provider_new();
    g_autofree char *path = g_strconcat(SP_RESOURCE_ROOT "/", resource, NULL);

    gtk_css_provider_load_from_resource(provider, path);
    gtk_style_context_add_provider_for_display(gdk_display_get_default(),
                                               GTK_STYLE_PROVIDER(provider),
                                               GTK_STYLE_PROVIDER_PRIORITY_APPLICATION);
}

static void on_startup(GApplication *application, void *data)
{
    static const GActionEntry entries[] = {
        {"new-window", new_window},    {"about", show_about}, {"help", show_help},
        {"shortcuts", show_shortcuts}, {"quit", quit},
    };
    g_autoptr(GAction) scheme = g_settings_create_action(sp_settings(), "color-scheme");
    g_autoptr(GHashTable) loaded = g_hash_table_new(g_str_hash, g_str_equal);

    g_set_application_name("Switchpack");
    gtk_window_set_default_icon_name(APP_ID);
    g_action_map_add_action_entries(G_ACTION_MAP(application), entries, G_N_ELEMENTS(entries),
                                    application);
    g_action_map_add_action(G_ACTION_MAP(application), scheme);
    g_signal_connect(sp_settings(), "changed::color-scheme", G_CALLBACK(apply_color_scheme), NULL);
    apply_color_scheme(sp_settings(), NULL, NULL);
    load_css("ui/window.css");
    for (const SpPageInfo *const *page = sp_pages(); *page != NULL; page++) {
        if ((*page)->css != NULL && g_hash_table_add(loaded, (void *)(*page)->css))
            load_css((*page)->css);
    }
}

/* A bench that was dropped on a window opens there. */
static void on_open(GApplication *application, GFile **files, int count, const char *hint,
                    void *data)
{
    for (int i = 0; i < count; i++) {
        g_autofree char *uri = g_file_get_uri(files[i]);

        if (i == 0 && active_window(application) != NULL)
            gtk_widget_activate_action(GTK_WIDGET(active_window(application)), "win.open-uri", "s",
                                       uri);
        else
            sp_window_start(sp_window_new(GTK_APPLICATION(application)), uri);
    }
}

static void on_shutdown(GApplication *application, void *data)
{
    g_settings_sync();
}

static int on_local_options(GApplication *application, GVariantDict *options, void *data)
{
    if (!g_variant_dict_contains(options, "version"))
        return -1;
    g_print("switchpack %s\n", PACKAGE_VERSION);
    return 0;
}

static int on_command_line(GApplication *application, GApplicationCommandLine *line, void *data)
{
    g_autofree const char **benches = NULL;

    g_variant_dict_lookup(g_application_command_line_get_options_dict(line), G_OPTION_REMAINING,
                          "^a&ay", &benches);
    if (benches == NULL)
        sp_window_start(sp_window_new(GTK_APPLICATION(application)), NULL);
    for (uint32_t i = 0; benches != NULL && benches[i] != NULL; i++)
        sp_window_start(sp_window_new(GTK_APPLICATION(application)), benches[i]);
    return 0;
}

AdwApplication *sp_application_new(void)
{
    const GOptionEntry options[] = {
        {"version", 0, 0, G_OPTION_ARG_NONE, NULL, _("Print the version")},
        {G_OPTION_REMAINING, 0, 0, G_OPTION_ARG_FILENAME_ARRAY, NULL, NULL, _("[BENCH]")},
        {0},
    };
    /* Benches share nothing, and a file name means what it does where it was typed. */
    AdwApplication *application =
        adw_application_new(APP_ID, G_APPLICATION_NON_UNIQUE | G_APPLICATION_HANDLES_OPEN |
                                        G_APPLICATION_HANDLES_COMMAND_LINE);

    g_application_add_main_option_entries(G_APPLICATION(application), options);
    g_application_set_option_context_summary(G_APPLICATION(application),
                                             _("BENCH is a saved bench or the name of a stock "
                                               "bench. It may also be a lesson or an attempt."));
    g_signal_connect(application, "startup", G_CALLBACK(on_startup), NULL);
    g_signal_connect(application, "open", G_CALLBACK(on_open), NULL);
    g_signal_connect(application, "shutdown", G_CALLBACK(on_shutdown), NULL);
    g_signal_connect(application, "handle-local-options", G_CALLBACK(on_local_options), NULL);
    g_signal_connect(application, "command-line", G_CALLBACK(on_command_line), NULL);
    return application;
}
