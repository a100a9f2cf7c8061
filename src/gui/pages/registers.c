/* A part's registers with their fields named, and its live state. All of it comes from snapshots,
 * so looking disturbs nothing. */
#include "gui/widgets.h"

typedef struct {
    GtkWidget *label;
    uint32_t reg;
    const SpField *field; /* NULL for the whole register. */
} Readout;

typedef struct {
    SpCoreLink *link;
    GtkWidget *chooser;
    GtkWidget *scroller;
    GtkWidget *status;
    const SpModel *model; /* That the readouts were made for. */
    GArray *readouts;
} Page;

static Page *page_of(void *widget)
{
    return g_object_get_data(widget, "page");
}

static void free_page(void *data)
{
    Page *page = data;

    g_array_unref(page->readouts);
    g_free(page);
}

static bool has_registers(const SpPartState *part)
{
    return part->n_registers > 0;
}

static char *format_number(const Page *page, uint32_t value, int width)
{
    if (sp_link_snapshot(page->link)->chassis->model->chassis->radix == 16)
        return g_strdup_printf("%0*X", (width + 3) / 4, value);
    return g_strdup_printf("%0*o", (width + 2) / 3, value);
}

static void show_readout(const Page *page, const SpPartState *part, const Readout *readout)
{
    const SpField *field = readout->field;
    const int width = field != NULL ? field->width : part->model->registers[readout->reg].width;
    const uint32_t value = part->registers[readout->reg] >> (field != NULL ? field->shift : 0) &
                           (UINT32_MAX >> (32 - width));
    g_autofree char *number = format_number(page, value, width);
    g_autofree char *text =
        field != NULL ? g_strdup_printf("%s %s", field->name, number) : g_strdup(number);

    sp_label_update(readout->label, text);
    sp_widget_set_class(readout->label, "set", field != NULL && value != 0);
}

static void add_readout(Page *page, GtkWidget *label, const char *name, uint32_t reg,
                        const SpField *field)
{
    const Readout readout = {label, reg, field};

    gtk_widget_set_name(label, name);
    g_array_append_val(page->readouts, readout);
}

static GtkWidget *new_fields(Page *page, const SpRegister *reg, uint32_t index)
{
    GtkWidget *row = gtk_box_new(GTK_ORIENTATION_HORIZONTAL, 4);

    for (const SpField *field = reg->fields; field != NULL && field->name != NULL; field++) {
        GtkWidget *label = sp_label_new(NULL, "field");
        g_autofree char *name = g_strdup_printf("register:%s.%s", reg->name, field->name);
        g_autofree char *bits =
            field->width > 1 ? g_strdup_printf(_("Bits %u to %u"), field->shift + field->width - 1U,
                                               field->shift)
                             : g_strdup_printf(_("Bit %u"), field->shift);

        gtk_widget_set_tooltip_text(label, bits);
        add_readout(page, label, name, index, field);
        gtk_box_append(GTK_BOX(row), label);
    }
    return row;
}

static GtkWidget *new_table(Page *page, const SpPartState *part)
{
    GtkGrid *grid =
        g_object_new(GTK_TYPE_GRID, "row-spacing", 5, "column-spacing", 14, "margin-top", 10,
                     "margin-bottom", 10, "margin-start", 12, "margin-end", 12, NULL);

    for (uint32_t i = 0; i < part->n_registers; i++) {
        const SpRegister *reg = &part->model->registers[i];
        GtkWidget *title = sp_label_new(reg->name, "heading");
        GtkWidget *value = sp_label_new(NULL, "monospace");
        g_autofree char *name = g_strconcat("register:", reg->name, NULL);
        const char *help = reg->help != NULL ? _(reg->help) : NULL;

        gtk_widget_set_tooltip_text(title, help);
        add_readout(page, value, name, i, NULL);
        gtk_grid_attach(grid, title, 0, (int)i, 1, 1);
        gtk_grid_attach(grid, value, 1, (int)i, 1, 1);
        gtk_grid_attach(
            grid, reg->fields != NULL ? new_fields(page, reg, i) : sp_label_new(help, "dim-label"),
            2, (int)i, 1, 1);
    }
    return GTK_WIDGET(grid);
}

