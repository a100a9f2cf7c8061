/* The floating address worksheet: a list of options, every place and gap that the rules give it,
 * and the switch patterns that result. */
#include "bus/floating.h"
#include "catalog/switches/switches.h"
#include "gui/widgets.h"
#include "hosts/test-set/dec.h"

#define SPACING 12
#define SHEET_WIDTH 290

typedef struct {
    SpCoreLink *link;
    GtkWidget *entry;
    GtkWidget *message;
    GtkWidget *devices; /* Scrolled windows, whose children are made afresh. */
    GtkWidget *sheet;
    char *from_bench; /* What the bench last gave. While the entry holds that, it follows the bench.
                       */
} Worksheet;

static Worksheet *worksheet_of(GtkWidget *page)
{
    return g_object_get_data(G_OBJECT(page), "worksheet");
}

static void free_worksheet(void *data)
{
    g_free(((Worksheet *)data)->from_bench);
    g_free(data);
}

static GtkWidget *octal_label(uint32_t number)
{
    g_autofree char *text = number != 0 ? g_strdup_printf("%o", number) : g_strdup("");

    return sp_label_new(text, "monospace");
}

static void add_sheet_row(GtkGrid *grid, int row, const SpAssignment *place)
{
    g_autofree char *option = g_ascii_strup(place->option, -1);
    /* Translators: an address that is left empty, after the devices of one type. */
    g_autofree char *name = place->gap ? g_strdup_printf(_("%s gap"), option) : g_strdup(option);
    GtkWidget *const cells[] = {octal_label(place->address), sp_label_new(name, NULL),
                                octal_label(place->vector)};

    for (size_t i = 0; i < G_N_ELEMENTS(cells); i++) {
        gtk_widget_add_css_class(cells[i], place->gap ? "dim-label" : "worksheet-device");
        gtk_grid_attach(grid, cells[i], (int)i, row, 1, 1);
    }
}

static GtkWidget *new_sheet(const GArray *places)
{
    const char *const headings[] = {_("Address"), _("Option"), _("Vector")};
    GtkGrid *grid =
        g_object_new(GTK_TYPE_GRID, "column-spacing", 2 * SPACING, "margin-start", SPACING,
                     "margin-top", SPACING / 2, "margin-bottom", SPACING / 2, NULL);

    for (size_t i = 0; i < G_N_ELEMENTS(headings); i++)
        gtk_grid_attach(grid, sp_label_new(headings[i], "heading"), (int)i, 0, 1, 1);
    for (uint32_t i = 0; i < places->len; i++)
        add_sheet_row(grid, (int)i + 1, &g_array_index(places, SpAssignment, i));
    return GTK_WIDGET(grid);
}

static void add_pattern(GtkWidget *box, const char *option, const char *key, uint32_t wanted)
{
    g_autoptr(GArray) settings = sp_switches_for(option, key, wanted);

    if (settings->len == 0)
        return;

    GtkWidget *row = gtk_box_new(GTK_ORIENTATION_HORIZONTAL, 2);
    GtkWidget *title = sp_label_new(_(key), "dim-label");

    gtk_label_set_width_chars(GTK_LABEL(title), 8);
    gtk_box_append(GTK_BOX(row), title);
    for (uint32_t i = 0; i < settings->len; i++) {
        const SpSetting *setting = &g_array_index(settings, SpSetting, i);
        const char *word = sp_translate_value(setting->control, setting->value);
        g_autofree char *value = setting->closed ? g_utf8_strup(word, -1) : g_strdup(word);
        g_autofree char *text = g_strconcat(setting->control, "\n", value, NULL);
        GtkWidget *cell = gtk_label_new(text);

        gtk_label_set_justify(GTK_LABEL(cell), GTK_JUSTIFY_CENTER);
        gtk_widget_add_css_class(cell, "worksheet-switch");
        sp_widget_set_class(cell, "closed", setting->closed);
        gtk_box_append(GTK_BOX(row), cell);
    }
    gtk_box_append(GTK_BOX(box), row);
}

