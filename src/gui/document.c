#include "gui/document.h"

#include "catalog/catalog.h"
#include "gui/link-private.h"
#include "gui/recovery.h"
#include "gui/settings.h"
#include "gui/start-page.h"
#include "gui/widgets.h"
#include "gui/workspace.h"
#include "script/text.h"
#include "script/words.h"

#define MAX_RECENT 8
#define SUFFIX ".bench"

/* What is to happen once unsaved work has been dealt with. */
typedef struct {
    void (*proceed)(SpCoreLink *link, void *data);
    void *data;
    GDestroyNotify free_data;
} Sequel;

struct _SpDocument {
    GObject parent;
    SpCoreLink *link;
    GtkWidget *window; /* NULL once it has closed. */
    char *path;        /* NULL if the bench is in no file. */
    char *stock;       /* The stock bench that it began as, or NULL. */
    Sequel sequel;
    SpRecovery *recovery;
};

/* A request to the core that names a file or a bench. */
typedef struct {
    SpDocument *document;
    char *path;
    char *stock;
    char *text; /* Of a recovered bench. */
} Errand;

static guint changed_signal;

G_DEFINE_FINAL_TYPE(SpDocument, sp_document, G_TYPE_OBJECT)

static Errand *new_errand(SpDocument *self, const char *path, const char *stock)
{
    Errand *errand = g_new(Errand, 1);

    *errand = (Errand){g_object_ref(self), g_strdup(path), g_strdup(stock)};
    return errand;
}

static void free_errand(void *data)
{
    Errand *errand = data;

    g_object_unref(errand->document);
    g_free(errand->path);
    g_free(errand->stock);
    g_free(errand->text);
    g_free(errand);
}

static void end_sequel(SpDocument *self, bool proceed)
{
    const Sequel sequel = self->sequel;

    self->sequel = (Sequel){0};
    if (proceed && sequel.proceed != NULL && self->window != NULL) {
        sp_link_stop(self->link);
        sequel.proceed(self->link, sequel.data);
    }
    if (sequel.free_data != NULL)
        sequel.free_data(sequel.data);
}

static void add_recent(const char *path)
{
    g_auto(GStrv) old = g_settings_get_strv(sp_settings(), "recent-files");
    g_autofree char *uri = g_filename_to_uri(path, NULL, NULL);
    const char *list[MAX_RECENT + 1] = {uri};

    for (uint32_t i = 0, kept = 1; uri != NULL && old[i] != NULL && kept < MAX_RECENT; i++) {
        if (strcmp(old[i], uri) != 0)
            list[kept++] = old[i];
    }
    if (uri != NULL)
        g_settings_set_strv(sp_settings(), "recent-files", list);
}

static void set_origin(SpDocument *self, const char *path, const char *stock)
{
    g_free(self->path);
    g_free(self->stock);
    self->path = g_strdup(path);
    self->stock = g_strdup(stock);
    if (path != NULL)
        add_recent(path);
    sp_recovery_set_path(self->recovery, path);
    g_signal_emit(self, changed_signal, 0);
}

static void on_bench_replaced(SpDocument *self)
{
    set_origin(self, NULL, NULL);
}

/* Takes the core's reply, and says what went wrong if anything did. */
static bool finish_errand(const Errand *errand, GAsyncResult *result, const char *heading)
{
    SpDocument *self = errand->document;
    g_autoptr(GError) error = NULL;

    if (self->window == NULL)
        return false;
    if (sp_link_finish(self->link, result, NULL, &error))
        set_origin(self, errand->path, errand->stock);
    if (!gtk_widget_get_visible(self->window))
        gtk_window_present(GTK_WINDOW(self->window));
    if (error != NULL)
        sp_alert(self->window, heading, error->message);
    return error == NULL;
}

static bool run_with_name(SpEngine *engine, const char *command, const char *name, GError **error)
{
    g_autofree char *quoted = sp_words_quote(name, -1);
    g_autofree char *line = g_strdup_printf("%s %s", command, quoted);

    return sp_session_run_line(sp_engine_session(engine), line, error);
}

static bool open_on_core(SpEngine *engine, void *data, GError **error)
{
    const Errand *errand = data;

    if (errand->text == NULL)
        return run_with_name(engine, "open", errand->path ? errand->path : errand->stock, error);
    if (!sp_session_open_text(sp_engine_session(engine), errand->text, _("unsaved bench"), error))
        return false;
    sp_engine_mark_unsaved(engine);
    return true;
}

static void on_opened(GObject *link, GAsyncResult *result, void *data)
{
    const Errand *errand = data;

    if (!finish_errand(errand, result, _("Could Not Open the Bench")))
        return;
    if (errand->text != NULL)
        sp_recovery_adopt(errand->document->recovery);
    /* The keyboard goes to the terminal in front. */
    gtk_widget_activate_action(errand->document->window, "win.step-terminal", "i", 0);
}

