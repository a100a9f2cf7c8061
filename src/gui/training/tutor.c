#include "gui/training/tutor.h"

#include "gui/training/pane-parts.h"
#include "gui/widgets.h"
#include "script/text.h"
#include "training/course.h"
#include "training/record.h"
#include "training/report.h"

#define SEEDS 100000

typedef struct {
    SpEngine *engine;
    SpAttempt *attempt;
    char *source; /* The name or file of its lesson, or NULL if that came in a saved attempt. */
    uint32_t replayed; /* How much of its log did. */
    uint64_t generation;
    uint64_t published;
    bool guest; /* It is not kept, because the user has another attempt at its lesson. */
    bool filed;
    bool hurrying; /* For a "show me", which goes on past a warning. */

    /* A thread of its own writes to the disk, so that a slow one never holds the clock up. */
    GThreadPool *writer;
    char *folder;
    GMutex lock;
    SpKeepsake *unwritten;
    char *trouble;
} Tutor;

typedef enum { AFRESH, AGAIN, RESUME } How;

typedef struct {
    char *source;
    How how;
    SpTerms terms;
    uint32_t seed;
    GWeakRef window;
} Start;

static const SpTap tap;

static void write_latest(void *unused, void *data)
{
    Tutor *tutor = data;
    g_autoptr(GError) error = NULL;

    g_mutex_lock(&tutor->lock);

    g_autoptr(SpKeepsake) keepsake = g_steal_pointer(&tutor->unwritten);

    g_mutex_unlock(&tutor->lock);
    if (keepsake == NULL)
        return;
    sp_course_keep(tutor->folder, keepsake, &error);
    g_mutex_lock(&tutor->lock);
    g_free(tutor->trouble);
    tutor->trouble = error != NULL ? g_strdup(error->message) : NULL;
    g_mutex_unlock(&tutor->lock);
}

/* A lesson whose bench was replaced stays as it was last kept, to be resumed. One that has not
 * been touched does not displace an earlier go at it. */
static void keep(Tutor *tutor)
{
    const SpAttempt *attempt = tutor->attempt;

    if (tutor->guest || tutor->filed || attempt->bench == NULL ||
        attempt->log->len == tutor->replayed)
        return;
    tutor->filed = attempt->outcome != SP_OUTCOME_OPEN;

    SpKeepsake *keepsake = sp_keepsake_new(attempt);

    g_mutex_lock(&tutor->lock);
    sp_keepsake_free(tutor->unwritten);
    tutor->unwritten = keepsake;
    g_mutex_unlock(&tutor->lock);
    g_thread_pool_push(tutor->writer, tutor, NULL);
}

static void *publish(SpEngine *engine, void *data)
{
    Tutor *tutor = data;
    const uint64_t revision = tutor->attempt->bench != NULL ? tutor->attempt->revision + 1 : 0;

    if (revision == tutor->published)
        return NULL;
    tutor->published = revision;
    keep(tutor);
    if (revision == 0)
        return g_new0(SpLessonView, 1);

    SpLessonView *view = sp_lesson_view_new(tutor->attempt, tutor->generation);

    g_mutex_lock(&tutor->lock);
    view->trouble = g_strdup(tutor->trouble != NULL ? tutor->trouble : "");
    g_mutex_unlock(&tutor->lock);
    return view;
}

static void stop(SpEngine *engine, void *data)
{
    Tutor *tutor = data;

    keep(tutor);
    g_thread_pool_free(tutor->writer, false, true);
    sp_attempt_free(tutor->attempt);
    g_mutex_clear(&tutor->lock);
    g_free(tutor->trouble);
    g_free(tutor->folder);
    g_free(tutor->source);
    g_free(tutor);
}

static const SpTap tap = {.stop = stop, .publish = publish, .free_status = sp_lesson_view_free};

const SpLessonView *sp_tutor_view(const SpSnapshot *snapshot)
{
    const SpLessonView *view = sp_snapshot_status(snapshot, &tap);

    return view != NULL && view->live ? view : NULL;
}

/* The window's own fast-forward ends too when there is something to see. Left running, it would
 * make an attempt weeks long in a minute. */
static void on_moved(void *data)
{
    const Tutor *tutor = data;

    if (tutor->hurrying)
        return;
    sp_engine_set_fast_forward(tutor->engine, false);
    if (tutor->attempt->idle && tutor->attempt->outcome == SP_OUTCOME_OPEN)
        sp_engine_set_paused(tutor->engine, true);
}

/* A lesson's file is read again, for its author may have changed it. */
static SpLesson *load_again(const Tutor *old, uint32_t seed, GError **error)
{
    if (old == NULL) {
        sp_refuse(error, _("the lesson is over"));
        return NULL;
    }

    const SpLesson *lesson = old->attempt->lesson;

    return old->source != NULL ? sp_lesson_load(old->source, seed, error)
                               : sp_lesson_parse(lesson->text, lesson->file, seed, error);
}

