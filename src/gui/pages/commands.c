/* A command line for the bench script. */
#include "gui/log.h"
#include "gui/widgets.h"
#include "script/command.h"

#define MAX_HISTORY 500

/* What an exercise or an exam would be given away by. */
static const struct {
    const char *command;
    SpConceal conceal;
} revealing[] = {
    {"save", SP_CONCEAL_FAULTS},
    {"fault", SP_CONCEAL_FAULTS},
    {"repair", SP_CONCEAL_FAULTS},
    {"show status", SP_CONCEAL_FAULTS | SP_CONCEAL_CAPTIONS},
    {"expect status", SP_CONCEAL_FAULTS | SP_CONCEAL_CAPTIONS},
    {"expect failure", SP_CONCEAL_FAULTS | SP_CONCEAL_CAPTIONS},
    {"show caption", SP_CONCEAL_CAPTIONS},
    {"show config", SP_CONCEAL_CAPTIONS},
    {"expect config", SP_CONCEAL_CAPTIONS},
};

typedef struct {
    SpCoreLink *link;
    GtkWidget *log;
    GtkWidget *entry;
    GPtrArray *history;
    uint32_t recalled; /* An index into the history, or its length. */
} Page;

typedef struct {
    GtkWidget *widget;
    char *line;
} Pending;

static Page *page_of(void *widget)
{
    return g_object_get_data(widget, "page");
}

static void free_page(void *data)
{
    Page *page = data;

    g_ptr_array_unref(page->history);
    g_free(page);
}

static G_GNUC_PRINTF(3, 4) void say(const Page *page, bool emphasis, const char *format, ...)
{
    va_list args;

    va_start(args, format);
    g_autofree char *text = g_strdup_vprintf(format, args);
    va_end(args);
    sp_log_append(page->log, text, emphasis);
}

static void list_commands(const Page *page)
{
    g_autoptr(GPtrArray) commands = sp_commands_list();

    for (uint32_t i = 0; i < commands->len; i++) {
        const SpCommand *command = g_ptr_array_index(commands, i);
        g_autofree char *form = g_strdup_printf("%s %s", command->name, command->arguments);

        say(page, false, "%-44s %s\n", form, _(command->help));
    }
}

static void on_done(GObject *link, GAsyncResult *result, void *data)
{
    g_autoptr(GtkWidget) widget = data;
    g_autoptr(GError) error = NULL;

    if (!sp_link_finish(SP_LINK(link), result, NULL, &error) && gtk_widget_get_realized(widget))
        say(page_of(widget), false, "? %s\n", error->message);
}

static void run_pending(SpCoreLink *link, void *data)
{
    const Pending *pending = data;

    sp_link_run(link, pending->line, NULL, on_done, g_object_ref(pending->widget));
}

static void free_pending(void *data)
{
    Pending *pending = data;

    g_object_unref(pending->widget);
    g_free(pending->line);
    g_free(pending);
}

static const SpCommand *find_command(const char *line)
{
    g_autoptr(GPtrArray) words = sp_words_split(line, NULL);
    uint32_t used = 0;

    return words != NULL && words->len > 0 ? sp_commands_find(words, &used, NULL) : NULL;
}

static bool is_concealed(const Page *page, const char *command)
{
    for (size_t i = 0; i < G_N_ELEMENTS(revealing); i++) {
        if (strcmp(revealing[i].command, command) == 0)
            return sp_link_conceals(page->link, revealing[i].conceal);
    }
    return false;
}

