/* Working the window by keyboard. Every journey of the focus has a limit, so that nothing that a
 * step asks for is many keys away. */
#pragma once

#include "training/gui/trainee.h"

#define MOST_PRESSES 12

static inline bool has_focus(const Desk *desk, const char *name)
{
    GtkWidget *widget = gtk_window_get_focus(GTK_WINDOW(desk->window));

    while (widget != NULL && strcmp(gtk_widget_get_name(widget), name) != 0)
        widget = gtk_widget_get_parent(widget);
    return widget != NULL && gtk_widget_get_mapped(widget);
}

static inline void seek(Desk *desk, const char *key, const char *name)
{
    for (uint32_t presses = 0; !has_focus(desk, name); presses++) {
        if (presses == MOST_PRESSES) {
            desk_shoot(desk, "failure");
            g_error("%s does not lead to %s", key, name);
        }
        desk_press(desk, key);
    }
}

/* Works something that the step points at, and then picks any further names from its menu. */
static inline void work(Desk *desk, const char *names)
{
    g_auto(GStrv) each = g_strsplit(names, " ", g_str_has_prefix(names, "offer:") ? 1 : -1);

    seek(desk, "alt+g", each[0]);
    for (uint32_t i = 0; each[i] != NULL; i++) {
        desk_find(each[i]);
        seek(desk, "Down", each[i]);
        desk_press(desk, "space");
        if (each[i + 1] == NULL && i > 0)
            desk_wait(desk_peek(each[i]) == NULL);
    }
    desk_settle(desk);
}

static inline void set(Desk *desk, const char *path, const char *value)
{
    work(desk, path);
    desk_wait(control_is(desk, path, value));
}

static inline void switch_power(Desk *desk, bool on)
{
    desk_press(desk, "ctrl+shift+p");
    desk_wait(desk_snapshot(desk)->power == on);
}

static inline void press_panel_key(Desk *desk, const char *word, const char *key)
{
    seek(desk, "alt+g", "switch-word");
    desk_type(desk, word);
    seek(desk, "Tab", key);
    desk_press(desk, "Return");
}
