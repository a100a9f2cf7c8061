#include "fuzz.h"
#include "training/guide.h"
#include "training/report.h"

static void study(const SpLesson *guide, SpSession *session)
{
    const uint32_t sign = guide->seed % guide->blocks->len;
    SpRandom random = {guide->seed};
    GError *error = NULL;
    const bool shown = sp_guide_show(guide, sign, session, 10 * SP_MS, &error);

    fuzz_check_outcome(shown, error);
    g_assert_true(sp_sign_matches(guide->blocks->pdata[sign], ""));
    g_assert_cmpuint(sp_guide_ask(guide, &random, sign).sign, <, guide->blocks->len);
}

static void perform(SpLesson *lesson, SpSession *session)
{
    const SpTerms terms = {.hard = lesson->kind == SP_LESSON_EXERCISE && lesson->seed % 2 != 0};
    GError *error = NULL;
    g_autoptr(SpAttempt) attempt = sp_attempt_start(session, lesson, &terms, &error);

    fuzz_check_outcome(attempt != NULL, g_steal_pointer(&error));
    if (attempt == NULL)
        return;
    sp_attempt_hint(attempt, NULL);
    g_strfreev(sp_attempt_list_hints(attempt));

    const bool solved = sp_attempt_solve(attempt, &error);

    fuzz_check_outcome(solved, error);
    g_free(sp_report_html(attempt, true));
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    g_autofree char *text = fuzz_text(data, size);
    g_autoptr(SpSession) session = fuzz_session_new();
    GError *error = NULL;

    if (text == NULL)
        return 0;

    g_autoptr(SpLesson) lesson = sp_lesson_parse(text, "input", (uint32_t)size, &error);

    fuzz_check_outcome(lesson != NULL, error);
    if (lesson != NULL && lesson->kind == SP_LESSON_GUIDE)
        study(lesson, session);
    else if (lesson != NULL)
        perform(g_steal_pointer(&lesson), session);
    return 0;
}
