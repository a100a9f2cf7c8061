/* Lessons are done with key events alone. */
#include "training/gui/keys.h"

/* One DH11 ahead of the DZS11-EA, a 4800 baud line, and W2 and W5 out. */
#define SEED 5

static void read_supplies(Desk *desk, const char *range)
{
    static const char *const points[] = {"chassis.C1A2", "chassis.C1U1", "chassis.C1B2"};
    const uint32_t step = lesson_view(desk)->current;

    desk_press(desk, range);
    /* Changing the range reads the last point again, so two more may be enough. */
    for (size_t i = 0; i < G_N_ELEMENTS(points) && lesson_view(desk)->current == step; i++) {
        work(desk, points[i]);
        desk_await_text("meter-note", points[i]);
    }
}

static void run_passes(Desk *desk, uint32_t step, const char *position)
{
    await_step(desk, step);
    if (!control_is(desk, "mux.S1", position))
        set(desk, "mux.S1", position);
    /* Fast-forwarding stops early for a warning. */
    for (uint32_t presses = 0; lesson_view(desk)->current + 1 == step; presses++) {
        const SpTime before = desk_snapshot(desk)->time;

        g_assert_cmpuint(presses, <, 4);
        desk_press(desk, "alt+f");
        desk_wait(lesson_view(desk)->current + 1 > step ||
                  (desk_snapshot(desk)->time > before + SP_SECOND && !desk_snapshot(desk)->busy));
    }
    desk_wait(desk_snapshot(desk)->busy == NULL);
}

static void configure(Desk *desk)
{
    set(desk, "mux.W2", "in");
    await_step(desk, 2);
    set(desk, "mux.E101-9", "on");
    await_step(desk, 3);
    seek(desk, "alt+shift+g", "mux.E68-6");
    desk_shoot(desk, "keys-switch");
    set(desk, "mux.E68-6", "on");
    await_step(desk, 4);
    set(desk, "mux.W5", "in");
    await_step(desk, 5);
    set(desk, "mux.E59-5", "on");
    set(desk, "mux.E59-7", "on");
}

static void seat(Desk *desk)
{
    await_step(desk, 6);
    switch_power(desk, true);
    read_supplies(desk, "alt+v");
    await_step(desk, 7);
    work(desk, "seat");
    desk_find("Power Off and Seat");
    desk_press(desk, "Return");
    await_step(desk, 8);
    read_supplies(desk, "alt+o");
    await_step(desk, 9);
    work(desk, "mux.J1 plug:h883");
    await_step(desk, 10);
    switch_power(desk, true);
    read_supplies(desk, "alt+v");
}

static void test_dzs11(void)
{
    g_autoptr(Desk) desk = desk_new(NULL);

    desk_press(desk, "ctrl+l");
    seek(desk, "Tab", "seed");
    desk_type(desk, G_STRINGIFY(SEED));
    seek(desk, "Tab", "start-lesson:dzs11-install");
    desk_press(desk, "Return");
    await_step(desk, 1);
    configure(desk);
    seat(desk);
    run_passes(desk, 11, "test");
    run_passes(desk, 12, "run");
    for (uint32_t pass = 1; pass <= 5; pass++) {
        work(desk, "offer:exercise mux");
        desk_wait(lesson_view(desk)->counted == pass || lesson_view(desk)->current == 13);
    }
    await_step(desk, 14);
    work(desk, "mux.J1 plug:h325");
    run_passes(desk, 14, "test");
    work(desk, "mux.J1 connect to:modem.dte cable:stock");
    await_step(desk, 16);
    work(desk, "remote.main connect to:far-modem.dte cable:stock");
    work(desk, "remote.port0 connect to:term0.line cable:stock");
    run_passes(desk, 17, "test");
    run_passes(desk, 18, "run");
    desk_wait(strcmp(sp_facts_get(desk_part(desk, "remote")->status, "port0"), "DZ0") == 0);
    seek(desk, "alt+g", "screen:term0");
    desk_press(desk, "Return");
    desk_await_screen("term0", "TEST> ");
    desk_type(desk, "hello");
    desk_await_text("lesson-result", "Score: 100 of 100");
    desk_press(desk, "F6");
    g_assert_false(has_focus(desk, "screen:term0"));
}

