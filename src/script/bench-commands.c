/* The commands that make, describe and save a bench. */
#include "core/wire.h"
#include "gear/cabling.h"
#include "script/outline.h"
#include "script/session-private.h"
#include "script/text.h"

static bool run_header(const SpCall *call, GError **error)
{
    uint32_t version = 0;

    if (!sp_parse_number(sp_arg(call, 0), 10, UINT16_MAX, &version, error))
        return false;
    if (version < 1 || version > SP_BENCH_VERSION)
        return sp_refuse(error,
                         _("this bench is in format %u, and this Switchpack reads format %d; a "
                           "newer one may open it"),
                         version, SP_BENCH_VERSION);
    return true;
}

static bool run_system(const SpCall *call, GError **error)
{
    SpBench *bench = sp_system_build(sp_arg(call, 0), error);

    if (bench != NULL)
        sp_session_replace_bench(call->session, bench);
    return bench != NULL;
}

static bool run_open(const SpCall *call, GError **error)
{
    g_autofree char *path = sp_call_path(call, 0);

    /* One to a file, or a few small files could ask for a vast amount of work. */
    if (call->session->nesting > 0 && call->bench != NULL)
        return sp_refuse(error, _("in a saved bench, \"open\" must come first"));
    return sp_session_open(call->session, sp_arg(call, 0), path, error);
}

static bool run_save(const SpCall *call, GError **error)
{
    g_autofree char *text = sp_bench_to_text(call->bench);

    return sp_file_write(sp_arg(call, 0), text, strlen(text), error);
}

static bool run_seed(const SpCall *call, GError **error)
{
    uint32_t seed = 0;

    if (!sp_parse_number(sp_arg(call, 0), 10, UINT32_MAX, &seed, error))
        return false;
    sp_bench_set_seed(call->bench, seed);
    return true;
}

static bool run_add(const SpCall *call, GError **error)
{
    const SpModel *model = sp_bench_find_model(call->bench, sp_arg(call, 1), error);

    if (model == NULL)
        return false;
    if (call->count > 2 && !sp_same_word(sp_arg(call, 2), "stock"))
        return sp_refuse(error, _("only \"stock\" may follow the model"));

    SpPart *part = sp_bench_add(call->bench, sp_arg(call, 0), model, error);

    if (part != NULL)
        part->stock = call->count > 2;
    return part != NULL;
}

static bool run_delete(const SpCall *call, GError **error)
{
    SpPart *part = sp_find_part(call->bench, sp_arg(call, 0), error);

    if (part == NULL)
        return false;
    if (part == call->bench->chassis || part == call->bench->host)
        return sp_refuse(error, _("a bench needs its %s; \"system\" starts a new one"), part->name);
    for (uint32_t i = 0; i < part->n_ports && !part->stock; i++) {
        if (part->ports[i].peer != NULL)
            sp_cabling_disconnect(&part->ports[i], NULL);
    }
    sp_bench_delete(call->bench, part);
    return true;
}

static bool run_set(const SpCall *call, GError **error)
{
    SpItem control;
    SpPart *part = sp_find_control(call->bench, sp_arg(call, 0), &control, error);

    if (part == NULL)
        return false;
    if (!g_utf8_validate_len(call->args[1]->str, call->args[1]->len, NULL))
        return sp_refuse(error, _("a setting must be UTF-8 text with no zero byte"));
    if (sp_part_set_control(part, control, sp_arg(call, 1), error))
        return true;
    g_prefix_error(error, "%s: ", sp_arg(call, 0));
    return false;
}

static bool run_insert(const SpCall *call, GError **error)
{
    SpPart *board = sp_find_part(call->bench, sp_arg(call, 0), error);
    const uint32_t slots = call->bench->chassis->model->chassis->slots;
    uint32_t slot = 0;

    if (board == NULL)
        return false;
    if (call->count > 1 && (!sp_parse_number(sp_arg(call, 1), 10, slots, &slot, NULL) || slot == 0))
        return sp_refuse(error, _("there is no slot \"%s\"; the slots are 1 to %u"),
                         sp_arg(call, 1), slots);
    return sp_bench_insert(call->bench, board, slot, error);
}

