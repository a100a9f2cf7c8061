#include "gui/desk.h"

#include "gui/application.h"
#include "gui/link-private.h"
#include "gui/settings.h"

#include <gdk/x11/gdkx.h>
#include <vte/vte.h>

/* Somebody who is taking pictures is at the keyboard, and gets a failure sooner. */
#define PATIENCE (60 * G_TIME_SPAN_SECOND)

static GtkApplication *application;

static gboolean keep_turning(void *data)
{
    return G_SOURCE_CONTINUE;
}

/* With libadwaita 1.7 and GTK 4.18, a bare AdwMessageDialog warns as it measures its own heading.
 */
static GLogWriterOutput excuse_dialogs(GLogLevelFlags level, const GLogField *fields, gsize count,
                                       void *data)
{
    for (gsize i = 0; i < count; i++) {
        if (strcmp(fields[i].key, "MESSAGE") == 0 && fields[i].length < 0 &&
            g_str_has_prefix(fields[i].value, "Trying to measure GtkLabel"))
            return G_LOG_WRITER_HANDLED;
    }
    return g_log_writer_default(level, fields, count, data);
}

void desk_init(int *argc, char ***argv)
{
    g_test_init(argc, argv, NULL);
    if (adw_get_minor_version() > 2)
        g_log_set_writer_func(excuse_dialogs, NULL, NULL);
    application = GTK_APPLICATION(sp_application_new());
    g_assert_true(g_application_register(G_APPLICATION(application), NULL, NULL));
    g_object_set(gtk_settings_get_default(), "gtk-enable-animations", false, NULL);
    g_timeout_add(20, keep_turning, NULL);
}

static void shoot(const char *name)
{
    const char *folder = g_getenv("SWITCHPACK_SHOTS");

    if (folder == NULL)
        return;

    g_autofree char *path = g_strdup_printf("%s/%s.png", folder, name);
    const char *argv[] = {"import", "-window", "root", path, NULL};

    g_spawn_sync(NULL, (char **)argv, NULL, G_SPAWN_SEARCH_PATH, NULL, NULL, NULL, NULL, NULL,
                 NULL);
}

void desk_turn(gint64 began, const char *what)
{
    if (g_get_monotonic_time() - began > (g_getenv("SWITCHPACK_SHOTS") ? PATIENCE / 4 : PATIENCE)) {
        shoot("failure");
        g_error("waited in vain for %s", what);
    }
    g_main_context_iteration(NULL, true);
}

/* The windows that are showing, newest first. */
static GList *list_windows(void)
{
    GListModel *all = gtk_window_get_toplevels();
    GList *windows = NULL;

    for (guint i = 0; i < g_list_model_get_n_items(all); i++) {
        g_autoptr(GtkWidget) window = g_list_model_get_item(all, i);

        if (gtk_widget_get_mapped(window))
            windows = g_list_prepend(windows, window);
    }
    return windows;
}

static void await_frame(GtkWidget *widget)
{
    g_autoptr(GtkWidget) held = g_object_ref(widget);
    g_autoptr(GdkFrameClock) clock = g_object_ref(gtk_widget_get_frame_clock(widget));
    const gint64 frame = gdk_frame_clock_get_frame_counter(clock);

    gdk_frame_clock_request_phase(clock, GDK_FRAME_CLOCK_PHASE_LAYOUT);
    desk_wait(!gtk_widget_get_mapped(held) || gdk_frame_clock_get_frame_counter(clock) > frame);
}

static bool is_answered(const Desk *desk)
{
    return sp_link_count_pending(desk->link) == 0 || desk_snapshot(desk)->busy != NULL;
}

void desk_settle(Desk *desk)
{
    for (uint32_t pass = 0; pass < 2; pass++) {
        desk_wait(is_answered(desk));

        g_autoptr(GList) windows = list_windows();

        if (windows != NULL)
            await_frame(windows->data);
    }
}