static void add_device(GtkWidget *box, const SpAssignment *device, bool with_patterns)
{
    g_autofree char *option = g_ascii_strup(device->option, -1);
    g_autofree char *title =
        device->address != 0 ? g_strdup_printf(_("%s, unit %u: address %o, vector %o"), option,
                                               device->unit + 1, device->address, device->vector)
                             : g_strdup_printf(_("%s, unit %u: fixed address, vector %o"), option,
                                               device->unit + 1, device->vector);

    gtk_box_append(GTK_BOX(box), sp_label_new(title, "heading"));
    if (with_patterns) {
        add_pattern(box, device->option, N_("address"), device->address);
        add_pattern(box, device->option, N_("vector"), device->vector);
    }
}

static GtkWidget *new_devices(const GArray *places, bool with_patterns)
{
    GtkWidget *box = gtk_box_new(GTK_ORIENTATION_VERTICAL, 4);

    for (uint32_t i = 0; i < places->len; i++) {
        if (!g_array_index(places, SpAssignment, i).gap)
            add_device(box, &g_array_index(places, SpAssignment, i), with_patterns);
    }
    return box;
}

/* A list that is being typed is often wrong for a moment, so the last good result stays. */
static void work_out(GtkWidget *page)
{
    const Worksheet *self = worksheet_of(page);
    g_autoptr(GError) error = NULL;
    g_autoptr(GArray) places =
        sp_floating_assign_text(gtk_editable_get_text(GTK_EDITABLE(self->entry)), &error);

    sp_widget_set_class(self->entry, "error", places == NULL);
    gtk_widget_set_visible(self->message, places == NULL || places->len == 0);
    gtk_widget_set_sensitive(self->devices, places != NULL);
    gtk_widget_set_sensitive(self->sheet, places != NULL);
    sp_label_update(self->message,
                    places == NULL ? error->message
                                   : _("List the system's floating options, with a count after a "
                                       "colon where there are several."));
    if (places == NULL)
        return;
    gtk_scrolled_window_set_child(GTK_SCROLLED_WINDOW(self->sheet), new_sheet(places));
    gtk_scrolled_window_set_child(
        GTK_SCROLLED_WINDOW(self->devices),
        new_devices(places, !sp_link_conceals(self->link, SP_CONCEAL_CAPTIONS)));
}

/* The host's configuration sheet: its other options, and then the boards that are seated. */
static char *bench_options(const SpSnapshot *snapshot)
{
    GString *text = g_string_new(snapshot->host->texts[SP_DEC_HOST_OPTIONS]);

    for (uint32_t slot = 1; slot <= SP_MAX_SLOTS; slot++) {
        const SpPartState *board = snapshot->slots[slot];

        if (board != NULL && !board->fixture && sp_floating_knows(board->model->name))
            g_string_append_printf(text, "%s%s", text->len > 0 ? " " : "", board->model->name);
    }
    return g_string_free(text, false);
}

static bool applies(SpCoreLink *link, const SpSnapshot *snapshot)
{
    return snapshot->host != NULL && snapshot->chassis->model->chassis->examine == sp_bus_examine;
}

static void read_bench(GtkWidget *page)
{
    Worksheet *self = worksheet_of(page);
    const SpSnapshot *snapshot = sp_link_snapshot(self->link);

    if (!applies(self->link, snapshot))
        return;
    g_free(self->from_bench);
    self->from_bench = bench_options(snapshot);
    if (strcmp(self->from_bench, gtk_editable_get_text(GTK_EDITABLE(self->entry))) != 0)
        gtk_editable_set_text(GTK_EDITABLE(self->entry), self->from_bench);
}

static void follow_bench(GtkWidget *page)
{
    const Worksheet *self = worksheet_of(page);

    if (g_strcmp0(self->from_bench, gtk_editable_get_text(GTK_EDITABLE(self->entry))) == 0)
        read_bench(page);
}

