/* switchpack-cli lessons, lesson and replay */
#include "cli/cli.h"
#include "script/text.h"
#include "training/record.h"
#include "training/report.h"

#include <stdio.h>

typedef struct {
    gboolean solve;
    gboolean hard;
    gboolean exam;
    char *seed;
    char *trainee;
    char *save;
    char *report;
} Options;

static void clear_options(Options *options)
{
    g_free(options->seed);
    g_free(options->trainee);
    g_free(options->save);
    g_free(options->report);
}

G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(Options, clear_options)

static bool refuse_usage(const SpSubcommand *subcommand, GError **error)
{
    return sp_refuse(error, _("switchpack-cli: the form of this command is: %s %s"),
                     subcommand->name, subcommand->arguments);
}

/* Leaves only the other arguments. Texts are read as file names, so that no locale can refuse them.
 */
static bool parse_options(const SpSubcommand *subcommand, const GOptionEntry *entries, int *argc,
                          char **argv, GError **error)
{
    g_autoptr(GOptionContext) context = g_option_context_new(NULL);
    g_autoptr(GError) failure = NULL;

    g_option_context_add_main_entries(context, entries, NULL);
    if (g_option_context_parse(context, argc, &argv, &failure))
        return true;
    refuse_usage(subcommand, error);
    g_prefix_error(error, "switchpack-cli: %s\n", failure->message);
    return false;
}

static bool run_lessons(int argc, char **argv, GError **error)
{
    g_auto(GStrv) names = sp_lessons_list();

    if (argc > 1)
        return sp_refuse(error, _("switchpack-cli: %s takes no arguments"), argv[0]);
    for (uint32_t i = 0; names[i] != NULL; i++) {
        g_autoptr(SpLesson) lesson = sp_lesson_load(names[i], 1, error);

        if (lesson == NULL)
            return false;

        g_autofree char *title = sp_lesson_prose(lesson, lesson->head, SP_FIELD_TITLE, NULL);

        printf("%-24s %s\n", names[i], title);
    }
    return true;
}

static bool publish(const SpAttempt *attempt, const Options *options, GError **error)
{
    g_autofree char *text = sp_report_text(attempt, !options->solve);
    g_autofree char *html = options->report != NULL ? sp_report_html(attempt, true) : NULL;

    printf("%s", text);
    return (options->save == NULL || sp_attempt_save(attempt, options->save, error)) &&
           (html == NULL || sp_file_write(options->report, html, strlen(html), error));
}

static void print_paragraph(char *taken)
{
    if (*taken != '\0')
        printf("%s\n\n", taken);
    g_free(taken);
}

/* What the trainee needs in order to write a script for this seed. */
static void print_brief(const SpAttempt *attempt, bool with_steps)
{
    const SpLesson *lesson = attempt->lesson;

    print_paragraph(sp_lesson_prose(lesson, lesson->head, SP_FIELD_TITLE, attempt->bench));
    print_paragraph(sp_lesson_prose(lesson, lesson->head, SP_FIELD_TEXT, attempt->bench));
    print_paragraph(sp_attempt_complaint(attempt));
    for (uint32_t i = 0; with_steps && attempt->hidden->len == 0 && i < lesson->blocks->len; i++) {
        printf("%u. ", i + 1);
        print_paragraph(sp_lesson_prose(lesson, lesson->blocks->pdata[i], SP_FIELD_TITLE, NULL));
        print_paragraph(sp_lesson_prose(lesson, lesson->blocks->pdata[i], SP_FIELD_TEXT, NULL));
    }
}

static void print_command(const SpCommand *command, const char *line, SpTime started,
                          const GError *error, void *data)
{
    if (error == NULL && !((const SpAttempt *)data)->verifying)
        printf("> %s\n", line);
}

static bool work(SpAttempt *attempt, const char *path, GError **error)
{
    static const SpListener echo = {.command_done = print_command};

    if (path == NULL) {
        sp_session_listen(attempt->session, &echo, attempt);
        return sp_attempt_solve(attempt, error);
    }

    g_autofree char *script = sp_text_read(path, error);
    g_autofree char *name = g_filename_display_name(path);

    return script != NULL && sp_attempt_grade(attempt, script, name, error);
}