static void open_errand(SpCoreLink *link, void *data)
{
    const Errand *wanted = data;
    Errand *errand = new_errand(wanted->document, wanted->path, wanted->stock);

    errand->text = g_strdup(wanted->text);
    sp_link_call(link, open_on_core, errand, free_errand, NULL, on_opened, errand);
}

static bool is_for_training(const char *path)
{
    return sp_file_has_ending(path, ".lesson") || sp_file_has_ending(path, ".attempt");
}

bool sp_document_can_open(const char *path)
{
    return sp_file_has_ending(path, SUFFIX) || is_for_training(path);
}

static void open_bench(SpDocument *self, const char *path, const char *stock)
{
    if (path != NULL && is_for_training(path)) {
        gtk_window_present(GTK_WINDOW(self->window));
        gtk_widget_activate_action(self->window, "win.open-training-file", "^ay", path);
    } else {
        sp_document_confirm(self, open_errand, new_errand(self, path, stock), free_errand);
    }
}

static bool save_on_core(SpEngine *engine, void *data, GError **error)
{
    if (!run_with_name(engine, "save", ((const Errand *)data)->path, error))
        return false;
    sp_engine_mark_saved(engine);
    return true;
}

static void on_saved(GObject *link, GAsyncResult *result, void *data)
{
    const Errand *errand = data;

    end_sequel(errand->document, finish_errand(errand, result, _("Could Not Save the Bench")));
}

/* Saving changes nothing, so it need not wait for a command that is running the clock. */
static void save_to(SpDocument *self, const char *path)
{
    Errand *errand = new_errand(self, path, NULL);

    sp_link_call_now(self->link, save_on_core, errand, free_errand, on_saved, errand);
}

static SpDocument *document_of(GtkWidget *window)
{
    return g_object_get_data(G_OBJECT(window), "document");
}

static void on_save_chosen(GtkWidget *window, const char *path)
{
    if (path != NULL)
        save_to(document_of(window), path);
    else
        end_sequel(document_of(window), false);
}

static void save_as(GSimpleAction *action, GVariant *parameter, void *data)
{
    const SpDocument *self = data;
    g_autofree char *name =
        self->path != NULL
            ? g_filename_display_basename(self->path)
            : g_strconcat(self->stock != NULL ? self->stock : _("Untitled"), SUFFIX, NULL);

    sp_choose_file(self->window, _("Save Bench"), name, _("Benches"), "*" SUFFIX, on_save_chosen);
}

static void save(GSimpleAction *action, GVariant *parameter, void *data)
{
    SpDocument *self = data;

    if (self->path != NULL)
        save_to(self, self->path);
    else
        save_as(NULL, NULL, self);
}

static void on_open_chosen(GtkWidget *window, const char *path)
{
    if (path != NULL)
        open_bench(document_of(window), path, NULL);
}

static void open_any(GSimpleAction *action, GVariant *parameter, void *self)
{
    sp_choose_file(SP_DOCUMENT(self)->window, _("Open Bench"), NULL, _("Benches"), "*" SUFFIX,
                   on_open_chosen);
}

static void open_stock(GSimpleAction *action, GVariant *name, void *self)
{
    open_bench(self, NULL, g_variant_get_string(name, NULL));
}

static void open_uri(GSimpleAction *action, GVariant *uri, void *self)
{
    g_autofree char *path = g_filename_from_uri(g_variant_get_string(uri, NULL), NULL, NULL);

    on_open_chosen(SP_DOCUMENT(self)->window, path);
}

static void start_system(SpCoreLink *link, void *system)
{
    sp_link_send(link, "system %s", (const char *)system);
}

static void new_bench(GSimpleAction *action, GVariant *system, void *self)
{
    sp_document_confirm(self, start_system, g_variant_dup_string(system, NULL), g_free);
}

static void on_confirm_response(SpDocument *self, const char *response, GtkWindow *dialog)
{
    /* The answer may end the window, which the dialog outlives. */
    gtk_window_set_transient_for(dialog, NULL);

    if (strcmp(response, "save") == 0 && self->window != NULL)
        save(NULL, NULL, self);
    else
        end_sequel(self, strcmp(response, "discard") == 0);
}

