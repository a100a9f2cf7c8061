/* Watches the bench and the session, ticks steps and keeps the log. */
#include "training/attempt-private.h"

#define POLL_INTERVAL (100 * SP_MS)
#define IDLE_TIME (60 * SP_MINUTE)

static uint32_t count_steps(const SpAttempt *attempt)
{
    return attempt->lesson->kind == SP_LESSON_PROCEDURE ? attempt->lesson->blocks->len : 0;
}

const SpBlock *sp_attempt_step(const SpAttempt *attempt)
{
    return attempt->current < count_steps(attempt)
               ? attempt->lesson->blocks->pdata[attempt->current]
               : NULL;
}

uint32_t sp_attempt_steps_done(const SpAttempt *attempt)
{
    uint32_t done = 0;

    for (uint32_t i = 0; i < count_steps(attempt); i++)
        done += attempt->progress[i].done;
    return done;
}

static void announce(SpAttempt *attempt)
{
    attempt->revision++;
    if (attempt->waiting && attempt->bench != NULL)
        sp_clock_stop(&attempt->bench->clock);
    attempt->waiting = false;
    if (attempt->moved != NULL)
        attempt->moved(attempt->moved_data);
}

void sp_attempt_end(SpAttempt *attempt, SpOutcome outcome)
{
    if (attempt->outcome != SP_OUTCOME_OPEN)
        return;
    attempt->outcome = outcome;
    g_clear_pointer(&attempt->warning, g_free);
    if (attempt->bench != NULL) {
        sp_timer_stop(&attempt->poll);
        sp_timer_stop(&attempt->prompt);
    }
    announce(attempt);
}

static void disarm_step(const SpBlock *step)
{
    sp_chain_disarm(step->checks);
    for (uint32_t i = 0; i < step->warnings->len; i++)
        sp_chain_disarm(((SpBlock *)step->warnings->pdata[i])->checks);
}

static void note_count(SpAttempt *attempt, const SpCheck *unmet)
{
    const bool can_wait = !unmet->kind->settled && attempt->bench->chassis->powered;

    /* Of several ways to meet it, the count is of the one that has got furthest. */
    for (const SpCheck *other = unmet->alternative; other != NULL; other = other->alternative) {
        if (other->count > unmet->count)
            unmet = other;
    }

    const bool counts = unmet->times > 1;
    const uint32_t counted = counts ? unmet->count : 0;
    const uint32_t to_count = counts ? unmet->times : 0;

    attempt->revision += counted != attempt->counted || to_count != attempt->to_count ||
                         can_wait != attempt->can_wait;
    attempt->can_wait = can_wait;
    attempt->counted = counted;
    attempt->to_count = to_count;
}

/* Returns whether any step was ticked or reopened. */
static bool tick_steps(SpAttempt *attempt)
{
    const uint32_t steps = count_steps(attempt);
    bool moved = false;

    attempt->current = steps;
    for (uint32_t i = 0; i < steps; i++) {
        const SpBlock *step = attempt->lesson->blocks->pdata[i];
        SpProgress *progress = &attempt->progress[i];

        if (progress->done && sp_block_count(step, SP_FIELD_KEEP) > 0 &&
            !sp_chain_state_holds(step->checks, attempt->bench)) {
            progress->done = false;
            moved = true;
        }
        if (progress->done)
            continue;
        if (attempt->current < i && sp_block_count(step, SP_FIELD_ANYTIME) == 0) {
            disarm_step(step);
            continue;
        }

        const SpCheck *unmet = sp_chain_look(step->checks, attempt->bench);

        if (unmet == NULL) {
            progress->done = moved = true;
            progress->done_at = attempt->latest;
            disarm_step(step);
        } else if (attempt->current == steps) {
            attempt->current = i;
            note_count(attempt, unmet);
        }
    }
    return moved;
}

/* Every chain is looked at, so that each stays armed. */
static const SpBlock *first_warning(const SpBlock *block, const SpBench *bench)
{
    const SpBlock *found = NULL;

    for (uint32_t i = 0; block != NULL && i < block->warnings->len; i++) {
        const SpBlock *warning = block->warnings->pdata[i];

        if (sp_chain_look(warning->checks, bench) == NULL && found == NULL)
            found = warning;
    }
    return found;
}