/* Somebody else's attempt must not take the place of the user's own. */
static bool would_displace(const char *folder, const SpAttempt *attempt, const char *path)
{
    g_autofree char *current = sp_course_current_path(folder, attempt->lesson->name);
    g_autofree char *own = sp_text_read(current, NULL);
    g_autofree char *opened = own != NULL ? sp_text_read(path, NULL) : NULL;

    return g_strcmp0(own, opened) != 0;
}

static SpAttempt *begin_attempt(SpSession *session, const Start *start, const Tutor *old,
                                GError **error)
{
    if (start->how == RESUME)
        return sp_attempt_open(session, start->source, error);

    SpLesson *lesson = start->how == AGAIN ? load_again(old, start->seed, error)
                                           : sp_lesson_load(start->source, start->seed, error);

    return lesson != NULL ? sp_attempt_start(session, lesson, &start->terms, error) : NULL;
}

static bool begin(SpEngine *engine, void *data, GError **error)
{
    const Start *start = data;
    Tutor *old = sp_engine_tap_data(engine, &tap);

    if (old != NULL)
        keep(old);

    SpAttempt *attempt = begin_attempt(sp_engine_session(engine), start, old, error);

    if (attempt == NULL)
        return false;

    Tutor *tutor = g_new(Tutor, 1);

    *tutor = (Tutor){
        .engine = engine,
        .attempt = attempt,
        .source = g_strdup(start->how == AFRESH  ? start->source
                           : start->how == AGAIN ? old->source
                                                 : NULL),
        .replayed = attempt->log->len,
        .generation = (uint64_t)g_get_monotonic_time(),
        .filed = attempt->outcome != SP_OUTCOME_OPEN,
        .writer = g_thread_pool_new(write_latest, tutor, 1, false, NULL),
        .folder = sp_course_folder(),
    };
    tutor->guest = start->how == RESUME ? would_displace(tutor->folder, attempt, start->source)
                                        : start->how == AGAIN && old->guest;
    if (tutor->guest && !tutor->filed) {
        tutor->trouble = g_strdup(_(
            "another attempt at this lesson is under way. Choose Save Attempt to keep this one."));
    }
    g_mutex_init(&tutor->lock);
    attempt->moved = on_moved;
    attempt->moved_data = tutor;
    sp_engine_add_tap(engine, &tap, tutor);
    return true;
}

static void free_start(void *data)
{
    Start *start = data;

    g_free(start->source);
    g_free((char *)start->terms.trainee);
    g_weak_ref_clear(&start->window);
    g_free(start);
}

static void on_begun(GObject *link, GAsyncResult *result, void *data)
{
    Start *start = data;
    g_autoptr(GError) error = NULL;
    g_autoptr(GtkWidget) window = g_weak_ref_get(&start->window);

    if (sp_link_finish(SP_LINK(link), result, NULL, &error))
        sp_link_set_speed(SP_LINK(link), 1);
    else if (window != NULL && gtk_widget_get_visible(window))
        sp_alert(window, _("The Lesson Cannot Be Opened"), error->message);
}

void sp_tutor_set_seed(GtkWidget *window, int64_t seed)
{
    g_object_set_data_full(G_OBJECT(window), "lesson-seed", g_memdup2(&seed, sizeof seed), g_free);
}

static Start *new_start(GtkWidget *parent, const char *source, How how, const SpTerms *terms)
{
    const int64_t *fixed = g_object_get_data(G_OBJECT(gtk_widget_get_root(parent)), "lesson-seed");
    Start *start = g_new(Start, 1);

    *start = (Start){g_strdup(source), how, *terms, (uint32_t)g_random_int_range(0, SEEDS)};
    start->terms.trainee = g_strdup(terms->trainee);
    if (fixed != NULL && *fixed >= 0)
        start->seed = (uint32_t)*fixed;
    g_weak_ref_init(&start->window, gtk_widget_get_root(parent));
    return start;
}

/* The question about unsaved work owns the first copy, and the request this one. */
static void proceed(SpCoreLink *link, void *data)
{
    Start *asked = data;
    g_autoptr(GtkWidget) window = g_weak_ref_get(&asked->window);

    if (window == NULL)
        return;

    Start *start = new_start(window, asked->source, asked->how, &asked->terms);

    sp_link_stop(link);
    sp_link_call(link, begin, start, free_start, NULL, on_begun, start);
}

/* Takes the start. */
static void ask(Start *start)
{
    g_autoptr(GtkWidget) window = g_weak_ref_get(&start->window);

    if (window != NULL)
        sp_window_confirm_replace(window, proceed, start, free_start);
    else
        free_start(start);
}

