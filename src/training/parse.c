/* Reads the text of a lesson. */
#include "script/text.h"
#include "training/lesson.h"

#define MAX_BLOCKS 500
#define MAX_LINES 20000

typedef enum {
    IN_HEAD = 1 << 0,
    IN_STEP = 1 << 1,
    IN_FAULT = 1 << 2,
    IN_SIGN = 1 << 3,
    ANYWHERE = IN_HEAD | IN_STEP | IN_FAULT | IN_SIGN,
} Scope;

typedef struct {
    SpLesson *lesson;
    uint32_t line;
    Scope scope;
    SpBlock *block;
    SpBlock *warning;    /* A `when` that still lacks its `say`. */
    GPtrArray *prose;    /* The field whose last entry a + line continues. */
    size_t prose_length; /* Of that entry. */
    SpCheck *last_check; /* The one that an `or` line follows. */
} Parser;

typedef struct Keyword Keyword;

struct Keyword {
    const char *name;
    uint32_t scopes;
    bool (*read)(Parser *parser, const Keyword *keyword, const char *rest, GError **error);
    SpLessonField field;
};

static void free_block(void *data)
{
    SpBlock *block = data;

    for (uint32_t field = 0; field < SP_N_FIELDS; field++)
        g_ptr_array_unref(block->fields[field]);
    g_ptr_array_unref(block->checks);
    g_ptr_array_unref(block->warnings);
    g_free(block);
}

static SpBlock *new_block(uint32_t line)
{
    SpBlock *block = g_new0(SpBlock, 1);

    block->line = line;
    for (uint32_t field = 0; field < SP_N_FIELDS; field++)
        block->fields[field] = g_ptr_array_new_with_free_func(g_free);
    block->checks = g_ptr_array_new_with_free_func(sp_check_free);
    block->warnings = g_ptr_array_new_with_free_func(free_block);
    return block;
}

void sp_lesson_free(SpLesson *lesson)
{
    if (lesson == NULL)
        return;
    free_block(lesson->head);
    g_ptr_array_unref(lesson->blocks);
    g_hash_table_unref(lesson->variables);
    g_free(lesson->name);
    g_free(lesson->file);
    g_free(lesson->text);
    g_free(lesson);
}

static void add_entry(GPtrArray *field, uint32_t line, const char *text)
{
    const size_t size = strlen(text) + 1;
    SpEntry *entry = g_malloc(sizeof *entry + size);

    entry->line = line;
    memcpy(entry->text, text, size);
    g_ptr_array_add(field, entry);
}

static bool check_prose(const Parser *parser, const char *text, GError **error)
{
    if (g_str_has_suffix(text, SP_TEXT_CUT))
        return sp_refuse(error, _("this line is not UTF-8; save the file as UTF-8"));
    g_autofree char *tried =
        sp_variables_expand_prose(parser->lesson->variables, NULL, text, error);

    return tried != NULL && (*text != '\0' || sp_refuse(error, _("some text must follow")));
}

static bool read_prose(Parser *parser, const Keyword *keyword, const char *rest, GError **error)
{
    SpBlock *block = parser->block;

    if (keyword->field == SP_FIELD_SAY) {
        block = g_steal_pointer(&parser->warning);
        if (block == NULL)
            return sp_refuse(error, _("\"%s\" belongs after a \"when\" line"), keyword->name);
    }
    parser->prose = block->fields[keyword->field];
    parser->prose_length = strlen(rest);
    add_entry(parser->prose, parser->line, rest);
    return check_prose(parser, rest, error);
}

static bool read_more(Parser *parser, const Keyword *keyword, const char *rest, GError **error)
{
    if (parser->prose == NULL)
        return sp_refuse(error, _("a + line continues the text on the line above it"));

    void **last = &parser->prose->pdata[parser->prose->len - 1];
    const size_t size = strlen(rest) + 1;
    /* A power of two, so that a long paragraph is not copied for each of its lines. */
    SpEntry *entry =
        g_realloc(*last, (size_t)1 << g_bit_storage(sizeof *entry + parser->prose_length + size));

    entry->text[parser->prose_length] = ' ';
    memcpy(entry->text + parser->prose_length + 1, rest, size);
    parser->prose_length += size;
    *last = entry;
    return check_prose(parser, rest, error);
}

