/* Words, values, text files and error messages. */
#include "script/text.h"
#include "script/words.h"
#include "support/rig.h"

static void assert_words(const char *line, const char *expected)
{
    g_autoptr(GPtrArray) words = sp_words_split(line, NULL);
    g_autoptr(GString) joined = g_string_new(NULL);

    g_assert_nonnull(words);
    for (uint32_t i = 0; i < words->len; i++)
        g_string_append_printf(joined, "[%s]", ((GString *)words->pdata[i])->str);
    g_assert_cmpstr(joined->str, ==, expected);
}

static void test_words(void)
{
    assert_words("\t type  t \"a # b\"# comment", "[type][t][a # b]");
    assert_words("type t \"\\r\\n\\033\\x41\\e\\\\\\\"\\1011\"", "[type][t][\r\n\033A\033\\\"A1]");
    assert_words("type\302\240t \342\200\234curly\342\200\235 \"\"", "[type][t][curly][]");
    assert_words("# nothing", "");
}

static void test_quoting_reads_back(void)
{
    char bytes[256];

    for (size_t i = 0; i < sizeof bytes; i++)
        bytes[i] = (char)i;

    g_autofree char *quoted = sp_words_quote(bytes, sizeof bytes);
    g_autoptr(GPtrArray) words = sp_words_split(quoted, NULL);
    const GString *word = words->pdata[0];

    g_assert_cmpmem(word->str, word->len, bytes, sizeof bytes);
}

static void test_durations(void)
{
    const char *const bad[] = {"", "5", "s", "-1s", "1e3s", "1,5s", "5h", "99999999999999999999s"};
    SpTime time = 0;

    g_assert_true(sp_parse_duration("1.204S", &time, NULL));
    g_assert_cmpint(time, ==, 1204000000);
    g_assert_true(sp_parse_duration(".5min", &time, NULL));
    g_assert_cmpint(time, ==, 30 * SP_SECOND);
    g_assert_true(sp_parse_duration("15us", &time, NULL));
    g_assert_cmpint(time, ==, 15000);
    for (size_t i = 0; i < G_N_ELEMENTS(bad); i++)
        g_assert_false(sp_parse_duration(bad[i], &time, NULL));
}

static char *decode(const char *bytes, size_t length, GError **error)
{
    g_autoptr(GBytes) file = g_bytes_new(bytes, length);

    return sp_text_decode(file, "file", error);
}

static void test_encodings(void)
{
    const char *const encodings[] = {"UTF-8", "UTF-16LE", "UTF-16BE", "UTF-32LE", "UTF-32BE"};
    const char *const texts[] = {"\357\273\277run 1s\r\n\r\n# caf\303\251",
                                 "\357\273\277run 1s\r\r# caf\303\251\r\032"};

    for (size_t i = 0; i < G_N_ELEMENTS(encodings) * G_N_ELEMENTS(texts); i++) {
        gsize length = 0;
        g_autofree char *file =
            g_convert(texts[i % 2], -1, encodings[i / 2], "UTF-8", NULL, &length, NULL);
        g_autofree char *text = decode(file, length, NULL);

        g_assert_cmpstr(text, ==, "run 1s\n\n# caf\303\251\n");
    }
}

static void test_code_pages(void)
{
    static const char harmless[] = "type t \"\\\"#\" # caf\351\n";
    static const char ambiguous[] = "run 1s\ntype t \"# caf\351\"\n";
    g_autoptr(GError) error = NULL;
    g_autofree char *text = decode(harmless, strlen(harmless), NULL);

    g_assert_cmpstr(text, ==, "type t \"\\\"#\" # caf" SP_TEXT_CUT "\n");
    g_assert_null(decode(ambiguous, strlen(ambiguous), &error));
    g_assert_cmpstr(error->message, ==, "file:2: byte 0xE9 is not UTF-8; save the file as UTF-8");
    g_assert_null(decode("\177ELF\0\0\0", 7, NULL));
}

static void test_letter_case(void)
{
    g_autoptr(Rig) rig =
        rig_new("SYSTEM Unibus\nAdd Dz DZS11-EA\nSET dZ.e101-10 ON\nPLUG DZ.j1 H883");

    assert_contains(rig_run(rig, "Show Config DZ"), "address: 760110");
}

