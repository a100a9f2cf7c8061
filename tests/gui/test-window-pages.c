/* The header bar and the bottom pages. */
#include "gui/desk.h"
#include "gui/pages/led-log.h"
#include "support/rig.h"

static void test_clock(void)
{
    g_autoptr(Desk) desk = desk_new("dzs11-network");

    desk_click(desk, "speed");
    desk_click(desk, "1/100×");
    desk_wait(desk_snapshot(desk)->speed == 0.01);
    desk_press(desk, "shift+F8");
    desk_await_text("speed", "1/10×");
    desk_click(desk, "fast-forward");
    desk_wait(desk_snapshot(desk)->time > SP_MINUTE);
    desk_press(desk, "F8");
    desk_await_text("speed", "1/10×");
    desk_run(desk, "speed 5");
    desk_press(desk, "shift+F8");
    g_assert_cmpfloat(desk_snapshot(desk)->speed, ==, 10);
    desk_click(desk, "pause");

    const SpTime paused_at = desk_snapshot(desk)->time;

    desk_click(desk, "power");
    desk_await_text("power", "Off");
    g_assert_cmpint(desk_snapshot(desk)->time, ==, paused_at);
}

static void test_commands(void)
{
    g_autoptr(Desk) desk = desk_new("dzs11-network");

    desk_press(desk, "alt+4");
    desk_type(desk, "show config mux\n");
    desk_await_text("command-log", "address: 760100");
    desk_type(desk, "set mux.S1 <b>\n");
    desk_await_text("command-log", "? mux.S1: ");
    desk_type(desk, "run 100min\n");
    desk_find("stop");
    desk_shoot(desk, "commands");
    g_assert_cmpint(gtk_widget_get_width(GTK_WIDGET(desk->window)), <=, 1280);
    desk_click(desk, "stop");
    desk_await_text("command-log", "? stopped");
    sp_link_set_conceal(desk->link, SP_CONCEAL_CAPTIONS | SP_CONCEAL_FAULTS);
    desk_press(desk, "alt+4 Up Up Up Return");
    desk_await_text("command-log", "\"show config\" is not available");
    desk_type(desk, "show caption mux\n");
    desk_await_text("command-log", "\"show caption\" is not available");
    desk_run(desk, "power off");
    g_assert_false(gtk_widget_is_sensitive(desk_find("undo")));
    sp_link_send(desk->link, "delete <i>&");
    desk_await_text("toast", "there is no part \"<i>&\"");
}

static void test_test_set(void)
{
    g_autoptr(Desk) desk = desk_new("dzs11-network");

    desk_run(desk, "speed 20");
    desk_click(desk, "tab:test-set");
    desk_click(desk, "exercise");
    desk_await_text("test-set-log", "PASS mux");
    desk_click(desk, "bus-address");
    desk_type(desk, "1000");
    desk_click(desk, "bus-word");
    desk_type(desk, "125252\n");
    desk_click(desk, "examine");
    desk_await_text("test-set-log", "1000: 125252");
    desk_shoot(desk, "test-set");
    desk_run(desk, "set host.program none\ndeposit 760100 40\nexpect word 760100 40 mask 40");
    desk_click(desk, "bus-init");
    desk_run(desk, "expect word 760100 0 mask 40 within 1s");
    desk_click(desk, "exercise-mode");
    desk_click(desk, "Internal loopback");
    desk_click(desk, "exercise");
    desk_await_text("test-set-log", "> exercise mux internal");
}

static void test_registers(void)
{
    g_autoptr(Desk) desk = desk_new("dzs11-network");

    desk_run(desk, "speed 20\nawait term0 \"TEST> \"\nset host.program none\nreset\nrun 1s");
    desk_click(desk, "tab:registers");
    desk_await_text("register:CSR.MSE", "MSE 0");
    desk_run(desk, "deposit 760102 17070\ndeposit 760100 40\nrun 1s\ntype term0 \"Q\"");
    desk_await_text("register:CSR.MSE", "MSE 1");
    desk_await_text("register:RBUF", "100121");
    desk_shoot(desk, "registers");
    /* Showing the silo has taken nothing from it. */
    g_assert_cmpstr(desk_run(desk, "examine 760102"), ==, "760102: 100121\n");
}

