/* Saved attempts, their replay, reports, the course's progress, and the command line. */
#include "script/text.h"
#include "training/course.h"
#include "training/lesson-rig.h"

#include <gio/gio.h>
#include <glib/gstdio.h>

#define TWO_STEPS HEAD "step A\ncheck seated mux\nstep B\ncheck power on\n"

static char *scratch(const char *name)
{
    g_assert_cmpint(g_mkdir_with_parents(g_get_user_cache_dir(), 0700), ==, 0);
    return g_build_filename(g_get_user_cache_dir(), name, NULL);
}

static void write_scratch(const char *name, const char *text)
{
    g_autofree char *path = scratch(name);

    g_assert_true(g_file_set_contents(path, text, -1, NULL));
}

static char *read_scratch(const char *name)
{
    g_autofree char *path = scratch(name);

    return sp_text_read(path, NULL);
}

/* Runs the program in the scratch folder, and checks its status and what it says. */
static void cli(const char *arguments, int status, const char *said)
{
    g_autofree char *folder = scratch(".");
    g_autofree char *program = g_test_build_filename(G_TEST_BUILT, "../src/switchpack-cli", NULL);
    g_autofree char *absolute = g_canonicalize_filename(program, NULL);
    g_autofree char *line = g_strconcat("x ", arguments, NULL);
    g_auto(GStrv) argv = g_strsplit(line, " ", -1);
    g_autoptr(GSubprocessLauncher) launcher =
        g_subprocess_launcher_new(G_SUBPROCESS_FLAGS_STDOUT_PIPE | G_SUBPROCESS_FLAGS_STDERR_MERGE);
    g_autofree char *output = NULL;

    g_free(argv[0]);
    argv[0] = g_steal_pointer(&absolute);
    g_subprocess_launcher_set_cwd(launcher, folder);

    g_autoptr(GSubprocess) child =
        g_subprocess_launcher_spawnv(launcher, (const char *const *)argv, NULL);

    g_assert_true(g_subprocess_communicate_utf8(child, NULL, NULL, &output, NULL, NULL));
    assert_contains(output, said);
    g_assert_cmpint(g_subprocess_get_exit_status(child), ==, status);
}

static void test_command_line(void)
{
    write_scratch("empty", "");
    write_scratch("typo", "\npowre on\n");
    write_scratch("cheat", "repair mux\n");
    write_scratch("mend", "exercise mux\npower off\nswap mux\npower on\n");
    cli("lessons", 0, "dzs11-install ");
    cli("lesson dzs11-install --seed 5", 0, "1 × DH11");
    cli("lesson dzs11-install --solve --seed=7", 0, "PASS dzs11-install: seed 7");
    cli("lesson --seed 2 dzs11-install empty", 1, "empty:1: step 1 was not done");
    cli("lesson dzs11-install typo", 2, "typo:2: there is no command");
    cli("lesson dzs11-install missing", 2, "missing");
    cli("lesson dzs11-install --solve empty", 2, "the form of this command");
    cli("lesson dzs11-install --solve --exam", 2, "an exam withholds");
    cli("lesson dzs11-install --solve --seed x", 2, "not a whole number");
    cli("lesson dzs11-install --fast", 2, "--fast");
    cli("lesson nothing --solve", 2, "the lessons are dzs11-install");
    cli("lesson dzs11-troubleshoot cheat --seed 0", 1, "cheat:1: ");
    cli("lesson dzs11-troubleshoot mend --seed 0", 0, "PASS dzs11-troubleshoot: seed 0, score 100");
    cli("lesson dzs11-troubleshoot mend --seed 1", 1, "FAIL dzs11-troubleshoot");
}

