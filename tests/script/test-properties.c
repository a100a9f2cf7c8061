/* Seeded random commands on every stock bench. SWITCHPACK_SEEDS asks for more seeds. */
#include "catalog/catalog.h"
#include "script/outline.h"
#include "support/rig.h"

#define COMMANDS 150

typedef struct {
    SpRandom random;
    const SpBench *bench;
    uint32_t names;
} Monkey;

static uint32_t below(Monkey *monkey, uint32_t bound)
{
    return sp_random_below(&monkey->random, bound);
}

static const SpPart *any_part(Monkey *monkey)
{
    const SpPart *board = sp_bench_find(monkey->bench, "mux", NULL);

    if (board != NULL && below(monkey, 4) == 0)
        return board;
    return monkey->bench->parts->pdata[below(monkey, monkey->bench->parts->len)];
}

/* Parts that reach outside the emulation are left to their own tests. */
static const char *any_model(Monkey *monkey)
{
    const SpModel *const *models = sp_catalog_models();
    const char *name = models[below(monkey, g_strv_length((char **)models))]->name;

    return sp_words_contain("tcp pty serial shell", name) ? "vt100" : name;
}

static char *any_port(Monkey *monkey)
{
    const SpPart *part = any_part(monkey);

    return part->n_ports > 0 ? sp_port_path(&part->ports[below(monkey, MIN(part->n_ports, 14U))])
                             : g_strdup("console.line");
}

static char *any_setting(Monkey *monkey, const SpPart *part)
{
    g_autoptr(GArray) controls = sp_model_list_controls(part->model);

    if (controls->len == 0)
        return g_strdup("run 1ms");

    const SpItem item = g_array_index(controls, SpItem, below(monkey, controls->len));
    const SpControl *row = &part->model->controls[item.row];
    uint32_t values = row->choices != NULL ? g_strv_length((char **)row->choices) : 2;

    if (row->type == SP_CONTROL_NUMBER || row->type == SP_CONTROL_OCTAL)
        values = (uint32_t)MIN(row->max - row->min, 300) + 1;

    g_autofree char *name = sp_model_control_name(part->model, item);
    g_autofree char *value =
        row->type == SP_CONTROL_TEXT
            ? g_strdup("dh11")
            : sp_control_format(row, row->min + (int32_t)below(monkey, values));

    return g_strdup_printf("set %s.%s %s", part->name, name, value);
}

static char *any_fault(Monkey *monkey, const SpPart *part)
{
    g_autoptr(GArray) faults = sp_model_list_faults(part->model);

    if (faults->len == 0 || below(monkey, 2) == 0)
        return g_strdup_printf("repair %s", part->name);

    g_autofree char *name =
        sp_model_fault_name(part->model, g_array_index(faults, SpItem, below(monkey, faults->len)));

    return g_strdup_printf("fault %s %s", part->name, name);
}

static char *any_access(Monkey *monkey)
{
    static const uint32_t bases[] = {0760100, 0760440, 0775610, 0777560, 036000};
    const uint32_t address = bases[below(monkey, G_N_ELEMENTS(bases))] + 2 * below(monkey, 8);

    if (below(monkey, 3) == 0)
        return g_strdup_printf("examine %o", address);
    return g_strdup_printf("deposit %o %o", address, below(monkey, 0x10000));
}

static char *any_command(Monkey *monkey)
{
    const SpPart *part = any_part(monkey);
    g_autofree char *port = any_port(monkey);
    g_autofree char *other = any_port(monkey);
    const uint32_t kind = below(monkey, 24);

    switch (kind) {
    case 0:
        return g_strdup_printf("add p%u %s", monkey->names++, any_model(monkey));
    case 1:
        return g_strdup_printf("%s %s", below(monkey, 4) ? "insert" : "delete", part->name);
    case 2:
        return g_strdup_printf("%s %s", below(monkey, 3) ? "insert" : "remove", part->name);
    case 3:
        return g_strdup_printf("disconnect %s", port);
    case 4:
    case 5:
        return g_strdup_printf("%s %s %s", below(monkey, 4) ? "connect" : "mate", port, other);
    case 6:
        return g_strdup_printf("plug %s %s", port, below(monkey, 2) ? "h325" : any_model(monkey));
    case 7:
        return below(monkey, 2) ? g_strdup("power on")
                                : g_strdup_printf("power off %s", part->name);
    case 8:
        return any_fault(monkey, part);
    case 9:
        return g_strdup(below(monkey, 10) ? "reset" : "exercise mux");
    case 10:
    case 11:
        return g_strdup_printf("type term%u \"fox 2\\r\\%03o\"", below(monkey, 2),
                               below(monkey, 256));
    case 12:
        return g_strdup_printf("show %s %s", below(monkey, 2) ? "status" : "registers", part->name);
    default:
        break;
    }
    if (kind < 16)
        return any_setting(monkey, part);
    return kind < 19 ? any_access(monkey) : g_strdup_printf("run %uus", below(monkey, 400000));
}

static void assert_matches(const SpOutline *wanted, const SpBench *bench)
{
    g_autoptr(SpOutline) found = sp_outline_new(bench);
    g_autofree char *difference = sp_outline_diff(found, wanted);

    g_assert_cmpstr(difference, ==, "");
}

