/* The page on which the user stands in for a Gould CPU: it builds a command list, gives the IOP its
 * instructions, and decodes the status and sense bytes that come back. */
#include "boards/gould-8512/codes.h"
#include "gui/instruments/choosers.h"
#include "gui/iop/iocd-row.h"
#include "gui/log.h"
#include "hosts/host.h"

#define MAX_ROWS 8
#define MAX_STATUS_AT_ONCE 16

/* Each subchannel has its own list and buffers, so that several lists can run together. */
#define LIST_OF(subchannel) (0x1000U + (subchannel)*MAX_ROWS * SP_IOCD_SIZE)
#define DATA_OF(subchannel, row)                                                                   \
    (0x10000U + ((subchannel)*MAX_ROWS + (row)) * SP_IOCD_ROW_MAX_COUNT)

#define CHAINED SP_IOCD_COMMAND_CHAIN
/* clang-format off */
#define DEFINE(bytes) {SP_GOULD_DEFINE_ACE, (bytes), 0, CHAINED}
/* clang-format on */

typedef struct {
    const char *title;
    bool writes; /* It is for a line's write subchannel. */
    struct {
        uint8_t command;
        const char *data;
        uint16_t count;
        uint8_t flags;
    } rows[4];
} Example;

static const Example examples[] = {
    {N_("Write a Greeting"),
     true,
     {DEFINE("03 2E 00"),
      {SP_GOULD_WRITE, "\\r\\nHello from the IOP\\r\\n", 0, CHAINED},
      {SP_GOULD_SENSE}}},
    {N_("Read a Line, With Echo"),
     false,
     {DEFINE("03 2E 00"),
      {SP_GOULD_DEFINE_SPECIAL, "\\r", 0, CHAINED},
      {SP_GOULD_READ_ECHOPLEX | SP_GOULD_DETECT_SPECIAL, NULL, 80, SP_IOCD_SUPPRESS_LENGTH}}},
    {N_("Repeat Until Stopped"),
     true,
     {DEFINE("03 2E 00"),
      {SP_GOULD_WRITE_MONITORED, "Ctrl-S holds this, and Ctrl-Q lets it go.\\r\\n", 0, CHAINED},
      {SP_IOCD_TIC}}},
    {N_("Wake Up on Return"), false, {{SP_GOULD_DEFINE_ACE, "03 0E 0D"}}},
    {N_("Sense"), true, {{SP_GOULD_SENSE}}},
};

typedef struct {
    SpCoreLink *link;
    GtkWidget *address;
    GtkWidget *line;
    GtkWidget *side;
    GtkWidget *device;
    GtkWidget *rows;
    GtkWidget *add;
    GtkWidget *notice;
    GtkWidget *automatic;
    GtkWidget *log;
    bool taking;
} Page;

static Page *page_of(GtkWidget *widget)
{
    while (g_object_get_data(G_OBJECT(widget), "iop-page") == NULL)
        widget = gtk_widget_get_parent(widget);
    return g_object_get_data(G_OBJECT(widget), "iop-page");
}

static uint32_t subchannel_of(const Page *page)
{
    return gtk_drop_down_get_selected(GTK_DROP_DOWN(page->address)) << 4 |
           gtk_drop_down_get_selected(GTK_DROP_DOWN(page->side)) * SP_GOULD_WRITE_SIDE |
           gtk_drop_down_get_selected(GTK_DROP_DOWN(page->line));
}

static bool assemble(const Page *page, GString *script, GError **error)
{
    const uint32_t subchannel = subchannel_of(page);
    g_autofree char *device = g_strdup_printf("%04X", SP_IOP_CHANNEL | subchannel);
    uint32_t index = 0;
    bool good = true;

    for (GtkWidget *row = gtk_widget_get_first_child(page->rows); row != NULL;
         row = gtk_widget_get_next_sibling(row), index++)
        good &= sp_iocd_row_assemble(SP_IOCD_ROW(row), LIST_OF(subchannel),
                                     LIST_OF(subchannel) + index * SP_IOCD_SIZE,
                                     DATA_OF(subchannel, index), script, good ? error : NULL);
    sp_label_update(page->device, device);
    gtk_widget_set_sensitive(page->add, index < MAX_ROWS);
    return good && (index > 0 || sp_refuse(error, _("The list is empty. Add a command first.")));
}

static void show_list(const Page *page)
{
    g_autoptr(GString) script = g_string_new(NULL);

    assemble(page, script, NULL);
}

