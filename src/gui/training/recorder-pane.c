/* The pane in which an instructor records the steps of a new lesson. */
#include "gui/training/guide-tap.h"
#include "gui/training/pane-parts.h"
#include "gui/widgets.h"
#include "script/text.h"
#include "training/draft.h"

typedef struct {
    SpDraft *draft;
    uint64_t published;
} Recording;

typedef struct {
    bool live;
    char *steps;
    char *commands;
} RecordingView;

typedef struct {
    SpPane pane;
    GtkWidget *steps;
    GtkWidget *commands;
    GtkWidget *title;
    GtkWidget *end_step;
    GtkWidget *save;
} RecorderPane;

static char *join_lines(const GPtrArray *lines, bool numbered)
{
    GString *text = g_string_new(NULL);

    for (uint32_t i = 0; i < lines->len; i++) {
        g_string_append(text, i > 0 ? "\n" : "");
        if (numbered)
            g_string_append_printf(text, "%u. ", i + 1);
        g_string_append(text, lines->pdata[i]);
    }
    return g_string_free(text, false);
}

static void *publish(SpEngine *engine, void *data)
{
    Recording *recording = data;
    const SpDraft *draft = recording->draft;

    if (recording->published == sp_draft_revision(draft) + 1)
        return NULL;
    recording->published = sp_draft_revision(draft) + 1;

    const RecordingView view = {sp_draft_is_live(draft), join_lines(sp_draft_titles(draft), true),
                                join_lines(sp_draft_commands(draft), false)};

    return g_memdup2(&view, sizeof view);
}

static void free_view(void *data)
{
    RecordingView *view = data;

    g_free(view->steps);
    g_free(view->commands);
    g_free(view);
}

static void stop(SpEngine *engine, void *data)
{
    sp_draft_free(((Recording *)data)->draft);
    g_free(data);
}

static const SpTap tap = {.stop = stop, .publish = publish, .free_status = free_view};

static bool begin(SpEngine *engine, void *unused, GError **error)
{
    const Recording recording = {sp_draft_new(sp_engine_session(engine))};

    sp_engine_add_tap(engine, &tap, g_memdup2(&recording, sizeof recording));
    return true;
}

static bool end(SpEngine *engine, void *unused, GError **error)
{
    sp_engine_remove_tap(engine, &tap);
    return true;
}

static bool end_step(SpEngine *engine, void *title, GError **error)
{
    const Recording *recording = sp_engine_tap_data(engine, &tap);

    return recording == NULL || sp_draft_end_step(recording->draft, title, error);
}

static bool save(SpEngine *engine, void *path, GError **error)
{
    const Recording *recording = sp_engine_tap_data(engine, &tap);
    g_autofree char *title = g_filename_display_basename(path);

    if (sp_file_has_ending(title, ".lesson") && title[0] != '.')
        *strrchr(title, '.') = '\0';

    g_autofree char *text = recording != NULL ? sp_draft_text(recording->draft, title) : NULL;

    return text == NULL ||
           (sp_file_write(path, text, strlen(text), error) && end(engine, NULL, error));
}

/* It stays when the bench is replaced, so that the steps so far can still be saved. */
static bool applies(SpCoreLink *link, const SpSnapshot *snapshot)
{
    return sp_snapshot_status(snapshot, &tap) != NULL && sp_tutor_view(snapshot) == NULL &&
           sp_guide_view(snapshot) == NULL;
}

static void update(GtkWidget *root)
{
    const RecorderPane *self = sp_pane_of(root);
    const RecordingView *view = sp_snapshot_status(sp_link_snapshot(self->pane.link), &tap);

    if (view == NULL)
        return;
    if (sp_has_changed(root, "steps", view->steps))
        gtk_editable_set_text(GTK_EDITABLE(self->title), "");
    sp_paragraph_set(self->steps, view->steps);
    sp_paragraph_set(self->commands, view->commands);
    gtk_widget_set_sensitive(self->end_step, view->live);
    gtk_widget_set_sensitive(self->save, *view->steps != '\0');
}

static void on_end_step(RecorderPane *self)
{
    sp_link_call(self->pane.link, end_step,
                 g_strdup(gtk_editable_get_text(GTK_EDITABLE(self->title))), g_free, NULL, NULL,
                 NULL);
}

static void on_saved(GObject *link, GAsyncResult *result, void *unused)
{
    g_autoptr(GError) error = NULL;

    if (sp_link_finish(SP_LINK(link), result, NULL, &error))
        sp_link_toast(SP_LINK(link),
                      _("Saved. Add its text in an editor, then choose Open Lesson."));
    else
        sp_link_toast(SP_LINK(link), "%s", error->message);
}

