#include "gear/cabling.h"
#include "script/command.h"
#include "script/outline.h"
#include "support/rig.h"

static Rig *bench(void)
{
    return rig_new(
        "system unibus\nadd dz dzs11-ea\nadd rem vt1xx-ea\nadd modem sync-modem\nadd t vt100");
}

/* The models that hang from a port, in order. */
static void assert_chain(Rig *rig, const char *path, const char *expected)
{
    g_autoptr(GString) chain = g_string_new(NULL);
    const SpPort *port = sp_find_port(rig_bench(rig), path, NULL);

    while (port != NULL && port->peer != NULL) {
        const SpPart *part = port->peer->part;

        sp_list_append(chain, part->model->name);
        port = part->model->kind == SP_KIND_CABLE ? &part->ports[port->peer == part->ports] : NULL;
    }
    g_assert_cmpstr(chain->str, ==, expected);
}

static void test_stock_cables(void)
{
    g_autoptr(Rig) rig = bench();

    rig_run(rig, "connect rem.main dz.J1\nconnect t.line rem.port0\nconnect modem.dte rem.route");
    assert_chain(rig, "dz.J1", "bc05c-25, direct, vt1xx-ea");
    assert_chain(rig, "t.line", "null-modem, vt1xx-ea");
    assert_chain(rig, "rem.route", "bc05d-25, sync-modem");
}

static void test_lead_stays_in_its_board(void)
{
    g_autoptr(Rig) rig = bench();
    const uint32_t parts = rig_bench(rig)->parts->len;

    rig_run(rig, "plug dz.J1 h883\nplug dz.J1 h325");
    assert_chain(rig, "dz.J1", "bc05c-25, h325");
    rig_run(rig, "connect dz.J1 modem.dte");
    assert_chain(rig, "dz.J1", "bc05c-25, sync-modem");
    rig_run(rig, "disconnect modem.dte");
    assert_chain(rig, "dz.J1", "bc05c-25");
    rig_run(rig, "connect dz.J1 rem.main\ndisconnect dz.J1");
    g_assert_cmpuint(rig_bench(rig)->parts->len, ==, parts);
}

static void test_named_gear_is_kept(void)
{
    g_autoptr(Rig) rig = bench();

    rig_run(rig, "add mine null-modem\nconnect t.line rem.port0 mine\ndisconnect t.line\nconnect "
                 "rem.port0 t.line");
    g_assert_true(rig_part(rig, "t")->ports->peer->part == rig_part(rig, "mine"));
}

static void test_loose_lead_goes_back_in(void)
{
    g_autoptr(Rig) rig = bench();

    rig_run(rig, "add mine bc05c-25\nconnect dz.J1 modem.dte mine\ndisconnect dz.J1\nplug dz.J1 "
                 "h883\nconnect dz.J1 modem.dte");
    g_assert_true(rig_part(rig, "dz")->ports->peer->part == rig_part(rig, "mine"));
    assert_chain(rig, "dz.J1", "bc05c-25, sync-modem");
}

static void test_refusals_change_nothing(void)
{
    g_autoptr(Rig) rig = bench();

    rig_run(rig, "connect t.line rem.port0\nplug dz.J1 h883");

    const uint64_t revision = rig_bench(rig)->revision;

    rig_fails(rig, SP_ERROR_INPUT, "connect t.line rem.port1", "t.line is connected to rem.port0");
    rig_fails(rig, SP_ERROR_INPUT, "plug rem.port0 h325", "is connected to t.line");
    rig_fails(rig, SP_ERROR_INPUT, "plug rem.port1 h883", "Berg 40");
    rig_fails(rig, SP_ERROR_INPUT, "plug rem.port1 vt100", "h325");
    rig_fails(rig, SP_ERROR_INPUT, "connect dz.J1 modem.line", "no stock cable");
    rig_fails(rig, SP_ERROR_INPUT, "connect dz.J1 rem.main leased-line", "does not fit");
    rig_fails(rig, SP_ERROR_INPUT, "connect rem.main rem.main", "itself");
    rig_fails(rig, SP_ERROR_INPUT, "disconnect rem.main", "nothing is connected");
    g_assert_cmpuint(rig_bench(rig)->revision, ==, revision);
}

/* Fitting the panel for line 1 takes the H3277 off, and would put it away. */
static void test_named_connector(void)
{
    g_autoptr(Rig) rig = rig_new("system qbus\nadd mux dhv11\nplug mux.J1 h3277");
    g_autoptr(SpOutline) before = sp_outline_new(rig_bench(rig));

    rig_fails(rig, SP_ERROR_INPUT, "connect mux.line1 h3277-1.a", "no stock cable");
    rig_fails(rig, SP_ERROR_INPUT, "plug mux.line0 h883", "does not fit");

    g_autoptr(SpOutline) after = sp_outline_new(rig_bench(rig));
    g_autofree char *difference = sp_outline_diff(before, after);

    g_assert_cmpstr(difference, ==, "");
}

int main(int argc, char **argv)
{
    g_test_init(&argc, &argv, NULL);
    g_test_add_func("/cabling/stock", test_stock_cables);
    g_test_add_func("/cabling/lead", test_lead_stays_in_its_board);
    g_test_add_func("/cabling/named", test_named_gear_is_kept);
    g_test_add_func("/cabling/loose-lead", test_loose_lead_goes_back_in);
    g_test_add_func("/cabling/refusals", test_refusals_change_nothing);
    g_test_add_func("/cabling/named-connector", test_named_connector);
    return g_test_run();
}
