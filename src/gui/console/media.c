/* Tapes and disks: the console's buttons, the main menu's items, and files dropped on the window.
 */
#include "gui/console/console-private.h"
#include "gui/document.h"
#include "script/words.h"

#include <glib/gstdio.h>

/* No tape is as long as this, and hardly any disk image is shorter. */
#define TAPE_OR_DISK ((goffset)256 * 1024)
#define FIRST_DRIVE "rl0"

typedef struct {
    SpCoreLink *link;
    const SpConsoleDesign *design;
    GtkWidget *drive;
    GtkWidget *writable;
    GtkWidget *contents;
    GtkWidget *boot;
    GtkWidget *eject;
} Bar;

typedef struct {
    GWeakRef window;
    const char *failure;
    char *success;
} Request;

static void on_done(GObject *link, GAsyncResult *result, void *data)
{
    g_autofree Request *request = data;
    g_autofree char *success = request->success;
    g_autoptr(GtkWidget) window = g_weak_ref_get(&request->window);
    g_autofree char *output = NULL;
    g_autoptr(GError) error = NULL;
    const bool done = sp_link_finish(SP_LINK(link), result, &output, &error);

    g_weak_ref_clear(&request->window);
    if (window == NULL || !gtk_widget_get_visible(window))
        return;
    if (!done)
        sp_alert(window, request->failure, error->message);
    else if (output != NULL && output[0] != '\0')
        sp_alert(window, success, g_strchomp(output));
    else
        sp_link_toast(SP_LINK(link), "%s", success);
}

static void run(SpCoreLink *link, GtkWidget *widget, const char *command, const char *failure,
                const char *success)
{
    Request *request = g_new0(Request, 1);

    g_weak_ref_init(&request->window, gtk_widget_get_root(widget));
    request->failure = failure;
    request->success = g_strdup(success);
    sp_link_run(link, command, NULL, on_done, request);
}

static void load_tape(SpCoreLink *link, GtkWidget *widget, const char *path)
{
    g_autofree char *quoted = sp_words_quote(path, -1);
    g_autofree char *name = g_filename_display_basename(path);
    g_autofree char *command = g_strdup_printf("load %s", quoted);
    g_autofree char *success = g_strdup_printf(_("Loaded %s"), name);

    run(link, widget, command, _("The Tape Was Not Loaded"), success);
}

static void attach_disk(SpCoreLink *link, GtkWidget *widget, const char *path, const char *drive,
                        bool writable)
{
    g_autofree char *quoted = sp_words_quote(path, -1);
    g_autofree char *name = g_filename_display_basename(path);
    g_autofree char *command =
        g_strdup_printf("attach %s %s%s", drive, quoted, writable ? " writable" : "");
    /* Translators: a file's name, and a drive's. */
    g_autofree char *success = g_strdup_printf(_("Attached %s to %s"), name, drive);

    run(link, widget, command, _("The Disk Was Not Attached"), success);
}

static SpCoreLink *link_of(GtkWidget *widget)
{
    return g_object_get_data(G_OBJECT(gtk_widget_get_root(widget)), "media-link");
}

static void on_tape_chosen(GtkWidget *owner, const char *path)
{
    if (path != NULL)
        load_tape(link_of(owner), owner, path);
}

static void choose_tape(GtkWidget *owner)
{
    sp_choose_file(owner, _("Load Tape"), NULL, NULL, NULL, on_tape_chosen);
}

static const char *chosen_drive(const Bar *bar)
{
    return bar->design->drives[gtk_drop_down_get_selected(GTK_DROP_DOWN(bar->drive))];
}

static void on_disk_chosen(GtkWidget *owner, const char *path)
{
    const Bar *bar = sp_console_state(owner);

    if (path != NULL)
        attach_disk(bar->link, owner, path, chosen_drive(bar),
                    gtk_check_button_get_active(GTK_CHECK_BUTTON(bar->writable)));
}

static void choose_disk(GtkWidget *owner)
{
    sp_choose_file(owner, _("Attach Disk"), NULL, NULL, NULL, on_disk_chosen);
}