static bool run_remove(const SpCall *call, GError **error)
{
    SpPart *board = sp_find_part(call->bench, sp_arg(call, 0), error);

    if (board == NULL)
        return false;
    if (board->slot == 0)
        return sp_refuse(error, _("%s is not in a slot; \"delete\" takes a part off the bench"),
                         board->name);
    sp_bench_remove(call->bench, board);
    return true;
}

static bool find_two_ports(const SpCall *call, SpPort **a, SpPort **b, GError **error)
{
    *a = sp_find_port(call->bench, sp_arg(call, 0), error);
    *b = *a != NULL ? sp_find_port(call->bench, sp_arg(call, 1), error) : NULL;
    return *b != NULL;
}

/* A terminal has no kit, and copying the bench for each of many would make it slow to read. */
static bool may_rewire(const SpPort *port)
{
    return port->part->model->kind != SP_KIND_TERMINAL;
}

/* A refusal may come only after panels have been fitted and test connectors taken off. No listener
 * hears the commands that put the bench back. */
static bool restore(SpBench *bench, const SpOutline *before)
{
    if (before == NULL)
        return false;
    g_autoptr(SpOutline) after = sp_outline_new(bench);
    g_autofree char *script = sp_outline_diff(after, before);
    g_autoptr(SpSession) aside = sp_session_new();

    aside->bench = bench;
    sp_session_run_text(aside, script, "", NULL);
    aside->bench = NULL;
    return false;
}

static bool run_connect(const SpCall *call, GError **error)
{
    SpPort *a = NULL;
    SpPort *b = NULL;

    if (!find_two_ports(call, &a, &b, error))
        return false;

    g_autoptr(SpOutline) before =
        may_rewire(a) || may_rewire(b) ? sp_outline_new(call->bench) : NULL;

    return sp_cabling_connect(a, b, sp_arg(call, 2), error) || restore(call->bench, before);
}

static bool run_disconnect(const SpCall *call, GError **error)
{
    SpPort *port = sp_find_port(call->bench, sp_arg(call, 0), error);

    return port != NULL && sp_cabling_disconnect(port, error);
}

static bool run_plug(const SpCall *call, GError **error)
{
    SpPort *port = sp_find_port(call->bench, sp_arg(call, 0), error);

    if (port == NULL)
        return false;

    g_autoptr(SpOutline) before = may_rewire(port) ? sp_outline_new(call->bench) : NULL;

    return sp_cabling_plug(port, sp_arg(call, 1), error) || restore(call->bench, before);
}

static bool run_mate(const SpCall *call, GError **error)
{
    SpPort *a = NULL;
    SpPort *b = NULL;

    if (!find_two_ports(call, &a, &b, error))
        return false;
    if (a == b || a->spec->connector == NULL || a->spec->connector != b->spec->connector)
        return sp_refuse(error, _("%s does not fit %s; \"connect\" finds a cable for them"),
                         sp_arg(call, 0), sp_arg(call, 1));
    if (a->peer != NULL || b->peer != NULL)
        return sp_refuse(error, _("%s is in use; disconnect it first"),
                         sp_arg(call, a->peer != NULL ? 0 : 1));
    sp_port_mate(a, b);
    return true;
}

static bool run_unmate(const SpCall *call, GError **error)
{
    SpPort *port = sp_find_port(call->bench, sp_arg(call, 0), error);

    if (port == NULL)
        return false;
    if (port->peer == NULL)
        return sp_refuse(error, _("nothing is connected to %s"), sp_arg(call, 0));
    sp_port_unmate(port);
    return true;
}