static void remove_row(GtkWidget *row, Page *page)
{
    GtkWidget *previous = gtk_widget_get_prev_sibling(row);

    if (previous != NULL && gtk_widget_get_next_sibling(row) == NULL)
        sp_iocd_row_set_chained(SP_IOCD_ROW(previous), false);
    gtk_box_remove(GTK_BOX(page->rows), row);
    show_list(page);
    gtk_widget_grab_focus(page->add);
}

static void append_row(Page *page, SpIocdRow *row)
{
    g_signal_connect_swapped(row, "changed", G_CALLBACK(show_list), page);
    g_signal_connect(row, "remove", G_CALLBACK(remove_row), page);
    gtk_box_append(GTK_BOX(page->rows), GTK_WIDGET(row));
    show_list(page);
}

static void on_add(Page *page)
{
    GtkWidget *last = gtk_widget_get_last_child(page->rows);

    if (last != NULL)
        sp_iocd_row_set_chained(SP_IOCD_ROW(last), true);
    append_row(page, sp_iocd_row_new(SP_GOULD_SENSE, NULL, 1, 0));
}

static void load_example(Page *page, const Example *example)
{
    while (gtk_widget_get_first_child(page->rows) != NULL)
        gtk_box_remove(GTK_BOX(page->rows), gtk_widget_get_first_child(page->rows));
    gtk_drop_down_set_selected(GTK_DROP_DOWN(page->side), example->writes);
    for (size_t i = 0; example->rows[i].command != 0; i++)
        append_row(page, sp_iocd_row_new(example->rows[i].command, example->rows[i].data,
                                         example->rows[i].count, example->rows[i].flags));
}

static void on_example(GSimpleAction *action, GVariant *title, void *data)
{
    for (size_t i = 0; i < G_N_ELEMENTS(examples); i++) {
        if (strcmp(examples[i].title, g_variant_get_string(title, NULL)) == 0)
            load_example(data, &examples[i]);
    }
}

/* Takes a reference to the page's widget. */
static void log_reply(GObject *link, GAsyncResult *result, void *data)
{
    g_autoptr(GtkWidget) widget = data;
    Page *page = page_of(widget);
    g_autoptr(GError) error = NULL;
    g_autofree char *output = NULL;

    sp_link_finish(SP_LINK(link), result, &output, &error);
    page->taking = false;
    if (gtk_widget_get_root(widget) == NULL)
        return;
    sp_log_append(page->log, output != NULL ? output : "", false);
    if (error != NULL)
        sp_link_toast(SP_LINK(link), "%s", error->message);
}

static void on_instruction(GtkWidget *button, GtkWidget *widget)
{
    const Page *page = page_of(widget);
    const char *name = gtk_widget_get_name(button);
    g_autoptr(GString) script = g_string_new(NULL);
    g_autoptr(GError) error = NULL;
    const bool start = strcmp(name, "sio") == 0;

    if (start && !assemble(page, script, &error)) {
        sp_link_toast(page->link, "%s", error->message);
        return;
    }

    const size_t instruction = script->len;

    g_string_append_printf(script, "%s %04X", name, SP_IOP_CHANNEL | subchannel_of(page));
    if (start)
        g_string_append_printf(script, " %X", LIST_OF(subchannel_of(page)));
    g_string_append_c(script, '\n');
    sp_log_append(page->log, script->str + instruction, true);
    sp_link_run(page->link, script->str, NULL, log_reply, g_object_ref(widget));
}

/* On the core thread: prints what the reads and senses of one of this page's lists brought in. */
static bool show_input(SpSession *session, const SpChannel *channel, GError **error)
{
    const SpIopStatus status = channel->stored;
    const uint32_t list = LIST_OF(status.subchannel);

    if (status.next > list + MAX_ROWS * SP_IOCD_SIZE || !(status.status & SP_MP_CHANNEL_END))
        return true;
    for (uint32_t at = list; at < status.next; at += SP_IOCD_SIZE) {
        const uint32_t first = sp_mp_read_word(channel->bus, at);
        const uint32_t residual = at + SP_IOCD_SIZE == status.next ? status.residual : 0;
        const uint16_t count = (uint16_t)(sp_mp_read_word(channel->bus, at + 4) - residual);
        g_autofree char *command = NULL;

        if (first >> 24 == SP_GOULD_SENSE && count >= SP_GOULD_SENSE_BYTES)
            command = g_strdup_printf("show sense %X", first & 0xffffff);
        else if ((first >> 24 & 3) == 2)
            command = g_strdup_printf("show bytes %X %X", first & 0xffffff, count);
        if (command != NULL && !sp_session_run_line(session, command, error))
            return false;
    }
    return true;
}