static bool read_command(Parser *parser, const Keyword *keyword, const char *rest, GError **error)
{
    g_autofree char *line = sp_variables_expand(parser->lesson->variables, rest, error);
    g_autoptr(GPtrArray) words = line != NULL ? sp_words_split(line, error) : NULL;

    if (words == NULL)
        return false;
    if (words->len == 0)
        return sp_refuse(error, _("a command must follow \"%s\""), keyword->name);

    const char *first = ((GString *)words->pdata[0])->str;

    if (keyword->field != SP_FIELD_SETUP && sp_words_contain("system open", first))
        return sp_refuse(error, _("only a \"setup\" line may replace the bench"));
    add_entry(parser->block->fields[keyword->field], parser->line, line);
    if (!sp_same_word(first, "pattern"))
        return sp_lesson_may_run(line, error);
    return words->len == 3 || sp_refuse(error, _("the form of this command is: %s%s%s"), "pattern",
                                        " ", "PART.CONTROL BITS");
}

static bool read_words(Parser *parser, const Keyword *keyword, const char *rest, GError **error)
{
    g_autofree char *line = sp_variables_expand(parser->lesson->variables, rest, error);
    g_autoptr(GPtrArray) words = line != NULL ? sp_words_split(line, error) : NULL;

    if (words == NULL)
        return false;
    for (uint32_t i = 0; i < words->len; i++) {
        const char *word = ((GString *)words->pdata[i])->str;

        if (!g_utf8_validate(word, -1, NULL))
            return sp_refuse(error, _("the line is not UTF-8 text"));
        add_entry(parser->block->fields[keyword->field], parser->line, word);
    }
    return words->len > 0 || sp_refuse(error, _("a word must follow \"%s\""), keyword->name);
}

static bool read_duration(Parser *parser, const Keyword *keyword, const char *rest, GError **error)
{
    SpTime duration = 0;

    g_ptr_array_set_size(parser->block->fields[keyword->field], 0);
    return read_words(parser, keyword, rest, error) &&
           sp_parse_duration(sp_block_word(parser->block, keyword->field), &duration, error);
}

static bool read_flag(Parser *parser, const Keyword *keyword, const char *rest, GError **error)
{
    add_entry(parser->block->fields[keyword->field], parser->line, "");
    return *rest == '\0' || *rest == '#' ||
           sp_refuse(error, _("\"%s\" stands alone on its line"), keyword->name);
}

static bool read_let(Parser *parser, const Keyword *keyword, const char *rest, GError **error)
{
    g_autofree char *line = sp_variables_expand(parser->lesson->variables, rest, error);

    return line != NULL &&
           sp_variables_define(parser->lesson->variables, parser->lesson->seed, line, error);
}

static SpCheck *parse_check(const Parser *parser, const char *rest, GError **error)
{
    g_autofree char *line = sp_variables_expand(parser->lesson->variables, rest, error);

    return line != NULL ? sp_check_parse(line, parser->line, error) : NULL;
}

static bool add_check(Parser *parser, SpBlock *block, const char *rest, GError **error)
{
    parser->last_check = parse_check(parser, rest, error);
    if (parser->last_check != NULL)
        g_ptr_array_add(block->checks, parser->last_check);
    return parser->last_check != NULL;
}

static bool read_check(Parser *parser, const Keyword *keyword, const char *rest, GError **error)
{
    return add_check(parser, parser->block, rest, error);
}

static bool read_when(Parser *parser, const Keyword *keyword, const char *rest, GError **error)
{
    parser->warning = new_block(parser->line);
    g_ptr_array_add(parser->block->warnings, parser->warning);
    return add_check(parser, parser->warning, rest, error);
}

static bool read_and(Parser *parser, const Keyword *keyword, const char *rest, GError **error)
{
    if (parser->warning == NULL)
        return sp_refuse(error, _("\"%s\" belongs after a \"when\" line"), keyword->name);
    return add_check(parser, parser->warning, rest, error);
}

static bool read_or(Parser *parser, const Keyword *keyword, const char *rest, GError **error)
{
    if (parser->last_check == NULL)
        return sp_refuse(error, _("\"or\" belongs after a \"check\", \"when\" or \"and\" line"));
    parser->last_check->alternative = parse_check(parser, rest, error);
    parser->last_check = parser->last_check->alternative;
    return parser->last_check != NULL;
}

static bool begin_block(Parser *parser, Scope scope, SpLessonKind kind, GError **error)
{
    SpLesson *lesson = parser->lesson;

    if (lesson->blocks->len > 0 && lesson->kind != kind)
        return sp_refuse(error, _("a lesson is made of steps, faults or signs, never a mixture"));
    if (lesson->blocks->len == MAX_BLOCKS)
        return sp_refuse(error, _("a lesson has at most %d steps, faults or signs"), MAX_BLOCKS);
    lesson->kind = kind;
    parser->scope = scope;
    parser->block = new_block(parser->line);
    g_ptr_array_add(lesson->blocks, parser->block);
    return true;
}

