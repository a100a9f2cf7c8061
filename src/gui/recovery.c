#include "gui/recovery.h"

#include "gui/link-private.h"
#include "script/outline.h"
#include "script/text.h"
#include "system/posix.h"

#include <glib/gstdio.h>

#define DELAY_MS 500
#define ORIGIN "\n# Unsaved changes to "

/* A copy, and the lock that says it is in somebody's hands. */
typedef struct {
    char *path; /* NULL if there is none. */
    int lock;
} Copy;

struct _SpRecovery {
    GObject parent;
    SpCoreLink *link;
    char *origin; /* A URI, or NULL. */
    Copy own;
    Copy offered;
    bool unsaved;
    bool closed;
    bool writing;
    bool warned;
    uint64_t revision; /* That the copy holds. */
    guint timer;
    SpRestoreFunc restore;
    void *restore_data;
};

G_DEFINE_FINAL_TYPE(SpRecovery, sp_recovery, G_TYPE_OBJECT)

static char *folder_path(void)
{
    return g_build_filename(g_get_user_state_dir(), "switchpack", "unsaved", NULL);
}

static bool claim(Copy *copy, const char *path)
{
    g_autofree char *lock_path = g_strconcat(path, ".lock", NULL);
    const int lock = sp_posix_lock(lock_path);

    if (lock >= 0)
        *copy = (Copy){g_strdup(path), lock};
    return copy->path != NULL;
}

static void release(Copy *copy, bool delete)
{
    if (copy->path == NULL)
        return;

    g_autofree char *lock_path = g_strconcat(copy->path, ".lock", NULL);

    if (delete) {
        (void)g_remove(copy->path);
        (void)g_remove(lock_path);
    }
    sp_posix_close(&copy->lock);
    g_clear_pointer(&copy->path, g_free);
}

static bool claim_own(SpRecovery *self)
{
    g_autofree char *folder = folder_path();
    g_autofree char *id = g_uuid_string_random();
    g_autofree char *path = g_strdup_printf("%s/%s.bench", folder, id);

    return self->own.path != NULL ||
           (g_mkdir_with_parents(folder, 0700) == 0 && claim(&self->own, path));
}

static void warn_once(SpRecovery *self)
{
    g_autofree char *folder = folder_path();
    g_autofree char *shown = g_filename_display_name(folder);

    if (!self->warned)
        sp_link_toast(self->link, _("Unsaved work cannot be kept in %s, so save often"), shown);
    self->warned = true;
}

static void end_writing(SpRecovery *self)
{
    self->writing = false;
    sp_recovery_update(self, self->unsaved);
    g_application_release(g_application_get_default());
}

static void on_written(GObject *file, GAsyncResult *result, void *data)
{
    g_autoptr(SpRecovery) self = data;

    if (!g_file_replace_contents_finish(G_FILE(file), result, NULL, NULL))
        warn_once(self);
    end_writing(self);
}

static bool describe_bench(SpEngine *engine, void *data, GError **error)
{
    g_autofree char *text = sp_bench_to_text(sp_session_bench(sp_engine_session(engine)));

    g_string_assign(data, text);
    return true;
}

typedef struct {
    SpRecovery *recovery;
    GString *text;
} Fetch;

static void on_described(GObject *link, GAsyncResult *result, void *data)
{
    g_autofree Fetch *fetch = data;
    g_autoptr(SpRecovery) self = fetch->recovery;
    const bool wanted = sp_link_finish(self->link, result, NULL, NULL) && self->unsaved;

    if (self->origin != NULL)
        g_string_append_printf(fetch->text, ORIGIN "%s\n", self->origin);

    g_autoptr(GBytes) bytes = g_string_free_to_bytes(fetch->text);

    if (!wanted || !claim_own(self)) {
        if (wanted)
            warn_once(self);
        end_writing(self);
        return;
    }

    g_autoptr(GFile) file = g_file_new_for_path(self->own.path);

    g_file_replace_contents_bytes_async(file, bytes, NULL, false, G_FILE_CREATE_PRIVATE, NULL,
                                        on_written, g_object_ref(self));
}

static gboolean write_copy(void *data)
{
    SpRecovery *self = data;
    Fetch *fetch = g_new(Fetch, 1);

    *fetch = (Fetch){g_object_ref(self), g_string_new(NULL)};
    self->timer = 0;
    self->writing = true;
    /* If the window closes meanwhile, the write has to end before its file can be deleted. */
    g_application_hold(g_application_get_default());
    self->revision = sp_link_snapshot(self->link)->revision;
    sp_link_call_now(self->link, describe_bench, fetch->text, NULL, on_described, fetch);
    return G_SOURCE_REMOVE;
}

