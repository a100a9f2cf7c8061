#include "gui/console/console-private.h"

typedef struct {
    void (*refresh)(void *state);
    void *state;
} Follower;

const SpFact *sp_console_find(SpCoreLink *link, const char *key)
{
    const SpPartState *host = sp_link_snapshot(link)->host;

    return host != NULL ? sp_facts_find(host->status, key) : NULL;
}

const char *sp_console_fact(SpCoreLink *link, const char *key)
{
    const SpFact *fact = sp_console_find(link, key);

    return fact != NULL ? fact->value : NULL;
}

static Follower *follower_of(GtkWidget *widget)
{
    return g_object_get_data(G_OBJECT(widget), "follower");
}

static void free_follower(void *data)
{
    g_free(((Follower *)data)->state);
    g_free(data);
}

static void refresh_if_shown(GtkWidget *widget)
{
    if (gtk_widget_get_mapped(widget))
        follower_of(widget)->refresh(follower_of(widget)->state);
}

void *sp_console_follow(GtkWidget *widget, SpCoreLink *link, size_t size,
                        void (*refresh)(void *state))
{
    Follower *follower = g_new(Follower, 1);

    *follower = (Follower){refresh, g_malloc0(size)};
    g_object_set_data_full(G_OBJECT(widget), "follower", follower, free_follower);
    g_signal_connect_after(widget, "map", G_CALLBACK(refresh_if_shown), NULL);
    g_signal_connect_object(link, "state-changed", G_CALLBACK(refresh_if_shown), widget,
                            G_CONNECT_SWAPPED);
    return follower->state;
}

void *sp_console_state(GtkWidget *widget)
{
    return follower_of(widget)->state;
}

GtkWidget *sp_console_new(SpCoreLink *link, const SpConsoleDesign *design)
{
    GtkWidget *page = gtk_box_new(GTK_ORIENTATION_VERTICAL, 0);
    GtkWidget *row = gtk_box_new(GTK_ORIENTATION_HORIZONTAL, 12);
    GtkWidget *scroller =
        g_object_new(GTK_TYPE_SCROLLED_WINDOW, "child", row, "vexpand", TRUE, NULL);

    gtk_widget_add_css_class(row, "console-row");
    gtk_box_append(GTK_BOX(row), sp_console_panel_new(link, design));
    gtk_box_append(GTK_BOX(row), sp_console_listing_new(link, design));
    gtk_box_append(GTK_BOX(page), scroller);
    gtk_box_append(GTK_BOX(page), sp_console_media_new(link, design));
    return page;
}