static bool take_status(SpEngine *engine, void *data, GError **error)
{
    SpSession *session = sp_engine_session(engine);
    const SpChannel *channel = sp_channel_of(sp_session_bench(session));

    for (uint32_t i = 0; channel != NULL && channel->pending->len > 0 && i < MAX_STATUS_AT_ONCE;
         i++) {
        g_autofree char *command = g_strdup_printf(
            "tio %04X",
            SP_IOP_CHANNEL | g_array_index(channel->pending, SpIopStatus, 0).subchannel);

        sp_session_print(session, "%s\n", command);
        if (!sp_session_run_line(session, command, error))
            return false;
        if (channel->condition == SP_CC_STATUS_STORED && !show_input(session, channel, error))
            return false;
    }
    return true;
}

static bool applies(SpCoreLink *link, const SpSnapshot *snapshot)
{
    return snapshot->host != NULL && strcmp(snapshot->host->model->name, "iop") == 0;
}

static void follow_bench(GtkWidget *widget)
{
    Page *page = page_of(widget);
    const SpSnapshot *snapshot = sp_link_snapshot(page->link);

    if (!applies(page->link, snapshot) || !gtk_widget_get_mapped(widget))
        return;

    const bool serving = snapshot->host->controls[SP_HOST_PROGRAM] == SP_PROGRAM_TEST_SET;

    gtk_widget_set_visible(page->notice, serving);
    if (!serving && !page->taking && snapshot->host->powered &&
        gtk_check_button_get_active(GTK_CHECK_BUTTON(page->automatic)) &&
        g_strcmp0(sp_facts_get(snapshot->host->status, "pending"), "0") != 0) {
        page->taking = true;
        sp_link_call(page->link, take_status, NULL, NULL, NULL, log_reply, g_object_ref(widget));
    }
}

static void stop_test_set(SpCoreLink *link)
{
    sp_link_send(link, "set host.program none");
}

static GtkWidget *make_notice(SpCoreLink *link)
{
    GtkBox *bar = sp_tool_bar_new();
    GtkWidget *text =
        sp_label_new(_("The test set is using every line, and takes all status."), NULL);
    GtkWidget *button = gtk_button_new_with_label(_("Stop the Test Set"));

    gtk_label_set_wrap(GTK_LABEL(text), true);
    gtk_widget_add_css_class(text, "warning");
    g_signal_connect_swapped(button, "clicked", G_CALLBACK(stop_test_set), link);
    gtk_box_append(bar, text);
    gtk_box_append(bar, button);
    return GTK_WIDGET(bar);
}

static GtkWidget *add_digit(Page *page, GtkBox *bar, const char *name, const char *label,
                            uint32_t count)
{
    GtkStringList *digits = gtk_string_list_new(NULL);
    GtkWidget *drop_down = gtk_drop_down_new(G_LIST_MODEL(digits), NULL);

    for (uint32_t digit = 0; digit < count; digit++)
        gtk_string_list_take(digits, g_strdup_printf("%X", digit));
    sp_widget_set_names(drop_down, name, label);
    g_signal_connect_swapped(drop_down, "notify::selected", G_CALLBACK(show_list), page);
    sp_tool_bar_add(bar, label, drop_down);
    return drop_down;
}

static GtkWidget *make_bar(Page *page, GtkWidget *widget)
{
    static const char *const instructions[][3] = {
        {"sio", "SIO", N_("Start I/O: run the list")},
        {"tio", "TIO", N_("Test I/O: take any status")},
        {"stpio", "STPIO", N_("Stop I/O: end the list after the current command")},
        {"hio", "HIO", N_("Halt I/O: end the list at once")},
        {"rsctl", "RSCTL", N_("Reset this controller")},
        {"rschnl", "RSCHNL", N_("Reset the channel and every controller")},
    };
    GtkBox *bar = sp_tool_bar_new();

    page->address = add_digit(page, bar, "iop-address", _("Address"), SP_MP_ADDRESSES);
    page->line = add_digit(page, bar, "iop-line", _("Line"), SP_GOULD_LINES);
    page->side = gtk_drop_down_new_from_strings(
        (const char *const[]){_("Read side"), _("Write side"), NULL});
    sp_widget_set_names(page->side, "iop-side", _("Subchannel"));
    g_signal_connect_swapped(page->side, "notify::selected", G_CALLBACK(show_list), page);
    gtk_box_append(bar, page->side);
    page->device = sp_label_new("", "monospace");
    gtk_widget_set_hexpand(page->device, true);
    sp_tool_bar_add(bar, _("Device"), page->device);
    for (size_t i = 0; i < G_N_ELEMENTS(instructions); i++) {
        GtkWidget *button = g_object_new(GTK_TYPE_BUTTON, "name", instructions[i][0], "label",
                                         i == 0 ? _("Start I/O") : instructions[i][1],
                                         "tooltip-text", _(instructions[i][2]), NULL);

        sp_widget_set_class(button, "suggested-action", i == 0);
        g_signal_connect(button, "clicked", G_CALLBACK(on_instruction), widget);
        gtk_box_append(bar, button);
    }
    return g_object_new(GTK_TYPE_SCROLLED_WINDOW, "child", bar, "vscrollbar-policy",
                        GTK_POLICY_NEVER, NULL);
}