static void test_led_history(void)
{
    g_autoptr(Desk) desk = desk_new("dzs11-network");

    desk_click(desk, "pause");

    const uint32_t before = sp_led_log_get(desk->link, "mux")->len;
    g_auto(GStrv) trace = g_strsplit(
        desk_run(desk, "speed max\ntrace leds mux\nrun 5s\nset mux.S1 test\nrun 80s"), "\n", -1);
    const uint32_t count = g_strv_length(trace) - 1;
    g_auto(GStrv) words = g_strsplit(trace[count - 2], " ", -1);
    g_autofree char *reading = g_strdup_printf("%s at %s s, for", words[2], words[0]);

    g_assert_cmpuint(count, >, 8);
    g_assert_cmpuint(sp_led_log_get(desk->link, "mux")->len - before, ==, count);
    desk_click(desk, "tab:led-history");
    desk_click(desk, "history-zoom-out");
    desk_click(desk, "history-zoom-out");
    desk_click(desk, "previous-change");
    desk_await_text("led-reading", reading);
    desk_shoot(desk, "led-history");
    desk_click_at(desk, desk_find("led-lanes"), 0.3, 0.2, 1);
    g_assert_null(strstr(desk_text("led-reading"), reading));
    desk_click(desk, "follow");
    g_assert_null(strstr(desk_text("led-reading"), "for"));
}

static void test_help(void)
{
    g_autoptr(Desk) desk = desk_new(NULL);

    desk_press(desk, "F1");
    desk_await_text("help", "switchpack dzs11-network");
    desk_click(desk, "help/Terminals");
    desk_await_text("help", "PF1 to PF4");
    g_assert_null(strchr(desk_text("help"), '`'));
    desk_shoot(desk, "help");
    desk_press(desk, "Escape");
    desk_wait(desk_peek("help") == NULL);
    desk_press(desk, "ctrl+question");
    desk_await_text("shortcuts", "Ctrl+Page Down");
    g_assert_true(
        g_regex_match_simple("Benches.*Power and Clock.*Terminals.*Lessons.*Alt\\+H.*General",
                             desk_text("shortcuts"), G_REGEX_DOTALL, 0));
    desk_shoot(desk, "shortcuts");
    desk_press(desk, "Escape");
    desk_click(desk, "main-menu");
    desk_click(desk, "About Switchpack");
    desk_await_text("AdwAboutWindow", PACKAGE_VERSION);
    desk_shoot(desk, "about");
    desk_press(desk, "Escape");
}

/* Every page fits the smallest screen, in the dark style too. */
static void test_small_and_dark(void)
{
    g_autoptr(Desk) desk = desk_new("dzs11-network");
    const int pages = gtk_notebook_get_n_pages(GTK_NOTEBOOK(desk_find("pages")));

    desk_click(desk, "main-menu");
    desk_click(desk, "Style");
    desk_click(desk, "Dark");
    desk_wait(adw_style_manager_get_dark(adw_style_manager_get_default()));
    desk_shoot(desk, "dark");
    for (int i = 0; i < pages; i++) {
        desk_press(desk, "alt+Next");
        g_assert_cmpint(gtk_widget_get_width(GTK_WIDGET(desk->window)), <=, 1280);
        g_assert_cmpint(gtk_widget_get_height(GTK_WIDGET(desk->window)), <=, 720);
    }
}

int main(int argc, char **argv)
{
    desk_init(&argc, &argv);
    g_test_add_func("/pages/clock", test_clock);
    g_test_add_func("/pages/commands", test_commands);
    g_test_add_func("/pages/test-set", test_test_set);
    g_test_add_func("/pages/registers", test_registers);
    g_test_add_func("/pages/led-history", test_led_history);
    g_test_add_func("/pages/help", test_help);
    g_test_add_func("/pages/small-and-dark", test_small_and_dark);
    return g_test_run();
}
