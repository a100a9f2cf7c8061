/* The board view: the selected part's drawing, with its caption, decoded settings and whatever the
 * drawing leaves out beside it. */
#include "gui/bench/actions.h"
#include "gui/bench/board/canvas.h"
#include "gui/bench/board/form.h"
#include "gui/bench/view.h"

typedef struct {
    SpCoreLink *link;
    GtkBuilder *ui;
    char *shown; /* What the canvas and settings were made for. */
    char *highlight;
    const SpModel *model;
    GtkWidget *canvas; /* NULL for a part with no layout. */
    GtkWidget *settings;
    GHashTable *homes; /* By `shown`, the slot that each board was last seen in. */
} Page;

static GtkWidget *widget(const Page *page, const char *id)
{
    return GTK_WIDGET(gtk_builder_get_object(page->ui, id));
}

static const SpPartState *selected(const Page *page)
{
    return sp_snapshot_find(sp_link_snapshot(page->link), sp_link_selected(page->link));
}

/* The labels are kept, since live state changes many times a second. */
static void show_facts(GtkWidget *grid, const SpFacts *facts)
{
    const uint32_t count = facts != NULL ? facts->len : 0;

    for (uint32_t row = 0; row < count; row++) {
        const SpFact *fact = &g_array_index(facts, SpFact, row);
        g_autofree char *label = sp_fact_label(fact);

        if (gtk_grid_get_child_at(GTK_GRID(grid), 0, (int)row) == NULL) {
            GtkWidget *key = sp_view_paragraph("", "dim-label");

            gtk_label_set_wrap_mode(GTK_LABEL(key), PANGO_WRAP_WORD);
            gtk_widget_set_valign(key, GTK_ALIGN_START);
            gtk_grid_attach(GTK_GRID(grid), key, 0, (int)row, 1, 1);
            gtk_grid_attach(GTK_GRID(grid), sp_view_paragraph("", "numeric"), 1, (int)row, 1, 1);
        }
        sp_view_set_text(gtk_grid_get_child_at(GTK_GRID(grid), 0, (int)row), label);
        sp_view_set_text(gtk_grid_get_child_at(GTK_GRID(grid), 1, (int)row), sp_fact_text(fact));
    }
    while (gtk_grid_get_child_at(GTK_GRID(grid), 0, (int)count) != NULL)
        gtk_grid_remove_row(GTK_GRID(grid), (int)count);
}

static void update_live(void *state)
{
    const Page *page = state;
    const SpPartState *part = selected(page);
    const bool explain = !sp_link_conceals(page->link, SP_CONCEAL_CAPTIONS);

    if (part == NULL || part->model != page->model)
        return;
    if (page->canvas != NULL)
        sp_canvas_update(SP_CANVAS(page->canvas), part, false);
    sp_form_update(page->settings, part, false);
    sp_view_set_text(widget(page, "caption"), explain ? part->caption : NULL);
    if (gtk_expander_get_expanded(GTK_EXPANDER(widget(page, "live"))))
        show_facts(widget(page, "status"), part->status);
}

static void rebuild(Page *page, const SpPartState *part)
{
    SpLayout *layout = sp_layout_for_model(part->model);

    page->model = part->model;
    page->settings = sp_form_new(page->link, part, layout);
    page->canvas = layout != NULL ? sp_canvas_new(page->link, part, layout) : NULL;
    adw_bin_set_child(ADW_BIN(widget(page, "settings")), page->settings);
    adw_bin_set_child(ADW_BIN(widget(page, "drawing")), page->canvas);
    gtk_widget_set_visible(widget(page, "drawing"), layout != NULL);
    gtk_widget_set_visible(widget(page, "zoom"), layout != NULL);
    gtk_widget_set_hexpand(widget(page, "side"), layout == NULL);
    sp_view_set_text(widget(page, "title"), _(part->model->title));
    sp_view_set_text(widget(page, "summary"), layout == NULL || part->model->describe == NULL
                                                  ? _(part->model->summary)
                                                  : NULL);
    gtk_widget_set_tooltip_text(widget(page, "title"), _(part->model->summary));
}

static void update_header(Page *page, const SpPartState *part)
{
    g_autofree char *where = sp_view_whereabouts(part);
    g_autofree char *subtitle = g_strjoin(" · ", part->name, where, NULL);
    const bool pointed_at = sp_view_highlights(page->link, part->name, NULL);

    if (part->slot != 0)
        g_hash_table_insert(page->homes, g_strdup(page->shown), GUINT_TO_POINTER(part->slot));
    sp_view_set_text(widget(page, "subtitle"), subtitle);
    gtk_widget_set_visible(widget(page, "move"), part->model->bus != NULL);
    gtk_widget_set_name(widget(page, "move"), part->slot != 0 ? "pull" : "seat");
    gtk_button_set_label(GTK_BUTTON(widget(page, "move")),
                         part->slot != 0 ? _("Pull Board") : _("Seat Board"));
    sp_view_point_at(widget(page, "move"), pointed_at);
    gtk_widget_set_visible(widget(page, "power"), part->model->own_supply);
    gtk_button_set_label(GTK_BUTTON(widget(page, "power")),
                         part->switched_on ? _("Switch Off") : _("Switch On"));
    sp_view_point_at(widget(page, "power"), pointed_at);
}