static void test_grade(void)
{
    write_scratch("my.lesson", TWO_STEPS);
    write_scratch("all", "insert mux\nrun 90s\npower on\n");
    write_scratch("half", "insert mux\n");
    cli("grade .", 2, "no file in that folder");
    cli("lesson my.lesson all --name =1+1 --save a.attempt", 0, "score 100");
    cli("lesson my.lesson half --name <b>\"x\",y --exam --save b.attempt", 1, "score 50");
    cli("replay a.attempt", 0, "PASS my");
    cli("replay b.attempt --report b.html", 1, "FAIL my");
    cli("grade . all.csv", 0, "");

    g_autofree char *html = read_scratch("b.html");
    g_autofree char *csv = read_scratch("all.csv");
    g_autofree char *sum = g_compute_checksum_for_string(G_CHECKSUM_SHA256, TWO_STEPS, -1);
    g_autofree char *rows = g_strdup_printf(
        "a.attempt,\"'=1+1\",my,sha256:%.12s,1,guided,normal,passed,100,90,0,0,0,0,\n"
        "b.attempt,\"<b>\"\"x\"\",y\",my,sha256:%.12s,1,exam,normal,unfinished,50,0,0,0,0,0,\n",
        sum, sum);

    assert_contains(html, "<td>&lt;b&gt;&quot;x&quot;,y</td>");
    g_assert_null(strstr(html, "<b>"));
    assert_contains(csv, rows);
    write_scratch("c.attempt", "switchpack-attempt 1\nat 1s save out\n");
    cli("grade .", 2, "c.attempt,,,,,,,unreadable");
    cli("grade .", 2, "c.attempt:2: \"save\" could write a file");
}

static void test_damaged_attempts(void)
{
    g_auto(Trial) trial = trial_from_text(TWO_STEPS, NULL);

    act(&trial, "run 1s\ninsert mux\nhint\nrun 1s\npower on");

    g_autofree char *text = sp_attempt_to_text(trial.attempt);

    /* Cut short anywhere, it is refused with a reason or replayed as far as it goes. */
    for (size_t length = 0; length < strlen(text); length++) {
        g_autofree char *part = g_strndup(text, length);
        g_autoptr(GError) error = NULL;
        g_auto(Trial) again = {sp_session_new()};

        again.attempt = sp_attempt_replay(again.session, part, "a", &error);
        g_assert_true((again.attempt == NULL) == (error != NULL));
    }
}

typedef struct {
    SpSession *session;
    bool typed;
} User;

/* As the window does: keys arrive, and then Stop is pressed, while a command runs the clock. */
static bool interfere(SpBench *bench, SpTime until, void *data)
{
    User *user = data;

    if (bench->clock.now > 1100 * SP_MS && !user->typed) {
        user->typed = true;
        g_assert_true(sp_session_run_line(user->session, "type console \"help\\r\"", NULL));
    }
    bench->cancelled = bench->clock.now > 1300 * SP_MS && bench->clock.now < 2 * SP_SECOND;
    return !bench->cancelled && sp_clock_run(&bench->clock, until);
}

static void test_interrupted_command(void)
{
    g_auto(Trial) trial = {sp_session_new()};
    g_auto(Trial) again = {sp_session_new()};
    User user = {trial.session};

    sp_session_set_pacer(trial.session, interfere, &user);
    trial.attempt = sp_attempt_start(
        trial.session,
        sp_lesson_parse(HEAD "setup insert mux\nsetup set host.program test-set\nsetup power on\n"
                             "step A\ncheck passed mux\n",
                        "t", 1, NULL),
        &(SpTerms){0}, NULL);
    act(&trial, "run 1s");
    g_assert_false(sp_attempt_run_line(trial.attempt, "exercise mux", NULL));
    sp_clock_run(&trial.attempt->bench->clock, 9 * SP_SECOND);

    g_autofree char *text = sp_attempt_to_text(trial.attempt);

    assert_contains(text, "\nduring ");
    assert_contains(text, " stop\n");
    again.attempt = sp_attempt_replay(again.session, text, "a", NULL);
    g_assert_cmpint(again.attempt->outcome, ==, SP_OUTCOME_OPEN);
    g_assert_cmpstr(sp_bench_find(again.attempt->bench, "console", NULL)->transcript.text->str, ==,
                    sp_bench_find(trial.attempt->bench, "console", NULL)->transcript.text->str);
    check_replay(trial.attempt);
}

static bool keep(const Trial *trial, const char *folder)
{
    g_autoptr(SpKeepsake) keepsake = sp_keepsake_new(trial->attempt);

    return sp_course_keep(folder, keepsake, NULL);
}

