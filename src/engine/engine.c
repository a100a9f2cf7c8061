/* The core thread's life, and the requests that it serves. */
#include "engine/engine-private.h"
#include "script/command.h"

#define MAX_WAITING 4096
#define LIVELY_AFTER_REQUEST_US 500000

static void on_print(const char *text, size_t length, void *data)
{
    SpEngine *engine = data;

    sp_output_text_append(engine->outbox.delivery->printed, text, length);
    if (engine->request != NULL)
        sp_output_text_append(engine->request->output, text, length);
}

static void on_bench_replaced(SpBench *bench, void *data)
{
    SpEngine *engine = data;

    engine->generation++;
    engine->replaced = true;
    engine->paused = engine->held = engine->fast_forward = false;
    sp_changes_clear(&engine->changes);
    sp_outbox_watch(&engine->outbox, bench);
    sp_engine_anchor(engine, g_get_monotonic_time());
}

SpSession *sp_engine_session(const SpEngine *engine)
{
    return engine->session;
}

void sp_engine_forget_changes(SpEngine *engine)
{
    sp_changes_reset(&engine->changes, sp_session_bench(engine->session));
    engine->replaced = false;
}

void sp_engine_mark_saved(SpEngine *engine)
{
    sp_changes_mark_saved(&engine->changes, sp_session_bench(engine->session));
}

void sp_engine_mark_unsaved(SpEngine *engine)
{
    if (engine->replaced)
        sp_engine_forget_changes(engine);
    sp_changes_mark_unsaved(&engine->changes);
}

bool sp_engine_run_script(SpEngine *engine, void *script, GError **error)
{
    g_auto(GStrv) lines = g_strsplit(script, "\n", -1);
    const char *outer = engine->line;
    bool done = true;

    for (uint32_t i = 0; done && lines[i] != NULL; i++) {
        engine->line = lines[i];
        done = sp_session_run_line(engine->session, lines[i], error);
    }
    engine->line = outer;
    return done;
}

bool sp_engine_undo(SpEngine *engine, void *unused, GError **error)
{
    return sp_changes_step(&engine->changes, engine->session, false, error);
}

bool sp_engine_redo(SpEngine *engine, void *unused, GError **error)
{
    return sp_changes_step(&engine->changes, engine->session, true, error);
}

static SpRequest *take_request(SpEngine *engine, bool only_urgent)
{
    G_GNUC_UNUSED g_autoptr(GMutexLocker) locker = g_mutex_locker_new(&engine->lock);

    for (GList *each = engine->requests.head; each != NULL; each = each->next) {
        SpRequest *request = each->data;

        if (request->urgent || !only_urgent) {
            g_queue_delete_link(&engine->requests, each);
            atomic_fetch_sub(&engine->waiting, 1);
            atomic_fetch_sub(&engine->waiting_urgent, request->urgent);
            return request;
        }
    }
    return NULL;
}

static void call(SpEngine *engine, SpRequest *request)
{
    request->output = g_string_new(NULL);
    if (g_cancellable_is_cancelled(request->cancellable))
        g_set_error_literal(&request->error, SP_ERROR, SP_ERROR_CANCELLED, _("stopped"));
    else
        request->func(engine, request->data, &request->error);
    g_queue_push_tail(&engine->outbox.delivery->finished, request);
    engine->lively_until = g_get_monotonic_time() + LIVELY_AFTER_REQUEST_US;
}

static void serve(SpEngine *engine, SpRequest *request)
{
    sp_changes_note(&engine->changes, sp_session_bench(engine->session), false);
    atomic_store(&engine->stopping, false);
    engine->request = request;
    call(engine, request);
    engine->request = NULL;
    engine->busy = engine->held = false;
    engine->answered = true;

    SpBench *bench = sp_session_bench(engine->session);

    if (bench == NULL)
        return;
    bench->cancelled = false;
    if (engine->replaced)
        sp_engine_forget_changes(engine);
    else
        sp_changes_note(&engine->changes, bench, true);
}