static bool read_step(Parser *parser, const Keyword *keyword, const char *rest, GError **error)
{
    return begin_block(parser, IN_STEP, SP_LESSON_PROCEDURE, error) &&
           read_prose(parser, keyword, rest, error);
}

static bool read_fault(Parser *parser, const Keyword *keyword, const char *rest, GError **error)
{
    return begin_block(parser, IN_FAULT, SP_LESSON_EXERCISE, error) &&
           read_words(parser, keyword, rest, error);
}

static bool read_sign(Parser *parser, const Keyword *keyword, const char *rest, GError **error)
{
    return begin_block(parser, IN_SIGN, SP_LESSON_GUIDE, error) &&
           read_words(parser, keyword, rest, error);
}

static const Keyword keywords[] = {
    {"title", IN_HEAD | IN_SIGN, read_prose, SP_FIELD_TITLE},
    {"summary", IN_HEAD, read_prose, SP_FIELD_SUMMARY},
    {"board", IN_HEAD, read_words, SP_FIELD_BOARD},
    {"text", IN_HEAD | IN_STEP | IN_SIGN, read_prose, SP_FIELD_TEXT},
    {"let", ANYWHERE, read_let},
    {"setup", IN_HEAD, read_command, SP_FIELD_SETUP},
    {"lock", IN_HEAD, read_words, SP_FIELD_LOCK},
    {"par", IN_HEAD, read_duration, SP_FIELD_PAR},
    {"verify", IN_HEAD | IN_FAULT, read_command, SP_FIELD_VERIFY},
    {"step", ANYWHERE, read_step, SP_FIELD_TITLE},
    {"fault", ANYWHERE, read_fault, SP_FIELD_NAME},
    {"sign", ANYWHERE, read_sign, SP_FIELD_NAME},
    {"why", IN_STEP, read_prose, SP_FIELD_WHY},
    {"hint", IN_STEP | IN_FAULT, read_prose, SP_FIELD_HINT},
    {"highlight", IN_STEP, read_words, SP_FIELD_HIGHLIGHT},
    {"check", IN_HEAD | IN_STEP | IN_FAULT, read_check},
    {"or", IN_HEAD | IN_STEP | IN_FAULT, read_or},
    {"when", IN_HEAD | IN_STEP, read_when},
    {"and", IN_HEAD | IN_STEP, read_and},
    {"say", IN_HEAD | IN_STEP, read_prose, SP_FIELD_SAY},
    {"do", IN_STEP | IN_FAULT, read_command, SP_FIELD_DO},
    {"offer", IN_HEAD | IN_STEP, read_command, SP_FIELD_OFFER},
    {"wait", IN_STEP | IN_SIGN, read_duration, SP_FIELD_WAIT},
    {"keep", IN_STEP, read_flag, SP_FIELD_KEEP},
    {"anytime", IN_STEP, read_flag, SP_FIELD_ANYTIME},
    {"drill", IN_SIGN, read_flag, SP_FIELD_DRILL},
    {"area", IN_FAULT, read_words, SP_FIELD_AREA},
    {"clashes", IN_FAULT, read_words, SP_FIELD_CLASHES},
    {"complaint", IN_FAULT, read_prose, SP_FIELD_COMPLAINT},
    {"break", IN_FAULT | IN_SIGN, read_command, SP_FIELD_BREAK},
    {"symptom", IN_FAULT, read_command, SP_FIELD_SYMPTOM},
    {"cause", IN_FAULT | IN_SIGN, read_prose, SP_FIELD_CAUSE},
    {"route", IN_FAULT, read_prose, SP_FIELD_ROUTE},
    {"+", ANYWHERE, read_more},
};

static bool read_keyword(Parser *parser, const char *word, const char *rest, GError **error)
{
    for (size_t i = 0; i < G_N_ELEMENTS(keywords); i++) {
        const Keyword *keyword = &keywords[i];

        if (!(keyword->scopes & parser->scope) || !sp_same_word(keyword->name, word))
            continue;
        if (parser->warning != NULL && !sp_words_contain("and or say", keyword->name))
            return sp_refuse(error, _("the \"when\" above needs a \"say\" line"));
        if (keyword->read != read_more)
            parser->prose = NULL;
        if (keyword->read != read_or)
            parser->last_check = NULL;
        return keyword->read(parser, keyword, rest, error);
    }

    g_autoptr(GString) known = g_string_new(NULL);

    for (size_t i = 0; i < G_N_ELEMENTS(keywords); i++) {
        if (keywords[i].scopes & parser->scope)
            sp_list_append(known, keywords[i].name);
    }
    return sp_refuse(error, _("a line here cannot begin with \"%s\"; it can begin with %s"), word,
                     known->str);
}

