/* Runs a lesson's own commands. */
#include "script/outline.h"
#include "training/attempt-private.h"

/* A lesson's set-up runs unpaced and cannot be stopped, so it has a limit instead. */
#define SETUP_LIMIT (30 * SP_MINUTE)

bool sp_lesson_run_line(SpSession *session, const char *line, GError **error)
{
    g_autoptr(GPtrArray) words = sp_words_split(line, error);

    if (words == NULL)
        return false;

    GString *const *word = (GString *const *)words->pdata;
    const SpBench *bench = sp_session_bench(session);

    if (bench == NULL || words->len != 3 || !sp_same_word(word[0]->str, "pattern"))
        return sp_session_run_line(session, line, error);

    g_auto(GStrv) commands = sp_pattern_commands(bench, word[1]->str, word[2]->str, error);
    bool done = commands != NULL;

    for (uint32_t i = 0; done && commands[i] != NULL; i++)
        done = sp_session_run_line(session, commands[i], error);
    return done;
}

void sp_forget_received(SpBench *bench)
{
    for (uint32_t i = 0; i < bench->parts->len; i++) {
        SpTranscript *transcript = &((SpPart *)bench->parts->pdata[i])->transcript;

        transcript->matched = sp_transcript_length(transcript);
    }
}

static bool run_from(const SpLesson *lesson, const SpBlock *block, SpLessonField field,
                     uint32_t first, SpSession *session, GError **error)
{
    for (uint32_t i = first; i < sp_block_count(block, field); i++) {
        const SpEntry *entry = sp_block_entry(block, field, i);

        if (!sp_lesson_run_line(session, entry->text, error))
            return sp_lesson_blame(lesson, entry->line, error);
    }
    return true;
}

bool sp_lesson_run(const SpLesson *lesson, const SpBlock *block, SpLessonField field,
                   SpSession *session, GError **error)
{
    return run_from(lesson, block, field, 0, session, error);
}

static const SpCommand *command_of(const char *line)
{
    g_autoptr(GPtrArray) words = sp_words_split(line, NULL);
    uint32_t used = 0;

    return sp_commands_find(words, &used, NULL);
}

static bool replaces_bench(const SpCommand *command)
{
    return command != NULL && sp_words_contain("system open", command->name);
}

/* The lines that describe the bench are opened as a saved one, each on its own line number, so
 * that whatever holds for a bench from a file holds for them. Returns how many, or 0. */
static uint32_t open_bench(const SpLesson *lesson, SpSession *session, GError **error)
{
    g_autoptr(GString) text = g_string_new(SP_BENCH_HEADER " " G_STRINGIFY(SP_BENCH_VERSION));
    uint32_t count = 0;

    for (uint32_t i = 0, line = 1; i < sp_block_count(lesson->head, SP_FIELD_SETUP); i++) {
        const SpEntry *entry = sp_block_entry(lesson->head, SP_FIELD_SETUP, i);
        const SpCommand *command = command_of(entry->text);

        if (replaces_bench(command) != (i == 0)) {
            sp_refuse(error,
                      _("the first \"setup\" line, and no other, is \"system\" or \"open\""));
            return sp_lesson_blame(lesson, entry->line, error);
        }
        if (count < i || command == NULL || !(command->flags & SP_COMMAND_DESCRIBES))
            continue;
        for (; line < entry->line; line++)
            g_string_append_c(text, '\n');
        g_string_append(text, entry->text);
        count++;
    }
    return sp_session_open_text(session, text->str, lesson->file, error) ? count : 0;
}

static bool pace_setup(SpBench *bench, SpTime until, void *data)
{
    return sp_bench_run_within(bench, until, SETUP_LIMIT);
}

/* `disconnect` puts stock gear away, which would rid a trainee of a broken cable unawares. */
static void make_permanent(SpBench *bench)
{
    for (uint32_t i = 0; i < bench->parts->len; i++)
        ((SpPart *)bench->parts->pdata[i])->stock = false;
    bench->revision++;
}

bool sp_lesson_set_up(const SpLesson *lesson, const GArray *broken, SpSession *session,
                      GError **error)
{
    const uint32_t opened = open_bench(lesson, session, error);

    if (opened == 0)
        return false;

    SpBench *bench = sp_session_bench(session);
    const SpPacer pacer = bench->pacer;
    g_autoptr(GError) failure = NULL;

    bench->pacer = pace_setup;
    sp_bench_set_seed(bench, lesson->seed);

    bool done = run_from(lesson, lesson->head, SP_FIELD_SETUP, opened, session, &failure);

    for (uint32_t i = 0; done && i < broken->len; i++)
        done = sp_lesson_run(lesson, lesson->blocks->pdata[g_array_index(broken, uint32_t, i)],
                             SP_FIELD_BREAK, session, &failure);
    if (lesson->kind == SP_LESSON_EXERCISE)
        make_permanent(bench);
    bench->pacer = pacer;
    bench->safety_errors = 0;
    if (failure == NULL)
        return done;
    if (failure->code == SP_ERROR_CANCELLED)
        return sp_refuse(error, _("%s: a lesson's set-up may run the clock for 30 minutes at most"),
                         failure->message);
    return sp_refuse(error, "%s", failure->message);
}