static void show_steps_before(Desk *desk, uint32_t step)
{
    while (lesson_view(desk)->current + 1 < step) {
        const uint32_t before = lesson_view(desk)->done;

        sp_tutor_act(desk->link, SP_TUTOR_SHOW_ME);
        desk_wait(lesson_view(desk)->done > before && desk_snapshot(desk)->busy == NULL);
    }
    await_step(desk, step);
}

static Desk *open_at(const char *name, uint32_t seed, uint32_t step)
{
    Desk *desk = desk_new(NULL);

    sp_tutor_set_seed(GTK_WIDGET(desk->window), seed);
    sp_tutor_start(GTK_WIDGET(desk->window), name, &(SpTerms){0});
    show_steps_before(desk, step);
    return desk;
}

/* The job is 4800 baud. */
static void test_rotary_switches(void)
{
    g_autoptr(Desk) desk = open_at("dl11-install", 1, 3);

    work(desk, "mux.rx-speed value:6");
    work(desk, "mux.tx-speed");
    desk_find("value:6");
    desk_press(desk, "6 Return");
    await_step(desk, 4);
}

static void test_front_panel(void)
{
    g_autoptr(Desk) desk = open_at("mighty-mux-install", 1, 11);

    press_panel_key(desk, "1234", "key-examine");
    desk_await_text("address-lights", "001234");
    press_panel_key(desk, "40000", "key-deposit-next");
    desk_await_text("address-lights", "001235");
    desk_await_text("data-lights", "040000");

    /* The panel gives way to a part that is chosen, and to a port that a step points at. */
    seek(desk, "F6", "rack");
    desk_press(desk, "Home");
    seek(desk, "Down", "rack:mux");
    desk_press(desk, "Return");
    desk_find("mux.DS0");
    desk_press(desk, "alt+5");
    show_steps_before(desk, 14);
    desk_find("panel0.line0");
}

/* The next step turns to the console. */
static void test_last_reading(void)
{
    g_autoptr(Desk) desk = open_at("gould-8512-install", 1, 5);

    switch_power(desk, true);
    work(desk, "chassis.plus-5v");
    work(desk, "chassis.minus-5v");
    await_step(desk, 6);
    desk_await_text("toast", "chassis.minus-5v: -");
    seek(desk, "alt+g", "screen:console");
    switch_power(desk, false);
}

static void test_channel_view(void)
{
    g_autoptr(Desk) desk = desk_new("gould-8512");

    desk_run(desk, "set host.program none");
    desk_press(desk, "F6");
    seek(desk, "alt+5", "channel");
    seek(desk, "Tab", "sio");
    desk_press(desk, "Return");
    desk_await_text("iop-log", "(channel end, device end)");
}

/* The first fault of dzs11-troubleshoot is a bad ROM. Nothing is pointed at, as in an exam. */
static void test_exercise(void)
{
    g_autoptr(Desk) desk = open_at("dzs11-troubleshoot", 0, 1);

    work(desk, "offer:exercise mux");
    desk_await_text("lesson-step", "FAIL mux");
    seek(desk, "F6", "rack");
    seek(desk, "Down", "rack:mux");
    desk_press(desk, "Return alt+1");
    seek(desk, "Tab", "pull");
    desk_press(desk, "Return");
    desk_find("Power Off and Pull");
    desk_press(desk, "Return");
    desk_find("seat");
    seek(desk, "Tab", "seat");
    desk_press(desk, "Return");
    desk_find("pull");
    seek(desk, "Tab", "mux.S1");
    seek(desk, "alt+g", "spare-part");
    desk_press(desk, "alt+w");
    desk_await_text("toast", "in place of mux");
    switch_power(desk, true);
    desk_press(desk, "alt+k");
    desk_await_text("lesson-result", "Score: 100 of 100");
}

int main(int argc, char **argv)
{
    desk_init(&argc, &argv);
    g_test_add_func("/keys/dzs11-install", test_dzs11);
    g_test_add_func("/keys/rotary-switches", test_rotary_switches);
    g_test_add_func("/keys/front-panel", test_front_panel);
    g_test_add_func("/keys/last-reading", test_last_reading);
    g_test_add_func("/keys/channel-view", test_channel_view);
    g_test_add_func("/keys/exercise", test_exercise);
    return g_test_run();
}