static void on_restart_confirmed(void *holder)
{
    ask(g_object_steal_data(holder, "start"));
}

static bool is_under_way(const char *source)
{
    g_autoptr(SpLesson) lesson = sp_lesson_load(source, 0, NULL);
    g_autofree char *folder = sp_course_folder();
    g_autofree char *current = lesson != NULL ? sp_course_current_path(folder, lesson->name) : NULL;

    return current != NULL && g_file_test(current, G_FILE_TEST_EXISTS);
}

void sp_tutor_start(GtkWidget *parent, const char *lesson, const SpTerms *terms)
{
    g_autoptr(GObject) holder = g_object_new(G_TYPE_OBJECT, NULL);

    g_object_set_data_full(holder, "start", new_start(parent, lesson, AFRESH, terms), free_start);
    if (is_under_way(lesson))
        sp_lesson_confirm_restart(parent, on_restart_confirmed, holder);
    else
        on_restart_confirmed(holder);
}

void sp_tutor_start_again(GtkWidget *parent, const SpTerms *terms)
{
    ask(new_start(parent, NULL, AGAIN, terms));
}

void sp_tutor_resume(GtkWidget *parent, const char *attempt_path)
{
    ask(new_start(parent, attempt_path, RESUME, &(SpTerms){0}));
}

static bool wait_for_step(SpAttempt *attempt, GError **error)
{
    const uint32_t before = attempt->current;

    if (attempt->hidden->len > 0)
        return sp_session_run_line(attempt->session, "run 30s", error);
    return sp_attempt_wait(attempt, error) &&
           (attempt->current != before || attempt->warning != NULL ||
            sp_fail(error, _("Time alone did not finish this step")));
}

static bool hurry(Tutor *tutor, bool (*work)(SpAttempt *, GError **), GError **error)
{
    tutor->hurrying = true;
    sp_engine_set_fast_forward(tutor->engine, true);

    const bool done = work(tutor->attempt, error);

    sp_engine_set_fast_forward(tutor->engine, false);
    tutor->hurrying = false;
    return done;
}

static bool act(SpEngine *engine, void *action, GError **error)
{
    Tutor *tutor = sp_engine_tap_data(engine, &tap);

    if (tutor == NULL || tutor->attempt->bench == NULL)
        return true;
    switch ((SpTutorAction)GPOINTER_TO_INT(action)) {
    case SP_TUTOR_HINT:
        return sp_attempt_hint(tutor->attempt, error);
    case SP_TUTOR_SHOW_ME:
        return hurry(tutor, sp_attempt_show_me, error);
    case SP_TUTOR_WAIT:
        return hurry(tutor, wait_for_step, error);
    case SP_TUTOR_HAND_BACK:
        /* The view carries the verdict. */
        sp_attempt_hand_back(tutor->attempt, NULL);
        break;
    case SP_TUTOR_GIVE_UP:
        sp_attempt_give_up(tutor->attempt);
        break;
    case SP_TUTOR_CLOSE:
        /* As a free bench, an unfinished exercise would show its fault. */
        if (tutor->attempt->outcome == SP_OUTCOME_OPEN)
            return sp_refuse(error, _("the lesson is not over"));
        sp_engine_remove_tap(engine, &tap);
        sp_engine_forget_changes(engine);
        break;
    }
    return true;
}

void sp_tutor_act(SpCoreLink *link, SpTutorAction action)
{
    sp_link_call(link, act, GINT_TO_POINTER(action), NULL, NULL, NULL, NULL);
}

static bool save_attempt(SpEngine *engine, void *path, GError **error)
{
    const Tutor *tutor = sp_engine_tap_data(engine, &tap);

    return tutor != NULL ? sp_attempt_save(tutor->attempt, path, error)
                         : sp_refuse(error, _("the lesson is over"));
}

static bool save_report(SpEngine *engine, void *path, GError **error)
{
    const Tutor *tutor = sp_engine_tap_data(engine, &tap);
    g_autofree char *html = tutor != NULL ? sp_report_html(tutor->attempt, false) : NULL;

    return html != NULL ? sp_file_write(path, html, strlen(html), error)
                        : sp_refuse(error, _("the lesson is over"));
}

static void on_exported(GObject *link, GAsyncResult *result, void *path)
{
    g_autoptr(GError) error = NULL;
    g_autofree char *name = g_filename_display_basename(path);

    if (sp_link_finish(SP_LINK(link), result, NULL, &error))
        sp_link_toast(SP_LINK(link), _("Saved “%s”"), name);
    else
        sp_link_toast(SP_LINK(link), "%s", error->message);
}

void sp_tutor_export(SpCoreLink *link, const char *path, bool as_report)
{
    char *copy = g_strdup(path);

    sp_link_call(link, as_report ? save_report : save_attempt, copy, g_free, NULL, on_exported,
                 copy);
}
