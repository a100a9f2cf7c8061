#include "gui/iop/iocd-row.h"

#include "boards/gould-8512/codes.h"
#include "script/words.h"

#define DEFAULT_PARAMETERS "03 2E 00"

typedef struct {
    uint8_t bit;
    const char *word; /* In the script. NULL for an option of a read, which is in the command. */
    const char *label;
} Flag;

static const Flag flag_table[] = {
    {SP_IOCD_COMMAND_CHAIN, "cc", N_("Command chain: go on to the next command")},
    {SP_IOCD_DATA_CHAIN, "dc", N_("Data chain: go on with the next one's data")},
    {SP_IOCD_SUPPRESS_LENGTH, "sli", N_("Suppress incorrect length")},
    {SP_IOCD_SKIP, "skip", N_("Skip: store nothing that is read")},
    {SP_IOCD_INTERRUPT, "pci", N_("Program-controlled interrupt")},
    {SP_GOULD_DETECT_CONTROL, NULL, N_("End the read at a control character (7 bits only)")},
    {SP_GOULD_DETECT_SPECIAL, NULL, N_("End the read at the special character")},
    {SP_GOULD_PURGE, NULL, N_("Purge the type-ahead first")},
};

/* Some bits of the three bytes of Define ACE Parameters, the first byte highest. */
typedef struct {
    const char *label;
    uint8_t shift;
    uint8_t mask;
    const char *choices[SP_GOULD_RATES + 1];
} Parameter;

static const Parameter parameter_table[] = {
    {N_("Speed"),
     8,
     15,
     {"50", "75", "110", "134.5", "150", "300", "600", "1200", "1800", "2000", "2400", "3600",
      "4800", "7200", "9600", "19200"}},
    {N_("Data bits"), 16, 3, {"5", "6", "7", "8"}},
    {N_("Stop bits"), 18, 1, {"1", N_("2, or 1.5 with 5 bits")}},
    {N_("Parity bit"), 19, 1, {N_("No"), N_("Yes")}},
    {N_("Parity"), 20, 3, {N_("Odd"), N_("Even"), N_("Forced to 1"), N_("Forced to 0")}},
    {N_("Modem ring"), 22, 1, {N_("Disabled"), N_("Enabled")}},
    {N_("Duplex"), 23, 1, {N_("Full"), N_("Half")}},
    {N_("Diagnostic loop"), 12, 1, {N_("No"), N_("Yes")}},
    {N_("Wake-up on the third byte"), 13, 1, {N_("Allowed"), N_("Inhibited")}},
};

struct _SpIocdRow {
    GtkBox parent;
    GtkDropDown *command;
    GtkWidget *data;
    GtkWidget *count;
    GtkWidget *parameter_button;
    GtkWidget *words;
    GtkCheckButton *flags[G_N_ELEMENTS(flag_table)];
    GtkDropDown *parameters[G_N_ELEMENTS(parameter_table)];
    bool updating;
};

G_DEFINE_FINAL_TYPE(SpIocdRow, sp_iocd_row, GTK_TYPE_BOX)

/* The list has the board's commands, and then transfer in channel. */
static uint8_t operation_of(const SpIocdRow *self)
{
    const SpGouldCommandName *name = &sp_gould_commands[gtk_drop_down_get_selected(self->command)];

    return name->title != NULL ? name->code : SP_IOCD_TIC;
}

static bool is_read(uint8_t operation)
{
    return (operation & 3) == 2;
}

static bool has_data(uint8_t operation)
{
    return (operation & 3) == 1 || operation == SP_GOULD_DEFINE_ACE ||
           operation == SP_GOULD_DEFINE_SPECIAL;
}

static bool read_parameters(const SpIocdRow *self, uint32_t *value)
{
    uint32_t digits = 0;

    *value = 0;
    for (const char *at = gtk_editable_get_text(GTK_EDITABLE(self->data)); *at != '\0'; at++) {
        if (g_ascii_isxdigit(*at))
            *value = *value << 4 | (uint32_t)g_ascii_xdigit_value(*at);
        else if (*at != ' ')
            return false;
        digits += *at != ' ';
    }
    return digits == 2 * SP_GOULD_PARAMETER_BYTES;
}

