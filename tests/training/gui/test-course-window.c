/* The course page and its saved progress, the LED guide, and the recorder. */
#include "gui/training/guide-tap.h"
#include "training/course.h"
#include "training/gui/trainee.h"
#include "training/record.h"

static char *write_lesson(const char *text)
{
    char *path = g_build_filename(g_get_user_data_dir(), "my.lesson", NULL);

    g_assert_cmpint(g_mkdir_with_parents(g_get_user_data_dir(), 0700), ==, 0);
    g_assert_true(g_file_set_contents(path, text, -1, NULL));
    return path;
}

static uint32_t steps_on_disk(void)
{
    g_autofree char *folder = sp_course_folder();
    g_autofree char *path = sp_course_current_path(folder, "dzs11-install");
    g_autoptr(SpSession) session = sp_session_new();
    g_autoptr(SpAttempt) attempt = sp_attempt_open(session, path, NULL);

    return attempt != NULL ? sp_attempt_steps_done(attempt) : 0;
}

static void test_progress(void)
{
    g_autoptr(Desk) desk = desk_new(NULL);

    desk_click(desk, "trainee");
    desk_type(desk, "<b>");
    start_lesson(desk, "dzs11-install", 1);
    desk_press(desk, "alt+h");
    desk_await_text("lesson-step", "arrived as");
    for (uint32_t step = 2; step <= 4; step++) {
        desk_press(desk, "alt+m");
        desk_wait(lesson_view(desk)->current + 1 == step);
    }
    /* It is there while the window is still open, so a crash would lose nothing. */
    desk_wait(steps_on_disk() == 3);
    g_clear_pointer(&desk, desk_free);

    desk = desk_new(NULL);
    desk_click(desk, "resume-lesson:dzs11-install");
    desk_await_text("lesson-status", "3 of 19 steps done");
    g_assert_cmpstr(lesson_view(desk)->trainee, ==, "<b>");
    while (lesson_view(desk)->outcome == SP_OUTCOME_OPEN) {
        const uint32_t before = lesson_view(desk)->done;

        desk_click(desk, "show-me");
        desk_wait(lesson_view(desk)->done > before && desk_snapshot(desk)->busy == NULL);
    }
    g_clear_pointer(&desk, desk_free);

    desk = desk_new(NULL);
    desk_await_text("course:dzs11-install", "Passed");
    g_assert_null(desk_peek("resume-lesson:dzs11-install"));
    g_action_group_activate_action(G_ACTION_GROUP(desk->window), "show-course", NULL);
    desk_settle(desk);
    desk_shoot(desk, "course");
}

/* A set-up or a replay runs ahead of real time, and the clock must not then wait for it. */
static void test_clock_runs_on(void)
{
    g_autoptr(Desk) desk = desk_new(NULL);
    g_autofree char *path =
        write_lesson("switchpack-lesson 1\ntitle T\nsetup system unibus\nsetup run 20min\n"
                     "step S\ncheck elapsed 300ms\n");

    sp_tutor_start(GTK_WIDGET(desk->window), path, &(SpTerms){0});
    desk_await_text("lesson-outcome", "Passed");
}

static void test_left_running(void)
{
    g_autoptr(Desk) desk = desk_new(NULL);

    start_lesson(desk, "dzs11-install", 1);
    desk_click(desk, "fast-forward");
    desk_await_text("lesson", "The clock is paused");
    g_assert_false(desk_snapshot(desk)->fast_forward);
    g_assert_cmpint(desk_snapshot(desk)->time, <, 61 * SP_MINUTE);
}

static uint32_t leds(const Desk *desk)
{
    return desk_part(desk, "mux")->leds;
}

static void test_guide(void)
{
    g_autoptr(Desk) desk = desk_new(NULL);

    click_all(desk, "open-guide:dzs11-leds find-sign");
    desk_type(desk, "10011x01");
    desk_wait(desk_peek("sign:11000000") == NULL);
    desk_click(desk, "sign:10011001");
    desk_await_text("guide-sign", "clock slow");
    desk_wait(leds(desk) == 0x99);
    desk_shoot(desk, "guide");

    /* Table C-3's codes go by as each block of RAM is tested, and can be stepped through. */
    click_all(desk, "guide-speed");
    desk_click(desk, "100 times slower");
    click_all(desk, "from-power-up next-change");
    desk_wait(desk_snapshot(desk)->paused);

    const uint32_t before = leds(desk);

    desk_click(desk, "next-change");
    desk_wait(leds(desk) != before);
    g_assert_cmphex(leds(desk) & 0xf0, ==, 0x40);
}

