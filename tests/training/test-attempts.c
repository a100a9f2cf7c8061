/* Ticking steps, grading scripts, and the rules of an exercise. */
#include "training/draft.h"
#include "training/lesson-rig.h"

#define EXERCISE "dzs11-troubleshoot"

/* Each check is false on a new bench, stays so through a near miss, and is then met. */
static void test_checks(void)
{
    static const char *const cases[][3] = {
        {"control mux.R36 51k 120k", "set mux.R36 200k", "set mux.R36 120k"},
        {"pattern mux.E68-1 1x1", "set mux.E68-2 off", "set mux.E68-1 on"},
        {"config mux vector 310", "set mux.E68-5 on", "set mux.E68-5 off\nset mux.E68-6 on"},
        {"status mux mode network", "insert mux\npower on", "run 1s"},
        {"status mux passes between 1 9",
         "insert mux\nplug mux.J1 h883\nset mux.S1 test\npower on\nrun 9s", "run 2min"},
        {"cpu state running", "power on\ndeposit 1000 777", "start 1000"},
        {"power on term0", "power on chassis", "power on term0"},
        {"seated mux 4 5", "insert mux 3", "remove mux\ninsert mux 5"},
        {"slot 3 g727", "insert mux 4", "add card g727\ninsert card 3"},
        {"granted mux", "insert mux 4", "add card g727\ninsert card 3"},
        {"port mux.J1 h325", "plug mux.J1 h883", "plug mux.J1 h325"},
        {"not port console.line console-port.line0", "insert mux", "disconnect console.line"},
        {"word 1000 123 mask 777", "power on\ndeposit 1000 124", "deposit 1000 7123"},
        {"register mux CSR 40 mask 40", "insert mux\npower on\nrun 1s", "deposit 760100 40"},
        {"leds mux 11xxxxxx", "insert mux\npower on\nrun 1s", "plug mux.J1 h883\nreset\nrun 1s"},
        {"seen mux 01000110 01000001 times 2", "insert mux\npower on\nrun 1s", "reset\nrun 1s"},
        {"received console \"TEST>\" times 2", "set host.program test-set\npower on\nrun 1s",
         "type console \"\\r\"\nrun 1s"},
        {"echoed console times 2", "power on\ntype console \"ab\"\nrun 1s",
         "set host.program test-set\nrun 1s\ntype console \"ab\"\nrun 1s"},
        {"passed mux internal", "insert mux\npower on\nexercise mux", "exercise mux internal"},
        {"measured chassis.C1A2 volts 5 5.25", "measure chassis.C1A2",
         "power on\nmeasure chassis.C1A2"},
        {"did power on", "power off", "POWER ON"},
        {"printed \"no reply\"", "power on\nexamine 0", "examine 760100"},
        {"elapsed 2s", "run 1s", "run 1s"},
    };

    for (size_t i = 0; i < G_N_ELEMENTS(cases); i++) {
        g_autofree char *text = g_strdup_printf(HEAD "step S\ncheck %s\n", cases[i][0]);
        g_auto(Trial) trial = trial_from_text(text, NULL);

        if (act(&trial, cases[i][1]) != 0 || act(&trial, cases[i][2]) != 1)
            g_test_fail_printf("check %s", cases[i][0]);
    }
}

static void test_order(void)
{
    g_auto(Trial) trial = trial_from_text(
        HEAD
        "step A\ncheck control mux.S1 test\nkeep\nwhen power on\nsay S1 is at {control mux.S1}\n"
        "step B\ncheck seated mux\n"
        "step C\ncheck each did reset\ncheck each did halt\nanytime\n"
        "step D\ncheck power on\ncheck did reset times 2\nor did examine\n",
        NULL);

    g_assert_cmpuint(act(&trial, "insert mux"), ==, 0);
    g_assert_null(trial.attempt->warning);
    g_assert_cmpuint(act(&trial, "power on\nhalt\nreset"), ==, 1);
    g_assert_cmpstr(trial.attempt->warning, ==, "S1 is at run");
    g_assert_cmpuint(act(&trial, "set mux.S1 test"), ==, 3);
    g_assert_cmpuint(act(&trial, "set mux.S1 run"), ==, 2);
    g_assert_cmpuint(trial.attempt->current, ==, 0);
    g_assert_cmpuint(act(&trial, "set mux.S1 test\nreset\npower off\npower on\nreset"), ==, 3);
    g_assert_cmpuint(trial.attempt->counted, ==, 1);
    g_assert_cmpuint(act(&trial, "examine 0"), ==, 4);
    g_assert_cmpint(trial.attempt->outcome, ==, SP_OUTCOME_PASSED);
}