static bool read_header(const char *word, const char *rest, GError **error)
{
    const guint64 version = g_ascii_strtoull(rest, NULL, 10);

    if (!sp_same_word(word, SP_LESSON_HEADER) || version == 0)
        return sp_refuse(error, _("this is not a lesson, whose first line is \"%s %d\""),
                         SP_LESSON_HEADER, SP_LESSON_VERSION);
    return version <= SP_LESSON_VERSION ||
           sp_refuse(error, _("this file needs a newer Switchpack; this one reads format %d"),
                     SP_LESSON_VERSION);
}

static char *skip(char *at, bool blanks)
{
    while (*at != '\0' && (g_unichar_isspace(g_utf8_get_char(at)) != 0) == blanks)
        at = g_utf8_next_char(at);
    return at;
}

static bool read_lines(Parser *parser, GError **error)
{
    g_auto(GStrv) lines = g_strsplit(parser->lesson->text, "\n", MAX_LINES + 1);
    bool begun = false;

    for (parser->line = 1; lines[parser->line - 1] != NULL; parser->line++) {
        char *word = skip(g_strchomp(lines[parser->line - 1]), true);
        char *end = skip(word, false);
        const char *rest = skip(end, true);

        if (parser->line > MAX_LINES)
            return sp_refuse(error, _("a lesson has at most %d lines"), MAX_LINES);
        if (*word == '\0' || *word == '#')
            continue;
        *end = '\0';
        if (!(begun ? read_keyword(parser, word, rest, error) : read_header(word, rest, error)))
            return false;
        begun = true;
    }
    parser->line = parser->warning != NULL ? parser->warning->line : 1;
    if (parser->warning != NULL)
        return sp_refuse(error, _("the \"when\" above needs a \"say\" line"));
    return begun || read_header("", "", error);
}

static bool require(const SpBlock *block, SpLessonField field, GError **error)
{
    size_t i = 0;

    while (keywords[i].field != field)
        i++;
    return sp_block_count(block, field) > 0 ||
           sp_refuse(error, _("a \"%s\" line is missing here"), keywords[i].name);
}

static bool is_complete(Parser *parser, GError **error)
{
    const SpLesson *lesson = parser->lesson;

    if (!require(lesson->head, SP_FIELD_TITLE, error) ||
        !require(lesson->head, SP_FIELD_SETUP, error))
        return false;
    if (lesson->blocks->len == 0)
        return sp_refuse(error, _("a lesson needs at least one \"step\" or \"fault\""));
    if (lesson->kind == SP_LESSON_EXERCISE && !require(lesson->head, SP_FIELD_VERIFY, error))
        return false;
    if (lesson->kind != SP_LESSON_EXERCISE && lesson->head->checks->len > 0) {
        parser->line = ((const SpCheck *)lesson->head->checks->pdata[0])->line;
        return sp_refuse(error, _("this check belongs after a \"step\" line"));
    }
    for (uint32_t i = 0; i < lesson->blocks->len; i++) {
        const SpBlock *block = lesson->blocks->pdata[i];

        parser->line = block->line;
        if (lesson->kind == SP_LESSON_PROCEDURE && block->checks->len == 0)
            return sp_refuse(error, _("a \"%s\" line is missing here"), "check");
        if (lesson->kind == SP_LESSON_GUIDE && !require(block, SP_FIELD_TITLE, error))
            return false;
        if (lesson->kind == SP_LESSON_EXERCISE &&
            !(require(block, SP_FIELD_COMPLAINT, error) && require(block, SP_FIELD_BREAK, error) &&
              require(block, SP_FIELD_CAUSE, error)))
            return false;
    }
    return true;
}

SpLesson *sp_lesson_parse(const char *text, const char *file, uint32_t seed, GError **error)
{
    g_autoptr(SpLesson) lesson = g_new0(SpLesson, 1);

    lesson->name = g_path_get_basename(file);
    if (sp_file_has_ending(lesson->name, ".lesson"))
        *strrchr(lesson->name, '.') = '\0';
    lesson->file = g_strdup(file);
    lesson->text = g_utf8_make_valid(text, -1);
    lesson->seed = seed;
    lesson->variables = sp_variables_new();
    lesson->head = new_block(1);
    lesson->blocks = g_ptr_array_new_with_free_func(free_block);

    Parser parser = {.lesson = lesson, .scope = IN_HEAD, .block = lesson->head};

    if (read_lines(&parser, error) && is_complete(&parser, error))
        return g_steal_pointer(&lesson);
    sp_lesson_blame(lesson, parser.line, error);
    return NULL;
}