static void test_course(void)
{
    g_autofree char *folder = scratch("course");
    g_autofree char *current = sp_course_current_path(folder, "t");
    g_autofree char *blocked = scratch("file/course");
    g_auto(Trial) first = trial_from_text(TWO_STEPS, &(SpTerms){"Zoë \"Z\""});
    g_auto(Trial) resumed = {sp_session_new()};

    act(&first, "insert mux");
    write_scratch("file", "");
    g_assert_false(keep(&first, blocked));
    g_assert_true(keep(&first, folder));
    resumed.attempt = sp_attempt_open(resumed.session, current, NULL);
    g_assert_cmpuint(act(&resumed, "power on"), ==, 2);
    g_assert_true(keep(&resumed, folder));
    g_assert_false(g_file_test(current, G_FILE_TEST_EXISTS));
    act(&first, "give up");
    g_assert_true(keep(&first, folder));

    g_autoptr(GHashTable) standings = sp_course_read(folder);
    const SpStanding *standing = g_hash_table_lookup(standings, "t");
    g_autofree char *trainee = sp_course_trainee(folder);

    g_assert_true(standing->passed && !standing->passed_exam);
    g_assert_cmpuint(standing->attempts, ==, 2);
    g_assert_cmpuint(standing->best, ==, 100);
    g_assert_cmpstr(trainee, ==, "Zoë \"Z\"");
    cli("grade course/attempts", 0, "t-2.attempt");
}

/* Files that the first release wrote. */
static void test_samples(void)
{
    g_autofree char *folder = g_test_build_filename(G_TEST_DIST, "formats", NULL);
    g_autofree char *path = g_build_filename(folder, "attempt-1.attempt", NULL);
    g_autoptr(GHashTable) standings = sp_course_read(folder);
    g_auto(Trial) trial = {sp_session_new()};

    trial.attempt = sp_attempt_open(trial.session, path, NULL);
    g_assert_cmpint(trial.attempt->outcome, ==, SP_OUTCOME_PASSED);
    g_assert_cmpuint(sp_attempt_score(trial.attempt, NULL), ==, 100 - 5 - 15);
    g_assert_cmpuint(((SpStanding *)g_hash_table_lookup(standings, "dead-line"))->best, ==, 80);

    g_autofree char *lesson = g_build_filename(folder, "lesson-1.lesson", NULL);
    g_auto(Trial) solved = trial_start(lesson, 1, false);
    g_autoptr(SpLesson) renamed =
        sp_lesson_parse(solved.attempt->lesson->text, "UPPER.LESSON", 1, NULL);

    g_assert_true(sp_attempt_solve(solved.attempt, NULL));
    g_assert_cmpstr(renamed->name, ==, "UPPER");
}

/* The window never writes these, but a trainee's editor might. They wait for the diagnostic. */
static void test_edited_attempts(void)
{
    static const char *const commands[] = {"system unibus", "delete mux", "exercise mux",
                                           "expect failure \"delete mux\""};

    for (size_t i = 0; i < G_N_ELEMENTS(commands); i++) {
        g_autofree char *text = g_strdup_printf(
            "switchpack-attempt 1\nlesson \"t\"\nat 1s exercise mux\nduring 1001ms %s\n"
            "|switchpack-lesson 1\n|title T\n|setup open dl11-console\n|step S\n|check passed "
            "mux\n",
            commands[i]);
        g_auto(Trial) trial = {sp_session_new()};

        trial.attempt = sp_attempt_replay(trial.session, text, "a", NULL);
        g_assert_cmpint(trial.attempt->outcome, ==, SP_OUTCOME_PASSED);
    }
}

int main(int argc, char **argv)
{
    g_test_init(&argc, &argv, NULL);
    g_test_add_func("/results/command-line", test_command_line);
    g_test_add_func("/results/grade", test_grade);
    g_test_add_func("/results/damaged-attempts", test_damaged_attempts);
    g_test_add_func("/results/interrupted-command", test_interrupted_command);
    g_test_add_func("/results/course", test_course);
    g_test_add_func("/results/samples", test_samples);
    g_test_add_func("/results/edited-attempts", test_edited_attempts);
    return rig_run_in_scratch_home();
}
