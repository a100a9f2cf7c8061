/* Each installation lesson is passed by keyboard, with no help. The keys come from the lesson's own
 * "show me" commands. Those that it gives only in case the trainee has undone something name
 * nothing that the step points at, and are passed over. The DZS11-EA's lesson, with its long
 * tests, is in test-keys-window.c. */
#include "script/words.h"
#include "training/gui/keys.h"

#define SEED 1

typedef struct {
    Desk *desk;
    char *switches; /* What to type before the next key of the front panel. */
} Trainee;

static const char *word_at(const GPtrArray *words, uint32_t index)
{
    return index < words->len ? ((const GString *)words->pdata[index])->str : "";
}

static bool is_pointed_at(const Desk *desk, const char *name)
{
    return sp_words_contain(lesson_view(desk)->highlight, name);
}

static G_GNUC_PRINTF(2, 3) void work_on(Desk *desk, const char *format, ...)
{
    va_list args;

    va_start(args, format);
    g_autofree char *names = g_strdup_vprintf(format, args);
    va_end(args);
    work(desk, names);
}

static void change(Desk *desk, const char *path, const char *value)
{
    g_autofree char *item = g_strconcat("value:", value, NULL);

    if (control_is(desk, path, value))
        return;
    work(desk, path);
    desk_wait(control_is(desk, path, value) || desk_peek(item) != NULL);
    if (desk_peek(item) != NULL) {
        seek(desk, "Down", item);
        desk_press(desk, "space");
    }
    desk_wait(control_is(desk, path, value));
}

static void change_row(Desk *desk, const char *path, const char *bits)
{
    g_auto(GStrv) names = g_strsplit(path, ".", 2);
    const SpModel *model = desk_part(desk, names[0])->model;
    g_autoptr(GArray) controls = sp_model_list_controls(model);
    bool begun = false;

    for (uint32_t i = 0; i < controls->len && *bits != '\0'; i++) {
        const SpItem control = g_array_index(controls, SpItem, i);
        g_autofree char *name = sp_model_control_name(model, control);
        g_autofree char *member = g_strjoin(".", names[0], name, NULL);

        begun = begun || sp_same_word(name, names[1]);
        if (begun) {
            g_autofree char *value =
                sp_control_format(&model->controls[control.row], *bits++ == '1');

            change(desk, member, value);
        }
    }
}

static void type(Desk *desk, const char *terminal, const char *text)
{
    g_autofree char *screen = g_strconcat("screen:", terminal, NULL);
    g_autofree char *letters = g_strstrip(g_strdelimit(g_strdup(text), "\025\r", ' '));

    seek(desk, "alt+g", screen);
    desk_type(desk, letters);
    if (g_str_has_suffix(text, "\r"))
        desk_press(desk, "Return");
}

static void wait_for(Desk *desk, const char *duration)
{
    SpTime time = 0;

    g_assert_true(sp_parse_duration(duration, &time, NULL));
    time += desk_snapshot(desk)->time;
    desk_wait(desk_snapshot(desk)->time >= time);
}

static bool is_in_use(const Desk *desk, const char *port)
{
    const SpPortState *state = sp_snapshot_find_port(desk_snapshot(desk), port);

    return state->peer.part >= 0;
}

static void move(Desk *desk, const char *verb, const char *first, const char *second)
{
    if (g_str_equal(verb, "insert") && *second != '\0')
        work_on(desk, "actions:%s menu:slots into:%s", first, second);
    else if (g_str_equal(verb, "insert"))
        work(desk, "seat");
    else if (g_str_equal(verb, "remove") && desk_part(desk, first)->slot != 0)
        work_on(desk, "actions:%s menu:pull", first);
    else if (g_str_equal(verb, "measure"))
        work(desk, first);
    else if (g_str_equal(verb, "plug"))
        work_on(desk, "%s plug:%s", first, second);
    else if (g_str_equal(verb, "connect"))
        work_on(desk, "%s connect to:%s cable:stock", first, second);
    else if (g_str_equal(verb, "disconnect") && is_in_use(desk, first))
        work_on(desk, "%s disconnect", first);
    else if (g_str_equal(verb, "type"))
        type(desk, first, second);
}

static void perform(Trainee *trainee, const char *line)
{
    g_autoptr(GPtrArray) words = sp_words_split(line, NULL);
    const char *verb = word_at(words, 0);
    const char *first = word_at(words, 1);
    Desk *desk = trainee->desk;

    g_test_message("%s", line);
    if (g_strv_contains((const char *const *)lesson_view(desk)->offers, line)) {
        work_on(desk, "offer:%s", line);
    } else if (g_str_equal(verb, "power")) {
        if (desk_snapshot(desk)->power != g_str_equal(first, "on"))
            switch_power(desk, g_str_equal(first, "on"));
    } else if (g_str_equal(verb, "set")) {
        change(desk, first, word_at(words, 2));
    } else if (g_str_equal(verb, "pattern")) {
        change_row(desk, first, word_at(words, 2));
    } else if (g_str_equal(verb, "run")) {
        wait_for(desk, first);
    } else if (g_str_equal(verb, "switches")) {
        g_free(trainee->switches);
        trainee->switches = g_strdup(first);
    } else if (g_str_equal(verb, "panel") && is_pointed_at(desk, "host")) {
        g_autofree char *key = g_strconcat("key-", first, NULL);

        press_panel_key(desk, trainee->switches, key);
    } else if (is_pointed_at(desk, first)) {
        move(desk, verb, first, word_at(words, 2));
    }
    desk_wait(desk_snapshot(desk)->busy == NULL);
}

static void test_lesson(const void *name)
{
    g_autoptr(Desk) desk = desk_new(NULL);
    g_autoptr(SpLesson) lesson = sp_lesson_load(name, SEED, NULL);
    Trainee trainee = {desk};

    sp_tutor_set_seed(GTK_WIDGET(desk->window), SEED);
    sp_tutor_start(GTK_WIDGET(desk->window), name, &(SpTerms){0});
    while (lesson_view(desk)->outcome == SP_OUTCOME_OPEN) {
        const uint32_t number = lesson_view(desk)->current;
        const SpBlock *step = lesson->blocks->pdata[number];

        await_step(desk, number + 1);
        for (uint32_t i = 0;
             i < sp_block_count(step, SP_FIELD_DO) && lesson_view(desk)->current == number; i++)
            perform(&trainee, sp_block_entry(step, SP_FIELD_DO, i)->text);
        desk_wait(lesson_view(desk)->current > number ||
                  lesson_view(desk)->outcome != SP_OUTCOME_OPEN);
    }
    desk_await_text("lesson-result", "Score: 100 of 100");
    g_free(trainee.switches);
}

int main(int argc, char **argv)
{
    g_auto(GStrv) names = sp_lessons_list();

    desk_init(&argc, &argv);
    for (uint32_t i = 0; names[i] != NULL; i++) {
        g_autofree char *path = g_strconcat("/keys/", names[i], NULL);

        if (g_str_has_suffix(names[i], "-install") && !g_str_equal(names[i], "dzs11-install"))
            g_test_add_data_func(path, names[i], test_lesson);
    }
    return g_test_run();
}
