/* The catalogue is complete, no text escapes it, and the command line speaks German. */
#include "catalog/catalog.h"
#include "i18n/german.h"
#include "script/command.h"
#include "script/words.h"
#include "support/rig.h"

#include <gio/gio.h>

static bool in_german;

static bool skips(void)
{
    if (!in_german)
        g_test_skip(NO_GERMAN);
    return !in_german;
}

/* Returns the output and the errors together. */
static char *run(const char *const *argv, const char *input, bool german, int status)
{
    g_autoptr(GSubprocessLauncher) launcher =
        g_subprocess_launcher_new(G_SUBPROCESS_FLAGS_STDIN_PIPE | G_SUBPROCESS_FLAGS_STDOUT_PIPE |
                                  G_SUBPROCESS_FLAGS_STDERR_MERGE);
    char *printed = NULL;

    if (!german) {
        g_subprocess_launcher_setenv(launcher, "LC_ALL", "C.UTF-8", true);
        g_subprocess_launcher_unsetenv(launcher, "LANGUAGE");
        g_subprocess_launcher_unsetenv(launcher, "LOCPATH");
    }

    g_autoptr(GSubprocess) child = g_subprocess_launcher_spawnv(launcher, argv, NULL);

    g_assert_nonnull(child);
    g_assert_true(g_subprocess_communicate_utf8(child, input, NULL, &printed, NULL, NULL));
    if (g_subprocess_get_exit_status(child) != status)
        g_error("%s did not end with status %d:\n%s", argv[0], status, printed);
    return printed;
}

static char *run_checker(const char *name, const char *sample, int status)
{
    g_autofree char *script = g_test_build_filename(G_TEST_DIST, "i18n", name, NULL);
    g_autofree char *path =
        sample != NULL ? g_test_build_filename(G_TEST_DIST, "i18n", "samples", sample, NULL) : NULL;

    return run((const char *const[]){"python3", script, path, NULL}, "", false, status);
}

static char *run_cli(const char *arguments, const char *input, bool german, int status)
{
    g_autofree char *line = g_strconcat("switchpack-cli ", arguments, NULL);
    g_auto(GStrv) argv = g_strsplit(line, " ", -1);

    g_free(argv[0]);
    argv[0] = rig_cli_path();
    return run((const char *const *)argv, input, german, status);
}

static void test_catalogues(void)
{
    g_free(run_checker("check-catalogues.py", NULL, 0));
}

static void test_sources(void)
{
    g_free(run_checker("find-unmarked.py", NULL, 0));
}

/* In the samples, all the text that escapes says so, and no other does. */
static void check_sample(const char *sample, uint32_t escapes)
{
    g_autofree char *found = run_checker("find-unmarked.py", sample, 1);
    g_auto(GStrv) lines = g_strsplit(g_strchomp(found), "\n", -1);

    for (uint32_t i = 0; lines[i] != NULL; i++)
        assert_contains(lines[i], "escapes");
    g_assert_cmpuint(g_strv_length(lines), ==, escapes);
}

static void test_scanner(void)
{
    check_sample("gui/code.txt", 6);
    check_sample("gui/page.ui", 2);
}

/* Text with no word in it, such as "H325" or "+5 V", needs no translation. gettext returns its own
 * argument only when the catalogue lacks it. */
static void check_text(const char *owner, const char *text)
{
    if (text != NULL && g_regex_match_simple("[a-z]{2}", text, 0, 0) && _(text) == text)
        g_test_fail_printf("%s: \"%s\" is not in the catalogue", owner, text);
}

#define check_table(model, table)                                                                  \
    for (size_t row = 0; (model)->table != NULL && (model)->table[row].name != NULL; row++)        \
    check_text((model)->name, (model)->table[row].help)

static bool has_word(const char *text)
{
    return g_regex_match_simple("\\b[a-z]{2,}\\b", text, 0, 0);
}

