#include "gui/bench/actions.h"

#include "script/words.h"

/* Commands that move a board, and the part to select once they have run. */
typedef struct {
    SpCoreLink *link;
    char *script;
    char *select;
    char *highlight;
    uint64_t generation;
} Job;

static void free_job(void *data)
{
    Job *job = data;

    g_object_unref(job->link);
    g_free(job->script);
    g_free(job->select);
    g_free(job->highlight);
    g_free(job);
}

static void on_done(GObject *source, GAsyncResult *result, void *data)
{
    Job *job = data;
    g_autoptr(GError) error = NULL;

    if (!sp_link_finish(job->link, result, NULL, &error))
        sp_link_toast(job->link, "%s", error->message);
    /* If this finished a step, the next has already brought up its own part. */
    if (g_strcmp0(job->highlight, sp_link_highlight(job->link)) == 0 &&
        sp_snapshot_find(sp_link_snapshot(job->link), job->select) != NULL)
        sp_link_select(job->link, job->select);
    free_job(job);
}

static Job *job_new(SpCoreLink *link, const char *script, const char *select)
{
    Job *job = g_new(Job, 1);

    *job = (Job){g_object_ref(link), g_strdup(script), g_strdup(select),
                 g_strdup(sp_link_highlight(link)), sp_link_snapshot(link)->generation};
    return job;
}

static void run(SpCoreLink *link, const char *script, const char *select)
{
    sp_link_run(link, script, NULL, on_done, job_new(link, script, select));
}

static void on_response(AdwMessageDialog *dialog, const char *response, const Job *job)
{
    g_autofree char *script = g_strconcat(
        g_str_equal(response, "power-off") ? "power off chassis\n" : "", job->script, NULL);

    if (!g_str_equal(response, "cancel") &&
        sp_link_snapshot(job->link)->generation == job->generation)
        run(job->link, script, job->select);
}

/* With `safely` the power is on, and `anyway` is the response that leaves it so. */
static void ask(GtkWidget *from, Job *job, const char *heading, const char *body,
                const char *safely, const char *anyway)
{
    GtkWidget *widget =
        adw_message_dialog_new(GTK_WINDOW(gtk_widget_get_root(from)), heading, body);
    AdwMessageDialog *dialog = ADW_MESSAGE_DIALOG(widget);
    const char *best = safely != NULL ? "power-off" : "proceed";

    gtk_widget_set_name(widget, "confirm-move");
    adw_message_dialog_add_responses(dialog, "cancel", _("_Cancel"), "proceed", anyway, NULL);
    if (safely != NULL) {
        adw_message_dialog_add_response(dialog, "power-off", safely);
        adw_message_dialog_set_response_appearance(dialog, "proceed", ADW_RESPONSE_DESTRUCTIVE);
    }
    adw_message_dialog_set_response_appearance(dialog, best, ADW_RESPONSE_SUGGESTED);
    adw_message_dialog_set_default_response(dialog, best);
    adw_message_dialog_set_close_response(dialog, "cancel");
    g_object_set_data_full(G_OBJECT(dialog), "job", job, free_job);
    g_signal_connect(dialog, "response", G_CALLBACK(on_response), job);
    gtk_window_present(GTK_WINDOW(dialog));
}

static void move_board(GtkWidget *from, SpCoreLink *link, const char *name, const char *script,
                       bool seating)
{
    const char *body = _("Moving a board under power can damage it and its neighbours, and counts "
                         "as a safety error.");

    if (!sp_link_snapshot(link)->power)
        run(link, script, name);
    else if (seating)
        ask(from, job_new(link, script, name), _("The Power Is On"), body, _("_Power Off and Seat"),
            _("Seat _Anyway"));
    else
        ask(from, job_new(link, script, name), _("The Power Is On"), body, _("_Power Off and Pull"),
            _("Pull _Anyway"));
}