static void on_file_chosen(GtkWidget *root, const char *path)
{
    if (path != NULL)
        sp_link_call(((SpPane *)sp_pane_of(root))->link, save, g_strdup(path), g_free, NULL,
                     on_saved, NULL);
}

static void on_save(RecorderPane *self)
{
    sp_choose_file(self->pane.root, _("Save Lesson"), "new.lesson", _("Lessons"), "*.lesson",
                   on_file_chosen);
}

static bool has_steps(SpCoreLink *link)
{
    const RecordingView *view = sp_snapshot_status(sp_link_snapshot(link), &tap);

    return view != NULL && *view->steps != '\0';
}

static void confirm_discard(GtkWidget *parent, SpCallback proceed, void *owner)
{
    sp_confirm_loss(parent, _("Discard the Recording?"),
                    _("Its steps have not been saved as a lesson."), _("_Discard"), proceed, owner);
}

static void discard(void *link)
{
    sp_link_call(link, end, NULL, NULL, NULL, NULL, NULL);
}

static void on_discard(RecorderPane *self)
{
    if (has_steps(self->pane.link))
        confirm_discard(self->pane.root, discard, self->pane.link);
    else
        discard(self->pane.link);
}

static void close_anyway(void *window)
{
    g_object_set_data(window, "recording-given-up", window);
    gtk_window_close(window);
    g_object_set_data(window, "recording-given-up", NULL);
}

static gboolean on_close_request(GtkWidget *window, SpCoreLink *link)
{
    const bool ask =
        has_steps(link) && g_object_get_data(G_OBJECT(window), "recording-given-up") == NULL;

    if (ask)
        confirm_discard(window, close_anyway, window);
    return ask;
}

static GtkWidget *create(SpCoreLink *link)
{
    RecorderPane *self = sp_pane_new(link, sizeof *self, update);
    GtkWidget *row = gtk_box_new(GTK_ORIENTATION_HORIZONTAL, 6);

    sp_paragraph_set(self->pane.title, _("Recording a Lesson"));
    sp_paragraph_add(
        self->pane.head,
        _("Do one step on the bench, give it a title, and end it. For a step that only "
          "waits, end it when the LEDs show what the trainee should see."),
        NULL);
    self->steps = sp_paragraph_add(self->pane.body, "", "heading");
    self->commands = sp_paragraph_add(self->pane.body, "", "transcript");
    self->title = g_object_new(GTK_TYPE_ENTRY, "placeholder-text", _("Title of this step"), NULL);
    sp_widget_set_names(self->title, "step-title", _("Title of this step"));
    g_signal_connect_swapped(self->title, "activate", G_CALLBACK(on_end_step), self);
    gtk_box_append(GTK_BOX(self->pane.foot), self->title);
    self->end_step =
        sp_button_add(self->pane.foot, "end-step", _("_End Step"), G_CALLBACK(on_end_step), self);
    gtk_widget_add_css_class(self->end_step, "suggested-action");
    sp_button_add(row, "discard-lesson", _("Discard"), G_CALLBACK(on_discard), self);
    self->save = sp_button_add(row, "save-lesson", _("_Save Lesson…"), G_CALLBACK(on_save), self);
    gtk_box_append(GTK_BOX(self->pane.foot), row);
    update(self->pane.root);
    return self->pane.root;
}

static void record(GSimpleAction *action, GVariant *unused, void *link)
{
    sp_link_call(link, begin, NULL, NULL, NULL, NULL, NULL);
}

static void update_action(GtkApplicationWindow *window, SpCoreLink *link)
{
    const SpSnapshot *snapshot = sp_link_snapshot(link);

    sp_action_set_enabled(window, "record-lesson",
                          snapshot->n_parts > 0 && sp_snapshot_status(snapshot, &tap) == NULL &&
                              sp_tutor_view(snapshot) == NULL && sp_guide_view(snapshot) == NULL);
}

static void setup(SpCoreLink *link, GtkApplicationWindow *window, GMenu *menu)
{
    static const GActionEntry entries[] = {{"record-lesson", record}};

    g_action_map_add_action_entries(G_ACTION_MAP(window), entries, G_N_ELEMENTS(entries), link);
    g_menu_append(menu, _("_Record Lesson"), "win.record-lesson");
    g_signal_connect_object(link, "state-changed", G_CALLBACK(update_action), window,
                            G_CONNECT_SWAPPED);
    g_signal_connect_object(window, "close-request", G_CALLBACK(on_close_request), link, 0);
    update_action(window, link);
}

const SpPageInfo sp_recorder_page = {
    .id = "recorder",
    .title = N_("Recording a Lesson"),
    .place = SP_PLACE_PANE,
    .order = 1,
    .applies = applies,
    .create = create,
    .setup = setup,
};