/* Seed 5 done in another order, with long runs. The switches are from Appendix B and Tables 2-5
 * and 2-7. */
static const char another_way[] =
    "power on\nmeasure chassis.C1B2\nmeasure chassis.C1U1\nmeasure chassis.C1A2\npower off\n"
    "set mux.E59-7 on\nset mux.E59-5 on\nset mux.W5 in\nset mux.E68-6 on\nset mux.E101-9 on\n"
    "set mux.W2 in\nplug mux.J1 h883\ninsert mux 3\n"
    "measure chassis.C1U1 ohms\nmeasure chassis.C1A2 ohms\nmeasure chassis.C1B2 ohms\n"
    "connect remote.port0 term0.line\nconnect far-modem.dte remote.main\nset mux.S1 test\n"
    "power on\nmeasure chassis.C1U1\nmeasure chassis.C1A2\nmeasure chassis.C1B2\nrun 4min\n"
    "set mux.S1 run\nrun 2min\nexercise mux\nexercise mux\nexercise mux\nexercise mux internal\n"
    "exercise mux\nplug mux.J1 h325\nset mux.S1 test\nrun 8min\n"
    "connect modem.dte mux.J1\nrun 9min\nset mux.S1 run\nrun 2min\n"
    "type term0 \"help\\r\"\nawait term0 \"help\"\n";

static void test_grading(void)
{
    /* Each replaces one part of the script, and gives the step at which it then sticks. */
    static const struct {
        const char *right;
        const char *wrong;
        uint32_t step;
    } slips[] = {
        {"E101-9", "E101-8", 2},
        {"set mux.E68-6 on\n", "", 3},
        {"insert mux 3", "insert mux 4", 7},
        {"measure chassis.C1U1 ohms\n", "", 8},
        {"run 4min", "run 30s", 11},
        {"exercise mux internal\n", "", 13},
        {"run 8min", "run 3min", 14},
        {"run 9min", "power off remote\nrun 9min\npower on", 17},
        {"run 8min", "run 2min\nfault mux.J1 cut\nrun 90s\nrepair mux.J1\nrun 4min", 14},
    };
    g_auto(Trial) good = trial_start("dzs11-install", 5, false);
    g_autoptr(GError) error = NULL;

    sp_attempt_grade(good.attempt, another_way, "s", &error);
    g_assert_no_error(error);
    g_assert_cmpuint(sp_attempt_score(good.attempt, NULL), ==, 100);
    check_replay(good.attempt);
    for (size_t i = 0; i < G_N_ELEMENTS(slips); i++) {
        g_auto(Trial) trial = trial_start("dzs11-install", 5, false);
        g_autoptr(GString) script = g_string_new(another_way);

        g_assert_cmpuint(g_string_replace(script, slips[i].right, slips[i].wrong, 1), ==, 1);
        g_assert_false(sp_attempt_grade(trial.attempt, script->str, "s", NULL));
        g_assert_cmpuint(trial.attempt->current + 1, ==, slips[i].step);
    }
}

static void test_original_diagnostic(void)
{
    g_autofree char *tape = rig_software("ZDZAJ0.BIN");

    if (tape == NULL)
        return;

    g_auto(Trial) trial = trial_start("dzs11-install", 5, false);
    g_autofree char *quoted = sp_words_quote(tape, -1);
    g_autofree char *script = g_strdup_printf(
        "load %s\nswitches 21\nstart 200\n"
        "await console \"CSR ADDRESS\"\nrun 1s\ntype console \"160120\\r\"\nrun 1s\n"
        "type console \"310\\r\"\nrun 1s\ntype console \"5\\r\"\nrun 1s\ntype console \"A\\r\"\n"
        "run 1s\ntype console \"I\\r\"\nrun 1s\ntype console \"1\\r\"\nrun 2s\n"
        "type console \"500\\r\"",
        quoted);

    while (trial.attempt->current + 1 < 13)
        g_assert_true(sp_attempt_show_me(trial.attempt, NULL));
    act(&trial, script);
    /* Five passes belong to the diagnostic's own test. One shows that they are counted. */
    act(&trial, "await console \"END PASS\" within 30min\nrun 1s");
    g_assert_cmpuint(trial.attempt->counted, ==, 1);
}

