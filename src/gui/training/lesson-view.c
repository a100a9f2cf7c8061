#include "gui/training/lesson-view.h"

#include "training/report.h"

static void clear_step(void *step)
{
    g_free(((SpStepView *)step)->title);
}

void sp_lesson_view_free(void *data)
{
    SpLessonView *view = data;
    char *const texts[] = {view->name, view->title,   view->sheet, view->trainee, view->text,
                           view->why,  view->warning, view->hints, view->trouble, view->highlight};

    for (size_t i = 0; i < G_N_ELEMENTS(texts); i++)
        g_free(texts[i]);
    g_clear_pointer(&view->steps, g_array_unref);
    g_clear_pointer(&view->sections, g_ptr_array_unref);
    g_strfreev(view->offers);
    g_free(view);
}

static void add_entries(GStrvBuilder *list, const SpBlock *block, SpLessonField field)
{
    for (uint32_t i = 0; block != NULL && i < sp_block_count(block, field); i++)
        g_strv_builder_add(list, sp_block_entry(block, field, i)->text);
}

static void describe_task(SpLessonView *view, const SpAttempt *attempt)
{
    const SpLesson *lesson = attempt->lesson;
    const SpBlock *step = attempt->outcome == SP_OUTCOME_OPEN ? sp_attempt_step(attempt) : NULL;
    const SpBlock *guiding = attempt->terms.exam ? NULL : step;
    g_autoptr(GStrvBuilder) list = g_strv_builder_new();
    g_auto(GStrv) hints = sp_attempt_list_hints(attempt);

    view->text = step != NULL ? sp_lesson_prose(lesson, step, SP_FIELD_TEXT, attempt->bench)
                              : sp_attempt_complaint(attempt);
    view->why = guiding != NULL ? sp_lesson_prose(lesson, step, SP_FIELD_WHY, attempt->bench)
                                : g_strdup("");
    view->hints = g_strjoinv("\n\n", hints);
    view->warning = g_strdup(attempt->warning   ? attempt->warning
                             : attempt->verdict ? attempt->verdict
                                                : "");
    add_entries(list, guiding, SP_FIELD_HIGHLIGHT);

    g_auto(GStrv) targets = g_strv_builder_end(list);

    view->highlight = g_strjoinv(" ", targets);
    add_entries(list, step, SP_FIELD_OFFER);
    add_entries(list, lesson->head, SP_FIELD_OFFER);
    view->offers = g_strv_builder_end(list);
    view->waits = step != NULL && sp_block_count(step, SP_FIELD_WAIT) > 0;
}

SpLessonView *sp_lesson_view_new(const SpAttempt *attempt, uint64_t generation)
{
    const SpLesson *lesson = attempt->lesson;
    SpLessonView *view = g_new(SpLessonView, 1);

    *view = (SpLessonView){
        .live = true,
        .generation = generation,
        .name = g_strdup(lesson->name),
        .title = sp_lesson_prose(lesson, lesson->head, SP_FIELD_TITLE, NULL),
        .sheet = sp_lesson_prose(lesson, lesson->head, SP_FIELD_TEXT, attempt->bench),
        .exercise = lesson->kind == SP_LESSON_EXERCISE,
        .exam = attempt->terms.exam,
        .hard = attempt->terms.hard,
        .trainee = g_strdup(attempt->terms.trainee),
        .outcome = attempt->outcome,
        .steps = g_array_new(false, false, sizeof(SpStepView)),
        .current = attempt->current,
        .done = sp_attempt_steps_done(attempt),
        .counted = attempt->counted,
        .to_count = attempt->to_count,
        .idle = attempt->idle,
        .has_hint = sp_attempt_has_hint(attempt),
        .can_wait = attempt->can_wait,
        .safety_errors = attempt->safety_errors,
    };
    g_array_set_clear_func(view->steps, clear_step);
    for (uint32_t i = 0; !view->exercise && i < lesson->blocks->len; i++) {
        const SpStepView step = {
            sp_lesson_prose(lesson, lesson->blocks->pdata[i], SP_FIELD_TITLE, NULL),
            attempt->progress[i].done};

        g_array_append_val(view->steps, step);
    }
    describe_task(view, attempt);
    if (attempt->outcome != SP_OUTCOME_OPEN)
        view->sections = sp_report_sections(attempt, true);
    return view;
}