void sp_engine_serve_urgent(SpEngine *engine)
{
    for (uint32_t count = atomic_load(&engine->waiting_urgent); count > 0; count--)
        call(engine, take_request(engine, true));
}

static void *run_thread(void *data)
{
    SpEngine *engine = data;

    g_main_context_push_thread_default(engine->context);
    while (!atomic_load(&engine->ending)) {
        sp_engine_turn(engine, SP_NEVER);

        SpRequest *request = atomic_load(&engine->waiting) > 0 ? take_request(engine, false) : NULL;

        if (request != NULL && request->urgent)
            call(engine, request);
        else if (request != NULL)
            serve(engine, request);
        sp_engine_publish(engine, g_get_monotonic_time());
    }
    sp_engine_clear_taps(engine);
    sp_changes_clear(&engine->changes);
    sp_session_free(engine->session);
    /* Cancelled input and output let go of their memory in their callbacks. */
    while (g_main_context_iteration(engine->context, false))
        continue;
    g_main_context_pop_thread_default(engine->context);
    return NULL;
}

SpEngine *sp_engine_start(SpCallback ready, void *data)
{
    static const SpListener listener = {.print = on_print, .bench_replaced = on_bench_replaced};
    SpEngine *engine = g_new0(SpEngine, 1);

    g_mutex_init(&engine->lock);
    engine->context = g_main_context_new();
    engine->ready = ready;
    engine->ready_data = data;
    engine->poll_fds = g_array_new(false, false, sizeof(GPollFD));
    engine->session = sp_session_new();
    sp_engine_init_taps(engine);
    sp_outbox_init(&engine->outbox);
    sp_session_listen(engine->session, &listener, engine);
    sp_session_set_pacer(engine->session, sp_engine_pace, engine);
    sp_session_run_line(engine->session, "speed 1", NULL);
    engine->answered = true;
    sp_engine_publish(engine, g_get_monotonic_time());
    engine->thread = g_thread_new("core", run_thread, engine);
    return engine;
}

static void move_requests(GQueue *from, GQueue *to)
{
    while (from->length > 0)
        g_queue_push_tail(to, g_queue_pop_head(from));
}

void sp_engine_end(SpEngine *engine, GQueue *unfinished)
{
    atomic_store(&engine->ending, true);
    g_main_context_wakeup(engine->context);
    g_thread_join(engine->thread);

    g_autoptr(SpDelivery) uncollected = sp_engine_collect(engine);

    if (uncollected != NULL)
        move_requests(&uncollected->finished, unfinished);
    move_requests(&engine->outbox.delivery->finished, unfinished);
    move_requests(&engine->requests, unfinished);
    sp_outbox_clear(&engine->outbox);
    sp_snapshot_unref(engine->snapshot);
    g_array_unref(engine->poll_fds);
    g_main_context_unref(engine->context);
    g_mutex_clear(&engine->lock);
    g_free(engine);
}

bool sp_engine_submit(SpEngine *engine, SpRequest *request)
{
    G_GNUC_UNUSED g_autoptr(GMutexLocker) locker = g_mutex_locker_new(&engine->lock);

    /* Keys and the pause button still get through when commands have piled up. */
    if (atomic_load(request->urgent ? &engine->waiting_urgent : &engine->waiting) >= MAX_WAITING)
        return false;
    g_queue_push_tail(&engine->requests, request);
    atomic_fetch_add(&engine->waiting, 1);
    atomic_fetch_add(&engine->waiting_urgent, request->urgent);
    g_main_context_wakeup(engine->context);
    return true;
}

void sp_engine_stop(SpEngine *engine)
{
    atomic_store(&engine->stopping, true);
    g_main_context_wakeup(engine->context);
}

void sp_engine_wake(SpEngine *engine)
{
    g_main_context_wakeup(engine->context);
}