void sp_recovery_update(SpRecovery *recovery, bool unsaved)
{
    recovery->unsaved = unsaved && !recovery->closed;
    if (recovery->writing)
        return;
    if (!recovery->unsaved) {
        g_clear_handle_id(&recovery->timer, g_source_remove);
        release(&recovery->own, true);
        recovery->revision = 0;
    } else if (recovery->timer == 0 &&
               recovery->revision != sp_link_snapshot(recovery->link)->revision) {
        recovery->timer = g_timeout_add(DELAY_MS, write_copy, recovery);
    }
}

void sp_recovery_set_path(SpRecovery *recovery, const char *path)
{
    g_free(recovery->origin);
    recovery->origin = path != NULL ? g_filename_to_uri(path, NULL, NULL) : NULL;
}

void sp_recovery_close(SpRecovery *recovery)
{
    recovery->closed = true;
    sp_recovery_update(recovery, false);
    release(&recovery->offered, false);
}

void sp_recovery_adopt(SpRecovery *recovery)
{
    release(&recovery->own, true);
    recovery->own = recovery->offered;
    recovery->offered.path = NULL;
}

static char *read_origin(const char *text)
{
    const char *line = g_strrstr(text, ORIGIN);
    g_autofree char *uri = line != NULL ? g_strstrip(g_strdup(line + strlen(ORIGIN))) : NULL;

    return uri != NULL ? g_filename_from_uri(uri, NULL, NULL) : NULL;
}

static void on_response(AdwMessageDialog *dialog, const char *response, SpRecovery *self)
{
    const char *text = g_object_get_data(G_OBJECT(dialog), "text");
    g_autofree char *origin = read_origin(text);

    if (strcmp(response, "restore") == 0 && !self->closed)
        self->restore(text, origin, self->restore_data);
    else
        release(&self->offered, strcmp(response, "discard") == 0);
}

static char *claim_orphan(SpRecovery *self)
{
    g_autofree char *folder = folder_path();
    g_autoptr(GDir) dir = g_dir_open(folder, 0, NULL);

    for (const char *name; dir != NULL && (name = g_dir_read_name(dir)) != NULL;) {
        g_autofree char *path = g_build_filename(folder, name, NULL);

        if (!g_str_has_suffix(name, ".bench") || !claim(&self->offered, path))
            continue;

        char *text = sp_text_read(path, NULL);

        if (text != NULL && *text != '\0')
            return text;
        g_free(text);
        release(&self->offered, text != NULL);
    }
    return NULL;
}

void sp_recovery_offer(SpRecovery *recovery, GtkWindow *window, SpRestoreFunc restore, void *data)
{
    char *text = recovery->offered.path == NULL ? claim_orphan(recovery) : NULL;

    if (text == NULL)
        return;

    g_autofree char *origin = read_origin(text);
    g_autofree char *name = origin != NULL ? g_filename_display_basename(origin) : NULL;
    AdwMessageDialog *dialog = ADW_MESSAGE_DIALOG(
        adw_message_dialog_new(window, _("Restore Unsaved Work?"),
                               _("Switchpack ended before a new bench had been saved.")));

    if (name != NULL)
        adw_message_dialog_format_body(
            dialog, _("Switchpack ended before the changes to “%s” had been saved."), name);
    adw_message_dialog_add_responses(dialog, "close", _("_Later"), "discard", _("_Discard"),
                                     "restore", _("_Restore"), NULL);
    adw_message_dialog_set_response_appearance(dialog, "discard", ADW_RESPONSE_DESTRUCTIVE);
    adw_message_dialog_set_response_appearance(dialog, "restore", ADW_RESPONSE_SUGGESTED);
    adw_message_dialog_set_default_response(dialog, "restore");
    recovery->restore = restore;
    recovery->restore_data = data;
    g_object_set_data_full(G_OBJECT(dialog), "text", text, g_free);
    g_signal_connect_object(dialog, "response", G_CALLBACK(on_response), recovery, 0);
    gtk_window_present(GTK_WINDOW(dialog));
}

static void sp_recovery_finalize(GObject *object)
{
    SpRecovery *self = SP_RECOVERY(object);

    g_clear_handle_id(&self->timer, g_source_remove);
    release(&self->own, false);
    release(&self->offered, false);
    g_object_unref(self->link);
    g_free(self->origin);
    G_OBJECT_CLASS(sp_recovery_parent_class)->finalize(object);
}

static void sp_recovery_class_init(SpRecoveryClass *class)
{
    G_OBJECT_CLASS(class)->finalize = sp_recovery_finalize;
}

static void sp_recovery_init(SpRecovery *self)
{
}

SpRecovery *sp_recovery_new(SpCoreLink *link)
{
    SpRecovery *self = g_object_new(SP_TYPE_RECOVERY, NULL);

    self->link = g_object_ref(link);
    return self;
}