static void test_drill(void)
{
    g_autoptr(Desk) desk = desk_new(NULL);

    click_all(desk, "open-guide:dzs11-leds drill");
    desk_wait(sp_link_conceals(desk->link, SP_CONCEAL_CAPTIONS));
    desk_shoot(desk, "drill");

    g_autofree char *answer =
        g_strdup_printf("answer:%u", sp_guide_view(desk_snapshot(desk))->sign);

    desk_click(desk, answer);
    desk_await_text("guide", "Right. You have 1 of 1.");
    g_assert_false(sp_link_conceals(desk->link, SP_CONCEAL_CAPTIONS));
    desk_click(desk, "next-question");
    desk_wait(sp_link_conceals(desk->link, SP_CONCEAL_CAPTIONS));
    desk_click(desk, "close-guide");
    desk_wait(!sp_link_conceals(desk->link, SP_CONCEAL_CAPTIONS));
}

static void test_recorder(void)
{
    g_autoptr(Desk) desk = desk_new("dzs11-network");

    g_action_group_activate_action(G_ACTION_GROUP(desk->window), "record-lesson", NULL);
    desk_find("step-title");
    click_until(desk, "mux.S1", "test");
    desk_await_text("recorder", "set mux.S1 test");
    desk_click(desk, "step-title");
    desk_type(desk, "Start the test");
    desk_press(desk, "Return");
    desk_await_text("recorder", "1. Start the test");
    desk_shoot(desk, "recorder");
    g_assert_true(g_str_has_prefix(gtk_window_get_title(GTK_WINDOW(desk->window)), "•"));
    gtk_window_close(GTK_WINDOW(desk->window));
    desk_find("Discard the Recording?");
    desk_shoot(desk, "discard-recording");
    desk_click(desk, "Discard");
    desk_find("Save Changes?");
    desk_click(desk, "Cancel");
    desk_click(desk, "discard-lesson");
    desk_click(desk, "AdwMessageDialog/Discard");
    desk_wait(desk_peek("recorder") == NULL);
}

static void test_bad_file(void)
{
    g_autoptr(Desk) desk = desk_new("dzs11-network");
    g_autofree char *path = write_lesson(
        "switchpack-lesson 1\ntitle T\nsetup system unibus\nstep S\ncheck seated dz\n");
    const uint64_t generation = desk_snapshot(desk)->generation;

    sp_tutor_start(GTK_WIDGET(desk->window), path, &(SpTerms){0});
    desk_find("The Lesson Cannot Be Opened");
    g_assert_cmpuint(desk_snapshot(desk)->generation, ==, generation);
    desk_click(desk, "Close");
}

static char *read_current(const char *lesson)
{
    g_autofree char *folder = sp_course_folder();
    g_autofree char *path = sp_course_current_path(folder, lesson);
    char *text = NULL;

    return g_file_get_contents(path, &text, NULL, NULL) ? text : NULL;
}

#define THEIRS                                                                                     \
    "switchpack-attempt 1\nlesson \"my\"\nseed 9\nat 1s halt\n|switchpack-lesson 1\n|title "       \
    "Theirs\n|setup system unibus\n|step S\n|check did reset\n"

static void test_own_attempt_is_safe(void)
{
    g_autofree char *lesson = write_lesson(
        "switchpack-lesson 1\ntitle Mine\nsetup system unibus\nstep S\ncheck did reset\n");
    g_autofree char *theirs = desk_write_file("theirs.attempt", THEIRS);
    g_autofree char *before = NULL;
    g_autoptr(Desk) desk = desk_new(lesson);

    desk_await_text("lesson", "Mine");
    desk_run(desk, "power on");
    desk_wait((before = read_current("my")) != NULL);
    sp_tutor_start(GTK_WIDGET(desk->window), lesson, &(SpTerms){0});
    desk_find("Start Again?");
    desk_click(desk, "Cancel");
    g_clear_pointer(&desk, desk_free);

    desk = desk_new(theirs);
    desk_await_text("lesson", "another attempt at this lesson is under way");
    desk_shoot(desk, "their-attempt");
    desk_run(desk, "power on\nreset");
    desk_await_text("lesson-outcome", "Passed");

    /* Its lesson is in no file. */
    click_all(desk, "lesson-menu");
    desk_click(desk, "GtkPopoverMenu/Start Again");
    desk_wait(lesson_view(desk)->outcome == SP_OUTCOME_OPEN);
    desk_await_text("lesson", "Theirs");
    desk_run(desk, "power on");
    g_clear_pointer(&desk, desk_free);

    g_autofree char *after = read_current("my");

    g_assert_nonnull(after);
    g_assert_nonnull(strstr(after, "title Mine"));
}

int main(int argc, char **argv)
{
    desk_init(&argc, &argv);
    g_test_add_func("/course/progress", test_progress);
    g_test_add_func("/course/clock-runs-on", test_clock_runs_on);
    g_test_add_func("/course/left-running", test_left_running);
    g_test_add_func("/course/guide", test_guide);
    g_test_add_func("/course/drill", test_drill);
    g_test_add_func("/course/recorder", test_recorder);
    g_test_add_func("/course/bad-file", test_bad_file);
    g_test_add_func("/course/own-attempt-is-safe", test_own_attempt_is_safe);
    return g_test_run();
}
