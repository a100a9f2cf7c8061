#include "gui/log.h"

#include "gui/widgets.h"

#define MAX_LOG_CHARACTERS 200000

static GtkTextView *view_of(GtkWidget *log)
{
    return g_object_get_data(G_OBJECT(log), "view");
}

static void show_hint_if_empty(GtkTextBuffer *buffer, GtkWidget *hint)
{
    gtk_widget_set_visible(hint, gtk_text_buffer_get_char_count(buffer) == 0);
}

GtkWidget *sp_log_new(const char *name, const char *label, const char *hint)
{
    GtkWidget *view =
        g_object_new(GTK_TYPE_TEXT_VIEW, "editable", false, "cursor-visible", false, "monospace",
                     true, "wrap-mode", GTK_WRAP_WORD_CHAR, "left-margin", 10, "right-margin", 10,
                     "top-margin", 6, "bottom-margin", 6, NULL);
    GtkTextBuffer *buffer = gtk_text_view_get_buffer(GTK_TEXT_VIEW(view));
    GtkWidget *scroller = g_object_new(GTK_TYPE_SCROLLED_WINDOW, "child", view, NULL);
    GtkWidget *log =
        g_object_new(GTK_TYPE_OVERLAY, "child", scroller, "hexpand", true, "vexpand", true, NULL);
    GtkWidget *note =
        g_object_new(GTK_TYPE_LABEL, "label", hint, "wrap", true, "max-width-chars", 50, "justify",
                     GTK_JUSTIFY_CENTER, "halign", GTK_ALIGN_CENTER, "valign", GTK_ALIGN_CENTER,
                     "margin-start", 12, "margin-end", 12, "can-target", false, NULL);
    GtkTextIter end;

    sp_widget_set_names(view, name, label);
    gtk_text_buffer_set_enable_undo(buffer, false);
    gtk_text_buffer_create_tag(buffer, "emphasis", "weight", PANGO_WEIGHT_BOLD, NULL);
    gtk_text_buffer_get_end_iter(buffer, &end);
    gtk_text_buffer_create_mark(buffer, "end", &end, false);
    gtk_widget_add_css_class(note, "dim-label");
    gtk_overlay_add_overlay(GTK_OVERLAY(log), note);
    g_signal_connect_object(buffer, "changed", G_CALLBACK(show_hint_if_empty), note, 0);
    g_object_set_data(G_OBJECT(log), "view", view);
    return log;
}

void sp_log_append(GtkWidget *log, const char *text, bool emphasis)
{
    GtkTextBuffer *buffer = gtk_text_view_get_buffer(view_of(log));
    GtkTextIter start;
    GtkTextIter end;

    gtk_text_buffer_get_end_iter(buffer, &end);
    gtk_text_buffer_insert_with_tags_by_name(buffer, &end, text, -1, emphasis ? "emphasis" : NULL,
                                             NULL);

    const int excess = gtk_text_buffer_get_char_count(buffer) - MAX_LOG_CHARACTERS;

    if (excess > 0) {
        gtk_text_buffer_get_start_iter(buffer, &start);
        gtk_text_buffer_get_iter_at_offset(buffer, &end, excess);
        gtk_text_buffer_delete(buffer, &start, &end);
    }
    gtk_text_view_scroll_mark_onscreen(view_of(log), gtk_text_buffer_get_mark(buffer, "end"));
}

void sp_log_clear(GtkWidget *log)
{
    gtk_text_buffer_set_text(gtk_text_view_get_buffer(view_of(log)), "", 0);
}