/* The entry is read as the inside of a quoted text, in which a bare quote stands for itself. */
static GString *read_text(const SpIocdRow *self, GError **error)
{
    g_autoptr(GString) quoted = g_string_new("\"");

    for (const char *at = gtk_editable_get_text(GTK_EDITABLE(self->data)); *at != '\0'; at++) {
        if (*at == '"' || *at == '\\')
            g_string_append_c(quoted, '\\');
        at += *at == '\\' && at[1] != '\0';
        g_string_append_c(quoted, *at);
    }
    g_string_append_c(quoted, '"');

    g_autoptr(GPtrArray) words = sp_words_split(quoted->str, error);

    return words != NULL ? g_ptr_array_steal_index(words, 0) : NULL;
}

static GString *read_data(const SpIocdRow *self, GError **error)
{
    uint32_t value = 0;

    if (operation_of(self) != SP_GOULD_DEFINE_ACE)
        return has_data(operation_of(self)) ? read_text(self, error) : g_string_new(NULL);
    if (!read_parameters(self, &value)) {
        sp_refuse(error, _("Give three bytes in hexadecimal, such as %s"), DEFAULT_PARAMETERS);
        return NULL;
    }
    value = GUINT32_TO_BE(value << 8);
    return g_string_new_len((const char *)&value, SP_GOULD_PARAMETER_BYTES);
}

static bool assemble(SpIocdRow *self, SpIocd *iocd, uint32_t address, GString *script,
                     GString *flags, GError **error)
{
    g_autoptr(GString) bytes = read_data(self, error);

    if (bytes == NULL)
        return false;
    if (bytes->len > SP_IOCD_ROW_MAX_COUNT)
        return sp_refuse(error, _("This page takes up to %d bytes for each command"),
                         SP_IOCD_ROW_MAX_COUNT);
    iocd->count = iocd->command == SP_GOULD_SENSE ? SP_GOULD_SENSE_BYTES : (uint16_t)bytes->len;
    if (is_read(iocd->command))
        iocd->count = (uint16_t)gtk_spin_button_get_value_as_int(GTK_SPIN_BUTTON(self->count));
    for (size_t i = 0; i < G_N_ELEMENTS(flag_table); i++) {
        if (!gtk_check_button_get_active(self->flags[i]))
            continue;
        if (flag_table[i].word != NULL) {
            iocd->flags |= flag_table[i].bit;
            g_string_append_printf(flags, " %s", flag_table[i].word);
        } else if (is_read(iocd->command)) {
            iocd->command |= flag_table[i].bit;
        }
    }

    g_autofree char *quoted = sp_words_quote(bytes->str, (gssize)bytes->len);

    if (bytes->len > 0)
        g_string_append_printf(script, "deposit text %X %s\n", iocd->address, quoted);
    g_string_append_printf(script, "iocd %X %02X %X %X%s\n", address, iocd->command, iocd->address,
                           iocd->count, flags->str);
    return true;
}

bool sp_iocd_row_assemble(SpIocdRow *row, uint32_t list, uint32_t address, uint32_t data,
                          GString *script, GError **error)
{
    SpIocd iocd = {operation_of(row), operation_of(row) == SP_IOCD_TIC ? list : data};
    g_autoptr(GString) flags = g_string_new(NULL);
    GError *mistake = NULL;

    assemble(row, &iocd, address, script, flags, &mistake);

    const bool good = mistake == NULL;
    g_autofree char *words =
        good ? g_strdup_printf("%06X: %02X%06X %02X00%04X %s", address, iocd.command, iocd.address,
                               iocd.flags, iocd.count, flags->str)
             : g_strdup(mistake->message);

    sp_label_update(row->words, words);
    sp_widget_set_class(row->words, "error", !good);
    if (!good)
        g_propagate_error(error, mistake);
    return good;
}

void sp_iocd_row_set_chained(SpIocdRow *row, bool chained)
{
    gtk_check_button_set_active(row->flags[0], chained);
}

static void on_changed(SpIocdRow *self)
{
    g_signal_emit_by_name(self, "changed");
}

static void on_remove(SpIocdRow *self)
{
    g_signal_emit_by_name(self, "remove");
}