static void update(void *state)
{
    Page *page = state;
    const SpPartState *part = selected(page);
    const bool explain = !sp_link_conceals(page->link, SP_CONCEAL_CAPTIONS);
    const bool frank = !sp_link_conceals(page->link, SP_CONCEAL_FAULTS);
    GString *shown;

    if (part == NULL)
        return;
    shown = g_string_new(NULL);
    g_string_printf(shown, "%" G_GUINT64_FORMAT " %s %s %d",
                    (guint64)sp_link_snapshot(page->link)->generation, part->name,
                    part->model->name, frank);
    if (sp_view_changed(&page->shown, shown))
        rebuild(page, part);
    update_header(page, part);
    sp_form_update(page->settings, part, true);
    if (page->canvas != NULL)
        sp_canvas_update(SP_CANVAS(page->canvas), part, true);
    if (sp_view_changed(&page->highlight, g_string_new(sp_link_highlight(page->link))) &&
        page->canvas != NULL)
        sp_canvas_highlight(SP_CANVAS(page->canvas));
    gtk_widget_set_visible(widget(page, "config"), explain && part->model->describe != NULL);
    show_facts(widget(page, "config"), explain && part->model->describe ? part->config : NULL);
    gtk_widget_set_visible(widget(page, "live"), explain && frank && part->model->report != NULL);
    update_live(page);
}

static void on_move(const Page *page, GtkWidget *button)
{
    const SpPartState *part = selected(page);
    const uint32_t home = GPOINTER_TO_UINT(g_hash_table_lookup(page->homes, page->shown));
    const bool home_is_free = sp_link_snapshot(page->link)->slots[home] == NULL;

    if (part != NULL && part->slot != 0)
        sp_action_pull(button, page->link, part);
    else if (part != NULL)
        sp_action_seat(button, page->link, part, home_is_free ? home : 0);
}

static void on_power(const Page *page)
{
    if (selected(page) != NULL)
        sp_action_switch_power(page->link, selected(page));
}

static void on_zoom(const Page *page, GtkWidget *button)
{
    if (button == widget(page, "zoom_fit"))
        sp_canvas_fit(SP_CANVAS(page->canvas));
    else
        sp_canvas_zoom(SP_CANVAS(page->canvas), button == widget(page, "zoom_in") ? 1.5 : 1 / 1.5);
}

static void free_page(void *state)
{
    Page *page = state;

    g_object_unref(page->ui);
    g_hash_table_unref(page->homes);
    g_free(page->shown);
    g_free(page->highlight);
    g_free(page);
}

static GtkWidget *create(SpCoreLink *link)
{
    static const char *const zoom_buttons[] = {"zoom_in", "zoom_out", "zoom_fit"};
    Page *page = g_new0(Page, 1);
    GtkWidget *view = sp_view_new(GTK_ORIENTATION_VERTICAL, page, free_page);

    page->link = link;
    page->homes = g_hash_table_new_full(g_str_hash, g_str_equal, g_free, NULL);
    page->ui = gtk_builder_new_from_resource(SP_RESOURCE_ROOT "/ui/board-page.ui");
    gtk_box_append(GTK_BOX(view), widget(page, "root"));
    g_signal_connect_swapped(widget(page, "move"), "clicked", G_CALLBACK(on_move), page);
    g_signal_connect_swapped(widget(page, "power"), "clicked", G_CALLBACK(on_power), page);
    g_signal_connect_swapped(widget(page, "live"), "notify::expanded", G_CALLBACK(update_live),
                             page);
    for (size_t i = 0; i < G_N_ELEMENTS(zoom_buttons); i++)
        g_signal_connect_swapped(widget(page, zoom_buttons[i]), "clicked", G_CALLBACK(on_zoom),
                                 page);
    sp_view_follow(view, link,
                   "structure-changed selection-changed conceal-changed highlight-changed", update);
    sp_view_follow(view, link, "state-changed", update_live);
    return view;
}

/* Brings up the part that a lesson points at. Test points are the meter's business. */
static void follow_highlight(SpCoreLink *link)
{
    const char *highlight = sp_link_highlight(link);
    g_autofree char *first =
        highlight != NULL ? g_strndup(highlight, strcspn(highlight, " ")) : NULL;
    g_autofree char *name = first != NULL ? g_strndup(first, strcspn(first, ".")) : NULL;
    const SpPartState *part = sp_snapshot_find(sp_link_snapshot(link), name);

    /* A terminal is used on its screen, and the board stays in sight meanwhile. */
    if (name == NULL || part == NULL || (part->model->terminal != NULL && g_str_equal(first, name)))
        return;
    for (const SpLabel *point = part->model->test_points; point && point->name != NULL; point++) {
        if (sp_view_highlights(link, part->name, point->name)) {
            sp_link_show_page(link, "meter");
            return;
        }
    }
    sp_link_select(link, part->name);
    if (sp_snapshot_find_port(sp_link_snapshot(link), first) == NULL)
        sp_link_show_page(link, "board");
    else
        sp_view_show_parts(link);
}

static void setup(SpCoreLink *link, GtkApplicationWindow *window, GMenu *menu)
{
    g_signal_connect(link, "highlight-changed", G_CALLBACK(follow_highlight), NULL);
}

const SpPageInfo sp_board_page = {
    .id = "board",
    .title = N_("Board"),
    .place = SP_PLACE_CENTRE,
    .order = 10,
    .create = create,
    .setup = setup,
    .css = "ui/bench.css",
};
