/* Starting, opening, saving, closing and recovering. */
#include "gui/desk.h"
#include "gui/settings.h"
#include "support/rig.h"

#include <glib/gstdio.h>
#include <signal.h>
#include <sys/wait.h>

#define HEADER "switchpack-bench 1\nsystem unibus\n"

static const char *title_of(const Desk *desk)
{
    return gtk_window_get_title(GTK_WINDOW(desk->window));
}

static void open_file(Desk *desk, const char *path)
{
    desk_click(desk, "benches");
    desk_click(desk, "Open…");
    desk_choose_file(desk, path);
}

static void test_start_page(void)
{
    g_autoptr(Desk) desk = desk_new(NULL);

    desk_shoot(desk, "start");
    desk_click(desk, "open-stock:dzs11-network");
    desk_await_screen("term0", "TEST> ");
    desk_type(desk, "hello");
    desk_await_screen("term0", "TEST> hello");
    desk_click(desk, "benches");
    desk_shoot(desk, "benches-menu");
    desk_click(desk, "Start Page");
    desk_click(desk, "back");
    desk_await_screen("term0", "TEST> hello");
    desk_click(desk, "benches");
    desk_click(desk, "Start Page");
    desk_click(desk, "new:qbus");
    g_assert_cmpstr(desk_snapshot(desk)->chassis->model->name, ==, "qbus");
    g_assert_false(desk_snapshot(desk)->power);
    desk_find("screen:console");
}

static void test_undo_and_save(void)
{
    g_autoptr(Desk) desk = desk_new("dzs11-network");
    g_autofree char *path = desk_write_file("my <b>é_\"bench\".bench", NULL);
    g_autofree char *text = NULL;

    desk_click(desk, "power");
    assert_contains(title_of(desk), "•");
    desk_press(desk, "ctrl+z");
    g_assert_true(desk_snapshot(desk)->power);
    g_assert_null(strstr(title_of(desk), "•"));
    desk_click(desk, "redo");
    g_assert_false(desk_snapshot(desk)->power);
    desk_click(desk, "main-menu");
    desk_shoot(desk, "main-menu");
    desk_click(desk, "Save");
    desk_choose_file(desk, path);
    desk_wait(strcmp(title_of(desk), "my <b>é_\"bench\".bench") == 0);
    g_assert_true(g_file_get_contents(path, &text, NULL, NULL));
    g_assert_null(strstr(text, "power on"));

    desk_run(desk, "system unibus");
    desk_click(desk, "benches");
    desk_click(desk, "my <b>é_\"bench\".bench");
    g_assert_cmpstr(desk_part(desk, "mux")->model->name, ==, "dzs11-ea");
}

static void test_bad_file(void)
{
    g_autoptr(Desk) desk = desk_new("dzs11-network");
    g_autofree char *path = desk_write_file("bad.bench", HEADER "add dz <dzs12>\n");
    const uint64_t generation = desk_snapshot(desk)->generation;

    open_file(desk, path);
    desk_await_text("AdwMessageDialog", "bad.bench:3: there is no model \"<dzs12>\"");
    desk_shoot(desk, "bad-file");
    desk_click(desk, "Close");
    g_assert_cmpuint(desk_snapshot(desk)->generation, ==, generation);
    assert_contains(title_of(desk), "DZ STAT MUX");
}

static void test_dropped_file(void)
{
    g_autoptr(Desk) desk = desk_new(NULL);
    g_autofree char *path = desk_write_file("dropped.bench", HEADER);
    g_autoptr(GFile) file = g_file_new_for_path(path);

    g_application_open(g_application_get_default(), &file, 1, "");
    desk_wait(strcmp(title_of(desk), "dropped.bench") == 0);
}

/* As the file manager or the command line names them. */
static void test_training_files(void)
{
    static const char *const files[][3] = {
        {"tests/formats/lesson-1.lesson", "lesson", "Hint"},
        {"tests/formats/attempt-1.attempt", "lesson", "Save Attempt"},
        {"resources/guides/dhq11-leds.lesson", "guide", "Self-test passed"},
    };

    for (size_t i = 0; i < G_N_ELEMENTS(files); i++) {
        g_autofree char *path = g_test_build_filename(G_TEST_DIST, "..", files[i][0], NULL);
        G_GNUC_UNUSED g_autoptr(Desk) desk = desk_new(path);

        desk_await_text(files[i][1], files[i][2]);
    }
}

static void test_pages_follow_the_bench(void)
{
    g_autoptr(Desk) desk = desk_new("gould-8512");

    desk_find("views/Channel");
    desk_run(desk, "open dzs11-network");
    desk_wait(desk_peek("views/Channel") == NULL);
}

static void test_missing_bench(void)
{
    g_autoptr(Desk) desk = desk_new("no-such-bench");

    desk_await_text("AdwMessageDialog", "the stock benches are");
    desk_click(desk, "Close");
    desk_find("start-page");
}

