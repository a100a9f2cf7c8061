/* Runs the test set's diagnostic on a board, and makes bus cycles by hand. */
#include "gui/log.h"
#include "gui/widgets.h"
#include "script/words.h"

typedef struct {
    SpCoreLink *link;
    GtkWidget *board;
    GtkWidget *mode;
    GtkWidget *run;
    GtkWidget *address;
    GtkWidget *word;
    GtkWidget *log;
    uint32_t running; /* Its commands that have not ended, whose output goes in the log. */
} Page;

/* In the order of the drop-down. */
static const char *const modes[] = {"", " internal", " external", " staggered"};

static Page *page_of(void *widget)
{
    return g_object_get_data(widget, "page");
}

static bool is_seated_board(const SpPartState *part)
{
    return part->model->kind == SP_KIND_BOARD && part->slot != 0 && part->n_ports > 0;
}

static void update(GtkWidget *widget)
{
    const Page *page = page_of(widget);

    gtk_widget_set_sensitive(page->run,
                             page->running == 0 && sp_part_chooser_get(page->board) != NULL);
}

static void on_done(GObject *link, GAsyncResult *result, void *data)
{
    g_autoptr(GtkWidget) widget = data;
    g_autoptr(GError) error = NULL;
    Page *page = page_of(widget);

    if (!gtk_widget_get_realized(widget))
        return;
    page->running--;
    /* A failed pass has said so in its own last line. */
    if (!sp_link_finish(SP_LINK(link), result, NULL, &error) && error->code != SP_ERROR_FAILED) {
        g_autofree char *text = g_strdup_printf("? %s\n", error->message);

        sp_log_append(page->log, text, false);
    }
    update(widget);
}

static G_GNUC_PRINTF(2, 3) void run(GtkWidget *widget, const char *format, ...)
{
    Page *page = page_of(widget);
    va_list args;

    va_start(args, format);
    g_autofree char *line = g_strdup_vprintf(format, args);
    va_end(args);

    g_autofree char *echo = g_strdup_printf("> %s\n", line);

    sp_log_append(page->log, echo, true);
    page->running++;
    sp_link_run(page->link, line, NULL, on_done, g_object_ref(widget));
    update(widget);
}

static void on_printed(GtkWidget *widget, const char *text)
{
    if (page_of(widget)->running > 0)
        sp_log_append(page_of(widget)->log, text, false);
}

static void exercise(GtkWidget *widget)
{
    const Page *page = page_of(widget);
    const SpPartState *board = sp_part_chooser_get(page->board);

    if (board != NULL)
        run(widget, "exercise %s%s", board->name,
            modes[gtk_drop_down_get_selected(GTK_DROP_DOWN(page->mode))]);
}

/* Whatever was typed reaches the command as one word. */
static char *read_word(GtkWidget *entry)
{
    g_autofree char *text = g_strstrip(g_strdup(gtk_editable_get_text(GTK_EDITABLE(entry))));

    if (*text != '\0' && text[strspn(text, "0123456789abcdefABCDEF")] == '\0')
        return g_steal_pointer(&text);
    return sp_words_quote(text, -1);
}

static void examine(GtkWidget *widget)
{
    g_autofree char *address = read_word(page_of(widget)->address);

    run(widget, "examine %s", address);
}

static void deposit(GtkWidget *widget)
{
    g_autofree char *address = read_word(page_of(widget)->address);
    g_autofree char *word = read_word(page_of(widget)->word);

    run(widget, "deposit %s %s", address, word);
}

static void reset(GtkWidget *widget)
{
    run(widget, "reset");
}

static void show_sheet(GtkWidget *widget)
{
    run(widget, "show sheet");
}

static GtkWidget *new_button(GtkWidget *widget, const char *name, const char *label,
                             const char *tooltip, void (*clicked)(GtkWidget *widget))
{
    GtkWidget *button =
        g_object_new(GTK_TYPE_BUTTON, "name", name, "label", label, "tooltip-text", tooltip, NULL);

    g_signal_connect_swapped(button, "clicked", G_CALLBACK(clicked), widget);
    return button;
}