static bool focus_named(GtkWidget *widget, const char *name)
{
    if (strcmp(gtk_widget_get_name(widget), name) == 0)
        return gtk_widget_grab_focus(widget);
    for (GtkWidget *child = gtk_widget_get_first_child(widget); child != NULL;
         child = gtk_widget_get_next_sibling(child)) {
        if (focus_named(child, name))
            return true;
    }
    return false;
}

/* What is typed next is for the program. Left on the button, a space would start it again. */
static void go_to_terminal(SpCoreLink *link, GtkWidget *widget)
{
    sp_link_show_page(link, "terminal:console");
    focus_named(GTK_WIDGET(gtk_widget_get_root(widget)), "screen:console");
}

static void start_tape(GtkWidget *widget)
{
    const Bar *bar = sp_console_state(widget);

    if (bar->design->usual_start != NULL &&
        g_strcmp0(sp_console_fact(bar->link, "tape start"), "none") == 0)
        sp_link_send(bar->link, "start %s", bar->design->usual_start);
    else
        sp_link_send(bar->link, "start");
    go_to_terminal(bar->link, widget);
}

static void boot(GtkWidget *widget)
{
    const Bar *bar = sp_console_state(widget);

    sp_link_send(bar->link, "boot %s", chosen_drive(bar));
    go_to_terminal(bar->link, widget);
}

static void eject(GtkWidget *widget)
{
    const Bar *bar = sp_console_state(widget);

    sp_link_send(bar->link, "detach %s", chosen_drive(bar));
}

static void refresh(void *state)
{
    const Bar *bar = state;

    if (bar->design->drives == NULL)
        return;

    const SpFact *contents = sp_console_find(bar->link, chosen_drive(bar));

    sp_label_update(bar->contents, contents != NULL ? sp_fact_text(contents) : _("Empty"));
    gtk_widget_set_sensitive(bar->boot, contents != NULL);
    gtk_widget_set_sensitive(bar->eject, contents != NULL);
}

static GtkWidget *add_button(GtkWidget *box, const char *name, const char *label, const char *help,
                             void (*clicked)(GtkWidget *box))
{
    GtkWidget *button = gtk_button_new_with_label(label);

    gtk_widget_set_name(button, name);
    gtk_widget_set_tooltip_text(button, help);
    g_signal_connect_swapped(button, "clicked", G_CALLBACK(clicked), box);
    gtk_box_append(GTK_BOX(box), button);
    return button;
}

static void add_drives(GtkWidget *box, Bar *bar)
{
    bar->drive = gtk_drop_down_new_from_strings(bar->design->drives);
    sp_widget_set_names(bar->drive, "drive", _("Drive"));
    gtk_widget_set_margin_start(bar->drive, 12);
    g_signal_connect_swapped(bar->drive, "notify::selected", G_CALLBACK(refresh), bar);
    gtk_box_append(GTK_BOX(box), bar->drive);
    add_button(box, "attach-disk", _("Attach Disk…"),
               _("Put an RL02 image in the drive. You can also drop one on the window"),
               choose_disk);
    bar->writable = gtk_check_button_new_with_label(_("Writable"));
    gtk_widget_set_name(bar->writable, "writable");
    gtk_widget_set_tooltip_text(bar->writable,
                                _("Let programs change the next image that you attach here"));
    gtk_box_append(GTK_BOX(box), bar->writable);
    bar->boot = add_button(box, "boot", _("Boot"), _("Start the system that is on the disk"), boot);
    bar->eject = add_button(box, "detach-disk", _("Detach"), _("Empty the drive"), eject);
    bar->contents = sp_label_new("", "dim-label");
    gtk_widget_set_name(bar->contents, "drive-contents");
    gtk_label_set_ellipsize(GTK_LABEL(bar->contents), PANGO_ELLIPSIZE_MIDDLE);
    gtk_box_append(GTK_BOX(box), bar->contents);
}