static GtkWidget *make_editor(Page *page)
{
    static const GActionEntry entries[] = {{"example", on_example, "s"}};
    g_autoptr(GSimpleActionGroup) actions = g_simple_action_group_new();
    g_autoptr(GMenu) menu = g_menu_new();
    GtkBox *editor =
        g_object_new(GTK_TYPE_BOX, "orientation", GTK_ORIENTATION_VERTICAL, "spacing", 6,
                     "css-classes", (const char *const[]){"page-bar", "compact", NULL}, NULL);
    GtkBox *buttons = GTK_BOX(gtk_box_new(GTK_ORIENTATION_HORIZONTAL, 6));

    for (size_t i = 0; i < G_N_ELEMENTS(examples); i++)
        sp_menu_append_choice(menu, _(examples[i].title), "iop.example", examples[i].title);
    g_action_map_add_action_entries(G_ACTION_MAP(actions), entries, G_N_ELEMENTS(entries), page);
    gtk_widget_insert_action_group(GTK_WIDGET(editor), "iop", G_ACTION_GROUP(actions));
    page->rows = gtk_box_new(GTK_ORIENTATION_VERTICAL, 6);
    page->add = gtk_button_new_with_label(_("Add a Command"));
    page->automatic = g_object_new(GTK_TYPE_CHECK_BUTTON, "label", _("Take status as it comes"),
                                   "active", true, NULL);
    g_signal_connect_swapped(page->add, "clicked", G_CALLBACK(on_add), page);
    g_signal_connect(page->automatic, "toggled", G_CALLBACK(follow_bench), NULL);
    gtk_box_append(buttons, page->add);

    GtkWidget *choose =
        g_object_new(GTK_TYPE_MENU_BUTTON, "label", _("Examples"), "menu-model", menu, NULL);

    sp_widget_set_names(choose, "examples", _("Examples"));
    gtk_box_append(buttons, choose);
    gtk_box_append(buttons, page->automatic);
    gtk_box_append(editor, page->rows);
    gtk_box_append(editor, GTK_WIDGET(buttons));
    return g_object_new(GTK_TYPE_SCROLLED_WINDOW, "child", editor, NULL);
}

static GtkWidget *create(SpCoreLink *link)
{
    GtkWidget *widget = gtk_box_new(GTK_ORIENTATION_VERTICAL, 0);
    Page *page = g_new0(Page, 1);

    g_object_set_data_full(G_OBJECT(widget), "iop-page", page, g_free);
    page->link = link;
    page->notice = make_notice(link);
    page->log = sp_log_new(
        "iop-log", _("Condition codes, status and sense"),
        _("Click Start I/O to run the list. Its condition codes, status and sense appear here."));
    gtk_box_append(GTK_BOX(widget), make_bar(page, widget));
    gtk_box_append(GTK_BOX(widget), page->notice);
    gtk_box_append(GTK_BOX(widget),
                   g_object_new(GTK_TYPE_PANED, "start-child", make_editor(page), "end-child",
                                page->log, "position", 580, "vexpand", true, NULL));
    load_example(page, &examples[0]);
    g_signal_connect_object(link, "state-changed", G_CALLBACK(follow_bench), widget,
                            G_CONNECT_SWAPPED);
    g_signal_connect_after(widget, "map", G_CALLBACK(follow_bench), NULL);
    return widget;
}

const SpPageInfo sp_iop_page = {
    .id = "channel",
    .title = N_("Channel"),
    .place = SP_PLACE_CENTRE,
    .order = 50,
    .applies = applies,
    .create = create,
};
