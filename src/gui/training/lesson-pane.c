/* The pane that leads a trainee through a lesson or an exercise. */
#include "gui/page.h"
#include "gui/training/pane-parts.h"
#include "gui/widgets.h"

/* A job sheet of up to this many characters stays in view. A longer one scrolls with the steps. */
#define SHORT_SHEET 320
#define MOST_OUTPUT_LINES 12

typedef struct {
    SpPane pane;
    GtkWidget *progress;
    GtkWidget *status;
    GtkWidget *sheet;
    GtkWidget *long_sheet;
    GtkWidget *trouble;
    GtkWidget *idle;
    GtkWidget *before;
    GtkWidget *card;
    GtkWidget *after;
    GtkWidget *spares;
    GtkWidget *result;
    /* In the card. */
    GtkWidget *heading;
    GtkWidget *text;
    GtkWidget *why;
    GtkWidget *hints;
    GtkWidget *offers;
    GtkWidget *output;
    GtkWidget *count;
    GtkWidget *warning;
    /* In the foot. */
    GtkWidget *working;
    GtkWidget *hint;
    GtkWidget *show_me;
    GtkWidget *wait;
    GtkWidget *hand_back;
    GtkWidget *finished;
    GtkWidget *next;
} LessonPane;

static const SpLessonView *view_of(const LessonPane *self)
{
    return sp_tutor_view(sp_link_snapshot(self->pane.link));
}

static void add_step_row(GtkWidget *box, uint32_t number, const SpStepView *step)
{
    GtkWidget *row = gtk_box_new(GTK_ORIENTATION_HORIZONTAL, 8);
    g_autofree char *digits = g_strdup_printf("%u", number);
    GtkWidget *mark =
        step->done ? gtk_image_new_from_icon_name("object-select-symbolic") : gtk_label_new(digits);

    g_object_set(mark, "width-request", 20, "valign", GTK_ALIGN_START, NULL);
    if (step->done) {
        gtk_widget_add_css_class(mark, "success");
        sp_widget_set_names(mark, "step-done", _("Done"));
    } else {
        gtk_widget_add_css_class(row, "dim-label");
    }
    gtk_box_append(GTK_BOX(row), mark);
    sp_paragraph_add(row, step->title, NULL);
    gtk_box_append(GTK_BOX(box), row);
}

static void list_steps(LessonPane *self, const SpLessonView *view)
{
    sp_box_empty(self->before);
    sp_box_empty(self->after);
    for (uint32_t i = 0; i < view->steps->len && view->outcome == SP_OUTCOME_OPEN; i++) {
        if (i != view->current)
            add_step_row(i < view->current ? self->before : self->after, i + 1,
                         &g_array_index(view->steps, SpStepView, i));
    }
}

static void on_offer_done(GObject *link, GAsyncResult *result, void *data)
{
    g_autoptr(GtkWidget) root = data;
    g_autofree char *output = NULL;
    g_autoptr(GError) error = NULL;
    LessonPane *self = sp_pane_of(root);

    sp_link_finish(SP_LINK(link), result, &output, &error);
    if (gtk_widget_get_root(root) == NULL || gtk_widget_in_destruction(root) ||
        !gtk_widget_get_mapped(root))
        return;
    if (error != NULL && (output == NULL || *output == '\0'))
        sp_link_toast(SP_LINK(link), "%s", error->message);

    g_auto(GStrv) lines = g_strsplit(output != NULL ? g_strchomp(output) : "", "\n", -1);
    const uint32_t count = g_strv_length(lines);
    /* The console may be dead, so the report of a failure is shown here too. */
    const uint32_t shown = MIN(count, error != NULL ? MOST_OUTPUT_LINES : 1U);
    g_autofree char *tail = g_strjoinv("\n", lines + count - shown);

    if (!sp_has_changed(root, "offered-in", g_object_get_data(G_OBJECT(root), "stage")))
        sp_paragraph_set(self->output, tail);
    sp_pane_reveal(&self->pane, self->card);
}

static void on_offer(LessonPane *self, GtkWidget *button)
{
    GtkWidget *root = self->pane.root;

    sp_paragraph_set(self->output, "");
    sp_has_changed(root, "offered-in", g_object_get_data(G_OBJECT(root), "stage"));
    sp_link_run(self->pane.link, gtk_widget_get_tooltip_text(button), NULL, on_offer_done,
                g_object_ref(root));
}