/* Stands for any speed: the engine differs only in where it slices the run. */
static bool slice(SpBench *bench, SpTime until, void *data)
{
    do {
        const SpTime next = bench->clock.now + sp_random_below(data, 3 * SP_MS);

        if (!sp_clock_run(&bench->clock, MIN(until, next)))
            return false;
    } while (bench->clock.now < until);
    return true;
}

static void log_leds(SpPart *part, void *data)
{
    g_string_append_printf(data, "%" G_GINT64_FORMAT " %s %x\n", (gint64)sp_part_now(part),
                           part->name, part->leds);
}

static void log_text(SpPart *part, uint8_t byte, void *data)
{
    g_string_append_printf(data, "%" G_GINT64_FORMAT " %s '%x\n", (gint64)sp_part_now(part),
                           part->name, byte);
}

static void play(const char *bench, uint32_t seed)
{
    static const SpObserver logger = {.leds_changed = log_leds, .received = log_text};
    g_autoptr(Rig) rig = rig_new("open %s\nseed %u", bench, seed);
    g_autoptr(Rig) twin = rig_new("open %s\nseed %u", bench, seed);
    g_autoptr(SpOutline) start = sp_outline_new(rig_bench(rig));
    Monkey monkey = {{seed}, rig_bench(rig)};
    SpRandom slices = {seed};

    sp_session_set_pacer(twin->session, slice, &slices);
    sp_bench_observe(rig_bench(rig), &logger, rig->output);
    sp_bench_observe(rig_bench(twin), &logger, twin->output);
    for (uint32_t i = 0; i < COMMANDS; i++) {
        g_autofree char *command = any_command(&monkey);

        if (g_test_verbose())
            g_printerr("%s\n", command);
        g_assert_cmpint(sp_session_run_line(rig->session, command, NULL), ==,
                        sp_session_run_line(twin->session, command, NULL));
        g_assert_cmpstr(rig->output->str, ==, twin->output->str);
        g_string_truncate(rig->output, 0);
        g_string_truncate(twin->output, 0);
    }

    g_autoptr(SpOutline) end = sp_outline_new(rig_bench(rig));
    g_autofree char *saved = sp_bench_to_text(rig_bench(rig));
    g_autofree char *undo = sp_outline_diff(end, start);
    g_autofree char *redo = sp_outline_diff(start, end);
    g_autoptr(GError) error = NULL;

    sp_session_open_text(twin->session, saved, "saved", &error);
    g_assert_no_error(error);
    assert_matches(end, rig_bench(twin));
    rig_run(rig, "%s", undo);
    assert_matches(start, rig_bench(rig));
    rig_run(rig, "%s", redo);
    assert_matches(end, rig_bench(rig));
}

/* Mostly the gear that has kits of its own, where one command can move many parts. */
static char *any_cabling(Monkey *monkey)
{
    static const char *const verbs[] = {"connect", "connect",    "connect", "plug",
                                        "plug",    "disconnect", "unmate"};
    static const char *const plugs[] = {"h3277", "h3101", "h325", "h883", "h3103"};
    const char *verb = verbs[below(monkey, G_N_ELEMENTS(verbs))];
    g_autofree char *port = any_port(monkey);
    const SpPart *newest = monkey->bench->parts->pdata[monkey->bench->parts->len - 1];
    g_autofree char *other = newest->n_ports > 0 && below(monkey, 2)
                                 ? sp_port_path(&newest->ports[below(monkey, newest->n_ports)])
                                 : any_port(monkey);

    if (g_str_equal(verb, "plug"))
        return g_strjoin(" ", verb, port, plugs[below(monkey, G_N_ELEMENTS(plugs))], NULL);
    if (!g_str_equal(verb, "connect"))
        return g_strjoin(" ", verb, port, NULL);
    return below(monkey, 2) ? g_strjoin(" ", verb, port, other, NULL)
                            : g_strjoin(" ", verb, other, port, NULL);
}

/* A command that is refused leaves the bench as it was. */
static void recable(const char *bench, uint32_t seed)
{
    g_autoptr(Rig) rig = rig_new("open %s", bench);
    Monkey monkey = {{seed}, rig_bench(rig)};

    for (uint32_t i = 0; i < COMMANDS; i++) {
        g_autofree char *command = any_cabling(&monkey);
        g_autoptr(SpOutline) before = sp_outline_new(rig_bench(rig));

        if (g_test_verbose())
            g_printerr("%s\n", command);
        if (!sp_session_run_line(rig->session, command, NULL))
            assert_matches(before, rig_bench(rig));
    }
}

static void test_bench(const void *bench)
{
    const char *asked = g_getenv("SWITCHPACK_SEEDS");
    const guint64 seeds = asked != NULL && *asked != 0 ? g_ascii_strtoull(asked, NULL, 10) : 12;

    for (uint32_t seed = 0; seed < seeds; seed++) {
        g_test_message("seed %u", seed);
        play(bench, seed);
        recable(bench, seed);
    }
}

int main(int argc, char **argv)
{
    g_auto(GStrv) benches = sp_catalog_list("benches", ".bench");

    g_test_init(&argc, &argv, NULL);
    for (uint32_t i = 0; benches[i] != NULL; i++) {
        g_autofree char *path = g_strconcat("/properties/", benches[i], NULL);

        g_test_add_data_func(path, benches[i], test_bench);
    }
    return g_test_run();
}
