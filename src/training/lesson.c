#include "training/lesson.h"

#include "catalog/catalog.h"
#include "script/text.h"

#define SUFFIX ".lesson"

static char *read_built_in(const char *name)
{
    char *text = sp_catalog_read("lessons", name, SUFFIX);

    return text != NULL ? text : sp_catalog_read("guides", name, SUFFIX);
}

SpLesson *sp_lesson_load(const char *name, uint32_t seed, GError **error)
{
    g_autofree char *text = read_built_in(name);
    g_autofree char *shown = g_filename_display_name(name);

    if (text != NULL) {
        g_autofree char *plain = g_ascii_strdown(name, -1);

        return sp_lesson_parse(text, plain, seed, error);
    }
    if (!g_file_test(name, G_FILE_TEST_EXISTS)) {
        g_auto(GStrv) names = sp_lessons_list();
        g_autofree char *known = g_strjoinv(", ", names);

        sp_refuse(error, _("\"%s\" is neither a file nor a lesson; the lessons are %s"), shown,
                  known);
        return NULL;
    }

    g_autoptr(GBytes) bytes = sp_file_read(name, SP_MAX_LESSON_FILE, error);

    text = bytes != NULL ? sp_text_decode(bytes, shown, error) : NULL;
    return text != NULL ? sp_lesson_parse(text, shown, seed, error) : NULL;
}

GStrv sp_lessons_list(void)
{
    /* From the board with the most to see on it, by bus. Any other follows. */
    static const char *const course[] = {"dzs11", "dl11", "dhv11", "dhq11", "mighty", "gould", ""};
    g_auto(GStrv) names = sp_catalog_list("lessons", SUFFIX);
    g_autoptr(GStrvBuilder) ordered = g_strv_builder_new();

    for (size_t board = 0; board < G_N_ELEMENTS(course); board++) {
        for (uint32_t i = 0; names[i] != NULL; i++) {
            if (names[i][0] != '\0' && g_str_has_prefix(names[i], course[board])) {
                g_strv_builder_add(ordered, names[i]);
                names[i][0] = '\0';
            }
        }
    }
    return g_strv_builder_end(ordered);
}

GStrv sp_guides_list(void)
{
    return sp_catalog_list("guides", SUFFIX);
}

bool sp_lesson_is_built_in(const SpLesson *lesson)
{
    g_autofree char *text = read_built_in(lesson->name);

    return text != NULL && strcmp(text, lesson->text) == 0;
}

const char *sp_block_word(const SpBlock *block, SpLessonField field)
{
    return sp_block_count(block, field) > 0 ? sp_block_entry(block, field, 0)->text : "";
}

bool sp_block_has_word(const SpBlock *block, SpLessonField field, const char *word)
{
    for (uint32_t i = 0; i < sp_block_count(block, field); i++) {
        if (sp_same_word(sp_block_entry(block, field, i)->text, word))
            return true;
    }
    return false;
}

SpTime sp_block_duration(const SpBlock *block, SpLessonField field, SpTime fallback)
{
    SpTime duration = fallback;

    if (sp_block_count(block, field) > 0)
        sp_parse_duration(sp_block_word(block, field), &duration, NULL);
    return duration;
}

char *sp_lesson_sentence(const SpLesson *lesson, const SpEntry *entry, const SpBench *bench)
{
    const char *translation = _(entry->text);
    char *text = translation != entry->text
                     ? sp_variables_expand_translation(lesson->variables, bench, translation)
                     : NULL;

    /* A translation that garbles a variable gives way to the original, which has been checked. */
    if (text == NULL)
        text = sp_variables_expand_prose(lesson->variables, bench, entry->text, NULL);
    return text != NULL ? text : g_strdup(entry->text);
}

char *sp_lesson_prose(const SpLesson *lesson, const SpBlock *block, SpLessonField field,
                      const SpBench *bench)
{
    GString *prose = g_string_new(NULL);

    for (uint32_t i = 0; i < sp_block_count(block, field); i++) {
        g_autofree char *text = sp_lesson_sentence(lesson, sp_block_entry(block, field, i), bench);

        g_string_append_printf(prose, "%s%s", i > 0 ? "\n\n" : "", text);
    }
    return g_string_free(prose, false);
}

bool sp_lesson_blame(const SpLesson *lesson, uint32_t line, GError **error)
{
    g_prefix_error(error, "%s:%u: ", lesson->file, line);
    return false;
}

static const char *word_at(const GPtrArray *words, uint32_t index)
{
    return ((const GString *)words->pdata[MIN(index, words->len - 1)])->str;
}

static bool may_try(const char *line, GError **error)
{
    g_autoptr(GPtrArray) words = sp_words_split(line, NULL);

    if (words != NULL && words->len > 0 && sp_words_contain("system open", word_at(words, 0)))
        return sp_refuse(error, _("only a \"setup\" line may replace the bench"));
    return sp_lesson_may_run(line, error);
}

bool sp_lesson_may_run(const char *line, GError **error)
{
    g_autoptr(GPtrArray) words = sp_words_split(line, error);
    uint32_t used = 0;

    if (words == NULL || words->len == 0)
        return words != NULL;

    const SpCommand *command = sp_commands_find(words, &used, error);

    if (command == NULL)
        return false;
    if (strcmp(command->name, "expect failure") == 0)
        return words->len <= used || may_try(word_at(words, used), error);
    if (strcmp(command->name, "open") == 0) {
        g_autofree char *stock = sp_catalog_read("benches", word_at(words, 1), ".bench");

        return stock != NULL || sp_refuse(error, _("a lesson can open only a stock bench"));
    }
    if (!(command->flags & SP_COMMAND_FILES) || strcmp(command->name, "load") == 0 ||
        (strcmp(command->name, "attach") == 0 && words->len == 3))
        return true;
    return sp_refuse(error, _("\"%s\" could write a file, which a lesson never does"),
                     command->name);
}
