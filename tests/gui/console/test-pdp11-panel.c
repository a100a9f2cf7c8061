/* The PDP-11's console, worked by pointer and by keyboard. */
#include "gui/desk.h"
#include "hosts/pdp11/machine.h"

/* MOV #123,R0; HALT, as a tape that loads it at 200 and has no start address, and as a disk. */
static const uint8_t tape[] = {0, 0, 1, 0,    12, 0, 0200, 0, 0300, 025, 0123,
                               0, 0, 0, 0113, 1,  0, 6,    0, 1,    0,   0370};
static const uint8_t disk[512] = {0300, 025, 0123};

static Desk *open_console(void)
{
    Desk *desk = desk_new("dl11-console");

    desk_click(desk, "Processor");
    desk_await_text("listing", "HALT");
    return desk;
}

static void key_in(Desk *desk, const char *word, const char *key)
{
    desk_click(desk, "switch-word");
    desk_press(desk, "ctrl+a");
    desk_type(desk, word);
    desk_click(desk, key);
}

static bool is_lit(const char *lamp)
{
    return gtk_widget_has_css_class(desk_find(lamp), "lit");
}

/* INC R0; BR .-2 */
static void test_toggle_in(void)
{
    g_autoptr(Desk) desk = open_console();

    desk_click(desk, "switch-9");
    desk_click(desk, "key-load-address");
    desk_await_text("address-lights", "001000");
    desk_click(desk, "switch-11");
    desk_click(desk, "switch-7");
    desk_click(desk, "key-deposit");
    desk_await_text("data-lights", "005200");
    key_in(desk, "776", "key-deposit");
    desk_await_text("listing", "BR 1000");
    g_assert_true(gtk_toggle_button_get_active(GTK_TOGGLE_BUTTON(desk_find("switch-1"))));

    key_in(desk, "1000", "key-load-address");
    desk_click(desk, "key-examine");
    desk_await_text("data-lights", "005200");
    desk_shoot(desk, "pdp11-console");
    desk_click(desk, "key-start");
    desk_wait(is_lit("lamp-RUN"));
    desk_click(desk, "key-halt");
    desk_wait(!is_lit("lamp-RUN"));

    desk_click(desk, "key-load-address");
    desk_run(desk, "deposit 1000 012700 52");
    desk_await_text("listing", "MOV #52,R0");

    key_in(desk, "160000", "key-load-address");
    desk_click(desk, "key-examine");
    desk_wait(is_lit("lamp-ADRS ERR"));
    key_in(desk, "9", "key-deposit");
    desk_find("The switches take an octal number from 0 to 177777");
}

static void test_keyboard(void)
{
    g_autoptr(Desk) desk = open_console();

    desk_run(desk, "deposit 0 012700 52\nswitches 100000");
    desk_wait(gtk_toggle_button_get_active(GTK_TOGGLE_BUTTON(desk_find("switch-15"))));
    desk_click(desk, "switch-15");
    desk_press(desk, "Right Right space");
    desk_await_text("switch-word", "020000");
    desk_press(desk, "Tab space");
    desk_await_text("switch-word", "030000");
    assert_contains(desk_run(desk, "show status host"), "switches: 030000");

    /* From the octal field to STEP. */
    desk_click(desk, "switch-word");
    desk_press(desk, "Tab Tab Tab Tab Tab Tab space");
    desk_await_text("data-lights", "000052");
    desk_await_text("listing", "PC 000004");
}

static void test_choosers(void)
{
    g_autoptr(Desk) desk = open_console();
    g_autofree char *good = scratch_file("a \"good\" <tape>.bin", tape, sizeof tape);
    g_autofree char *cut = scratch_file("cut.bin", tape, 9);
    g_autofree char *pack = scratch_file("pack.rl02", disk, sizeof disk);

    desk_click(desk, "load-tape");
    desk_choose_file(desk, cut);
    desk_find("The Tape Was Not Loaded");
    desk_shoot(desk, "pdp11-bad-tape");
    desk_press(desk, "Escape");
    desk_wait(desk_peek("The Tape Was Not Loaded") == NULL);

    desk_click(desk, "load-tape");
    desk_choose_file(desk, good);
    desk_find("Loaded a \"good\" <tape>.bin");
    desk_click(desk, "start-tape");
    desk_await_text("listing", "PC 000206");

    desk_click(desk, "writable");
    desk_click(desk, "attach-disk");
    desk_choose_file(desk, pack);
    desk_await_text("drive-contents", "pack.rl02 (writable)");
    desk_click(desk, "boot");
    desk_await_text("listing", "PC 000006");
    desk_type(desk, "x");
    desk_run(desk, "expect word 777562 170 within 1s");
    desk_click(desk, "detach-disk");
    desk_await_text("drive-contents", "Empty");
}

/* Makes the data lights stand in for a file manager, and drags from there. */
static void drop_file(Desk *desk, const char *path)
{
    g_autoptr(GFile) file = g_file_new_for_path(path);
    g_autoptr(GdkContentProvider) content = gdk_content_provider_new_typed(G_TYPE_FILE, file);
    GtkEventController *source = g_object_new(GTK_TYPE_DRAG_SOURCE, "content", content, NULL);
    g_autoptr(GdkPaintable) icon = gdk_paintable_new_empty(8, 8);

    gtk_drag_source_set_icon(GTK_DRAG_SOURCE(source), icon, 0, 0);
    gtk_widget_add_controller(desk_find("data-lights"), source);
    desk_drag(desk, "data-lights", "listing");
    gtk_widget_remove_controller(desk_find("data-lights"), source);
}

static void test_dropping(void)
{
    g_autoptr(Desk) desk = open_console();
    g_autofree char *good = scratch_file("tape", tape, sizeof tape);
    g_autofree char *pack = scratch_file("PACK.DSK", disk, sizeof disk);

    drop_file(desk, good);
    desk_find("Loaded tape");
    desk_run(desk, "expect word 202 123");
    drop_file(desk, pack);
    desk_await_text("drive-contents", "PACK.DSK");

    /* A lesson is no tape: it replaces the bench. */
    g_autofree char *lesson =
        g_test_build_filename(G_TEST_DIST, "formats", "lesson-1.lesson", NULL);

    drop_file(desk, lesson);
    desk_find("Save Changes?");
    desk_click(desk, "Discard");
    desk_await_text("lesson", "Hint");
}

int main(int argc, char **argv)
{
    desk_init(&argc, &argv);
    g_test_add_func("/pdp11-panel/toggle-in", test_toggle_in);
    g_test_add_func("/pdp11-panel/keyboard", test_keyboard);
    g_test_add_func("/pdp11-panel/choosers", test_choosers);
    g_test_add_func("/pdp11-panel/dropping", test_dropping);
    return g_test_run();
}