static void check_value(const char *owner, const char *word)
{
    if (has_word(word) && sp_translate_value(owner, word) == word &&
        !sp_words_contain("msb q-cd q-q", word))
        g_test_fail_printf("%s: the value \"%s\" is not in the catalogue", owner, word);
}

static void check_positions(const SpControl *control)
{
    for (int32_t i = 0; control->choices != NULL && control->choices[i] != NULL; i++) {
        g_autofree char *word = sp_control_format(control, i);

        check_value(control->name, word);
    }
}

/* Takes the facts. Those that are neither a word nor a phrase may only name parts. */
static void check_facts(const SpPart *part, SpFacts *taken)
{
    g_autoptr(SpFacts) facts = taken;

    for (uint32_t i = 0; i < facts->len; i++) {
        const SpFact *fact = &g_array_index(facts, SpFact, i);

        if (fact->is_word)
            check_value(fact->key, fact->value);
        else if (has_word(fact->value) && g_str_equal(sp_fact_text(fact), fact->value) &&
                 sp_bench_find(part->bench, fact->value, NULL) == NULL)
            g_test_fail_printf("%s: \"%s: %s\" stays English", part->name, fact->key, fact->value);
    }
}

static void check_parts(const Rig *rig)
{
    const GPtrArray *parts = rig_bench(rig)->parts;

    for (uint32_t i = 0; i < parts->len; i++) {
        const SpPart *part = parts->pdata[i];

        if (part->model->describe != NULL)
            check_facts(part, sp_part_config(part));
        check_facts(part, sp_part_status(part));
    }
}

static void test_facts(void)
{
    if (skips())
        return;

    g_auto(GStrv) benches = sp_catalog_list("benches", ".bench");

    for (uint32_t i = 0; benches[i] != NULL; i++) {
        g_autoptr(Rig) rig = rig_new("open %s", benches[i]);

        check_parts(rig);
        rig_run(rig, "run 5s");
        check_parts(rig);
    }
    for (const SpModel *const *model = sp_catalog_models(); *model != NULL; model++) {
        if ((*model)->kind == SP_KIND_CHASSIS || (*model)->kind == SP_KIND_HOST)
            continue;

        g_autoptr(Rig) rig =
            rig_new("system %s\nadd it %s", (*model)->bus != NULL ? (*model)->bus : "unibus",
                    (*model)->name);

        check_parts(rig);
    }
}

static void check_fact(SpFacts *taken, const char *key, const char *value, const char *german)
{
    g_autoptr(SpFacts) facts = taken;
    const SpFact *fact = sp_facts_find(facts, key);
    g_autofree char *label = sp_fact_label(fact);
    g_autofree char *shown = g_strconcat(label, ": ", sp_fact_text(fact), NULL);

    g_assert_cmpstr(fact->value, ==, value);
    g_assert_cmpstr(shown, ==, german);
}

/* One word may have two translations, and a name that happens to be a word has none. */
static void test_values(void)
{
    if (skips())
        return;

    g_autoptr(Rig) rig = rig_new("system qbus\nadd none dhv11\ninsert none 3\npower on\nrun 5s");
    const SpPart *board = rig_part(rig, "none");

    check_fact(sp_part_status(board), "self-test", "passed", "Selbsttest: bestanden");
    check_fact(sp_part_config(board), "C-D DMA grant", "passed", "DMA-Grant C-D: gebrückt");
    check_fact(sp_part_config(rig_part(rig, "chassis")), "slot 3", "none", "Steckplatz 3: none");
    check_fact(sp_part_status(board), "line 7", "9600 8N1, sent 0, received 0, lost 0",
               "Leitung 7: 9600 8N1, gesendet 0, empfangen 0, verloren 0");
}

static void check_model(const SpModel *model)
{
    /* A title with no other word than its maker's is a name. */
    if (!g_regex_match_simple("^(Gould|Nova|Bell) [^a-z]+$", model->title, 0, 0))
        check_text(model->name, model->title);
    check_text(model->name, model->summary);
    check_table(model, controls);
    for (const SpControl *row = model->controls; row != NULL && row->name != NULL; row++)
        check_positions(row);
    check_table(model, ports);
    check_table(model, faults);
    check_table(model, leds);
    check_table(model, registers);
    check_table(model, test_points);
    check_table(model, actions);
}