static void on_window_gone(Desk *desk)
{
    desk->window = NULL;
}

Desk *desk_new(const char *bench)
{
    Desk *desk = g_new0(Desk, 1);

    desk->window = sp_window_new(application);
    desk->link = g_object_ref(sp_window_link(desk->window));
    g_signal_connect_swapped(desk->window, "unrealize", G_CALLBACK(on_window_gone), desk);
    gtk_window_set_default_size(GTK_WINDOW(desk->window), 1280, 720);
    sp_window_start(desk->window, bench);
    desk_wait(gtk_widget_get_width(GTK_WIDGET(desk->window)) > 0);
    desk_settle(desk);
    return desk;
}

/* A popover that goes with its window would keep its grab, and swallow the next test's input. */
static void close_popovers(GtkWidget *widget)
{
    for (GtkWidget *child = gtk_widget_get_first_child(widget); child != NULL;) {
        GtkWidget *next = gtk_widget_get_next_sibling(child);

        close_popovers(child);
        child = next;
    }
    if (GTK_IS_POPOVER(widget) && gtk_widget_get_visible(widget))
        gtk_popover_popdown(GTK_POPOVER(widget));
}

void desk_free(Desk *desk)
{
    g_autoptr(GSettingsSchema) schema = NULL;

    if (desk->window != NULL) {
        close_popovers(GTK_WIDGET(desk->window));
        gtk_window_destroy(GTK_WINDOW(desk->window));
    }
    g_object_unref(desk->link);
    g_free(desk);
    g_object_get(sp_settings(), "settings-schema", &schema, NULL);

    g_auto(GStrv) keys = g_settings_schema_list_keys(schema);

    for (uint32_t i = 0; keys[i] != NULL; i++)
        g_settings_reset(sp_settings(), keys[i]);
}

void desk_keep_result(GObject *source, GAsyncResult *result, void *slot)
{
    *(GAsyncResult **)slot = g_object_ref(result);
}

const char *desk_run(Desk *desk, const char *format, ...)
{
    static char *output;
    g_autoptr(GAsyncResult) result = NULL;
    g_autoptr(GError) error = NULL;
    va_list args;

    va_start(args, format);
    g_autofree char *script = g_strdup_vprintf(format, args);
    va_end(args);
    sp_link_run(desk->link, script, NULL, desk_keep_result, &result);
    desk_wait(result != NULL);
    g_clear_pointer(&output, g_free);
    if (!sp_link_finish(desk->link, result, &output, &error))
        g_error("%s: %s\n%s", script, error->message, output);
    return output;
}

const SpSnapshot *desk_snapshot(const Desk *desk)
{
    return sp_link_snapshot(desk->link);
}

const SpPartState *desk_part(const Desk *desk, const char *name)
{
    const SpPartState *part = sp_snapshot_find(desk_snapshot(desk), name);

    if (part == NULL)
        g_error("the bench has no part %s", name);
    return part;
}

static GtkWidget *search(GtkWidget *widget, const char *name, bool by_text)
{
    if (!gtk_widget_get_mapped(widget))
        return NULL;
    if (by_text ? GTK_IS_LABEL(widget) && strcmp(gtk_label_get_text(GTK_LABEL(widget)), name) == 0
                : strcmp(gtk_widget_get_name(widget), name) == 0)
        return widget;

    GtkWidget *found = NULL;

    /* Popovers and overlays are the last children, and lie on top. */
    for (GtkWidget *child = gtk_widget_get_last_child(widget); child != NULL && found == NULL;
         child = gtk_widget_get_prev_sibling(child))
        found = search(child, name, by_text);
    return found;
}

static GtkWidget *search_path(GtkWidget *widget, const char *path)
{
    GtkWidget *found = search(widget, path, false);
    const char *slash = strchr(path, '/');

    if (found == NULL)
        found = search(widget, path, true);
    if (found != NULL || slash == NULL)
        return found;

    g_autofree char *outer = g_strndup(path, (size_t)(slash - path));

    found = search(widget, outer, false);
    return found != NULL ? search_path(found, slash + 1) : NULL;
}