static bool run_power(const SpCall *call, GError **error)
{
    const bool on = sp_same_word(sp_arg(call, 0), "on");
    SpPart *part = NULL;

    if (!on && !sp_same_word(sp_arg(call, 0), "off"))
        return sp_refuse(error, _("power is \"on\" or \"off\", not \"%s\""), sp_arg(call, 0));
    if (call->count > 1) {
        part = sp_find_part(call->bench, sp_arg(call, 1), error);
        if (part == NULL)
            return false;
        if (part == call->bench->host)
            part = call->bench->chassis;
        if (!part->model->own_supply)
            return sp_refuse(error,
                             _("%s has no supply of its own; boards take theirs from \"chassis\""),
                             part->name);
    }
    sp_bench_switch_power(call->bench, part, on);
    return true;
}

static bool change_fault(const SpCall *call, bool present, GError **error)
{
    SpPart *part = sp_find_part(call->bench, sp_arg(call, 0), error);
    SpItem fault;

    if (part == NULL)
        return false;
    if (call->count == 1) {
        sp_part_repair(part);
        return true;
    }
    if (!sp_model_find_fault(part->model, sp_arg(call, 1), &fault, error))
        return false;
    sp_part_set_fault(part, fault, present);
    return true;
}

static bool run_fault(const SpCall *call, GError **error)
{
    return change_fault(call, true, error);
}

static bool run_repair(const SpCall *call, GError **error)
{
    return change_fault(call, false, error);
}

#define DESCRIBES SP_COMMAND_DESCRIBES
#define BEGINS (SP_COMMAND_DESCRIBES | SP_COMMAND_NO_BENCH)

const SpCommand sp_bench_commands[] = {
    {SP_BENCH_HEADER, "VERSION", N_("Marks a saved bench"), 1, 1, BEGINS, run_header},
    {"system", "unibus|qbus|nova|gould", N_("Starts a new bench, with the power off"), 1, 1, BEGINS,
     run_system},
    {"open", "BENCH", N_("Opens a stock bench or a saved file"), 1, 1, BEGINS | SP_COMMAND_FILES,
     run_open},
    {"save", "FILE", N_("Saves the bench"), 1, 1, SP_COMMAND_LOOKS | SP_COMMAND_FILES, run_save},
    {"seed", "NUMBER", N_("Seeds noise and intermittent faults"), 1, 1, DESCRIBES, run_seed},
    {"add", "NAME MODEL [stock]", N_("Adds a part with its factory settings"), 2, 3, DESCRIBES,
     run_add},
    {"delete", "NAME", N_("Takes a part off the bench"), 1, 1, DESCRIBES, run_delete},
    {"set", "NAME.CONTROL VALUE", N_("Moves a switch, a jumper or a setting"), 2, 2, DESCRIBES,
     run_set},
    {"insert", "NAME [SLOT]", N_("Seats a board"), 1, 2, DESCRIBES, run_insert},
    {"remove", "NAME", N_("Pulls a board"), 1, 1, DESCRIBES, run_remove},
    {"connect", "PORT PORT [CABLE]", N_("Cables two ports together"), 2, 3, DESCRIBES, run_connect},
    {"disconnect", "PORT", N_("Empties a port"), 1, 1, DESCRIBES, run_disconnect},
    {"plug", "PORT CONNECTOR", N_("Fits a test connector"), 2, 2, DESCRIBES, run_plug},
    {"mate", "PORT PORT", N_("Pushes two connectors together, with no cable"), 2, 2, DESCRIBES,
     run_mate},
    {"unmate", "PORT", N_("Pulls two connectors apart, and puts nothing away"), 1, 1, DESCRIBES,
     run_unmate},
    {"power", "on|off [NAME]", N_("Switches the whole bench, or one part"), 1, 2, DESCRIBES,
     run_power},
    {"fault", "NAME KIND", N_("Breaks hardware"), 2, 2, DESCRIBES, run_fault},
    {"repair", "NAME [KIND]", N_("Mends hardware"), 1, 2, DESCRIBES, run_repair},
    {0},
};
