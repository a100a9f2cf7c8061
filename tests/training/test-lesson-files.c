/* Reading lesson files, and what holds for the built-in ones as a set. */
#include "script/text.h"
#include "training/guide.h"
#include "training/lesson-rig.h"

#define STEP "step S\ncheck seated mux\n"

static void test_errors(void)
{
    static const char *const cases[][2] = {
        {"", "x:1: this is not a lesson*"},
        {"# note\nsystem unibus\n", "x:2: this is not a lesson*"},
        {"switchpack-lesson 2\n", "x:1: *newer Switchpack*"},
        {"switchpack-lesson 1\n" STEP, "x:1: a \"title\" line is missing*"},
        {HEAD, "x:1: *at least one*"},
        {HEAD "why Because\n", "x:6: *cannot begin with \"why\"*title, summary*"},
        {HEAD "step S\n", "x:6: a \"check\" line is missing*"},
        {HEAD "step S\ncheck smells mux\n", "x:7: there is no check \"smells\"*control*"},
        {HEAD "step S\ncheck control mux.S1\n", "x:7: the form*PART.CONTROL VALUE*"},
        {HEAD "step S\ncheck control mux.S9 on\n", "x:7: *S9*"},
        {HEAD "step S\ncheck control mux.S1 maybe\n", "x:7: *run, test*"},
        {HEAD "step S\ncheck seen mux 101\n", "x:7: *101*"},
        {HEAD "step S\ncheck word 760100 0\n", "x:7: *disturb*"},
        {HEAD "step S\ncheck measured chassis.X volts\n", "x:7: *not a test point*"},
        {HEAD "step S\ncheck pattern mux.R34 11\n", "x:7: a pattern has*"},
        {HEAD STEP "when power on\ndo power off\n", "x:9: *needs a \"say\"*"},
        {HEAD STEP "do fly\n", "x:8: there is no command \"fly\"*"},
        {HEAD STEP "do system qbus\n", "x:8: only a \"setup\" line*"},
        {HEAD STEP "do expect failure \"open dhv11\"\n", "x:8: only a \"setup\" line*"},
        {HEAD STEP "wait soon\n", "x:8: *not a duration*"},
        {HEAD STEP "hint {nothing}\n", "x:8: {nothing} has no value*"},
        {HEAD STEP "+ more\n", "x:8: a + line*"},
        {HEAD STEP "fault f\n", "x:8: *never a mixture"},
        {HEAD "let a guess 1\n", "x:6: *pick, lookup*"},
        {HEAD "let a address dzs11-ea toaster\n", "x:6: *toaster*"},
        {HEAD "\nsetup insert nobody\n" STEP, "x:7: there is no part \"nobody\"*"},
        {HEAD "setup run 1s\nsetup insert nobody\n" STEP, "x:7: there is no part*"},
        {HEAD "setup run 9999min\n" STEP, "x:6: *30 minutes*"},
        {HEAD "setup save out\n" STEP, "x:6: \"save\" could write a file*"},
        {HEAD STEP "do expect failure \"save out\"\n", "x:8: \"save\" could write a file*"},
        {HEAD STEP "offer attach rl0 disk writable\n", "x:8: \"attach\" could write a file*"},
        {"switchpack-lesson 1\ntitle T\nsetup open some.bench\n" STEP, "x:3: *stock bench"},
    };

    for (size_t i = 0; i < G_N_ELEMENTS(cases); i++) {
        g_autoptr(GError) error = NULL;
        g_autoptr(Rig) rig = rig_new("system qbus");
        const SpBench *before = rig_bench(rig);
        SpLesson *lesson = sp_lesson_parse(cases[i][0], "x", 1, &error);

        if (lesson != NULL)
            g_assert_null(sp_attempt_start(rig->session, lesson, &(SpTerms){0}, &error));
        g_assert_error(error, SP_ERROR, SP_ERROR_INPUT);
        g_assert_true(rig_bench(rig) == before);
        if (!g_pattern_match_simple(cases[i][1], error->message))
            g_test_fail_printf("\"%s\" is not \"%s\"", error->message, cases[i][1]);
    }
}

/* The DZS11-EA Option Description: a lone board is at 760100 (B.1), and vector 300 is switches 2
 * and 3 (Table 2-5). */