static char *label_offer(const char *command)
{
    g_auto(GStrv) words = g_strsplit(command, " ", 2);
    const char *rest = words[1] != NULL ? words[1] : "";

    if (sp_same_word(command, "reset"))
        return g_strdup(_("Reset the Bus"));
    if (sp_same_word(command, "exercise mux"))
        return g_strdup(_("Run Diagnostic"));
    if (sp_same_word(words[0], "exercise"))
        /* Translators: a board's name or a loopback mode, as the script spells them. */
        return g_strdup_printf(_("Run Diagnostic (%s)"),
                               rest + (g_str_has_prefix(rest, "mux ") ? strlen("mux ") : 0));
    if (sp_same_word(command, "set host.program test-set"))
        return g_strdup(_("Start the Test Set"));
    if (sp_same_word(words[0], "dial"))
        return g_strdup_printf(_("Dial from %s"), rest);
    if (sp_same_word(words[0], "hangup"))
        return g_strdup_printf(_("Hang Up %s"), rest);
    return g_strdup(command);
}

static void list_offers(LessonPane *self, const SpLessonView *view)
{
    sp_box_empty(self->offers);
    for (uint32_t i = 0; view->offers[i] != NULL; i++) {
        g_autofree char *label = label_offer(view->offers[i]);
        g_autofree char *name = g_strconcat("offer:", view->offers[i], NULL);
        GtkWidget *button = sp_button_add(self->offers, name, label, G_CALLBACK(on_offer), self);

        gtk_button_set_use_underline(GTK_BUTTON(button), false);
        gtk_widget_set_tooltip_text(button, view->offers[i]);
    }
    gtk_widget_set_visible(self->offers, view->offers[0] != NULL);
}

/* What changes only when a step is ticked or the attempt ends. */
static void enter_stage(LessonPane *self, const SpLessonView *view)
{
    const bool open = view->outcome == SP_OUTCOME_OPEN;
    g_autofree char *next = sp_lesson_after(view);

    list_steps(self, view);
    list_offers(self, view);
    sp_paragraph_set(self->output, "");
    sp_box_empty(self->result);
    if (!open)
        sp_result_fill(self->result, view);
    /* An exercise opens with the complaint. */
    gtk_box_reorder_child_after(GTK_BOX(self->pane.body), self->long_sheet,
                                view->exercise ? self->card : NULL);
    gtk_widget_set_visible(self->card, open);
    gtk_widget_set_visible(self->spares, open && view->exercise);
    gtk_widget_set_visible(self->working, open);
    gtk_widget_set_visible(self->finished, !open);
    gtk_widget_set_visible(self->next, next != NULL && view->outcome == SP_OUTCOME_PASSED);
    sp_pane_reveal(&self->pane, open && view->current > 0 ? self->card : NULL);
}

static char *describe_status(const SpLessonView *view)
{
    GString *status = g_string_new(view->exam ? _("Exam") : _("Guided"));

    if (view->exercise)
        g_string_append_printf(status, " · %s", view->hard ? _("Two faults") : _("One fault"));
    else
        g_string_append_printf(g_string_append(status, " · "), _("%u of %u steps done"), view->done,
                               view->steps->len);
    if (view->safety_errors > 0)
        g_string_append_printf(g_string_append(status, " · "), _("Safety errors: %u"),
                               view->safety_errors);
    return g_string_free(status, false);
}

static void update_card(LessonPane *self, const SpLessonView *view)
{
    g_autofree char *heading =
        view->current < view->steps->len
            ? g_strdup_printf("%u. %s", view->current + 1,
                              g_array_index(view->steps, SpStepView, view->current).title)
            : g_strdup(_("The customer says"));
    g_autofree char *count = g_strdup_printf(_("%u of %u so far"), view->counted, view->to_count);
    g_autofree char *warning = g_strdup(view->warning);
    g_autofree char *notes = g_strconcat(view->hints, view->warning, NULL);

    /* An exercise's verdict is worded as an error message is. */
    *warning = g_ascii_toupper(*warning);
    sp_paragraph_set(self->heading, heading);
    sp_paragraph_set(self->text, view->text);
    sp_paragraph_set(self->why, view->why);
    sp_paragraph_set(self->hints, view->hints);
    sp_paragraph_set(self->count, view->to_count > 0 ? count : "");
    sp_paragraph_set(self->warning, warning);
    if (sp_has_changed(self->card, "notes", notes) && *notes != '\0' &&
        view->outcome == SP_OUTCOME_OPEN)
        sp_pane_reveal(&self->pane, self->card);
}