/* Returns whether a new one has appeared. */
static bool update_warning(SpAttempt *attempt)
{
    const SpBlock *own = first_warning(sp_attempt_step(attempt), attempt->bench);
    const SpBlock *general = first_warning(attempt->lesson->head, attempt->bench);
    const SpBlock *found = own != NULL ? own : general;
    const bool fresh = found != NULL && found != attempt->warned;
    char *text = found != NULL && !attempt->terms.exam
                     ? sp_lesson_prose(attempt->lesson, found, SP_FIELD_SAY, attempt->bench)
                     : NULL;

    attempt->revision += g_strcmp0(text, attempt->warning) != 0;
    g_free(attempt->warning);
    attempt->warning = text;
    attempt->warned = found;
    return fresh;
}

static bool is_watching(const SpAttempt *attempt)
{
    return attempt->outcome == SP_OUTCOME_OPEN && !attempt->verifying;
}

void sp_attempt_look(SpAttempt *attempt)
{
    if (!is_watching(attempt))
        return;
    attempt->latest = attempt->bench->clock.now;
    attempt->revision += attempt->safety_errors != attempt->bench->safety_errors;
    attempt->safety_errors = attempt->bench->safety_errors;

    const bool moved = tick_steps(attempt);

    if (count_steps(attempt) > 0 && attempt->current == count_steps(attempt))
        sp_attempt_end(attempt, SP_OUTCOME_PASSED);
    else if (update_warning(attempt) || moved)
        announce(attempt);
}

static void on_prompt(void *data)
{
    sp_attempt_look(data);
}

static void on_poll(void *data)
{
    SpAttempt *attempt = data;

    sp_timer_start(&attempt->poll, POLL_INTERVAL);
    if (attempt->revision != attempt->quiet_revision) {
        attempt->idle = false;
        attempt->quiet_since = attempt->bench->clock.now;
    } else if (attempt->bench->clock.now - attempt->quiet_since >= IDLE_TIME) {
        attempt->idle = true;
        attempt->quiet_since = attempt->bench->clock.now;
        announce(attempt);
    }
    attempt->quiet_revision = attempt->revision;
    sp_attempt_look(attempt);
}

static bool notice_in(const SpBlock *block, const SpHappening *happening)
{
    bool reached = sp_chain_notice(block->checks, happening);

    for (uint32_t i = 0; i < block->warnings->len; i++)
        reached |= sp_chain_notice(((SpBlock *)block->warnings->pdata[i])->checks, happening);
    return reached;
}

/* The look waits for an event of its own, because the part may be half way through a change. */
static void notice(SpAttempt *attempt, SpHappening happening)
{
    if (!is_watching(attempt))
        return;
    happening.bench = attempt->bench;

    bool reached = notice_in(attempt->lesson->head, &happening);

    for (uint32_t i = attempt->current; i < count_steps(attempt); i++)
        reached |= notice_in(attempt->lesson->blocks->pdata[i], &happening);
    if (reached)
        sp_timer_start(&attempt->prompt, 0);
}

static void on_leds(SpPart *part, void *data)
{
    notice(data, (SpHappening){.kind = SP_HAPPENING_LEDS, .part = part});
}

static void on_received(SpPart *terminal, uint8_t byte, void *data)
{
    notice(data, (SpHappening){.kind = SP_HAPPENING_BYTE, .part = terminal, .byte = byte});
}

static void on_deleting(SpPart *part, void *data)
{
    sp_exercise_note_deletion(data, part);
}

static void on_print(const char *text, size_t length, void *data)
{
    g_autofree char *output = g_strndup(text, length);

    notice(data, (SpHappening){.kind = SP_HAPPENING_OUTPUT, .output = output});
}

static void append_to_log(SpAttempt *attempt, const char *line)
{
    const SpLogEntry entry = {attempt->bench->clock.now, attempt->depth > 0,
                              g_strstrip(g_strdelimit(g_strdup(line), "\r\n", ' '))};

    g_array_append_val(attempt->log, entry);
    attempt->idle = false;
    attempt->revision++;
}