static GtkWidget *new_scroller(const char *name, const char *label)
{
    GtkWidget *scroller = g_object_new(GTK_TYPE_SCROLLED_WINDOW, "vexpand", true, NULL);

    sp_widget_set_names(scroller, name, label);
    return scroller;
}

static GtkWidget *new_input_row(Worksheet *self, GtkWidget *page)
{
    GtkWidget *row = gtk_box_new(GTK_ORIENTATION_HORIZONTAL, SPACING / 2);
    GtkWidget *button = gtk_button_new_with_label(_("From the Bench"));

    self->entry = g_object_new(GTK_TYPE_ENTRY, "hexpand", true, "max-length", 1000,
                               "placeholder-text", "duv11 rlv11 dhv11:2", NULL);
    sp_widget_set_names(self->entry, "worksheet-options", _("Floating options"));
    gtk_widget_set_tooltip_text(button, _("List the host's other options and the seated boards"));
    gtk_box_append(GTK_BOX(row), sp_label_new(_("Options"), NULL));
    gtk_box_append(GTK_BOX(row), self->entry);
    gtk_box_append(GTK_BOX(row), button);
    g_signal_connect_object(self->entry, "changed", G_CALLBACK(work_out), page, G_CONNECT_SWAPPED);
    g_signal_connect_object(button, "clicked", G_CALLBACK(read_bench), page, G_CONNECT_SWAPPED);
    return row;
}

static GtkWidget *create(SpCoreLink *link)
{
    Worksheet *self = g_new0(Worksheet, 1);
    GtkWidget *page = gtk_box_new(GTK_ORIENTATION_HORIZONTAL, SPACING);
    GtkWidget *left =
        g_object_new(GTK_TYPE_BOX, "orientation", GTK_ORIENTATION_VERTICAL, "spacing", SPACING / 2,
                     "hexpand", true, "margin-start", SPACING, "margin-top", SPACING / 2, NULL);

    g_object_set_data_full(G_OBJECT(page), "worksheet", self, free_worksheet);
    self->link = link;
    self->message = sp_label_new("", "dim-label");
    self->devices = new_scroller("worksheet-devices", _("Devices and their switches"));
    self->sheet = new_scroller("worksheet-sheet", _("Addresses and gaps"));
    gtk_widget_set_name(self->message, "worksheet-message");
    gtk_label_set_wrap(GTK_LABEL(self->message), true);
    gtk_label_set_wrap_mode(GTK_LABEL(self->message), PANGO_WRAP_WORD_CHAR);
    gtk_widget_set_size_request(self->sheet, SHEET_WIDTH, -1);
    gtk_box_append(GTK_BOX(left), new_input_row(self, page));
    gtk_box_append(GTK_BOX(left), self->message);
    gtk_box_append(GTK_BOX(left), self->devices);
    gtk_box_append(GTK_BOX(page), left);
    gtk_box_append(GTK_BOX(page), gtk_separator_new(GTK_ORIENTATION_VERTICAL));
    gtk_box_append(GTK_BOX(page), self->sheet);
    g_signal_connect_object(link, "bench-replaced", G_CALLBACK(read_bench), page,
                            G_CONNECT_SWAPPED);
    g_signal_connect_object(link, "structure-changed", G_CALLBACK(follow_bench), page,
                            G_CONNECT_SWAPPED);
    g_signal_connect_object(link, "conceal-changed", G_CALLBACK(work_out), page, G_CONNECT_SWAPPED);
    read_bench(page);
    work_out(page);
    return page;
}

const SpPageInfo sp_worksheet_page = {
    .id = "worksheet",
    .title = N_("Addresses"),
    .place = SP_PLACE_NOTEBOOK,
    .order = 70,
    .applies = applies,
    .create = create,
    .css = "ui/worksheet.css",
};
