#include "training/record.h"

#include "script/text.h"
#include "training/attempt-private.h"

/* Past this, the replay of an idle bench would seem to hang. */
#define MAX_DURATION (SP_MINUTE * 60 * 24 * 7)

typedef struct {
    char *trainee;
    char *lesson;
    uint32_t seed;
    SpTerms terms;
    SpTime end;
    GArray *log;       /* Of SpLogEntry, whose lines lie in the file's. */
    uint32_t commands; /* Of those entries. */
    GString *lesson_text;
    uint32_t lesson_line;
    SpAttempt *attempt;
    uint32_t next;
} Record;

static void clear_record(Record *record)
{
    g_free(record->trainee);
    g_free(record->lesson);
    g_array_unref(record->log);
    g_string_free(record->lesson_text, true);
}

G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(Record, clear_record)

char *sp_attempt_to_text(const SpAttempt *attempt)
{
    const bool live = attempt->outcome == SP_OUTCOME_OPEN;
    g_autofree char *trainee = sp_words_quote(attempt->terms.trainee, -1);
    g_autofree char *name = sp_words_quote(attempt->lesson->name, -1);
    g_autofree char *end = sp_format_duration(live ? attempt->bench->clock.now : attempt->latest);
    g_auto(GStrv) lines = g_strsplit(attempt->lesson->text, "\n", -1);
    GString *text = g_string_new(NULL);

    g_string_append_printf(text, "%s %d\ntrainee %s\nlesson %s\nseed %u\nmode %s\nlevel %s\n",
                           SP_ATTEMPT_HEADER, SP_ATTEMPT_VERSION, trainee, name,
                           attempt->lesson->seed, attempt->terms.exam ? "exam" : "guided",
                           attempt->terms.hard ? "hard" : "normal");
    for (uint32_t i = 0; i < attempt->log->len; i++) {
        const SpLogEntry *entry = &g_array_index(attempt->log, SpLogEntry, i);
        g_autofree char *at = sp_format_duration(entry->at);

        g_string_append_printf(text, "%s %s %s\n", entry->during ? "during" : "at", at,
                               entry->line);
    }
    g_string_append_printf(text, "end %s\n", end);
    for (uint32_t i = 0; lines[i] != NULL; i++)
        g_string_append_printf(text, "|%s\n", lines[i]);
    return g_string_free(text, false);
}

bool sp_attempt_save(const SpAttempt *attempt, const char *path, GError **error)
{
    g_autofree char *text = sp_attempt_to_text(attempt);

    return sp_file_write(path, text, strlen(text), error);
}

static bool read_time(Record *record, const char *word, GError **error)
{
    const SpTime before = record->end;

    if (!sp_parse_duration(word, &record->end, error))
        return false;
    if (record->end > MAX_DURATION)
        return sp_refuse(error, _("an attempt lasts a week of emulated time at most"));
    return record->end >= before || sp_refuse(error, _("the times of an attempt never go back"));
}

static char *after_word(char *text)
{
    text += strcspn(text, " \t");
    return text + strspn(text, " \t");
}

static bool read_entry(Record *record, char *line, const char *time, bool during, GError **error)
{
    static const char *const own[] = {SP_LOG_HINT,    SP_LOG_SHOWN, SP_LOG_HAND_BACK,
                                      SP_LOG_GIVE_UP, SP_LOG_STOP,  NULL};
    char *command = after_word(after_word(line));
    const bool is_command = !g_strv_contains(own, command);

    if (!read_time(record, time, error) || (is_command && !sp_lesson_may_run(command, error)))
        return false;
    record->commands += is_command;
    if (record->commands > SP_MAX_LOG)
        return sp_refuse(error, _("an attempt holds at most %d commands"), SP_MAX_LOG);

    const SpLogEntry entry = {record->end, during, command};

    g_array_append_val(record->log, entry);
    return true;
}

static bool read_text(char **field, const char *word, GError **error)
{
    g_free(*field);
    *field = g_utf8_make_valid(word, -1);
    return true;
}

static bool read_choice(const char *word, const char *no, const char *yes, bool *choice,
                        GError **error)
{
    *choice = sp_same_word(word, yes);
    return *choice || sp_same_word(word, no) ||
           sp_refuse(error, _("write \"%s\" or \"%s\" here"), no, yes);
}