GtkWidget *desk_peek(const char *name)
{
    g_autoptr(GList) windows = list_windows();
    GtkWidget *found = NULL;

    for (GList *each = windows; each != NULL && found == NULL; each = each->next)
        found = search_path(each->data, name);
    return found;
}

GtkWidget *desk_find(const char *name)
{
    GtkWidget *found = NULL;

    for (const gint64 began = g_get_monotonic_time(); (found = desk_peek(name)) == NULL;)
        desk_turn(began, name);
    return found;
}

static char *read_screen(VteTerminal *terminal)
{
#if VTE_CHECK_VERSION(0, 76, 0)
    return vte_terminal_get_text_format(terminal, VTE_FORMAT_TEXT);
#else
    return vte_terminal_get_text(terminal, NULL, NULL, NULL);
#endif
}

static void gather_text(GtkWidget *widget, GString *text)
{
    g_autofree char *own = NULL;

    if (!gtk_widget_get_mapped(widget))
        return;
    if (GTK_IS_LABEL(widget))
        own = g_strdup(gtk_label_get_text(GTK_LABEL(widget)));
    else if (GTK_IS_TEXT(widget))
        own = g_strdup(gtk_editable_get_text(GTK_EDITABLE(widget)));
    else if (GTK_IS_TEXT_VIEW(widget))
        g_object_get(gtk_text_view_get_buffer(GTK_TEXT_VIEW(widget)), "text", &own, NULL);
    else if (VTE_IS_TERMINAL(widget))
        own = read_screen(VTE_TERMINAL(widget));
    if (own != NULL)
        g_string_append_printf(text, "%s%s", text->len > 0 ? "\n" : "", own);
    for (GtkWidget *child = gtk_widget_get_first_child(widget); child != NULL;
         child = gtk_widget_get_next_sibling(child))
        gather_text(child, text);
}

const char *desk_text(const char *name)
{
    static GString *text;
    GtkWidget *widget = desk_peek(name);

    text = text != NULL ? g_string_truncate(text, 0) : g_string_new(NULL);
    if (widget != NULL)
        gather_text(widget, text);
    return text->str;
}

void desk_await_text(const char *name, const char *text)
{
    for (const gint64 began = g_get_monotonic_time(); strstr(desk_text(name), text) == NULL;) {
        g_autofree char *what =
            g_strdup_printf("\"%s\" in %s, which shows:\n%s", text, name, desk_text(name));

        desk_turn(began, what);
    }
}

static void note_exit(GPid pid, int status, void *done)
{
    g_assert_true(g_spawn_check_wait_status(status, NULL));
    *(bool *)done = true;
}

/* The words end with NULL. */
static void xdotool(Desk *desk, const char *const *words)
{
    g_autoptr(GStrvBuilder) builder = g_strv_builder_new();
    g_autoptr(GError) error = NULL;
    GPid pid = 0;
    bool done = false;

    g_strv_builder_add(builder, "xdotool");
    g_strv_builder_addv(builder, (const char **)words);

    g_auto(GStrv) argv = g_strv_builder_end(builder);

    g_spawn_async(NULL, argv, NULL, G_SPAWN_SEARCH_PATH | G_SPAWN_DO_NOT_REAP_CHILD, NULL, NULL,
                  &pid, &error);
    g_assert_no_error(error);
    g_child_watch_add(pid, note_exit, &done);
    desk_wait(done);
    /* After a round trip every event is in the queue, which comes before anything idle. */
    gdk_display_sync(gdk_display_get_default());
    for (uint32_t i = 0; i < 1000 && g_main_context_iteration(NULL, false); i++)
        continue;
    desk_settle(desk);
}