static void show_status(const Page *page, const SpPartState *part)
{
    g_autoptr(GString) text = g_string_new(NULL);
    const bool shown =
        part != NULL && !sp_link_conceals(page->link, SP_CONCEAL_FAULTS | SP_CONCEAL_CAPTIONS);

    for (uint32_t i = 0; shown && i < part->status->len; i++) {
        const SpFact *fact = &g_array_index(part->status, SpFact, i);
        g_autofree char *label = sp_fact_label(fact);

        g_string_append_printf(text, "%s%s: %s", i > 0 ? "\n" : "", label, sp_fact_text(fact));
    }
    sp_label_update(page->status, text->str);
}

static void update(GtkWidget *widget)
{
    if (!gtk_widget_get_mapped(widget))
        return;

    Page *page = page_of(widget);
    const SpPartState *part = sp_part_chooser_get(page->chooser);
    const SpModel *model = part != NULL ? part->model : NULL;

    if (model != page->model) {
        page->model = model;
        g_array_set_size(page->readouts, 0);
        gtk_scrolled_window_set_child(GTK_SCROLLED_WINDOW(page->scroller),
                                      part != NULL ? new_table(page, part) : NULL);
    }
    for (uint32_t i = 0; part != NULL && i < page->readouts->len; i++)
        show_readout(page, part, &g_array_index(page->readouts, Readout, i));
    show_status(page, part);
}

static GtkWidget *create(SpCoreLink *link)
{
    GtkWidget *box = gtk_box_new(GTK_ORIENTATION_HORIZONTAL, 0);
    GtkWidget *side = gtk_box_new(GTK_ORIENTATION_VERTICAL, 8);
    Page *page = g_new(Page, 1);

    *page = (Page){
        .link = link,
        .chooser = sp_part_chooser_new(link, has_registers),
        .scroller = g_object_new(GTK_TYPE_SCROLLED_WINDOW, "hexpand", true, NULL),
        .status = sp_label_new(NULL, "caption"),
        .readouts = g_array_new(false, false, sizeof(Readout)),
    };
    g_object_set_data_full(G_OBJECT(box), "page", page, free_page);
    g_object_set(page->status, "name", "part-status", "wrap", true, "wrap-mode",
                 PANGO_WRAP_WORD_CHAR, "max-width-chars", 1, NULL);
    sp_widget_set_names(page->chooser, "registers-part", _("Part"));
    gtk_widget_add_css_class(side, "side-panel");
    gtk_widget_add_css_class(side, "compact");
    gtk_box_append(GTK_BOX(side), page->chooser);
    gtk_box_append(GTK_BOX(side), page->status);
    gtk_box_append(GTK_BOX(box),
                   g_object_new(GTK_TYPE_SCROLLED_WINDOW, "hscrollbar-policy", GTK_POLICY_NEVER,
                                "width-request", 220, "child", side, NULL));
    gtk_box_append(GTK_BOX(box), gtk_separator_new(GTK_ORIENTATION_VERTICAL));
    gtk_box_append(GTK_BOX(box), page->scroller);
    g_signal_connect(box, "map", G_CALLBACK(update), NULL);
    g_signal_connect_object(page->chooser, "notify::selected-item", G_CALLBACK(update), box,
                            G_CONNECT_SWAPPED);
    g_signal_connect_object(link, "state-changed", G_CALLBACK(update), box, G_CONNECT_SWAPPED);
    g_signal_connect_object(link, "conceal-changed", G_CALLBACK(update), box, G_CONNECT_SWAPPED);
    return box;
}

const SpPageInfo sp_registers_page = {
    .id = "registers",
    .title = N_("Registers"),
    .place = SP_PLACE_NOTEBOOK,
    .order = 20,
    .create = create,
};
