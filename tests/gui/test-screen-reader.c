/* Every control and LED has a name and a state, as another process reads them through AT-SPI. */
#include "catalog/catalog.h"
#include "gui/desk.h"
#include "gui/workspace.h"

#include <stdio.h>
#include <unistd.h>

#define PYTHON "/usr/bin/python3" /* The system's, which is the one that has pyatspi. */

#define RESULTS 9 /* Keeps standard output from the session's daemons, which talk on it. */

enum { ROLE, NAME, DESCRIPTION, STATE };

static GSubprocess *reader;
static GDataInputStream *readings;

/* The window answers the reader from the main loop, so this cannot block. */
static char *read_line(void)
{
    g_autoptr(GAsyncResult) result = NULL;

    g_data_input_stream_read_line_async(readings, G_PRIORITY_DEFAULT, NULL, desk_keep_result,
                                        &result);
    desk_wait(result != NULL);

    char *line = g_data_input_stream_read_line_finish(readings, result, NULL, NULL);

    g_assert_nonnull(line);
    return line;
}

/* The controls of all the windows, each as its fields. Every one must have a name. */
static GPtrArray *read_windows(Desk *desk, const char *scene)
{
    GPtrArray *nodes = g_ptr_array_new_with_free_func((GDestroyNotify)g_strfreev);

    desk_settle(desk);
    g_assert_cmpint(g_output_stream_write(g_subprocess_get_stdin_pipe(reader), "\n", 1, NULL, NULL),
                    ==, 1);
    while (true) {
        g_autofree char *line = read_line();

        if (*line == '\0')
            break;

        GStrv node = g_strsplit(line, "\t", -1);

        g_assert_cmpuint(g_strv_length(node), ==, 4);
        g_ptr_array_add(nodes, node);
        /* The toolkit names a widget after its class when it has nothing better. */
        if (g_regex_match_simple("^(|Tab|(Gtk|Adw|Sp)[A-Z]\\w+)$", node[NAME], 0, 0)) {
            g_test_message("%s: no name: %s", scene, line);
            g_test_fail();
        }
    }
    g_assert_cmpuint(nodes->len, >, 5);
    return nodes;
}

static char **find(const GPtrArray *nodes, const char *name)
{
    for (uint32_t i = 0; i < nodes->len; i++) {
        char **node = nodes->pdata[i];

        if (g_str_equal(node[NAME], name) && !g_str_equal(node[ROLE], "page tab"))
            return node;
    }
    g_error("nothing is named %s", name);
}

static bool is_on(Desk *desk, const char *name)
{
    g_autoptr(GPtrArray) nodes = read_windows(desk, name);

    return g_str_equal(find(nodes, name)[STATE], "on");
}

static void check_control(const GPtrArray *nodes, const SpPartState *part, SpItem control)
{
    g_autofree char *name = sp_model_control_name(part->model, control);
    g_autofree char *value = sp_state_format_control(part, control);
    g_autofree char *setting = g_strdup_printf("%s: %s", name, value);
    char **node = find(nodes, name);

    if (g_str_equal(node[ROLE], "check box"))
        g_assert_cmpstr(node[STATE], ==, sp_state_get_control(part, control) ? "on" : "off");
    else if (g_str_equal(node[ROLE], "text"))
        g_assert_cmpstr(node[STATE], ==, value);
    else if (!g_str_has_prefix(node[DESCRIPTION], setting))
        g_error("\"%s\" does not begin \"%s\"", node[DESCRIPTION], setting);
}

static void check_part(Desk *desk, const char *name)
{
    sp_link_select(desk->link, name);
    sp_link_show_page(desk->link, "board");

    g_autoptr(GPtrArray) nodes = read_windows(desk, desk_part(desk, name)->model->name);
    const SpPartState *part = desk_part(desk, name);
    g_autoptr(GArray) controls = sp_model_list_controls(part->model);

    for (uint32_t i = 0; i < controls->len; i++)
        check_control(nodes, part, g_array_index(controls, SpItem, i));
    for (uint32_t i = 0; i < sp_model_count_leds(part->model); i++) {
        g_autofree char *label = g_strconcat("LED ", part->model->leds[i].name, NULL);
        char **node = find(nodes, label);

        g_assert_cmpstr(node[ROLE], ==, "check box");
        g_assert_cmpstr(node[STATE], ==, part->brightness[i] > 0 ? "on" : "off");
    }
}

/* Reading is slow, so what has been read is put out of the way. */
static void hide(const char *name)
{
    gtk_widget_set_visible(desk_find(name), false);
}