static void on_data(SpIocdRow *self)
{
    uint32_t value = 0;

    if (!self->updating && read_parameters(self, &value)) {
        self->updating = true;
        for (size_t i = 0; i < G_N_ELEMENTS(parameter_table); i++)
            gtk_drop_down_set_selected(self->parameters[i],
                                       value >> parameter_table[i].shift & parameter_table[i].mask);
        self->updating = false;
    }
    on_changed(self);
}

static void on_parameter(SpIocdRow *self)
{
    uint32_t value = 0;

    if (self->updating)
        return;
    value = read_parameters(self, &value) ? value & UINT8_MAX : 0;
    for (size_t i = 0; i < G_N_ELEMENTS(parameter_table); i++)
        value |= gtk_drop_down_get_selected(self->parameters[i]) << parameter_table[i].shift;

    g_autofree char *text =
        g_strdup_printf("%02X %02X %02X", value >> 16, value >> 8 & UINT8_MAX, value & UINT8_MAX);

    gtk_editable_set_text(GTK_EDITABLE(self->data), text);
}

static void on_command(SpIocdRow *self)
{
    const uint8_t operation = operation_of(self);
    uint32_t value = 0;

    gtk_widget_set_visible(self->data, has_data(operation));
    gtk_widget_set_visible(self->count, is_read(operation));
    gtk_widget_set_visible(self->parameter_button, operation == SP_GOULD_DEFINE_ACE);
    for (size_t i = 0; i < G_N_ELEMENTS(flag_table); i++)
        gtk_widget_set_visible(GTK_WIDGET(self->flags[i]),
                               flag_table[i].word != NULL || is_read(operation));
    if (operation == SP_GOULD_DEFINE_ACE && !read_parameters(self, &value))
        gtk_editable_set_text(GTK_EDITABLE(self->data), DEFAULT_PARAMETERS);
    on_changed(self);
}

static GtkWidget *menu_button_new(const char *name, const char *label, GtkWidget *content)
{
    GtkWidget *button = g_object_new(GTK_TYPE_MENU_BUTTON, "label", label, "popover",
                                     g_object_new(GTK_TYPE_POPOVER, "child", content, NULL), NULL);

    sp_widget_set_names(button, name, label);
    return button;
}

static GtkWidget *make_flags(SpIocdRow *self)
{
    GtkWidget *box = gtk_box_new(GTK_ORIENTATION_VERTICAL, 0);

    for (size_t i = 0; i < G_N_ELEMENTS(flag_table); i++) {
        self->flags[i] = GTK_CHECK_BUTTON(gtk_check_button_new_with_label(_(flag_table[i].label)));
        g_signal_connect_swapped(self->flags[i], "toggled", G_CALLBACK(on_changed), self);
        gtk_box_append(GTK_BOX(box), GTK_WIDGET(self->flags[i]));
    }
    return menu_button_new("flags", _("Flags"), box);
}

static GtkWidget *make_parameters(SpIocdRow *self)
{
    GtkGrid *grid = g_object_new(GTK_TYPE_GRID, "row-spacing", 3, "column-spacing", 12, NULL);

    for (int32_t i = 0; i < (int32_t)G_N_ELEMENTS(parameter_table); i++) {
        GtkStringList *choices = gtk_string_list_new(NULL);
        GtkWidget *drop_down = gtk_drop_down_new(G_LIST_MODEL(choices), NULL);

        for (const char *const *choice = parameter_table[i].choices; *choice != NULL; choice++)
            gtk_string_list_append(choices, _(*choice));
        sp_widget_set_names(drop_down, "parameter", _(parameter_table[i].label));
        g_signal_connect_swapped(drop_down, "notify::selected", G_CALLBACK(on_parameter), self);
        gtk_grid_attach(grid, sp_label_new(_(parameter_table[i].label), NULL), 0, i, 1, 1);
        gtk_grid_attach(grid, drop_down, 1, i, 1, 1);
        self->parameters[i] = GTK_DROP_DOWN(drop_down);
    }
    return menu_button_new("parameters", _("Choose"), GTK_WIDGET(grid));
}