static bool read_line(Record *record, char *line, bool first, GError **error)
{
    g_autoptr(GPtrArray) words = sp_words_split(line, error);

    if (words == NULL)
        return false;

    const char *key = words->len > 0 ? ((GString *)words->pdata[0])->str : "";
    const char *value = words->len > 1 ? ((GString *)words->pdata[1])->str : "";

    if (first && !sp_same_word(key, SP_ATTEMPT_HEADER))
        return sp_refuse(error, _("this is not a saved attempt, whose first line is \"%s %d\""),
                         SP_ATTEMPT_HEADER, SP_ATTEMPT_VERSION);
    if (first)
        return strcmp(value, G_STRINGIFY(SP_ATTEMPT_VERSION)) == 0 ||
               sp_refuse(error, _("this file needs a newer Switchpack; this one reads format %d"),
                         SP_ATTEMPT_VERSION);
    if (sp_words_contain("at during", key))
        return read_entry(record, line, value, sp_same_word(key, "during"), error);
    if (sp_words_contain("trainee lesson", key))
        return read_text(sp_same_word(key, "lesson") ? &record->lesson : &record->trainee, value,
                         error);
    if (sp_same_word(key, "seed"))
        return sp_parse_number(value, 10, UINT32_MAX, &record->seed, error);
    if (sp_same_word(key, "mode"))
        return read_choice(value, "guided", "exam", &record->terms.exam, error);
    if (sp_same_word(key, "level"))
        return read_choice(value, "normal", "hard", &record->terms.hard, error);
    if (sp_same_word(key, "end"))
        return read_time(record, value, error);
    return words->len == 0 ||
           sp_refuse(error, _("a line here cannot begin with \"%s\"; it can begin with %s"), key,
                     "trainee, lesson, seed, mode, level, at, during, end, |");
}

static bool read_record(Record *record, char *text, const char *name, GError **error)
{
    for (uint32_t i = 0; text != NULL; i++) {
        char *line = sp_text_cut_line(&text);

        if (i > 0 && line[0] == '|') {
            g_string_append_printf(record->lesson_text, "%s%s", record->lesson_line > 0 ? "\n" : "",
                                   line + 1);
            record->lesson_line = i + 1;
        } else if (!read_line(record, g_strstrip(line), i == 0, error)) {
            g_prefix_error(error, "%s:%u: ", name, i + 1);
            return false;
        }
    }
    return (record->lesson != NULL && record->lesson_line > 0) ||
           sp_refuse(error, _("%s:1: the attempt is cut short: its lesson is missing"), name);
}

static void run_to(SpClock *clock, SpTime time)
{
    while (!sp_clock_run(clock, MAX(time, clock->now)))
        continue;
}

/* A command that failed the first time fails again, and that is no error of the replay. */
static void play_next(Record *record)
{
    const SpLogEntry *entry = &g_array_index(record->log, SpLogEntry, record->next++);
    SpAttempt *attempt = record->attempt;

    if (strcmp(entry->line, SP_LOG_STOP) == 0)
        attempt->bench->cancelled = attempt->depth > 0;
    else if (strcmp(entry->line, SP_LOG_SHOWN) == 0)
        sp_attempt_count_shown(attempt);
    else if (entry->line[0] == '#')
        sp_attempt_log(attempt, entry->line);
    else
        sp_attempt_run_line(attempt, entry->line, NULL);
}

/* Nothing else gets past a running command, which holds on to the parts that it works with. */
static bool may_interrupt(const SpLogEntry *entry)
{
    g_autofree char *verb = g_strndup(entry->line, strcspn(entry->line, " \t"));

    return entry->during &&
           (strcmp(entry->line, SP_LOG_STOP) == 0 || sp_words_contain("type key break", verb));
}

/* Plays what the user did while a command was running the clock. */
static bool pace(SpBench *bench, SpTime until, void *data)
{
    Record *record = data;

    while (record->next < record->log->len && record->attempt->depth == 1) {
        const SpLogEntry *entry = &g_array_index(record->log, SpLogEntry, record->next);

        if (entry->at >= until || !may_interrupt(entry))
            break;
        if (!sp_clock_run(&bench->clock, entry->at))
            return false;
        play_next(record);
        if (bench->cancelled)
            return false;
    }
    return sp_bench_run_within(bench, until, MAX_DURATION);
}

static void play(Record *record)
{
    SpAttempt *attempt = record->attempt;
    const SpPacer pacer = attempt->pacer;
    void *pacer_data = attempt->pacer_data;

    attempt->pacer = pace;
    attempt->pacer_data = record;
    while (record->next < record->log->len && attempt->outcome == SP_OUTCOME_OPEN) {
        run_to(&attempt->bench->clock, g_array_index(record->log, SpLogEntry, record->next).at);
        play_next(record);
    }
    if (attempt->outcome == SP_OUTCOME_OPEN)
        run_to(&attempt->bench->clock, record->end);
    attempt->pacer = pacer;
    attempt->pacer_data = pacer_data;
}

SpAttempt *sp_attempt_replay(SpSession *session, const char *text, const char *name, GError **error)
{
    g_autofree char *lines = g_strdup(text);
    g_auto(Record) record = {.log = g_array_new(false, false, sizeof(SpLogEntry)),
                             .lesson_text = g_string_new(NULL)};

    if (!read_record(&record, lines, name, error))
        return NULL;

    SpLesson *lesson = sp_lesson_parse(record.lesson_text->str, record.lesson, record.seed, error);

    record.terms.trainee = record.trainee;
    record.attempt =
        lesson != NULL ? sp_attempt_start(session, lesson, &record.terms, error) : NULL;
    if (record.attempt == NULL)
        g_prefix_error(error, "%s: ", name);
    else
        play(&record);
    return record.attempt;
}

SpAttempt *sp_attempt_open(SpSession *session, const char *path, GError **error)
{
    g_autofree char *text = sp_text_read(path, error);
    g_autofree char *name = g_filename_display_name(path);

    return text != NULL ? sp_attempt_replay(session, text, name, error) : NULL;
}
