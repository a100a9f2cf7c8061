/* Troubleshooting exercises: hiding faults, keeping them hidden, and accepting the repair. */
#include "training/attempt-private.h"

/* The trial runs unpaced and cannot be stopped, so it has a limit instead. */
#define VERIFY_LIMIT (30 * SP_MINUTE)

/* A part that was in use when the trainee arrived. */
typedef struct {
    const SpPart *part; /* NULL once deleted. */
    bool to_blame;      /* It is damaged, or a `break` line put it there. */
    bool counted;
    char name[SP_MAX_NAME + 1];
} Original;

static bool clash(const SpBlock *a, const SpBlock *b)
{
    return a == b || sp_block_has_word(a, SP_FIELD_CLASHES, sp_block_word(b, SP_FIELD_NAME)) ||
           sp_block_has_word(a, SP_FIELD_CLASHES, sp_block_word(b, SP_FIELD_AREA)) ||
           sp_block_has_word(b, SP_FIELD_AREA, sp_block_word(a, SP_FIELD_AREA));
}

GArray *sp_exercise_choose(const SpLesson *lesson, bool hard)
{
    GArray *hidden = g_array_new(false, false, sizeof(uint32_t));
    g_autoptr(GArray) partners = g_array_new(false, false, sizeof(uint32_t));
    const uint32_t first = lesson->seed % lesson->blocks->len;
    SpBlock *const *faults = (SpBlock *const *)lesson->blocks->pdata;
    SpRandom random = {lesson->seed};

    if (lesson->kind != SP_LESSON_EXERCISE)
        return hidden;
    g_array_append_val(hidden, first);
    for (uint32_t i = 0; hard && i < lesson->blocks->len; i++) {
        if (!clash(faults[first], faults[i]) && !clash(faults[i], faults[first]))
            g_array_append_val(partners, i);
    }
    if (partners->len > 0)
        g_array_append_val(
            hidden, g_array_index(partners, uint32_t, sp_random_below(&random, partners->len)));
    return hidden;
}

const SpBlock *sp_attempt_fault(const SpAttempt *attempt, uint32_t index)
{
    return attempt->lesson->blocks->pdata[g_array_index(attempt->hidden, uint32_t, index)];
}

char *sp_attempt_complaint(const SpAttempt *attempt)
{
    GString *all = g_string_new(NULL);

    for (uint32_t i = 0; i < attempt->hidden->len; i++) {
        g_autofree char *one = sp_lesson_prose(attempt->lesson, sp_attempt_fault(attempt, i),
                                               SP_FIELD_COMPLAINT, NULL);

        if (strstr(all->str, one) == NULL)
            g_string_append_printf(all, "%s%s", i > 0 ? "\n\n" : "", one);
    }
    return g_string_free(all, false);
}

static bool is_in_use(const SpPart *part)
{
    uint32_t mated = 0;

    if (part == NULL || part->model->bus != NULL)
        return part != NULL && part->slot != 0;
    for (uint32_t i = 0; i < part->n_ports; i++)
        mated += part->ports[i].peer != NULL;
    return mated >= MIN(part->n_ports, part->model->kind == SP_KIND_CABLE ? 2U : 1U);
}

void sp_exercise_begin(SpAttempt *attempt)
{
    if (attempt->hidden->len == 0)
        return;

    g_autoptr(SpSession) sound = sp_session_new();
    g_autoptr(GArray) nothing = g_array_new(false, false, sizeof(uint32_t));

    if (!sp_lesson_set_up(attempt->lesson, nothing, sound, NULL))
        return;
    for (uint32_t i = 0; i < attempt->bench->parts->len; i++) {
        const SpPart *part = attempt->bench->parts->pdata[i];
        const SpPart *twin = sp_bench_find(sp_session_bench(sound), part->name, NULL);

        if (!is_in_use(part) && !sp_part_is_damaged(part))
            continue;

        Original *original = g_new0(Original, 1);

        original->part = part;
        original->to_blame = sp_part_is_damaged(part) || !is_in_use(twin);
        g_strlcpy(original->name, part->name, sizeof original->name);
        g_ptr_array_add(attempt->originals, original);
    }
}

static Original *find_original(const SpAttempt *attempt, const SpPart *part)
{
    for (uint32_t i = 0; i < attempt->originals->len; i++) {
        if (((Original *)attempt->originals->pdata[i])->part == part)
            return attempt->originals->pdata[i];
    }
    return NULL;
}

void sp_exercise_note_deletion(SpAttempt *attempt, const SpPart *part)
{
    Original *original = find_original(attempt, part);

    if (original != NULL)
        original->part = NULL;
}