static GtkWidget *make_commands(SpIocdRow *self)
{
    GtkStringList *titles = gtk_string_list_new(NULL);

    for (const SpGouldCommandName *name = sp_gould_commands; name->title != NULL; name++)
        gtk_string_list_take(titles, g_strdup_printf("%02X %s", name->code, _(name->title)));
    gtk_string_list_take(titles,
                         g_strdup_printf("%02X %s", SP_IOCD_TIC, _("Go back to the first")));
    self->command = GTK_DROP_DOWN(gtk_drop_down_new(G_LIST_MODEL(titles), NULL));
    sp_widget_set_names(GTK_WIDGET(self->command), "command", _("Command"));
    return GTK_WIDGET(self->command);
}

static void sp_iocd_row_init(SpIocdRow *self)
{
    GtkBox *top = GTK_BOX(gtk_box_new(GTK_ORIENTATION_HORIZONTAL, 6));
    GtkWidget *flags = make_flags(self);
    GtkWidget *remove = sp_icon_button_new(GTK_TYPE_BUTTON, "remove", "list-remove-symbolic",
                                           _("Remove This Command"));

    self->data = g_object_new(GTK_TYPE_ENTRY, "hexpand", true, "width-chars", 8, "placeholder-text",
                              _("Text, with \\r and \\n"), NULL);
    self->count = gtk_spin_button_new_with_range(1, SP_IOCD_ROW_MAX_COUNT, 1);
    self->parameter_button = make_parameters(self);
    self->words = sp_label_new("", "monospace");
    g_object_set(self->words, "ellipsize", PANGO_ELLIPSIZE_END, "margin-start", 10, NULL);
    gtk_widget_add_css_class(self->words, "caption");
    sp_widget_set_names(self->data, "data", _("Data"));
    sp_widget_set_names(self->count, "count", _("Bytes to read"));
    gtk_widget_set_tooltip_text(self->count, _("Bytes to read"));
    gtk_box_append(top, make_commands(self));
    gtk_box_append(top, self->data);
    gtk_box_append(top, self->count);
    gtk_box_append(top, self->parameter_button);
    gtk_box_append(top, flags);
    gtk_box_append(top, remove);
    gtk_widget_set_halign(flags, GTK_ALIGN_END);
    g_object_bind_property(self->data, "visible", flags, "hexpand",
                           G_BINDING_SYNC_CREATE | G_BINDING_INVERT_BOOLEAN);
    gtk_box_append(GTK_BOX(self), GTK_WIDGET(top));
    gtk_box_append(GTK_BOX(self), self->words);
    g_signal_connect_swapped(self->command, "notify::selected", G_CALLBACK(on_command), self);
    g_signal_connect_swapped(self->data, "changed", G_CALLBACK(on_data), self);
    g_signal_connect_swapped(self->count, "value-changed", G_CALLBACK(on_changed), self);
    g_signal_connect_swapped(remove, "clicked", G_CALLBACK(on_remove), self);
}

static void sp_iocd_row_class_init(SpIocdRowClass *class)
{
    g_signal_new("changed", SP_TYPE_IOCD_ROW, G_SIGNAL_RUN_LAST, 0, NULL, NULL, NULL, G_TYPE_NONE,
                 0);
    g_signal_new("remove", SP_TYPE_IOCD_ROW, G_SIGNAL_RUN_LAST, 0, NULL, NULL, NULL, G_TYPE_NONE,
                 0);
}

SpIocdRow *sp_iocd_row_new(uint8_t command, const char *data, uint16_t count, uint8_t flags)
{
    SpIocdRow *self =
        g_object_new(SP_TYPE_IOCD_ROW, "orientation", GTK_ORIENTATION_VERTICAL, "spacing", 2, NULL);
    const uint8_t operation = sp_gould_operation(command);
    uint32_t index = 0;

    while (sp_gould_commands[index].title != NULL && sp_gould_commands[index].code != operation)
        index++;
    gtk_editable_set_text(GTK_EDITABLE(self->data), data != NULL ? data : "");
    gtk_drop_down_set_selected(self->command, index);
    gtk_spin_button_set_value(GTK_SPIN_BUTTON(self->count), count);
    for (size_t i = 0; i < G_N_ELEMENTS(flag_table); i++)
        gtk_check_button_set_active(self->flags[i],
                                    (flag_table[i].word != NULL ? flags : command ^ operation) &
                                        flag_table[i].bit);
    on_command(self);
    return self;
}