bool sp_attempt_log(SpAttempt *attempt, const char *line)
{
    if (attempt->outcome != SP_OUTCOME_OPEN)
        return false;

    SpClock *clock = &attempt->bench->clock;

    while (sp_clock_next(clock) <= clock->now)
        sp_clock_run(clock, clock->now);
    append_to_log(attempt, line);
    sp_attempt_look(attempt);
    return attempt->outcome == SP_OUTCOME_OPEN;
}

/* Commands that only pass time, or write a file, leave no mark on the bench or in the log. */
static bool is_logged(const SpCommand *command, const char *line)
{
    if (g_str_has_prefix(command->name, "expect "))
        return strcmp(command->name, "expect word") == 0;
    return !sp_words_contain("run await speed open system", command->name) &&
           sp_lesson_may_run(line, NULL);
}

static bool is_locked(const SpAttempt *attempt, const char *control)
{
    return sp_same_word(control, "host.options") ||
           sp_block_has_word(attempt->lesson->head, SP_FIELD_LOCK, control);
}

static bool allows(const SpAttempt *attempt, const SpCommand *command, const SpCall *call,
                   const char *line, GError **error)
{
    if (attempt->log->len >= SP_MAX_LOG && is_logged(command, line))
        return sp_refuse(error, _("an attempt holds at most %d commands; start the lesson again"),
                         SP_MAX_LOG);
    if (strcmp(command->name, "set") == 0 && is_locked(attempt, sp_arg(call, 0)))
        return sp_fail(error, _("%s is the customer's choice, and stays as it is"),
                       sp_arg(call, 0));
    if (strcmp(command->name, "show caption") == 0 && attempt->terms.exam)
        return sp_fail(error, _("there is no help in an exam"));
    if (strcmp(command->name, "attach") == 0 && call->count > 2)
        return sp_refuse(error, _("in a lesson, a disk image cannot be writable"));
    return attempt->lesson->kind != SP_LESSON_EXERCISE || sp_exercise_allows(command, call, error);
}

static bool on_starting(const SpCommand *command, const SpCall *call, const char *line,
                        GError **error, void *data)
{
    SpAttempt *attempt = data;

    if (!is_watching(attempt))
        return true;
    if (!allows(attempt, command, call, line, error))
        return false;
    if (!is_logged(command, line) || !sp_attempt_log(attempt, line))
        return true;
    attempt->depth++;
    if (strcmp(command->name, "swap") == 0)
        sp_exercise_note_swap(attempt, sp_find_part(call->bench, sp_arg(call, 0), NULL));
    return true;
}

static void on_done(const SpCommand *command, const char *line, SpTime started, const GError *error,
                    void *data)
{
    SpAttempt *attempt = data;

    if (!is_watching(attempt) || attempt->depth == 0 || !is_logged(command, line))
        return;
    attempt->depth--;
    if (error == NULL || error->code == SP_ERROR_FAILED) {
        g_autoptr(GPtrArray) words = sp_words_split(line, NULL);

        notice(attempt, (SpHappening){
                            .kind = SP_HAPPENING_COMMAND, .words = words, .failed = error != NULL});
    }
    sp_attempt_look(attempt);
}

static void on_bench_replaced(SpBench *bench, void *data)
{
    SpAttempt *attempt = data;

    attempt->bench = NULL;
    sp_attempt_end(attempt, SP_OUTCOME_GIVEN_UP);
}

/* Stands in front of the session's pacer, to log the moment at which the user stops a command. */
static bool pace(SpBench *bench, SpTime until, void *data)
{
    SpAttempt *attempt = data;

    if (attempt->verifying)
        return sp_bench_run_within(bench, until, attempt->verify_limit);

    const bool reached = attempt->pacer != NULL ? attempt->pacer(bench, until, attempt->pacer_data)
                                                : sp_clock_run(&bench->clock, until);

    if (bench->cancelled && attempt->depth > 0 && is_watching(attempt))
        append_to_log(attempt, SP_LOG_STOP);
    return reached;
}

static const SpObserver observer = {
    .leds_changed = on_leds, .received = on_received, .deleting = on_deleting};
static const SpListener listener = {.print = on_print,
                                    .bench_replaced = on_bench_replaced,
                                    .command_done = on_done,
                                    .command_starting = on_starting};