static void test_closing(void)
{
    g_autofree char *made = desk_write_file("folder", NULL);

    g_assert_no_errno(g_mkdir(made, 0700));

    g_autofree char *path = desk_write_file("folder/closing.bench", HEADER);
    g_autofree char *text = NULL;
    g_autoptr(Desk) desk = desk_new(path);

    desk_click(desk, "power");
    desk_press(desk, "ctrl+w");
    desk_shoot(desk, "unsaved");
    desk_click(desk, "Cancel");
    g_assert_nonnull(desk->window);

    /* A save that fails keeps the window and its work. */
    g_assert_no_errno(g_remove(path));
    g_assert_no_errno(g_remove(made));
    desk_press(desk, "ctrl+w");
    desk_click(desk, "Save");
    desk_find("Could Not Save the Bench");
    desk_click(desk, "Close");
    g_assert_true(desk->window != NULL && desk_snapshot(desk)->modified);

    g_assert_no_errno(g_mkdir(made, 0700));
    desk_press(desk, "ctrl+w");
    desk_click(desk, "Save");
    desk_wait(desk->window == NULL);
    g_assert_true(g_file_get_contents(path, &text, NULL, NULL));
    g_assert_cmpstr(text, ==, HEADER "power on\n");

    int width = 0;

    g_settings_get(sp_settings(), "window-size", "(ii)", &width, NULL);
    g_assert_cmpint(width, ==, 1280);
}

static uint32_t count_copies(void)
{
    g_autofree char *folder =
        g_build_filename(g_get_user_state_dir(), "switchpack", "unsaved", NULL);
    g_autoptr(GDir) dir = g_dir_open(folder, 0, NULL);
    uint32_t count = 0;

    for (const char *name; dir != NULL && (name = g_dir_read_name(dir)) != NULL;) {
        g_autofree char *path = g_build_filename(folder, name, NULL);
        g_autofree char *text = NULL;

        count += g_str_has_suffix(name, ".bench") && g_file_get_contents(path, &text, NULL, NULL) &&
                 strstr(text, "add precious") != NULL;
    }
    return count;
}

/* This program again, as the one that crashes. */
static int crash_with_unsaved_work(const char *path)
{
    Desk *desk = desk_new(path);

    desk_run(desk, "add precious vt100");
    desk_wait(count_copies() == 1);
    return raise(SIGKILL);
}

static void test_recovery(const void *program)
{
    g_autofree char *path = desk_write_file("crashed.bench", HEADER);
    const char *argv[] = {program, "--crash", path, NULL};
    int status = 0;

    g_assert_true(g_spawn_sync(NULL, (char **)argv, NULL, G_SPAWN_STDOUT_TO_DEV_NULL, NULL, NULL,
                               NULL, NULL, &status, NULL));
    g_assert_true(WIFSIGNALED(status) && WTERMSIG(status) == SIGKILL);

    Desk *desk = desk_new(NULL);

    desk_await_text("AdwMessageDialog", "crashed.bench");
    desk_shoot(desk, "recovery");
    desk_click(desk, "Later");
    desk_free(desk);
    desk = desk_new(NULL);
    desk_click(desk, "Restore");
    desk_wait(strcmp(title_of(desk), "• crashed.bench") == 0);
    g_assert_cmpstr(desk_part(desk, "precious")->model->name, ==, "vt100");
    g_assert_cmpuint(count_copies(), ==, 1);

    /* The copy of a window that is still alive is not offered. */
    Desk *other = desk_new(NULL);

    g_assert_null(desk_peek("Restore"));
    desk_free(other);
    desk_press(desk, "F6 ctrl+w");
    desk_click(desk, "Discard");
    desk_wait(desk->window == NULL && count_copies() == 0);
    desk_free(desk);
}

static void test_consent(void)
{
    g_autofree char *path = desk_write_file("net.bench", HEADER "add net tcp\npower on\n");
    g_autoptr(Desk) desk = desk_new(path);

    desk_await_text("requests", "127.0.0.1");
    desk_shoot(desk, "consent");
    desk_press(desk, "Return");
    desk_wait(desk_peek("requests") == NULL);
    g_assert_null(strstr(desk_run(desk, "show status net"), "state: waiting"));
    desk_click(desk, "review");
    desk_click(desk, "Allow");
    desk_wait(desk_peek("consent") == NULL);
    assert_contains(desk_run(desk, "show status net"), "state: waiting");
    desk_await_text("toast", "127.0.0.1:");
}

static void test_saving_a_copy(void)
{
    g_autofree char *path = desk_write_file("one.bench", HEADER);
    g_autofree char *copy = desk_write_file("two.bench", NULL);
    g_autoptr(Desk) desk = desk_new(path);

    desk_run(desk, "add x vt100\nsave \"%s\"", copy);
    desk_settle(desk);
    g_assert_cmpstr(title_of(desk), ==, "• one.bench");
    desk_press(desk, "F6 ctrl+s");
    desk_wait(strcmp(title_of(desk), "one.bench") == 0);
}

int main(int argc, char **argv)
{
    desk_init(&argc, &argv);
    if (argc == 3 && strcmp(argv[1], "--crash") == 0)
        return crash_with_unsaved_work(argv[2]);
    g_test_add_func("/files/start-page", test_start_page);
    g_test_add_func("/files/undo-and-save", test_undo_and_save);
    g_test_add_func("/files/bad-file", test_bad_file);
    g_test_add_func("/files/dropped-file", test_dropped_file);
    g_test_add_func("/files/training-files", test_training_files);
    g_test_add_func("/files/pages-follow-the-bench", test_pages_follow_the_bench);
    g_test_add_func("/files/missing-bench", test_missing_bench);
    g_test_add_func("/files/closing", test_closing);
    g_test_add_data_func("/files/recovery", argv[0], test_recovery);
    g_test_add_func("/files/consent", test_consent);
    g_test_add_func("/files/saving-a-copy", test_saving_a_copy);
    return g_test_run();
}