static void update(GtkWidget *root)
{
    LessonPane *self = sp_pane_of(root);
    const SpLessonView *view = view_of(self);

    if (view == NULL)
        return;

    const bool open = view->outcome == SP_OUTCOME_OPEN;
    const bool pinned = !view->exercise && g_utf8_strlen(view->sheet, -1) <= SHORT_SHEET;
    g_autofree char *status = describe_status(view);
    g_autofree char *stage =
        g_strdup_printf("%" G_GUINT64_FORMAT " %u %u %d", (guint64)view->generation, view->current,
                        view->done, view->outcome);
    g_autofree char *trouble = g_strdup_printf(_("Progress is not being saved: %s"), view->trouble);

    sp_paragraph_set(self->pane.title, view->title);
    sp_paragraph_set(self->status, status);
    sp_paragraph_set(self->sheet, open && pinned ? view->sheet : "");
    sp_paragraph_set(self->long_sheet, open && !pinned ? view->sheet : "");
    sp_paragraph_set(self->trouble, *view->trouble != '\0' ? trouble : "");
    sp_paragraph_set(self->idle, open && view->idle && sp_link_snapshot(self->pane.link)->paused
                                     ? _("The clock is paused, because nothing has been done for "
                                         "an emulated hour. F7 starts it again.")
                                     : "");
    gtk_widget_set_visible(self->progress, !view->exercise);
    if (sp_has_changed(root, "stage", stage)) {
        gtk_progress_bar_set_fraction(GTK_PROGRESS_BAR(self->progress),
                                      (double)view->done / MAX(view->steps->len, 1U));
        enter_stage(self, view);
    }
    update_card(self, view);
    gtk_widget_set_visible(self->hint, !view->exam);
    gtk_widget_set_sensitive(self->hint, view->has_hint);
    gtk_widget_set_visible(self->show_me, !view->exam && !view->exercise);
    gtk_widget_set_visible(self->wait, view->waits || view->exercise);
    gtk_widget_set_sensitive(self->wait, view->can_wait || view->exercise);
    gtk_widget_set_visible(self->hand_back, view->exercise);
}

static void on_action(LessonPane *self, GtkWidget *button)
{
    sp_tutor_act(self->pane.link,
                 (SpTutorAction)GPOINTER_TO_INT(g_object_get_data(G_OBJECT(button), "action")));
}

static GtkWidget *add_action(LessonPane *self, GtkWidget *box, const char *name, const char *label,
                             const char *tooltip, SpTutorAction action)
{
    GtkWidget *button = sp_button_add(box, name, label, G_CALLBACK(on_action), self);

    g_object_set_data(G_OBJECT(button), "action", GINT_TO_POINTER(action));
    gtk_widget_set_tooltip_text(button, tooltip);
    return button;
}

static void on_next(LessonPane *self)
{
    sp_lesson_start_over(&self->pane, true);
}

static void build_head(LessonPane *self)
{
    gtk_box_append(GTK_BOX(self->pane.title_row), sp_lesson_menu_new(&self->pane));
    self->progress = gtk_progress_bar_new();
    sp_widget_set_names(self->progress, "lesson-progress", _("Steps done"));
    gtk_box_append(GTK_BOX(self->pane.head), self->progress);
    self->status = sp_paragraph_add(self->pane.head, "", "dim-label");
    gtk_widget_set_name(self->status, "lesson-status");
    self->sheet = sp_paragraph_add(self->pane.head, "", NULL);
    gtk_widget_set_name(self->sheet, "lesson-sheet");
    self->idle = sp_paragraph_add(self->pane.head, "", "warning-note");
    self->trouble = sp_paragraph_add(self->pane.head, "", "warning-note");
}

static GtkWidget *add_column(GtkWidget *box, int spacing)
{
    GtkWidget *column = sp_column_new(spacing);

    gtk_box_append(GTK_BOX(box), column);
    return column;
}