static SpAttempt *start(SpSession *session, const char *name, const Options *options,
                        GError **error)
{
    g_autofree char *trainee = g_utf8_make_valid(options->trainee ? options->trainee : "", -1);
    const SpTerms terms = {trainee, options->exam, options->hard};
    uint32_t seed = 1;

    if (options->seed != NULL && !sp_parse_number(options->seed, 10, UINT32_MAX, &seed, error)) {
        g_prefix_error(error, "switchpack-cli: --seed: ");
        return NULL;
    }

    SpLesson *lesson = sp_lesson_load(name, seed, error);

    return lesson != NULL ? sp_attempt_start(session, lesson, &terms, error) : NULL;
}

extern const SpSubcommand sp_lesson_subcommand;
extern const SpSubcommand sp_replay_subcommand;

static bool run_lesson(int argc, char **argv, GError **error)
{
    g_auto(Options) options = {0};
    const GOptionEntry entries[] = {
        {"solve", .arg = G_OPTION_ARG_NONE, .arg_data = &options.solve},
        {"hard", .arg = G_OPTION_ARG_NONE, .arg_data = &options.hard},
        {"exam", .arg = G_OPTION_ARG_NONE, .arg_data = &options.exam},
        {"seed", .arg = G_OPTION_ARG_FILENAME, .arg_data = &options.seed},
        {"name", .arg = G_OPTION_ARG_FILENAME, .arg_data = &options.trainee},
        {"save", .arg = G_OPTION_ARG_FILENAME, .arg_data = &options.save},
        {"report", .arg = G_OPTION_ARG_FILENAME, .arg_data = &options.report},
        {0},
    };

    if (!parse_options(&sp_lesson_subcommand, entries, &argc, argv, error))
        return false;
    if (argc < 2 || argc > (options.solve ? 2 : 3))
        return refuse_usage(&sp_lesson_subcommand, error);
    if (options.solve && options.exam)
        return sp_refuse(
            error, _("--solve uses \"show me\", which an exam withholds; give a script instead"));

    g_autoptr(SpSession) session = sp_cli_session_new();
    g_autoptr(SpAttempt) attempt = start(session, argv[1], &options, error);
    g_autoptr(GError) failure = NULL;
    const bool only_brief = argc == 2 && !options.solve;

    if (attempt == NULL)
        return false;
    print_brief(attempt, only_brief);
    if (only_brief)
        return true;
    work(attempt, options.solve ? NULL : argv[2], &failure);
    if (!g_error_matches(failure, SP_ERROR, SP_ERROR_INPUT) && !publish(attempt, &options, error))
        return false;
    if (failure == NULL)
        return true;
    g_propagate_error(error, g_steal_pointer(&failure));
    return false;
}

static bool run_replay(int argc, char **argv, GError **error)
{
    g_auto(Options) options = {0};
    const GOptionEntry entries[] = {
        {"report", .arg = G_OPTION_ARG_FILENAME, .arg_data = &options.report},
        {0},
    };

    if (!parse_options(&sp_replay_subcommand, entries, &argc, argv, error))
        return false;
    if (argc != 2)
        return refuse_usage(&sp_replay_subcommand, error);

    g_autoptr(SpSession) session = sp_session_new();
    g_autoptr(SpAttempt) attempt = sp_attempt_open(session, argv[1], error);

    return attempt != NULL && publish(attempt, &options, error) &&
           (attempt->outcome == SP_OUTCOME_PASSED ||
            sp_fail(error, _("switchpack-cli: the attempt did not pass")));
}

const SpSubcommand sp_lessons_subcommand = {"lessons", "", N_("Lists the lessons"), run_lessons};
const SpSubcommand sp_lesson_subcommand = {
    "lesson",
    "NAME [--solve|SCRIPT] [--seed N] [--hard] [--exam] [--name TRAINEE] [--save ATTEMPT] "
    "[--report HTML]",
    N_("Prints a lesson, performs it by its own commands, or grades a script against it"),
    run_lesson};
const SpSubcommand sp_replay_subcommand = {"replay", "ATTEMPT [--report HTML]",
                                           N_("Replays a saved attempt and prints its result"),
                                           run_replay};