static G_GNUC_PRINTF(2, 3) void xdotool_line(Desk *desk, const char *format, ...)
{
    va_list args;

    va_start(args, format);
    g_autofree char *line = g_strdup_vprintf(format, args);
    va_end(args);

    g_auto(GStrv) words = g_strsplit(line, " ", -1);

    xdotool(desk, (const char *const *)words);
}

static unsigned long window_id(void *native)
{
    G_GNUC_BEGIN_IGNORE_DEPRECATIONS
    return gdk_x11_surface_get_xid(gtk_native_get_surface(native));
    G_GNUC_END_IGNORE_DEPRECATIONS
}

static graphene_point_t locate(GtkWidget *widget, GtkWidget *within, double x, double y)
{
    const graphene_point_t own = {(float)(x * gtk_widget_get_width(widget)),
                                  (float)(y * gtk_widget_get_height(widget))};
    graphene_point_t point = {0};

    g_assert_true(gtk_widget_compute_point(widget, within, &own, &point));
    return point;
}

static void reveal(GtkAdjustment *adjustment, double position, double room)
{
    if (position < 12 || position > room - 12)
        gtk_adjustment_set_value(adjustment,
                                 gtk_adjustment_get_value(adjustment) + position - room / 2);
}

/* Returns the words for xdotool that put the pointer there. */
static char *aim(Desk *desk, GtkWidget *widget, double x, double y)
{
    G_GNUC_UNUSED g_autoptr(GtkWidget) held = g_object_ref(widget);
    GtkWidget *native = GTK_WIDGET(gtk_widget_get_native(widget));
    double left = 0;
    double top = 0;

    desk_wait(gtk_widget_is_sensitive(widget) && gtk_widget_get_width(widget) > 0);
    await_frame(widget);
    for (GtkWidget *outer = widget; outer != native; outer = gtk_widget_get_parent(outer)) {
        if (!GTK_IS_SCROLLED_WINDOW(outer))
            continue;

        const graphene_point_t point = locate(widget, outer, x, y);

        reveal(gtk_scrolled_window_get_hadjustment(GTK_SCROLLED_WINDOW(outer)), point.x,
               gtk_widget_get_width(outer));
        reveal(gtk_scrolled_window_get_vadjustment(GTK_SCROLLED_WINDOW(outer)), point.y,
               gtk_widget_get_height(outer));
        await_frame(widget);
    }

    const graphene_point_t point = locate(widget, native, x, y);

    gtk_native_get_surface_transform(GTK_NATIVE(native), &left, &top);
    return g_strdup_printf("mousemove --window %lu %d %d", window_id(native), (int)(point.x + left),
                           (int)(point.y + top));
}

/* There is no window manager to give the keyboard to a window. */
static char *give_focus(GtkWidget *window)
{
    return gtk_window_is_active(GTK_WINDOW(window))
               ? g_strdup("")
               : g_strdup_printf("windowfocus %lu ", window_id(window));
}

void desk_click_at(Desk *desk, GtkWidget *widget, double x, double y, int button)
{
    g_autofree char *move = aim(desk, widget, x, y);
    g_autofree char *focus = GTK_IS_WINDOW(gtk_widget_get_native(widget))
                                 ? give_focus(GTK_WIDGET(gtk_widget_get_root(widget)))
                                 : g_strdup("");

    xdotool_line(desk, "%s%s click --delay 1 %d", focus, move, button);
}

void desk_click(Desk *desk, const char *name)
{
    desk_find(name);
    desk_settle(desk);
    desk_click_at(desk, desk_find(name), 0.5, 0.5, 1);
}

/* True too if the widget has no drag source, and follows the pointer by itself. */
static bool is_dragging(GtkWidget *widget)
{
    g_autoptr(GListModel) controllers = gtk_widget_observe_controllers(widget);

    for (guint i = 0; i < g_list_model_get_n_items(controllers); i++) {
        g_autoptr(GObject) controller = g_list_model_get_item(controllers, i);

        if (GTK_IS_DRAG_SOURCE(controller))
            return gtk_drag_source_get_drag(GTK_DRAG_SOURCE(controller)) != NULL;
    }
    return true;
}