static GtkWidget *new_entry(GtkWidget *widget, const char *name, const char *label,
                            void (*activated)(GtkWidget *widget))
{
    GtkWidget *entry = g_object_new(GTK_TYPE_ENTRY, "placeholder-text", label, "width-chars", 9,
                                    "max-width-chars", 9, NULL);

    sp_widget_set_names(entry, name, label);
    g_signal_connect_swapped(entry, "activate", G_CALLBACK(activated), widget);
    return entry;
}

static GtkWidget *new_controls(GtkWidget *widget)
{
    const char *const mode_names[] = {_("No test connector"), _("Internal loopback"),
                                      _("External loopback"), _("Staggered loopback"), NULL};
    GtkGrid *grid = g_object_new(GTK_TYPE_GRID, "row-spacing", 5, "column-spacing", 5, NULL);
    Page *page = page_of(widget);

    page->board = sp_part_chooser_new(page->link, is_seated_board);
    page->mode = gtk_drop_down_new_from_strings(mode_names);
    page->run = new_button(widget, "exercise", _("Run Diagnostic"),
                           _("One Pass of the Test Set’s Diagnostic"), exercise);
    page->address = new_entry(widget, "bus-address", _("Address"), examine);
    page->word = new_entry(widget, "bus-word", _("Word"), deposit);
    sp_widget_set_names(page->board, "exercise-board", _("Board"));
    sp_widget_set_names(page->mode, "exercise-mode", _("Loopback"));
    gtk_widget_add_css_class(page->run, "suggested-action");
    gtk_widget_add_css_class(GTK_WIDGET(grid), "side-panel");
    gtk_widget_add_css_class(GTK_WIDGET(grid), "compact");
    gtk_grid_attach(grid, page->board, 0, 0, 1, 1);
    gtk_grid_attach(grid, page->mode, 1, 0, 2, 1);
    gtk_grid_attach(grid, page->run, 0, 1, 3, 1);
    gtk_grid_attach(grid,
                    g_object_new(GTK_TYPE_SEPARATOR, "margin-top", 4, "margin-bottom", 4, NULL), 0,
                    2, 3, 1);
    gtk_grid_attach(grid, page->address, 0, 3, 1, 1);
    gtk_grid_attach(grid,
                    new_button(widget, "examine", _("Examine"), _("Read the Address"), examine), 1,
                    3, 1, 1);
    gtk_grid_attach(grid,
                    new_button(widget, "show-sheet", _("Sheet"),
                               _("Where the Configuration Sheet Puts Each Board"), show_sheet),
                    2, 3, 1, 1);
    gtk_grid_attach(grid, page->word, 0, 4, 1, 1);
    gtk_grid_attach(
        grid,
        new_button(widget, "deposit", _("Deposit"), _("Write the Word to the Address"), deposit), 1,
        4, 1, 1);
    gtk_grid_attach(
        grid,
        new_button(widget, "bus-init", _("Bus INIT"), _("Reset Every Board on the Bus"), reset), 2,
        4, 1, 1);
    return g_object_new(GTK_TYPE_SCROLLED_WINDOW, "hscrollbar-policy", GTK_POLICY_NEVER, "child",
                        grid, NULL);
}

static GtkWidget *create(SpCoreLink *link)
{
    GtkWidget *box = gtk_box_new(GTK_ORIENTATION_HORIZONTAL, 0);
    Page *page = g_new(Page, 1);

    *page = (Page){
        .link = link,
        .log = sp_log_new("test-set-log", _("Report of the Test Set"),
                          _("Choose a board and click Run Diagnostic. Its report appears here."))};
    g_object_set_data_full(G_OBJECT(box), "page", page, g_free);
    gtk_box_append(GTK_BOX(box), new_controls(box));
    gtk_box_append(GTK_BOX(box), gtk_separator_new(GTK_ORIENTATION_VERTICAL));
    gtk_box_append(GTK_BOX(box), page->log);
    g_signal_connect_object(link, "printed", G_CALLBACK(on_printed), box, G_CONNECT_SWAPPED);
    g_signal_connect_object(link, "structure-changed", G_CALLBACK(update), box, G_CONNECT_SWAPPED);
    g_signal_connect_object(link, "bench-replaced", G_CALLBACK(sp_log_clear), page->log,
                            G_CONNECT_SWAPPED);
    update(box);
    return box;
}

const SpPageInfo sp_test_set_page = {
    .id = "test-set",
    .title = N_("Test Set"),
    .place = SP_PLACE_NOTEBOOK,
    .order = 5,
    .create = create,
};