static void test_variables(void)
{
    g_autoptr(SpLesson) lesson = sp_lesson_parse(
        HEAD "let a address dzs11-ea\nlet v vector dzs11-ea\nlet b bits {v} 8 3\nlet o ones {b}\n"
             "let i invert {b}\nlet up bits 0x6 0 3\nlet s sum {a} 8.\nlet l list dh11:2 du11\n"
             "let k lookup b a 1 B 2\n"
             "text {a} {V} {b} {o} {i}\n + {up} {s} {l} {k} {{x} # {leds mux}\n" STEP,
        "x", 1, NULL);
    g_autofree char *text = sp_lesson_prose(lesson, lesson->head, SP_FIELD_TEXT, NULL);

    g_assert_cmpstr(text, ==,
                    "760100 300 011000 2, 3 100111 0110 760110 2 × DH11, 1 × DU11 2 {x} # ?");
}

static void test_seeds_vary_the_job(void)
{
    g_autoptr(GHashTable) addresses = g_hash_table_new_full(g_str_hash, g_str_equal, g_free, NULL);

    for (uint32_t seed = 0; seed < 50; seed++) {
        g_autoptr(SpLesson) lesson = sp_lesson_load("DZS11-Install", seed, NULL);

        g_hash_table_add(addresses, g_strdup(g_hash_table_lookup(lesson->variables, "address")));
    }
    g_assert_cmpuint(g_hash_table_size(addresses), >=, 5);
    g_assert_false(g_hash_table_contains(addresses, "760100"));
}

static void test_as_people_save_it(void)
{
    static const char text[] =
        "\xef\xbb\xbfSwitchpack-Lesson 1\r\n\r\nTITLE\tT\r\nSetup System UNIBUS\r\n"
        "\tSTEP Type\r\n\tCHECK Did Type console\r\n\tDo type console “a”\r\n";
    g_autoptr(GBytes) bytes = g_bytes_new_static(text, sizeof text - 1);
    g_autofree char *decoded = sp_text_decode(bytes, "x", NULL);
    g_auto(Trial) trial = trial_from_text(decoded, NULL);

    g_assert_true(sp_attempt_solve(trial.attempt, NULL));
}

static void require(const SpLesson *lesson, const SpBlock *block, SpLessonField field,
                    const char *name)
{
    if (sp_block_count(block, field) == 0) {
        g_test_message("WRONG: %s:%u has no %s", lesson->name, block->line, name);
        g_test_fail();
    }
}

/* A part, its LEDs, or one of its controls, banks, ports or test points. */
static bool can_be_shown(const SpBench *bench, const char *target)
{
    g_auto(GStrv) path = g_strsplit(target, ".", 2);
    const SpPart *part = sp_bench_find(bench, path[0], NULL);

    if (part == NULL || path[1] == NULL)
        return part != NULL;

    const SpModel *model = part->model;
    g_autoptr(GArray) controls = sp_model_list_controls(model);
    bool found = sp_part_find_port(part, path[1], NULL) != NULL ||
                 (model->leds != NULL && sp_same_word(path[1], "leds"));

    for (uint32_t i = 0; i < controls->len; i++) {
        g_autofree char *name = sp_model_control_name(model, g_array_index(controls, SpItem, i));

        found |= g_ascii_strncasecmp(name, path[1], strlen(path[1])) == 0;
    }
    for (const SpLabel *point = model->test_points; point != NULL && point->name != NULL; point++)
        found |= sp_same_word(point->name, path[1]);
    return found;
}

static void test_highlights(const void *name)
{
    g_auto(Trial) trial = trial_start(name, 1, false);

    for (const SpBlock *step; (step = sp_attempt_step(trial.attempt)) != NULL;) {
        for (uint32_t i = 0; i < sp_block_count(step, SP_FIELD_HIGHLIGHT); i++) {
            const char *target = sp_block_entry(step, SP_FIELD_HIGHLIGHT, i)->text;

            if (!can_be_shown(trial.attempt->bench, target))
                complain(trial.attempt, target);
        }
        g_assert_true(sp_attempt_show_me(trial.attempt, NULL));
    }
}

static void test_built_in(const void *name)
{
    static const char *const tested[] = {"dzs11-", "dl11-",       "dhv11-",
                                         "dhq11-", "mighty-mux-", "gould-8512-"};
    g_autoptr(SpLesson) lesson = sp_lesson_load(name, 0, NULL);
    bool has_program = false;

    g_assert_nonnull(lesson);
    for (size_t i = 0; i < G_N_ELEMENTS(tested); i++)
        has_program |= g_str_has_prefix(name, tested[i]);
    g_assert_true(has_program);
    require(lesson, lesson->head, SP_FIELD_SUMMARY, "summary");
    for (uint32_t i = 0; i < lesson->blocks->len; i++) {
        const SpBlock *block = lesson->blocks->pdata[i];

        require(lesson, block, SP_FIELD_HINT, "hint");
        if (lesson->kind == SP_LESSON_EXERCISE) {
            require(lesson, block, SP_FIELD_ROUTE, "route");
            require(lesson, block, SP_FIELD_AREA, "area");
        } else {
            require(lesson, block, SP_FIELD_TEXT, "text");
            require(lesson, block, SP_FIELD_WHY, "why");
            require(lesson, block, SP_FIELD_HIGHLIGHT, "highlight");
        }
    }
}