void desk_drag(Desk *desk, const char *from, const char *to)
{
    g_autofree char *start = aim(desk, desk_find(from), 0.5, 0.5);

    xdotool_line(desk, "%s mousedown 1", start);
    xdotool_line(desk, "mousemove_relative 12 12");
    /* Newer GTK begins a drag only at a movement that comes a while after the press. */
    for (const gint64 began = g_get_monotonic_time(); !is_dragging(desk_find(from));) {
        xdotool_line(desk, "mousemove_relative 1 0 mousemove_relative -- -1 0");
        desk_turn(began, "the drag to begin");
    }

    g_autofree char *end = aim(desk, desk_find(to), 0.5, 0.5);

    xdotool_line(desk, "%s", end);
    xdotool_line(desk, "mousemove_relative 1 0");
    xdotool_line(desk, "mouseup 1");
}

static void focus_newest(Desk *desk)
{
    g_autoptr(GList) windows = list_windows();

    if (!gtk_window_is_active(windows->data))
        xdotool_line(desk, "windowfocus %lu", window_id(windows->data));
}

void desk_press(Desk *desk, const char *keys)
{
    focus_newest(desk);
    xdotool_line(desk, "key %s", keys);
}

void desk_type(Desk *desk, const char *text)
{
    /* To xdotool a newline is the Line Feed key. */
    g_autofree char *keys = g_strdelimit(g_strdup(text), "\n", '\r');

    focus_newest(desk);
    xdotool(desk, (const char *const[]){"type", "--", keys, NULL});
}

void desk_choose_file(Desk *desk, const char *path)
{
    g_autoptr(GtkWidget) dialog = g_object_ref(desk_find("GtkFileChooserDialog"));
    const gint64 began = g_get_monotonic_time();

    /* Typing it key by key would race with the chooser's completion. */
    desk_press(desk, "ctrl+l");
    gtk_editable_set_text(GTK_EDITABLE(desk_find("GtkFileChooserEntry")), path);
    /* The chooser ignores Return until it has looked at the folder. */
    while (gtk_widget_get_mapped(dialog)) {
        desk_turn(began, "the file chooser to close");
        gtk_dialog_response(GTK_DIALOG(dialog), GTK_RESPONSE_ACCEPT);
        for (uint32_t i = 0; i < 20 && gtk_widget_get_mapped(dialog); i++)
            await_frame(dialog);
    }
    desk_settle(desk);
}

char *desk_write_file(const char *name, const char *text)
{
    char *path = g_build_filename(g_get_user_data_dir(), name, NULL);

    g_assert_no_errno(g_mkdir_with_parents(g_get_user_data_dir(), 0700));
    g_assert_true(text == NULL || g_file_set_contents(path, text, -1, NULL));
    return path;
}

bool desk_show_page(Desk *desk, const SpPageInfo *page)
{
    if ((page->place != SP_PLACE_NOTEBOOK && page->place != SP_PLACE_CENTRE) ||
        (page->applies != NULL && !page->applies(desk->link, desk_snapshot(desk))))
        return false;
    g_action_group_activate_action(G_ACTION_GROUP(desk->window), "page",
                                   g_variant_new_string(page->id));
    desk_find(page->id);
    return true;
}

void desk_focus_terminal(Desk *desk, const char *terminal)
{
    g_autofree char *page = g_strconcat("terminal:", terminal, NULL);
    g_autofree char *glass = g_strconcat("glass:", terminal, NULL);

    sp_link_show_page(desk->link, page);
    desk_click(desk, glass);
}

void desk_await_screen(const char *terminal, const char *text)
{
    g_autofree char *screen = g_strconcat("screen:", terminal, NULL);

    desk_await_text(screen, text);
}

void desk_shoot(Desk *desk, const char *name)
{
    desk_settle(desk);
    gdk_display_sync(gdk_display_get_default());
    shoot(name);
}