static bool validate(const SpLesson *lesson, const SpBlock *block, const SpBench *bench,
                     GError **error)
{
    uint32_t line = 0;
    bool valid = sp_chain_validate(block->checks, bench, &line, error);

    for (uint32_t i = 0; valid && i < block->warnings->len; i++)
        valid =
            sp_chain_validate(((SpBlock *)block->warnings->pdata[i])->checks, bench, &line, error);
    return valid || sp_lesson_blame(lesson, line, error);
}

static bool rehearse(const SpLesson *lesson, const GArray *hidden, GError **error)
{
    g_autoptr(SpSession) stage = sp_session_new();

    if (lesson->kind == SP_LESSON_GUIDE)
        return sp_refuse(error, _("%s is an LED guide, which has nothing to pass"), lesson->file);
    if (!sp_lesson_set_up(lesson, hidden, stage, error) ||
        !validate(lesson, lesson->head, sp_session_bench(stage), error))
        return false;
    for (uint32_t i = 0; i < (hidden->len > 0 ? hidden->len : lesson->blocks->len); i++) {
        const uint32_t index = hidden->len > 0 ? g_array_index(hidden, uint32_t, i) : i;

        if (!validate(lesson, lesson->blocks->pdata[index], sp_session_bench(stage), error))
            return false;
    }
    return true;
}

static void clear_log_entry(void *entry)
{
    g_free(((SpLogEntry *)entry)->line);
}

static void watch(SpAttempt *attempt)
{
    SpBench *bench = attempt->bench;

    attempt->pacer = bench->pacer;
    attempt->pacer_data = bench->pacer_data;
    bench->pacer = pace;
    bench->pacer_data = attempt;
    sp_bench_observe(bench, &observer, attempt);
    sp_session_listen(attempt->session, &listener, attempt);
    sp_timer_init(&attempt->poll, &bench->clock, on_poll, attempt);
    sp_timer_init(&attempt->prompt, &bench->clock, on_prompt, attempt);
    on_poll(attempt);
}

SpAttempt *sp_attempt_start(SpSession *session, SpLesson *lesson, const SpTerms *terms,
                            GError **error)
{
    g_autoptr(SpLesson) taken = lesson;
    g_autoptr(GArray) hidden = sp_exercise_choose(lesson, terms->hard);

    if (!rehearse(lesson, hidden, error) || !sp_lesson_set_up(lesson, hidden, session, error))
        return NULL;

    SpAttempt *attempt = g_new0(SpAttempt, 1);

    attempt->lesson = g_steal_pointer(&taken);
    attempt->session = session;
    attempt->bench = sp_session_bench(session);
    attempt->terms = (SpTerms){g_strdup(terms->trainee != NULL ? terms->trainee : ""), terms->exam,
                               terms->hard && lesson->kind == SP_LESSON_EXERCISE};
    attempt->began = attempt->bench->clock.now;
    attempt->log = g_array_new(false, false, sizeof(SpLogEntry));
    g_array_set_clear_func(attempt->log, clear_log_entry);
    attempt->progress = g_new0(SpProgress, lesson->blocks->len);
    attempt->hidden = g_steal_pointer(&hidden);
    attempt->wasted = g_ptr_array_new_with_free_func(g_free);
    attempt->originals = g_ptr_array_new_with_free_func(g_free);
    sp_exercise_begin(attempt);
    watch(attempt);
    return attempt;
}

void sp_attempt_free(SpAttempt *attempt)
{
    if (attempt == NULL)
        return;
    if (attempt->bench != NULL) {
        sp_timer_stop(&attempt->poll);
        sp_timer_stop(&attempt->prompt);
        sp_bench_unobserve(attempt->bench, &observer, attempt);
        if (attempt->bench->pacer_data == attempt) {
            attempt->bench->pacer = attempt->pacer;
            attempt->bench->pacer_data = attempt->pacer_data;
        }
    }
    sp_session_unlisten(attempt->session, &listener, attempt);
    sp_lesson_free(attempt->lesson);
    g_array_unref(attempt->log);
    g_array_unref(attempt->hidden);
    g_ptr_array_unref(attempt->wasted);
    g_ptr_array_unref(attempt->originals);
    g_free((char *)attempt->terms.trainee);
    g_free(attempt->progress);
    g_free(attempt->warning);
    g_free(attempt->verdict);
    g_free(attempt);
}