void sp_exercise_note_swap(SpAttempt *attempt, const SpPart *part)
{
    if (part == NULL || attempt->hidden->len == 0 || sp_part_is_damaged(part))
        return;

    Original *original = find_original(attempt, part);

    g_ptr_array_add(attempt->wasted, g_strdup(part->name));
    if (original != NULL)
        original->counted = true;
}

/* Good parts that were taken out and not put back were replaced too. */
static void count_left_out(SpAttempt *attempt)
{
    for (uint32_t i = 0; i < attempt->originals->len; i++) {
        const Original *original = attempt->originals->pdata[i];

        if (!original->to_blame && !original->counted && !is_in_use(original->part))
            g_ptr_array_add(attempt->wasted, g_strdup(original->name));
    }
}

static bool has_noise(const SpCall *call, uint32_t index)
{
    const SpPart *part = sp_find_part(call->bench, sp_arg(call, index), NULL);
    SpItem control;

    return part != NULL && part->model->describe == NULL &&
           sp_model_find_control(part->model, "noise", &control, NULL);
}

bool sp_exercise_allows(const SpCommand *command, const SpCall *call, GError **error)
{
    const char *control = strcmp(command->name, "set") == 0 ? strrchr(sp_arg(call, 0), '.') : NULL;

    if (sp_words_contain("fault repair seed", command->name) ||
        (control != NULL && sp_same_word(control, ".noise")))
        return sp_fail(error, _("nothing is broken or mended by command in an exercise; find the "
                                "fault, and \"swap\" the part or set it right"));
    if (strcmp(command->name, "save") == 0 ||
        (g_str_has_suffix(command->name, " config") && has_noise(call, 0)))
        return sp_fail(error, _("\"%s\" could give the fault away, so it waits for the debrief"),
                       command->name);
    return true;
}

static bool try_out(SpAttempt *attempt, const SpBlock *block, GError **error)
{
    g_autoptr(GError) failure = NULL;

    for (uint32_t i = 0; i < sp_block_count(block, SP_FIELD_VERIFY); i++) {
        if (!sp_lesson_run_line(attempt->session, sp_block_entry(block, SP_FIELD_VERIFY, i)->text,
                                &failure))
            return sp_fail(error, _("the system does not work yet: %s"),
                           failure->code == SP_ERROR_CANCELLED ? _("its trial took over 30 minutes")
                                                               : failure->message);
    }
    return sp_chain_state_holds(block->checks, attempt->bench) ||
           sp_fail(error, _("the system is not yet as it should be left; check the settings and "
                            "take out any test connector"));
}

static bool works(SpAttempt *attempt, GError **error)
{
    sp_forget_received(attempt->bench);
    if (!try_out(attempt, attempt->lesson->head, error))
        return false;
    for (uint32_t i = 0; i < attempt->hidden->len; i++) {
        if (!try_out(attempt, sp_attempt_fault(attempt, i), error))
            return false;
    }
    for (uint32_t i = 0; i < attempt->bench->parts->len; i++) {
        const SpPart *part = attempt->bench->parts->pdata[i];

        if (part->model->kind == SP_KIND_INSTRUMENT && part->n_ports > 0 && is_in_use(part))
            return sp_fail(error, _("%s is still in a cable, and cannot be left there"),
                           part->name);
    }
    /* An intermittent fault may have held off during the trial. */
    for (uint32_t i = 0; i < attempt->originals->len; i++) {
        const SpPart *part = ((Original *)attempt->originals->pdata[i])->part;

        if (is_in_use(part) && sp_part_is_damaged(part))
            return sp_fail(error, _("the system passed a short trial, but the fault is still "
                                    "there and the customer will call again"));
    }
    return true;
}

bool sp_attempt_hand_back(SpAttempt *attempt, GError **error)
{
    if (attempt->hidden->len == 0)
        return sp_refuse(error, _("only the system of a troubleshooting exercise is handed back"));
    if (!sp_attempt_log(attempt, SP_LOG_HAND_BACK))
        return attempt->outcome == SP_OUTCOME_PASSED || sp_refuse(error, _("the lesson is over"));

    g_autoptr(GError) failure = NULL;

    attempt->verifying = true;
    attempt->verify_limit = attempt->bench->clock.now + VERIFY_LIMIT;

    const bool passed = works(attempt, &failure);

    attempt->verifying = false;
    g_free(attempt->verdict);
    attempt->verdict = passed ? NULL : g_strdup(failure->message);
    attempt->refusals += !passed;
    attempt->revision++;
    if (!passed) {
        g_propagate_error(error, g_steal_pointer(&failure));
        return false;
    }
    count_left_out(attempt);
    sp_attempt_end(attempt, SP_OUTCOME_PASSED);
    return true;
}