/* A chassis or host comes with its system, and any other part can lie on any bench. */
static void test_models(void)
{
    g_autoptr(Desk) desk = desk_new("dl11-console");
    g_auto(GStrv) systems = sp_catalog_list("systems", ".script");

    hide("rack");
    hide("pages");
    for (uint32_t i = 0; systems[i] != NULL; i++) {
        desk_run(desk, "system %s", systems[i]);
        check_part(desk, "chassis");
        check_part(desk, "host");
    }
    for (const SpModel *const *each = sp_catalog_models(); *each != NULL; each++) {
        const SpModel *model = *each;

        if (model->kind == SP_KIND_CHASSIS || model->kind == SP_KIND_HOST ||
            (model->controls == NULL && model->leds == NULL))
            continue;
        desk_run(desk, "system %s\nadd it %s", model->bus != NULL ? model->bus : "gould",
                 model->name);
        check_part(desk, "it");
    }
}

static void test_changes(void)
{
    g_autoptr(Desk) desk = desk_new("dzs11-network");

    g_assert_true(is_on(desk, "ON LINE"));
    g_assert_false(is_on(desk, "LOCAL"));
    desk_run(desk, "set term0.mode local\nset mux.E68-1 on");
    g_assert_true(is_on(desk, "E68-1"));
    desk_run(desk, "set mux.E68-1 off");
    g_assert_false(is_on(desk, "E68-1"));
    desk_wait(is_on(desk, "LOCAL"));
    /* The heartbeat. */
    desk_wait(is_on(desk, "LED 8"));
    desk_run(desk, "power off");
    desk_wait(!is_on(desk, "LED 8"));
}

static void check_names(Desk *desk, const char *scene)
{
    g_ptr_array_unref(read_windows(desk, scene));
}

static void test_pages(void)
{
    static const char *const benches[] = {"dl11-console", "mighty-mux", "gould-8512"};

    for (size_t i = 0; i < G_N_ELEMENTS(benches); i++) {
        g_autoptr(Desk) desk = desk_new(benches[i]);

        check_names(desk, benches[i]);
        hide("rack");
        for (const SpPageInfo *const *each = sp_pages(); *each != NULL; each++) {
            const SpPageInfo *page = *each;

            if (!desk_show_page(desk, page))
                continue;
            if (i == 0 || page->applies != NULL)
                check_names(desk, page->id);
            hide(page->id);
        }
    }
}

static void test_set_up(void)
{
    g_autoptr(Desk) desk = desk_new("dl11-console");

    desk_focus_terminal(desk, "term0");
    desk_press(desk, "F5");
    desk_find("set-up");
    check_names(desk, "set-up");
}

static void test_lessons(void)
{
    static const char *const buttons[] = {"start-lesson:dzs11-install",
                                          "start-lesson:dl11-troubleshoot"};

    for (size_t i = 0; i < G_N_ELEMENTS(buttons); i++) {
        g_autoptr(Desk) desk = desk_new(NULL);

        check_names(desk, "start");
        desk_click(desk, buttons[i]);
        desk_await_text("lesson", "Hint");
        check_names(desk, buttons[i]);
    }
}

/* Runs this program again in a D-Bus session of its own. */
static int restart(const char *program)
{
    const char *probe[] = {PYTHON, "-c", "import pyatspi", NULL};
    int status = 0;

    if (g_spawn_sync(NULL, (char **)probe, NULL, G_SPAWN_STDERR_TO_DEV_NULL, NULL, NULL, NULL, NULL,
                     &status, NULL) &&
        g_spawn_check_wait_status(status, NULL)) {
        g_unsetenv("GTK_A11Y");
        g_unsetenv("G_DEBUG");
        dup2(STDOUT_FILENO, RESULTS);
        dup2(STDERR_FILENO, STDOUT_FILENO);
        execlp("dbus-run-session", "dbus-run-session", program, "--on-the-bus", NULL);
        dup2(RESULTS, STDOUT_FILENO);
    }
    puts("1..0 # SKIP this needs D-Bus and pyatspi");
    return 0;
}

int main(int argc, char **argv)
{
    if (g_strcmp0(argv[1], "--on-the-bus") != 0)
        return restart(argv[0]);
    dup2(RESULTS, STDOUT_FILENO);
    desk_init(&argc, &argv);

    g_autofree char *script = g_test_build_filename(G_TEST_DIST, "gui", "screen-reader.py", NULL);
    g_autofree char *pid = g_strdup_printf("%d", (int)getpid());

    reader = g_subprocess_new(G_SUBPROCESS_FLAGS_STDIN_PIPE | G_SUBPROCESS_FLAGS_STDOUT_PIPE, NULL,
                              PYTHON, script, pid, NULL);
    readings = g_data_input_stream_new(g_subprocess_get_stdout_pipe(reader));
    g_test_add_func("/screen-reader/changes", test_changes);
    g_test_add_func("/screen-reader/models", test_models);
    g_test_add_func("/screen-reader/pages", test_pages);
    g_test_add_func("/screen-reader/set-up", test_set_up);
    g_test_add_func("/screen-reader/lessons", test_lessons);
    return g_test_run();
}
