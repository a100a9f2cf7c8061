#include "gui/clock-bar.h"

#include "gui/widgets.h"

#include <math.h>

/* Slowest first. 0 is the maximum. */
static const double speeds[] = {0.01, 0.1, 0.5, 1, 2, 10, 100, 0};

typedef struct {
    SpCoreLink *link;
    GActionMap *actions;
    GtkWidget *power;
    GtkWidget *speed;
    GtkWidget *time;
    GtkWidget *stop;
} ClockBar;

static char *format_speed(double speed)
{
    if (speed == 0)
        /* Translators: the fastest speed of the clock. */
        return g_strdup(_("Max"));
    if (speed < 1 && fabs(1 / speed - round(1 / speed)) < 1e-6)
        return g_strdup_printf("1/%.0f×", 1 / speed);
    return g_strdup_printf("%g×", speed);
}

/* Fractions of a second are shown only when they can be read. */
static char *format_time(const SpSnapshot *snapshot)
{
    const SpTime seconds = snapshot->time / SP_SECOND;
    GString *text = g_string_new(NULL);

    g_string_printf(text, "%u:%02u:%02u", (unsigned)(seconds / 3600), (unsigned)(seconds / 60 % 60),
                    (unsigned)(seconds % 60));
    if (snapshot->paused || (snapshot->speed > 0 && snapshot->speed < 1))
        g_string_append_printf(text, ".%03u", (unsigned)(snapshot->time % SP_SECOND / SP_MS));
    return g_string_free(text, false);
}

static void set_state(const ClockBar *bar, const char *name, GVariant *state, bool enabled)
{
    GSimpleAction *action = G_SIMPLE_ACTION(g_action_map_lookup_action(bar->actions, name));

    g_simple_action_set_state(action, state);
    g_simple_action_set_enabled(action, enabled);
}

static void update(GtkWidget *box)
{
    const ClockBar *bar = g_object_get_data(G_OBJECT(box), "bar");
    const SpSnapshot *snapshot = sp_link_snapshot(bar->link);
    const bool has_bench = snapshot->n_parts > 0;
    g_autofree char *speed = format_speed(snapshot->fast_forward ? 0 : snapshot->speed);
    g_autofree char *time = format_time(snapshot);

    set_state(bar, "power", g_variant_new_boolean(snapshot->power), has_bench);
    set_state(bar, "pause", g_variant_new_boolean(snapshot->paused), has_bench);
    set_state(bar, "fast-forward", g_variant_new_boolean(snapshot->fast_forward), has_bench);
    set_state(bar, "speed", g_variant_new_double(snapshot->speed), has_bench);
    sp_label_update(bar->power, snapshot->power ? _("Power: On") : _("Power: Off"));
    sp_label_update(bar->speed, speed);
    /* Unlike a label, it takes new text without the whole window being laid out again. */
    gtk_inscription_set_min_chars(GTK_INSCRIPTION(bar->time), (guint)strlen(time));
    gtk_inscription_set_text(GTK_INSCRIPTION(bar->time), time);
    gtk_widget_set_visible(bar->stop, snapshot->busy != NULL);
}

static void change_power(GSimpleAction *action, GVariant *on, void *link)
{
    sp_link_send(link, "power %s", g_variant_get_boolean(on) ? "on" : "off");
}

static void change_pause(GSimpleAction *action, GVariant *paused, void *link)
{
    sp_link_set_paused(link, g_variant_get_boolean(paused));
}

static void change_fast_forward(GSimpleAction *action, GVariant *on, void *link)
{
    sp_link_set_fast_forward(link, g_variant_get_boolean(on));
}

static void change_speed(GSimpleAction *action, GVariant *speed, void *link)
{
    sp_link_set_fast_forward(link, false);
    sp_link_set_speed(link, g_variant_get_double(speed));
}

static void step_speed(GSimpleAction *action, GVariant *step, void *link)
{
    const int32_t last = G_N_ELEMENTS(speeds) - 1;
    const double speed = sp_link_snapshot(link)->speed;
    int32_t at = 0;

    while (at < last && (speed == 0 || speeds[at] < speed))
        at++;
    /* From between two speeds, this is already the faster. */
    if (g_variant_get_int32(step) < 0 || speeds[at] == speed)
        at += g_variant_get_int32(step);
    sp_link_set_speed(link, speeds[CLAMP(at, 0, last)]);
}