static void test_errors_say_what_is_accepted(void)
{
    static const char *const cases[][2] = {
        {"\n\nfrobnicate", "test:3: there is no command \"frobnicate\"; the commands are "},
        {"show", "leds"},
        {"run", "run DURATION"},
        {"run 5", "us, ms, s or min"},
        {"speed 0", "0.01"},
        {"system vax", "unibus"},
        {"add x dz11", "dzs11-ea"},
        {"add dz vt100", "already"},
        {"add a.b vt100", "letters"},
        {"set dz.S2 run", "S1, E101-1..10"},
        {"set dz.E101-11 on", "E101-1..10"},
        {"set dz.S1 on", "run, test"},
        {"set zd.S1 run", "dz"},
        {"set host.options vax", "dh11"},
        {"fault dz rom6", "rom1..5"},
        {"insert dz 99", "1 to 18"},
        {"insert dz 2", "holds"},
        {"insert console", "not a board"},
        {"remove dz", "not in a slot"},
        {"delete host", "needs"},
        {"power on dz", "chassis"},
        {"examine 760108", "octal"},
        {"examine 760101", "odd"},
        {"deposit 1000 200000", "177777"},
        {"expect leds dz 1010", "(8)"},
        {"expect leds console 0 in 1s", ""},
        {"await console \"x\" 5s", "within DURATION"},
        {"type dz \"x\"", "not a terminal"},
        {"type console \"x", "closing quote"},
        {"type console \"\\q\"", "escape"},
        {"exercise dz", "insert"},
        {"exercise dz sideways", "internal, external, staggered"},
        {"open nowhere", "dzs11-network"},
    };
    g_autoptr(Rig) rig = rig_new("# no bench");

    rig_fails(rig, SP_ERROR_INPUT, "run 1s", "\"system\" or \"open\"");
    rig_run(rig, "system unibus\nadd dz dzs11-ea");
    for (size_t i = 0; i < G_N_ELEMENTS(cases); i++)
        rig_fails(rig, SP_ERROR_INPUT, cases[i][0], cases[i][1]);
}

static void test_errors_are_utf8(void)
{
    static const char *const lines[] = {
        "xéééééééééééééééééééééééééééééééééééééééé",
        "add \"\\377\" vt100",
        "show status \"\\303\"",
        "run \"\\200s\"",
        "open \"\\377\"",
    };
    g_autoptr(Rig) rig = rig_new("system unibus");

    for (size_t i = 0; i < G_N_ELEMENTS(lines); i++) {
        g_autoptr(GError) error = NULL;

        g_assert_false(sp_session_run_line(rig->session, lines[i], &error));
        g_assert_true(g_utf8_validate(error->message, -1, NULL));
    }
}

static void test_only_waiting_commands_move_the_clock(void)
{
    g_autoptr(Rig) rig = rig_new(
        "open dzs11-network\nexamine 760100\ntype term0 x\nreset\nexpect leds mux xxxxxxxx");

    rig_fails(rig, SP_ERROR_FAILED, "expect leds mux 11111111", "not 11111111");
    g_assert_cmpstr(rig_run(rig, "show time"), ==, "0.000000\n");
    rig_fails(rig, SP_ERROR_FAILED, "await term0 never", "never");
    g_assert_cmpstr(rig_run(rig, "show time"), ==, "10.000000\n");
}

static void test_await_searches_on(void)
{
    g_autoptr(Rig) rig =
        rig_new("system unibus\nadd a vt100\nplug a.line h325\npower on\ntype a abab\nawait a ab");

    g_assert_cmpstr(rig_text(rig, "a"), ==, "ab");
    rig_run(rig, "run 1s\nawait a ab within 0s");
    rig_fails(rig, SP_ERROR_FAILED, "await a ab", "did not receive");
}

static void test_speed(void)
{
    g_autoptr(Rig) rig = rig_new("speed 1/100");

    g_assert_cmpfloat(sp_session_speed(rig->session), ==, 0.01);
    rig_run(rig, "speed 2.5");
    g_assert_cmpfloat(sp_session_speed(rig->session), ==, 2.5);
    rig_fails(rig, SP_ERROR_INPUT, "speed 1/0", "not a speed");
    rig_fails(rig, SP_ERROR_INPUT, "speed nan", "not a speed");
    rig_run(rig, "speed MAX");
    g_assert_cmpfloat(sp_session_speed(rig->session), ==, 0);
}

static void test_trace(void)
{
    g_autoptr(Rig) rig =
        rig_new("system unibus\nadd dz dzs11-ea\ninsert dz\nplug dz.J1 h883\npower on\nrun 1.204s");

    g_assert_cmpstr(rig_run(rig, "trace leds dz\ntrace leds dz\nset dz.S1 test\npower off"), ==,
                    "1.204000 dz 10001000\n1.204000 dz 00000000\n");
}

int main(int argc, char **argv)
{
    g_test_init(&argc, &argv, NULL);
    g_test_add_func("/language/words", test_words);
    g_test_add_func("/language/quoting", test_quoting_reads_back);
    g_test_add_func("/language/durations", test_durations);
    g_test_add_func("/language/encodings", test_encodings);
    g_test_add_func("/language/code-pages", test_code_pages);
    g_test_add_func("/language/letter-case", test_letter_case);
    g_test_add_func("/language/errors", test_errors_say_what_is_accepted);
    g_test_add_func("/language/errors-are-utf8", test_errors_are_utf8);
    g_test_add_func("/language/clock", test_only_waiting_commands_move_the_clock);
    g_test_add_func("/language/await", test_await_searches_on);
    g_test_add_func("/language/speed", test_speed);
    g_test_add_func("/language/trace", test_trace);
    return g_test_run();
}