static void test_slicing(void)
{
    static const char text[] = HEAD "setup insert mux\nsetup power on\n"
                                    "step A\ncheck seen mux 01000101\n"
                                    "step B\ncheck status mux mode network\n"
                                    "step C\ncheck elapsed 1250ms\n";
    g_auto(Trial) whole = trial_from_text(text, NULL);
    g_auto(Trial) sliced = trial_from_text(text, NULL);

    g_assert_cmpuint(act(&whole, "run 3s"), ==, 3);
    for (uint32_t i = 0; i < 3000; i++)
        act(&sliced, "run 997us");
    for (uint32_t step = 0; step < 3; step++)
        g_assert_cmpint(whole.attempt->progress[step].done_at, ==,
                        sliced.attempt->progress[step].done_at);
}

static void test_help(void)
{
    static const char text[] = HEAD "step A\nhint One\nhint Two\ncheck seated mux\ndo insert mux\n"
                                    "when power on\nsay Careful\n"
                                    "step B\ncheck power off\n";
    g_auto(Trial) guided = trial_from_text(text, NULL);
    g_auto(Trial) exam = trial_from_text(text, &(SpTerms){.exam = true});

    act(&guided, "hint\nhint\nhint\npower on");
    g_assert_cmpuint(guided.attempt->hints, ==, 2);
    g_assert_cmpuint(act(&guided, "insert mux\npower off"), ==, 2);
    g_assert_cmpuint(sp_attempt_score(guided.attempt, NULL), ==, 100 - 2 * 5 - 10);

    act(&exam, "power on");
    g_assert_null(exam.attempt->warning);
    act_fails(&exam, "hint", "exam");
    act_fails(&exam, "show caption mux", "exam");
    g_assert_false(sp_attempt_show_me(exam.attempt, NULL));
}

static void test_no_short_cuts(void)
{
    g_auto(Trial) trial = trial_start(EXERCISE, seed_for(EXERCISE, "noisy-line"), false);
    g_autoptr(GError) error = NULL;

    act_fails(&trial, "repair modem.line", "swap");
    act_fails(&trial, "fault mux rom1", "swap");
    act_fails(&trial, "set modem.line.NOISE 0", "swap");
    act_fails(&trial, "expect failure \"repair mux\" \"nonsense\"", "nonsense");
    act_fails(&trial, "show config modem.line", "give the fault away");
    act_fails(&trial, "set host.options dh11", "customer");
    act(&trial, "disconnect modem.line\nconnect modem.line far-modem.line");
    act_fails(&trial, "hand back", "system");

    g_autofree char *html = sp_report_html(trial.attempt, false);

    g_assert_null(strstr(html, "noisy"));
    g_assert_false(sp_attempt_grade(trial.attempt, "open dzs11-network\nrun 5s", "s", &error));
    g_assert_error(error, SP_ERROR, SP_ERROR_FAILED);
}

static void test_finding_a_cable(void)
{
    g_auto(Trial) trial = trial_start(EXERCISE, seed_for(EXERCISE, "modem-cable"), false);

    /* The route of the debrief. The customer's cable is the one that fails with the H325. */
    act(&trial, "set mux.S1 test\nexpect leds mux 10111110 within 2min\n"
                "disconnect mux.J1\nplug mux.J1 h883\nexpect leds mux 10001000 within 1min\n"
                "disconnect mux.J1\nconnect mux.J1 modem.dte\ndisconnect modem.dte\n"
                "plug mux.J1 h325\nexpect leds mux 10111110 within 2min\n"
                "swap mux.J1\nexpect leds mux 10001000 within 1min\n"
                "connect mux.J1 modem.dte\nset mux.S1 run\nreset\nhand back");
    g_assert_cmpuint(sp_attempt_score(trial.attempt, NULL), ==, 100);
}