static void test_guide(const void *name)
{
    g_autoptr(SpLesson) guide = sp_lesson_load(name, 0, NULL);
    SpRandom random = {1};
    SpQuestion question = {0};

    g_assert_nonnull(guide);
    for (uint32_t sign = 0; sign < guide->blocks->len; sign++) {
        g_autoptr(GError) error = NULL;
        SpTime time = 0;

        if (!sp_guide_time(guide, sign, &time, &error))
            g_test_fail_printf("%s", error->message);
    }
    for (uint32_t i = 0; i < 50; i++) {
        const uint32_t last = question.sign;

        question = sp_guide_ask(guide, &random, last);
        g_assert_cmpuint(question.n_choices, ==, SP_DRILL_CHOICES);
        g_assert_cmpuint(question.sign, !=, last);
    }
}

/* Tables C-3 and C-4 have 13 and 30 rows. */
static void test_guide_is_complete(void)
{
    g_autoptr(SpLesson) guide = sp_lesson_load("dzs11-leds", 0, NULL);
    uint32_t go_no_go = 0;
    uint32_t off_line = 0;

    for (uint32_t i = 0; i < guide->blocks->len; i++) {
        const SpBlock *sign = guide->blocks->pdata[i];

        if (sp_block_count(sign, SP_FIELD_NAME) == 1) {
            go_no_go += sp_sign_matches(sign, "01");
            off_line += sp_sign_matches(sign, "10");
        }
    }
    g_assert_cmpuint(go_no_go, ==, 13);
    g_assert_cmpuint(off_line, >=, 30);
}

static void test_examples(void)
{
    static const char *const files[] = {"terminal.lesson", "dead-line.lesson"};
    g_autofree char *guide_path = g_test_build_filename(G_TEST_DIST, "../docs/authoring.md", NULL);
    g_autofree char *guide = sp_text_read(guide_path, NULL);

    for (size_t i = 0; i < G_N_ELEMENTS(files); i++) {
        g_autofree char *path =
            g_test_build_filename(G_TEST_DIST, "../docs/examples", files[i], NULL);
        g_autofree char *text = sp_text_read(path, NULL);

        for (uint32_t seed = 0; seed < 6; seed++) {
            check_solution(path, seed, false);
            check_idleness(path, seed, false);
        }
        if (i == 0)
            assert_contains(guide, text);
    }
}

/* In prose a # begins no comment, so what follows it matters. */
static void test_code_page(void)
{
    static const char text[] =
        HEAD "setup power on # caf\351\ntext Use line #2 \226 never line 3\n";
    g_autoptr(GBytes) bytes = g_bytes_new_static(text, sizeof text - 1);
    g_autofree char *decoded = sp_text_decode(bytes, "x", NULL);
    g_autoptr(GError) error = NULL;

    g_assert_null(sp_lesson_parse(decoded, "x", 1, &error));
    assert_contains(error->message, "x:7: this line is not UTF-8");
}

int main(int argc, char **argv)
{
    g_auto(GStrv) lessons = sp_lessons_list();
    g_auto(GStrv) guides = sp_guides_list();

    g_test_init(&argc, &argv, NULL);
    g_test_add_func("/files/errors", test_errors);
    g_test_add_func("/files/variables", test_variables);
    g_test_add_func("/files/seeds-vary-the-job", test_seeds_vary_the_job);
    g_test_add_func("/files/as-people-save-it", test_as_people_save_it);
    g_test_add_func("/files/examples", test_examples);
    g_test_add_func("/files/guide-is-complete", test_guide_is_complete);
    g_test_add_func("/lesson-files/code-page", test_code_page);
    for (uint32_t i = 0; lessons[i] != NULL; i++) {
        add_lesson_test(lessons[i], "is-complete", test_built_in);
        add_lesson_test(lessons[i], "highlights", test_highlights);
    }
    for (uint32_t i = 0; guides[i] != NULL; i++)
        add_lesson_test(guides[i], "signs-appear", test_guide);
    return g_test_run();
}
