/* switchpack-cli as a program: its output, its errors and its exit status. */
#include "support/rig.h"

#include <gio/gio.h>

static void check(const char *arguments, const char *input, int status, const char *out,
                  const char *err)
{
    g_autofree char *program = rig_cli_path();
    g_autofree char *line = g_strconcat("switchpack-cli", *arguments ? " " : "", arguments, NULL);
    g_auto(GStrv) argv = g_strsplit(line, " ", -1);
    g_autofree char *printed = NULL;
    g_autofree char *complained = NULL;

    g_free(argv[0]);
    argv[0] = g_strdup(program);

    g_autoptr(GSubprocess) child =
        g_subprocess_newv((const char *const *)argv,
                          G_SUBPROCESS_FLAGS_STDIN_PIPE | G_SUBPROCESS_FLAGS_STDOUT_PIPE |
                              G_SUBPROCESS_FLAGS_STDERR_PIPE,
                          NULL);

    g_assert_true(g_subprocess_communicate_utf8(child, input, NULL, &printed, &complained, NULL));
    g_assert_cmpint(g_subprocess_get_exit_status(child), ==, status);
    assert_contains(printed, out);
    assert_contains(complained, err);
    g_assert_true((status == 0) == (*complained == '\0'));
}

static void test_run(void)
{
    check("run -", "system unibus\nrun 1.204s\nshow time", 0, "1.204000\n", "");
    check("run -", "system unibus\nspeed 100\nrun 1s\nshow time", 0, "1.000000\n", "");
    check("run -", "system unibus\nshow time\nawait console x", 1, "0.000000\n",
          "-:3: console did not");
    check("run -",
          "system unibus\nadd dz dzs11-ea\ninsert dz\nset dz.W8 out\npower on\nexercise dz", 1,
          "\nFAIL dz", "-:6: ");
    check("run -", "\nnonsense", 2, "", "-:2: there is no command");
    check("run no-such-file", "", 2, "", "no-such-file: ");
    check("run", "", 2, "", "one script");
}

static void test_listings(void)
{
    check("parts", "", 0, "\ndzs11-ea ", "");
    check("parts DZS11-EA", "", 0, "E101-10", "");
    check("parts dzs11-ea", "", 0, "clock-slow", "");
    check("parts dz", "", 2, "", "dzs11-ea");
    check("benches", "", 0, "dzs11-network\n", "");
    check("commands", "", 0, "await TERMINAL", "");
    check("--help", "", 0, "run SCRIPT", "");
    check("--version", "", 0, PACKAGE_VERSION, "");
    check("", "", 2, "", "Usage");
    check("frobnicate", "", 2, "", "frobnicate");
}

int main(int argc, char **argv)
{
    g_test_init(&argc, &argv, NULL);
    g_test_add_func("/cli/run", test_run);
    g_test_add_func("/cli/listings", test_listings);
    return g_test_run();
}