static bool is_out_of_reach(const SpPartState *part, SpItem control)
{
    return part->slot != 0 && part->model->controls[control.row].inner;
}

void sp_action_set(GtkWidget *from, SpCoreLink *link, const SpPartState *part, SpItem control,
                   const char *value)
{
    const bool power = sp_link_snapshot(link)->power;
    g_autofree char *name = sp_model_control_name(part->model, control);
    g_autofree char *quoted = sp_words_quote(value, -1);
    const bool plain = *value != '\0' && g_regex_match_simple("^[\\w.+-]+$", value, 0, 0);
    g_autofree char *set =
        g_strdup_printf("set %s.%s %s", part->name, name, plain ? value : quoted);
    g_autofree char *script = g_strdup_printf("remove %s\n%s", part->name, set);
    g_autofree char *body = g_strdup_printf(
        power ? _("%s is out of reach while %s is seated. Pulling a board under power can damage "
                  "it, and counts as a safety error.")
              : _("%s is out of reach while %s is seated. Seat the board again when you have set "
                  "it."),
        name, part->name);

    if (!is_out_of_reach(part, control))
        sp_link_send(link, "%s", set);
    else
        ask(from, job_new(link, script, NULL), _("Pull the Board?"), body,
            power ? _("_Power Off and Pull") : NULL, power ? _("Pull _Anyway") : _("_Pull"));
}

void sp_action_seat(GtkWidget *from, SpCoreLink *link, const SpPartState *part, uint32_t slot)
{
    g_autoptr(GString) script = g_string_new(NULL);

    if (part->slot != 0)
        g_string_append_printf(script, "remove %s\n", part->name);
    g_string_append_printf(script, "insert %s", part->name);
    if (slot != 0)
        g_string_append_printf(script, " %u", slot);
    move_board(from, link, part->name, script->str, true);
}

void sp_action_pull(GtkWidget *from, SpCoreLink *link, const SpPartState *part)
{
    g_autofree char *script = g_strconcat("remove ", part->name, NULL);

    move_board(from, link, part->name, script, false);
}

void sp_action_delete(GtkWidget *from, SpCoreLink *link, const SpPartState *part)
{
    g_autofree char *script = g_strconcat("delete ", part->name, NULL);

    if (part->slot != 0)
        move_board(from, link, NULL, script, false);
    else
        sp_link_send(link, "%s", script);
}

void sp_action_switch_power(SpCoreLink *link, const SpPartState *part)
{
    sp_link_send(link, "power %s %s", part->switched_on ? "off" : "on", part->name);
}

void sp_action_add(GtkWidget *from, SpCoreLink *link, const SpModel *model, uint32_t slot)
{
    g_autoptr(GString) name = g_string_new(NULL);
    g_autoptr(GString) script = g_string_new(NULL);
    uint32_t number = 1;

    do
        g_string_printf(name, "%s-%u", model->name, number++);
    while (sp_snapshot_find(sp_link_snapshot(link), name->str) != NULL);
    g_string_printf(script, "add %s %s", name->str, model->name);
    if (model->own_supply && sp_link_snapshot(link)->power)
        g_string_append_printf(script, "\npower on %s", name->str);
    if (slot == 0) {
        run(link, script->str, name->str);
        return;
    }
    g_string_append_printf(script, "\ninsert %s %u", name->str, slot);
    move_board(from, link, name->str, script->str, true);
}

char *sp_describe_control(const SpPartState *part, SpItem control)
{
    const char *help = part->model->controls[control.row].help;
    g_autofree char *name = sp_model_control_name(part->model, control);
    g_autofree char *value = sp_state_label_control(part, control);
    GString *text = g_string_new(NULL);

    g_string_printf(text, "%s: %s", name, value);
    if (help != NULL)
        g_string_append_printf(text, "\n%s", _(help));
    if (is_out_of_reach(part, control))
        g_string_append_printf(text, "\n%s", _("Out of reach while the board is seated"));
    return g_string_free(text, false);
}