static void test_score(void)
{
    g_auto(Trial) trial = trial_start(EXERCISE, seed_for(EXERCISE, "address"), false);

    act(&trial, "swap mux\nhint");
    act_fails(&trial, "hand back", "does not work");
    act(&trial, "run 32min\ndisconnect term0.line\ndisconnect remote.port0\nconnect remote.port0 "
                "term0.line null-modem\n"
                "set mux.E101-4 off\nset mux.E101-5 off\nset mux.E101-6 off\nset mux.E101-8 off\n"
                "set mux.E101-9 off\nset mux.E101-10 off\nhand back");
    g_assert_cmpint(trial.attempt->outcome, ==, SP_OUTCOME_PASSED);
    g_assert_cmpuint(trial.attempt->wasted->len, ==, 2);
    /* Two good parts, a live swap, a hint, a refusal and two minutes. */
    g_assert_cmpuint(sp_attempt_score(trial.attempt, NULL), ==, 100 - 30 - 10 - 5 - 5 - 2);
    check_replay(trial.attempt);
}

static void end_step(SpDraft *draft, const char *title)
{
    g_autoptr(GError) error = NULL;

    sp_draft_end_step(draft, title, &error);
    g_assert_no_error(error);
}

static void test_recording(void)
{
    g_autoptr(Rig) rig = rig_new("system unibus\nset host.program test-set");
    g_autoptr(SpDraft) draft = sp_draft_new(rig->session);

    g_assert_false(sp_draft_end_step(draft, "Nothing", NULL));
    rig_run(rig, "add dz dzs11-ea\nset dz.E59-1 on\nset dz.E59-1 off\nset dz.R36 51k\ninsert dz");
    end_step(draft, "Seat {it}");
    rig_run(rig, "plug dz.J1 h883\npower on\nmeasure chassis.C1A2\nrun 2s\nexercise dz");
    end_step(draft, "Test it");
    rig_run(rig, "type console \"{\"\ntype console \"b\"\nset dz.S1 test\nrun 1s");
    end_step(draft, "Type");
    rig_run(rig, "run 30s");
    end_step(draft, "Wait");

    g_autofree char *text = sp_draft_text(draft, "Mine");
    g_auto(Trial) solved = trial_from_text(text, NULL);
    g_auto(Trial) idle = trial_from_text(text, NULL);
    g_autoptr(GError) error = NULL;

    assert_contains(text, "do type console \"{{b\"");
    assert_contains(text, "seen dz 10110000");
    g_assert_null(strstr(text, "check control dz.E59-1 on"));
    sp_attempt_solve(solved.attempt, &error);
    g_assert_no_error(error);
    g_assert_cmpuint(act(&idle, "run 1min"), ==, 0);
}

/* The limits are on the time that passes, and not on how long a command would have waited. */
static void test_patient_commands(void)
{
    g_auto(Trial) trial = trial_from_text(
        HEAD
        "setup set host.program test-set\nsetup power on\nsetup await console TEST within 60min\n"
        "verify type console \"\\r\"\nverify await console TEST within 60min\n"
        "fault f\ncomplaint C\ncause C\nbreak set console.mode local\n",
        NULL);

    act_fails(&trial, "hand back", "30 minutes");
    act(&trial, "set console.mode on-line\nhand back");
    g_assert_cmpint(trial.attempt->outcome, ==, SP_OUTCOME_PASSED);
}

int main(int argc, char **argv)
{
    g_test_init(&argc, &argv, NULL);
    g_test_add_func("/attempt/checks", test_checks);
    g_test_add_func("/attempt/order", test_order);
    g_test_add_func("/attempt/grading", test_grading);
    g_test_add_func("/attempt/original-diagnostic", test_original_diagnostic);
    g_test_add_func("/attempt/slicing", test_slicing);
    g_test_add_func("/attempt/help", test_help);
    g_test_add_func("/exercise/no-short-cuts", test_no_short_cuts);
    g_test_add_func("/exercise/finding-a-cable", test_finding_a_cable);
    g_test_add_func("/exercise/score", test_score);
    g_test_add_func("/draft/recording", test_recording);
    g_test_add_func("/attempts/patient-commands", test_patient_commands);
    return g_test_run();
}