/* Pasted text may hold several lines, which are run as one step. */
static void run_text(GtkWidget *widget, const char *text)
{
    const Page *page = page_of(widget);
    g_auto(GStrv) lines = g_strsplit(text, "\n", -1);
    bool replaces = false;

    for (uint32_t i = 0; lines[i] != NULL; i++) {
        const SpCommand *command = find_command(lines[i]);

        if (command != NULL && is_concealed(page, command->name)) {
            say(page, false, _("? \"%s\" is not available during an exercise or an exam\n"),
                command->name);
            return;
        }
        replaces |= command != NULL && sp_words_contain("open system", command->name);
    }

    Pending *pending = g_new(Pending, 1);

    *pending = (Pending){g_object_ref(widget), g_strdup(text)};
    if (replaces) {
        sp_window_confirm_replace(widget, run_pending, pending, free_pending);
    } else {
        run_pending(page->link, pending);
        free_pending(pending);
    }
}

static void on_activate(GtkWidget *widget)
{
    Page *page = page_of(widget);
    g_autofree char *line = g_strstrip(g_strdup(gtk_editable_get_text(GTK_EDITABLE(page->entry))));

    if (*line == '\0')
        return;
    if (page->history->len == MAX_HISTORY)
        g_ptr_array_remove_index(page->history, 0);
    g_ptr_array_add(page->history, g_strdup(line));
    page->recalled = page->history->len;
    gtk_editable_set_text(GTK_EDITABLE(page->entry), "");
    say(page, true, "> %s\n", line);
    if (sp_same_word(line, "help"))
        list_commands(page);
    else
        run_text(widget, line);
}

static gboolean on_key(GtkWidget *widget, guint keyval, guint keycode, GdkModifierType state)
{
    Page *page = page_of(widget);

    if (keyval == GDK_KEY_Escape)
        sp_link_stop(page->link);
    if (keyval != GDK_KEY_Up && keyval != GDK_KEY_Down)
        return false;
    if (keyval == GDK_KEY_Up ? page->recalled > 0 : page->recalled < page->history->len) {
        page->recalled = keyval == GDK_KEY_Up ? page->recalled - 1 : page->recalled + 1;
        gtk_editable_set_text(GTK_EDITABLE(page->entry),
                              page->recalled < page->history->len
                                  ? g_ptr_array_index(page->history, page->recalled)
                                  : "");
        gtk_editable_set_position(GTK_EDITABLE(page->entry), -1);
    }
    return true;
}

static void on_printed(GtkWidget *widget, const char *text)
{
    sp_log_append(page_of(widget)->log, text, false);
}

static GtkWidget *create(SpCoreLink *link)
{
    GtkWidget *box = gtk_box_new(GTK_ORIENTATION_VERTICAL, 0);
    GtkEventController *keys = gtk_event_controller_key_new();
    Page *page = g_new(Page, 1);

    *page = (Page){
        .link = link,
        .log = sp_log_new("command-log", _("Output of the Commands"),
                          _("Whatever the window does, a command can do too. Try “show parts”.")),
        .entry = g_object_new(GTK_TYPE_ENTRY, "placeholder-text",
                              _("Type a command, or “help” for a list"), "margin-start", 6,
                              "margin-end", 6, "margin-bottom", 6, NULL),
        .history = g_ptr_array_new_with_free_func(g_free),
    };
    g_object_set_data_full(G_OBJECT(box), "page", page, free_page);
    sp_widget_set_names(page->entry, "command", _("Command"));
    gtk_widget_add_css_class(page->entry, "monospace");
    gtk_widget_add_controller(page->entry, keys);
    gtk_box_append(GTK_BOX(box), page->log);
    gtk_box_append(GTK_BOX(box), page->entry);
    g_object_set_data(G_OBJECT(box), SP_FIRST_FOCUS, page->entry);
    g_signal_connect_swapped(page->entry, "activate", G_CALLBACK(on_activate), box);
    g_signal_connect_swapped(keys, "key-pressed", G_CALLBACK(on_key), box);
    g_signal_connect_object(link, "printed", G_CALLBACK(on_printed), box, G_CONNECT_SWAPPED);
    return box;
}

const SpPageInfo sp_commands_page = {
    .id = "commands",
    .title = N_("Commands"),
    .place = SP_PLACE_NOTEBOOK,
    .order = 90,
    .create = create,
};