GtkWidget *sp_console_media_new(SpCoreLink *link, const SpConsoleDesign *design)
{
    GtkWidget *box = gtk_box_new(GTK_ORIENTATION_HORIZONTAL, 6);
    Bar *bar = sp_console_follow(box, link, sizeof(Bar), refresh);

    *bar = (Bar){.link = link, .design = design};
    gtk_widget_add_css_class(box, "page-bar");
    gtk_widget_add_css_class(box, "compact");
    add_button(box, "load-tape", _("Load Tape…"),
               _("Read a paper tape into memory. You can also drop one on the window"),
               choose_tape);
    add_button(box, "start-tape", _("Start Tape"), _("Run the tape that was last loaded"),
               start_tape);
    if (design->drives != NULL)
        add_drives(box, bar);
    return g_object_new(GTK_TYPE_SCROLLED_WINDOW, "child", box, "vscrollbar-policy",
                        GTK_POLICY_NEVER, NULL);
}

static bool has_processor(SpCoreLink *link)
{
    return sp_console_fact(link, "switches") != NULL;
}

static bool has_drives(SpCoreLink *link)
{
    return sp_console_fact(link, "drives") != NULL;
}

static bool looks_like_disk(const char *path)
{
    g_autofree char *name = g_filename_display_basename(path);
    GStatBuf status;

    return g_regex_match_simple("\\.(rl0[12]|dsk|img)(\\.gz)?$", name, G_REGEX_CASELESS, 0) ||
           (g_stat(path, &status) == 0 && status.st_size > TAPE_OR_DISK);
}

static gboolean on_drop(GtkDropTarget *target, const GValue *value, double x, double y,
                        GtkWidget *window)
{
    SpCoreLink *link = link_of(window);
    GFile *file = g_value_get_object(value);
    const char *path = g_file_peek_path(file);

    if (path == NULL)
        sp_link_toast(link, _("Only a file on this computer can be dropped here"));
    else if (sp_document_can_open(path))
        g_application_open(G_APPLICATION(gtk_window_get_application(GTK_WINDOW(window))), &file, 1,
                           "");
    else if (!has_processor(link))
        sp_link_toast(link, _("Tapes and disks need a bench with a PDP-11 or a Nova"));
    else if (has_drives(link) && looks_like_disk(path))
        attach_disk(link, window, path, FIRST_DRIVE, false);
    else
        load_tape(link, window, path);
    return path != NULL;
}

static void on_first_disk_chosen(GtkWidget *window, const char *path)
{
    if (path != NULL)
        attach_disk(link_of(window), window, path, FIRST_DRIVE, false);
}

static void on_load_tape(GSimpleAction *action, GVariant *parameter, void *window)
{
    choose_tape(window);
}

static void on_attach_disk(GSimpleAction *action, GVariant *parameter, void *window)
{
    sp_choose_file(window, _("Attach Disk"), NULL, NULL, NULL, on_first_disk_chosen);
}

static void enable_actions(GtkWidget *window)
{
    sp_action_set_enabled(window, "load-tape", has_processor(link_of(window)));
    sp_action_set_enabled(window, "attach-disk", has_drives(link_of(window)));
}

static void setup(SpCoreLink *link, GtkApplicationWindow *window, GMenu *menu)
{
    static const GActionEntry actions[] = {{"load-tape", on_load_tape},
                                           {"attach-disk", on_attach_disk}};
    GtkDropTarget *target = gtk_drop_target_new(G_TYPE_FILE, GDK_ACTION_COPY);

    g_object_set_data(G_OBJECT(window), "media-link", link);
    g_action_map_add_action_entries(G_ACTION_MAP(window), actions, G_N_ELEMENTS(actions), window);
    g_menu_append(menu, _("_Load Tape…"), "win.load-tape");
    g_menu_append(menu, _("Attach _Disk…"), "win.attach-disk");
    g_signal_connect(target, "drop", G_CALLBACK(on_drop), window);
    gtk_widget_add_controller(GTK_WIDGET(window), GTK_EVENT_CONTROLLER(target));
    g_signal_connect_object(link, "bench-replaced", G_CALLBACK(enable_actions), window,
                            G_CONNECT_SWAPPED);
    enable_actions(GTK_WIDGET(window));
}

const SpPageInfo sp_media_page = {
    .id = "media",
    .place = SP_PLACE_NONE,
    .setup = setup,
    .css = "ui/console.css",
};