static void build_body(LessonPane *self)
{
    GtkWidget *body = self->pane.body;
    GtkWidget *alert =
        g_object_new(GTK_TYPE_BOX, "accessible-role", GTK_ACCESSIBLE_ROLE_ALERT, NULL);

    self->long_sheet = sp_paragraph_add(body, "", NULL);
    self->before = add_column(body, 6);
    self->card = add_column(body, 8);
    self->after = add_column(body, 6);
    self->result = add_column(body, 6);
    gtk_widget_set_name(self->result, "lesson-result");
    gtk_widget_set_name(self->card, "lesson-step");
    gtk_widget_add_css_class(self->card, "card");
    gtk_widget_add_css_class(self->card, "task-card");
    self->heading = sp_paragraph_add(self->card, "", "heading");
    self->text = sp_paragraph_add(self->card, "", NULL);
    self->why = sp_paragraph_add(self->card, "", "why-note");
    self->hints = sp_paragraph_add(self->card, "", "hint-note");
    self->offers = add_column(self->card, 4);
    gtk_widget_add_css_class(self->offers, "compact");
    self->output = sp_paragraph_add(self->card, "", "transcript");
    self->count = sp_paragraph_add(self->card, "", "heading");
    self->warning = sp_paragraph_add(alert, "", "warning-note");
    g_object_bind_property(self->warning, "visible", alert, "visible", G_BINDING_SYNC_CREATE);
    gtk_box_append(GTK_BOX(self->card), alert);
}

static void build_foot(LessonPane *self)
{
    GtkWidget *row = gtk_box_new(GTK_ORIENTATION_HORIZONTAL, 6);
    GtkWidget *files = gtk_box_new(GTK_ORIENTATION_HORIZONTAL, 6);
    GtkWidget *onward = gtk_box_new(GTK_ORIENTATION_HORIZONTAL, 6);

    self->working = add_column(self->pane.foot, 6);
    self->spares = sp_spares_new(self->pane.link);
    gtk_box_append(GTK_BOX(self->working), self->spares);
    gtk_box_append(GTK_BOX(self->working), row);
    self->hint =
        add_action(self, row, "hint", _("_Hint"), _("Each hint costs 5 points"), SP_TUTOR_HINT);
    self->show_me = add_action(self, row, "show-me", _("Show _Me"),
                               _("Does this step for you, and earns no points"), SP_TUTOR_SHOW_ME);
    self->wait = add_action(self, row, "fast-forward-step", _("_Fast-Forward"),
                            _("Runs the clock through a long test"), SP_TUTOR_WAIT);
    self->hand_back = add_action(self, self->working, "hand-back", _("Hand Bac_k to the Customer"),
                                 _("Tries the whole system out. A failed trial costs 5 points."),
                                 SP_TUTOR_HAND_BACK);
    gtk_widget_add_css_class(self->hand_back, "suggested-action");
    self->finished = add_column(self->pane.foot, 6);
    gtk_box_append(GTK_BOX(self->finished), files);
    gtk_box_append(GTK_BOX(self->finished), onward);
    gtk_actionable_set_action_name(
        GTK_ACTIONABLE(sp_button_add(files, "save-attempt", _("_Save Attempt…"), NULL, NULL)),
        "lesson.save");
    gtk_actionable_set_action_name(
        GTK_ACTIONABLE(sp_button_add(files, "export-report", _("_Export Report…"), NULL, NULL)),
        "lesson.report");
    add_action(self, onward, "close-lesson", _("_Close"),
               _("Closes the lesson, and leaves you its bench"), SP_TUTOR_CLOSE);
    self->next = sp_button_add(onward, "next-lesson", _("_Next Lesson"), G_CALLBACK(on_next), self);
    gtk_widget_add_css_class(self->next, "suggested-action");
}

static GtkWidget *create(SpCoreLink *link)
{
    LessonPane *self = sp_pane_new(link, sizeof *self, update);

    build_head(self);
    build_body(self);
    build_foot(self);
    update(self->pane.root);
    return self->pane.root;
}

static bool applies(SpCoreLink *link, const SpSnapshot *snapshot)
{
    return sp_tutor_view(snapshot) != NULL;
}

const SpPageInfo sp_lesson_page = {
    .id = "lesson",
    .title = N_("Lesson"),
    .place = SP_PLACE_PANE,
    .applies = applies,
    .owns_bench = true,
    .create = create,
    .setup = sp_pointer_setup,
    .css = "ui/training.css",
};