static void test_tables(void)
{
    if (skips())
        return;

    g_autoptr(GPtrArray) commands = sp_commands_list();

    for (const SpModel *const *model = sp_catalog_models(); *model != NULL; model++)
        check_model(*model);
    for (uint32_t i = 0; i < commands->len; i++) {
        const SpCommand *command = commands->pdata[i];

        check_text(command->name, command->help);
    }
}

static void check_german(const char *arguments, const char *input, int status, const char *wanted)
{
    g_autofree char *printed = run_cli(arguments, input, true, status);

    assert_contains(printed, wanted);
}

static void test_messages(void)
{
    if (skips())
        return;
    check_german("run -", "\nnonsense", 2, "-:2: es gibt keinen Befehl »nonsense«");
    check_german("commands", "", 0, "Zieht eine Baugruppe");
    check_german("lessons", "", 0, "Die DZS11-EA installieren");
    check_german("lesson dl11-install --seed 1", "", 0, "Die Adressbrücken setzen");
    check_german("lesson dl11-install --seed 1", "", 0, "gerade");
}

/* No check in a lesson may depend on the wording of a message. */
static void test_lessons(void)
{
    if (skips())
        return;

    g_auto(GStrv) lessons = sp_catalog_list("lessons", ".lesson");

    for (uint32_t i = 0; lessons[i] != NULL; i++) {
        g_autofree char *arguments = g_strdup_printf("lesson %s --seed 1 --solve", lessons[i]);
        g_autofree char *verdict = g_strdup_printf("\nPASS %s: seed 1\n", lessons[i]);

        check_german(arguments, "", 0, verdict);
    }
}

static void check_same(const char *script, const char *wanted)
{
    g_autofree char *english = run_cli("run -", script, false, 0);
    g_autofree char *german = run_cli("run -", script, true, 0);

    assert_contains(english, wanted);
    g_assert_cmpstr(german, ==, english);
}

/* Programs read these, so neither the language nor the decimal comma may change them. */
static void test_fixed_formats(void)
{
    if (skips())
        return;

    g_auto(GStrv) benches = sp_catalog_list("benches", ".bench");

    check_same("system unibus\npower on\nexamine 760100", "760100: no reply\n");
    check_same("system unibus\npower on\nmeasure chassis.C1A2 volts", "5.");
    check_same("open dhv11\nrun 3s\nexercise mux", "\nPASS mux");
    for (uint32_t i = 0; benches[i] != NULL; i++) {
        g_autoptr(Rig) rig = rig_new("open %s", benches[i]);
        g_autoptr(GString) script = g_string_new(NULL);
        g_auto(GStrv) parts = g_strsplit(rig_run(rig, "show parts"), "\n", -1);

        g_string_printf(script, "open %s\nrun 1.5s\nshow time\nshow parts\n", benches[i]);
        for (char **part = parts; *part != NULL && **part != '\0'; part++) {
            (*part)[strcspn(*part, " :")] = '\0';
            g_string_append_printf(script, "show config %s\nshow status %s\n", *part, *part);
        }
        check_same(script->str, ".500000\n");
    }
}

int main(int argc, char **argv)
{
    in_german = speak_german("locale-for-cli");
    g_test_init(&argc, &argv, NULL);
    g_test_add_func("/translations/catalogues", test_catalogues);
    g_test_add_func("/translations/sources", test_sources);
    g_test_add_func("/translations/scanner", test_scanner);
    g_test_add_func("/translations/tables", test_tables);
    g_test_add_func("/translations/facts", test_facts);
    g_test_add_func("/translations/values", test_values);
    g_test_add_func("/translations/messages", test_messages);
    g_test_add_func("/translations/lessons", test_lessons);
    g_test_add_func("/translations/fixed-formats", test_fixed_formats);
    return g_test_run();
}