static void stop(GSimpleAction *action, GVariant *parameter, void *link)
{
    sp_link_stop(link);
}

static GtkWidget *add_power(ClockBar *bar)
{
    GtkWidget *content = gtk_box_new(GTK_ORIENTATION_HORIZONTAL, 6);
    GtkWidget *button =
        g_object_new(GTK_TYPE_TOGGLE_BUTTON, "child", content, "action-name", "win.power",
                     "tooltip-text", _("Switch the Whole Bench On or Off"), "margin-end", 6, NULL);

    bar->power = gtk_label_new(NULL);
    gtk_box_append(GTK_BOX(content), gtk_image_new_from_icon_name("system-shutdown-symbolic"));
    gtk_box_append(GTK_BOX(content), bar->power);
    gtk_widget_add_css_class(button, "power");
    sp_widget_set_names(button, "power", _("Power"));
    return button;
}

static GtkWidget *add_speed(ClockBar *bar)
{
    g_autoptr(GMenu) menu = g_menu_new();

    for (size_t i = 0; i < G_N_ELEMENTS(speeds); i++) {
        g_autofree char *label = format_speed(speeds[i]);
        g_autoptr(GMenuItem) item = g_menu_item_new(label, NULL);

        g_menu_item_set_action_and_target(item, "win.speed", "d", speeds[i]);
        g_menu_append_item(menu, item);
    }
    bar->speed = gtk_label_new(NULL);

    GtkWidget *button = g_object_new(GTK_TYPE_MENU_BUTTON, "child", bar->speed, "always-show-arrow",
                                     true, "menu-model", menu, "has-frame", false, "tooltip-text",
                                     C_("clock", "Speed"), NULL);

    sp_widget_set_names(button, "speed", C_("clock", "Speed"));
    return button;
}

static GtkWidget *new_toggle(const char *name, const char *icon, const char *tooltip)
{
    GtkWidget *button = sp_icon_button_new(GTK_TYPE_TOGGLE_BUTTON, name, icon, tooltip);
    g_autofree char *action = g_strconcat("win.", name, NULL);

    gtk_actionable_set_action_name(GTK_ACTIONABLE(button), action);
    return button;
}

GtkWidget *sp_clock_bar_new(SpCoreLink *link, GActionMap *window)
{
    static const GActionEntry entries[] = {
        {"power", NULL, NULL, "false", change_power},
        {"pause", NULL, NULL, "false", change_pause},
        {"fast-forward", NULL, NULL, "false", change_fast_forward},
        {"speed", NULL, "d", "1.0", change_speed},
        {"step-speed", step_speed, "i"},
        {"stop", stop},
    };
    GtkBox *box = GTK_BOX(gtk_box_new(GTK_ORIENTATION_HORIZONTAL, 3));
    ClockBar *bar = g_new(ClockBar, 1);

    g_action_map_add_action_entries(window, entries, G_N_ELEMENTS(entries), link);
    *bar = (ClockBar){
        .link = link,
        .actions = window,
        .time = g_object_new(GTK_TYPE_INSCRIPTION, "name", "time", "margin-start", 6, "margin-end",
                             6, "tooltip-text", _("Time on the Bench’s Clock"), NULL),
        .stop = g_object_new(GTK_TYPE_BUTTON, "name", "stop", "label", _("Stop"), "action-name",
                             "win.stop", "tooltip-text",
                             _("Stop the Command That Is Running; Others Wait for It"), NULL),
    };
    gtk_widget_add_css_class(bar->time, "clock-time");
    gtk_widget_add_css_class(bar->time, "dim-label");
    gtk_widget_add_css_class(bar->stop, "destructive-action");
    gtk_box_append(box, add_power(bar));
    gtk_box_append(box, new_toggle("pause", "media-playback-pause-symbolic", _("Pause")));
    gtk_box_append(box,
                   new_toggle("fast-forward", "media-seek-forward-symbolic", _("Fast-Forward")));
    gtk_box_append(box, add_speed(bar));
    gtk_box_append(box, bar->time);
    gtk_box_append(box, bar->stop);
    g_object_set_data_full(G_OBJECT(box), "bar", bar, g_free);
    g_signal_connect_object(link, "state-changed", G_CALLBACK(update), box, G_CONNECT_SWAPPED);
    update(GTK_WIDGET(box));
    return GTK_WIDGET(box);
}