void sp_document_confirm(SpDocument *document, void (*proceed)(SpCoreLink *link, void *data),
                         void *data, GDestroyNotify free_data)
{
    g_autoptr(SpDocument) self = g_object_ref(document);
    const bool asking = self->sequel.proceed != NULL;

    end_sequel(self, false);
    self->sequel = (Sequel){proceed, data, free_data};
    if (asking)
        return;
    if (!sp_document_has_unsaved_work(self)) {
        end_sequel(self, true);
        return;
    }

    g_autofree char *title = sp_document_dup_title(self);
    AdwMessageDialog *dialog = ADW_MESSAGE_DIALOG(
        adw_message_dialog_new(GTK_WINDOW(self->window), _("Save Changes?"), NULL));

    adw_message_dialog_format_body(
        dialog, _("“%s” has unsaved changes. Changes that are not saved will be lost."), title);
    adw_message_dialog_add_responses(dialog, "close", _("_Cancel"), "discard", _("_Discard"),
                                     "save", _("_Save"), NULL);
    adw_message_dialog_set_response_appearance(dialog, "discard", ADW_RESPONSE_DESTRUCTIVE);
    adw_message_dialog_set_response_appearance(dialog, "save", ADW_RESPONSE_SUGGESTED);
    adw_message_dialog_set_default_response(dialog, "save");
    g_signal_connect_object(dialog, "response", G_CALLBACK(on_confirm_response), self,
                            G_CONNECT_SWAPPED);
    gtk_window_present(GTK_WINDOW(dialog));
}

/* A lesson keeps its own progress. */
bool sp_document_has_unsaved_work(SpDocument *document)
{
    return sp_link_snapshot(document->link)->modified && !sp_workspace_has_lesson(document->link) &&
           !sp_link_conceals(document->link, SP_CONCEAL_FAULTS);
}

char *sp_document_dup_title(SpDocument *document)
{
    if (document->path != NULL)
        return g_filename_display_basename(document->path);
    if (document->stock != NULL)
        return sp_stock_bench_describe(document->stock, NULL);
    return g_strdup(sp_workspace_has_lesson(document->link) ? _("Lesson") : _("Untitled Bench"));
}

static void restore(const char *text, const char *path, void *self)
{
    Errand *errand = new_errand(self, path, NULL);

    errand->text = g_strdup(text);
    sp_document_confirm(self, open_errand, errand, free_errand);
}

static void offer_recovery(void *data)
{
    SpDocument *self = data;

    if (self->window != NULL)
        sp_recovery_offer(self->recovery, GTK_WINDOW(self->window), restore, self);
}

/* A dialog takes its size from its window, which has none until it has been drawn. */
static gboolean on_frame(GtkWidget *window, GdkFrameClock *clock, void *self)
{
    if (gtk_widget_get_width(window) == 0)
        return G_SOURCE_CONTINUE;
    sp_call_soon(self, offer_recovery);
    return G_SOURCE_REMOVE;
}

void sp_document_start(SpDocument *document, const char *bench)
{
    gtk_widget_add_tick_callback(document->window, on_frame, g_object_ref(document),
                                 g_object_unref);
    if (bench == NULL) {
        gtk_window_present(GTK_WINDOW(document->window));
        return;
    }

    g_autofree char *stock = sp_catalog_read("benches", bench, SUFFIX);
    g_autoptr(GFile) file = g_file_new_for_commandline_arg(bench);

    if (stock == NULL && g_file_peek_path(file) != NULL)
        open_bench(document, g_file_peek_path(file), NULL);
    else
        open_bench(document, NULL, bench);
}

void sp_document_close(SpDocument *document)
{
    document->window = NULL;
    end_sequel(document, false);
    sp_recovery_close(document->recovery);
}

static void keep_recovery(SpDocument *self)
{
    sp_recovery_update(self->recovery, sp_document_has_unsaved_work(self));
}

static void sp_document_finalize(GObject *object)
{
    SpDocument *self = SP_DOCUMENT(object);

    g_object_unref(self->recovery);
    g_object_unref(self->link);
    g_free(self->path);
    g_free(self->stock);
    G_OBJECT_CLASS(sp_document_parent_class)->finalize(object);
}

static void sp_document_class_init(SpDocumentClass *class)
{
    G_OBJECT_CLASS(class)->finalize = sp_document_finalize;
    changed_signal = g_signal_new("changed", SP_TYPE_DOCUMENT, G_SIGNAL_RUN_LAST, 0, NULL, NULL,
                                  NULL, G_TYPE_NONE, 0);
}

static void sp_document_init(SpDocument *self)
{
}

SpDocument *sp_document_new(SpCoreLink *link, GtkApplicationWindow *window)
{
    static const GActionEntry entries[] = {
        {"new", new_bench, "s"},     {"open", open_any}, {"open-stock", open_stock, "s"},
        {"open-uri", open_uri, "s"}, {"save", save},     {"save-as", save_as},
    };
    SpDocument *self = g_object_new(SP_TYPE_DOCUMENT, NULL);

    self->link = g_object_ref(link);
    self->window = GTK_WIDGET(window);
    self->recovery = sp_recovery_new(link);
    g_object_set_data(G_OBJECT(window), "document", self);
    g_action_map_add_action_entries(G_ACTION_MAP(window), entries, G_N_ELEMENTS(entries), self);
    g_signal_connect_object(link, "bench-replaced", G_CALLBACK(on_bench_replaced), self,
                            G_CONNECT_SWAPPED);
    g_signal_connect_object(link, "state-changed", G_CALLBACK(keep_recovery), self,
                            G_CONNECT_SWAPPED);
    return self;
}
