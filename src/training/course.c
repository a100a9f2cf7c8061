#include "training/course.h"

#include "script/text.h"
#include "training/record.h"

#include <glib/gstdio.h>

/* The columns of a "result" line, and of the header. */
enum { KEY, LESSON, OUTCOME, MODE, SCORE, TRAINEE, COLUMNS };

struct SpKeepsake {
    char *lesson;
    char *text;
    char *result; /* The line for the progress file, or NULL while the attempt is open. */
};

char *sp_course_folder(void)
{
    return g_build_filename(g_get_user_data_dir(), "switchpack", "course", NULL);
}

static char *attempt_path(const char *folder, const char *subfolder, const char *name)
{
    g_autofree char *safe = g_uri_escape_string(name, NULL, true);
    g_autofree char *file = g_strconcat(safe, SP_ATTEMPT_SUFFIX, NULL);

    return g_build_filename(folder, subfolder, file, NULL);
}

char *sp_course_current_path(const char *folder, const char *lesson)
{
    return attempt_path(folder, "current", lesson);
}

static const char *column(const GPtrArray *words, uint32_t index)
{
    return ((const GString *)words->pdata[index])->str;
}

/* Each is a GPtrArray of words, oldest first. */
static GPtrArray *read_results(const char *folder)
{
    g_autofree char *path = g_build_filename(folder, "progress", NULL);
    g_autofree char *text = sp_text_read(path, NULL);
    GPtrArray *results = g_ptr_array_new_with_free_func((GDestroyNotify)g_ptr_array_unref);

    for (char *rest = text; rest != NULL;) {
        g_autoptr(GPtrArray) words = sp_words_split(sp_text_cut_line(&rest), NULL);

        if (words != NULL && words->len >= COLUMNS && sp_same_word(column(words, KEY), "result"))
            g_ptr_array_add(results, g_steal_pointer(&words));
    }
    return results;
}

GHashTable *sp_course_read(const char *folder)
{
    g_autoptr(GPtrArray) results = read_results(folder);
    GHashTable *standings = g_hash_table_new_full(g_str_hash, g_str_equal, g_free, g_free);

    for (uint32_t i = 0; i < results->len; i++) {
        const GPtrArray *words = results->pdata[i];
        SpStanding *standing = g_hash_table_lookup(standings, column(words, LESSON));
        uint32_t score = 0;

        if (standing == NULL) {
            standing = g_new0(SpStanding, 1);
            g_hash_table_insert(standings, g_strdup(column(words, LESSON)), standing);
        }
        standing->attempts++;
        if (sp_same_word(column(words, OUTCOME), "passed") &&
            sp_parse_number(column(words, SCORE), 10, 100, &score, NULL)) {
            standing->passed = true;
            standing->passed_exam |= sp_same_word(column(words, MODE), "exam");
            standing->best = MAX(standing->best, score);
        }
    }
    return standings;
}

char *sp_course_trainee(const char *folder)
{
    g_autoptr(GPtrArray) results = read_results(folder);

    return g_utf8_make_valid(
        results->len > 0 ? column(results->pdata[results->len - 1], TRAINEE) : "", -1);
}

SpKeepsake *sp_keepsake_new(const SpAttempt *attempt)
{
    SpKeepsake *keepsake = g_new0(SpKeepsake, 1);
    g_autofree char *lesson = sp_words_quote(attempt->lesson->name, -1);
    g_autofree char *trainee = sp_words_quote(attempt->terms.trainee, -1);

    keepsake->lesson = g_strdup(attempt->lesson->name);
    keepsake->text = sp_attempt_to_text(attempt);
    if (attempt->outcome != SP_OUTCOME_OPEN)
        keepsake->result = g_strdup_printf(
            "result %s %s %s %u %s\n", lesson,
            attempt->outcome == SP_OUTCOME_PASSED ? "passed" : "given-up",
            attempt->terms.exam ? "exam" : "guided", sp_attempt_score(attempt, NULL), trainee);
    return keepsake;
}

void sp_keepsake_free(SpKeepsake *keepsake)
{
    if (keepsake == NULL)
        return;
    g_free(keepsake->lesson);
    g_free(keepsake->text);
    g_free(keepsake->result);
    g_free(keepsake);
}

static bool write_text(const char *path, const char *text, GError **error)
{
    g_autofree char *parent = g_path_get_dirname(path);

    /* If this fails so does the write, with the better message. */
    (void)g_mkdir_with_parents(parent, 0700);
    return sp_file_write(path, text, strlen(text), error);
}

static char *next_attempt_path(const char *folder, const char *lesson)
{
    for (uint32_t number = 1;; number++) {
        g_autofree char *name = g_strdup_printf("%s-%u", lesson, number);
        g_autofree char *path = attempt_path(folder, "attempts", name);

        if (!g_file_test(path, G_FILE_TEST_EXISTS))
            return g_steal_pointer(&path);
    }
}

/* Lines that this version does not understand are carried over. */
static bool add_result(const char *folder, const char *result, GError **error)
{
    g_autofree char *path = g_build_filename(folder, "progress", NULL);
    g_autofree char *old = g_file_test(path, G_FILE_TEST_EXISTS)
                               ? sp_text_read(path, error)
                               : g_strdup_printf("%s %d", SP_PROGRESS_HEADER, SP_PROGRESS_VERSION);
    g_autofree char *text = old != NULL ? g_strconcat(g_strchomp(old), "\n", result, NULL) : NULL;

    return text != NULL && write_text(path, text, error);
}

bool sp_course_keep(const char *folder, const SpKeepsake *keepsake, GError **error)
{
    g_autofree char *current = sp_course_current_path(folder, keepsake->lesson);

    if (keepsake->result == NULL)
        return write_text(current, keepsake->text, error);

    g_autofree char *filed = next_attempt_path(folder, keepsake->lesson);

    if (!write_text(filed, keepsake->text, error) || !add_result(folder, keepsake->result, error))
        return false;
    (void)g_remove(current);
    return true;
}
