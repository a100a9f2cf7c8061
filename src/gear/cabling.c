#include "gear/cabling.h"

#include "core/wire.h"

/* One place to connect to: a port, and perhaps a new lead to put in it first. */
typedef struct {
    SpPort *port;
    const SpModel *lead;
} End;

/* A cable or connector that a command names: a part on the bench, or a model to draw from stock. */
typedef struct {
    const SpModel *model;
    SpPart *part;
} Gear;

static bool is_inline(const SpPart *part)
{
    return (part->model->kind == SP_KIND_CABLE || part->model->kind == SP_KIND_INSTRUMENT) &&
           part->n_ports == 2;
}

static bool is_loose_gear(const SpPart *part)
{
    return part->model->kind == SP_KIND_CABLE || part->model->kind == SP_KIND_CONNECTOR;
}

static SpPort *other_end(const SpPort *port)
{
    return &port->part->ports[port == port->part->ports ? 1 : 0];
}

static const SpPortSpec *end_spec(End end)
{
    return end.lead != NULL ? &end.lead->ports[1] : end.port->spec;
}

SpPort *sp_cabling_reach(SpPort *port, bool build, GError **error)
{
    if (port->spec->reach == NULL)
        return port;
    return port->spec->reach(port->part, port->member, build, error);
}

SpPort *sp_cabling_far_end(const SpPort *port)
{
    SpPort *far = port->peer;

    /* The count ends the walk round a ring of cables. */
    for (uint32_t hops = 0; far != NULL && is_inline(far->part) && hops < SP_MAX_PARTS; hops++) {
        far = other_end(far);
        if (far->peer == NULL)
            break;
        far = far->peer;
    }
    return far;
}

static bool is_unattached(const SpPart *part)
{
    for (uint32_t i = 0; i < part->n_ports; i++) {
        if (part->ports[i].peer != NULL)
            return false;
    }
    return true;
}

/* Puts away the stock gear that begins at a free port. A board's own lead stays in the board. */
static void put_away(SpPort *port)
{
    while (port != NULL && port->part->stock && is_loose_gear(port->part)) {
        SpPart *part = port->part;

        port = is_inline(part) ? other_end(port)->peer : NULL;
        if (port != NULL && g_strcmp0(port->spec->lead, part->model->name) == 0)
            return;
        sp_bench_delete(part->bench, part);
    }
}

static void clear_port(SpPort *port)
{
    SpPort *peer = port->peer;

    sp_port_unmate(port);
    if (peer != NULL && peer->part != port->part)
        put_away(peer);
}

bool sp_cabling_disconnect(SpPort *port, GError **error)
{
    g_autofree char *path = sp_port_path(port);

    port = sp_cabling_reach(port, false, NULL);
    if (port == NULL || port->peer == NULL)
        return sp_refuse(error, _("nothing is connected to %s"), path);

    SpPart *part = port->part;

    if (part->stock && is_loose_gear(part)) {
        sp_port_unmate(port);
        if (is_unattached(part))
            sp_bench_delete(part->bench, part);
    } else {
        clear_port(port);
    }
    return true;
}

/* The places where something could go on a port, furthest along its cables first. A test
 * connector or a loose cable may be displaced, but not a connection to other equipment. */
static GArray *list_ends(SpPort *named, GError **error)
{
    SpPort *port = sp_cabling_reach(named, true, error);

    if (port == NULL)
        return NULL;

    const SpPort *far = sp_cabling_far_end(port);

    if (far != NULL && far->peer != NULL && far->part->model->kind != SP_KIND_CONNECTOR) {
        g_autofree char *path = sp_port_path(named);
        g_autofree char *other = sp_port_path(far);

        sp_refuse(error, _("%s is connected to %s; disconnect it first"), path, other);
        return NULL;
    }

    GArray *ends = g_array_new(false, false, sizeof(End));

    while (port != NULL) {
        const End bare = {port, NULL};

        if (port->spec->lead != NULL) {
            const End led = {port, sp_bench_find_model(port->part->bench, port->spec->lead, NULL)};

            g_array_prepend_val(ends, led);
        }
        g_array_prepend_val(ends, bare);
        port = port->peer != NULL && is_inline(port->peer->part) ? other_end(port->peer) : NULL;
    }
    return ends;
}

/* Empties the place, fits its lead, and returns the free port. */
static SpPort *prepare(End end, GError **error)
{
    clear_port(end.port);
    if (end.lead == NULL)
        return end.port;

    SpPart *lead = sp_bench_add_stock(end.port->part->bench, end.lead->name, error);

    if (lead == NULL)
        return NULL;
    sp_port_mate(end.port, &lead->ports[0]);
    return &lead->ports[1];
}

static bool find_gear(SpBench *bench, const char *name, SpKind kind, Gear *gear, GError **error)
{
    gear->part = sp_bench_find(bench, name, NULL);
    gear->model = gear->part != NULL ? gear->part->model : sp_bench_find_model(bench, name, NULL);
    if (gear->model != NULL && gear->model->kind == kind) {
        if (gear->part != NULL && !is_unattached(gear->part))
            return sp_refuse(error, _("%s is in use; disconnect it first"), gear->part->name);
        return true;
    }

    g_autoptr(GString) known = g_string_new(NULL);

    for (uint32_t i = 0; bench->models[i] != NULL; i++) {
        if (bench->models[i]->kind == kind)
            sp_list_append(known, bench->models[i]->name);
    }
    if (kind == SP_KIND_CABLE)
        return sp_refuse(error, _("\"%s\" is not a cable; the cables are %s"), name, known->str);
    return sp_refuse(error, _("\"%s\" is not a connector; the connectors are %s"), name,
                     known->str);
}

static SpPart *take_gear(SpBench *bench, Gear gear, GError **error)
{
    return gear.part != NULL ? gear.part : sp_bench_add_stock(bench, gear.model->name, error);
}

/* Whether a cable's free end, or a connector, goes straight into the other port. */
static bool goes_into(End plug, End socket)
{
    const SpPortSpec *from = end_spec(plug);
    const SpPortSpec *to = end_spec(socket);

    return (plug.lead != NULL || is_loose_gear(plug.port->part)) &&
           from->connector == to->connector &&
           (from->role == NULL || to->role == NULL || sp_words_contain(from->serves, to->role));
}

static bool cable_fits(const SpModel *cable, End at_a, End at_b, bool by_role)
{
    const SpPortSpec *ends[] = {end_spec(at_a), end_spec(at_b)};

    for (size_t i = 0; i < G_N_ELEMENTS(ends); i++) {
        if (cable->ports[i].name == NULL || cable->ports[i].connector != ends[i]->connector ||
            (by_role && !sp_words_contain(cable->ports[i].serves, ends[i]->role)))
            return false;
    }
    return true;
}

typedef struct {
    End a;
    End b;
    Gear cable; /* No model: the two mate directly. */
} Route;

static bool try_cable(Route *route, Gear cable, bool by_role)
{
    if (!cable_fits(cable.model, route->a, route->b, by_role)) {
        if (!cable_fits(cable.model, route->b, route->a, by_role))
            return false;
        *route = (Route){.a = route->b, .b = route->a};
    }
    route->cable = cable;
    return true;
}

static bool try_route(Route *route, Gear named)
{
    const SpModel *const *models = route->a.port->part->bench->models;

    if (named.model != NULL)
        return try_cable(route, named, true) || try_cable(route, named, false);
    if (goes_into(route->a, route->b) || goes_into(route->b, route->a))
        return true;
    for (uint32_t i = 0; models[i] != NULL; i++) {
        if (models[i]->stock && try_cable(route, (Gear){models[i], NULL}, true))
            return true;
    }
    return false;
}

/* Of the routes that work, takes the first of those that fetch the fewest new cables. */
static bool find_route(const GArray *from, const GArray *to, Gear named, Route *best)
{
    uint32_t fewest = UINT32_MAX;

    for (uint32_t i = 0; i < from->len; i++) {
        for (uint32_t j = 0; j < to->len; j++) {
            Route route = {.a = g_array_index(from, End, i), .b = g_array_index(to, End, j)};

            if (!try_route(&route, named))
                continue;

            const uint32_t fetched =
                (route.a.lead != NULL) + (route.b.lead != NULL) + (route.cable.model != NULL);

            if (fetched < fewest) {
                fewest = fetched;
                *best = route;
            }
        }
    }
    return fewest != UINT32_MAX;
}

static bool share_a_port(const GArray *from, const GArray *to)
{
    for (uint32_t i = 0; i < from->len; i++) {
        for (uint32_t j = 0; j < to->len; j++) {
            const SpPort *a = g_array_index(from, End, i).port;
            const SpPort *b = g_array_index(to, End, j).port;

            if (a == b || (a->part == b->part && is_loose_gear(a->part)))
                return true;
        }
    }
    return false;
}

static bool lay(SpPort *a, SpPort *b, const char *cable, GError **error)
{
    SpBench *bench = a->part->bench;
    g_autofree char *path_a = sp_port_path(a);
    g_autofree char *path_b = sp_port_path(b);
    Gear named = {0};
    Route route = {0};

    if (cable != NULL && !find_gear(bench, cable, SP_KIND_CABLE, &named, error))
        return false;

    /* Fitting the panel for one end may take away gear that lay at the other. */
    if (sp_cabling_reach(a, true, error) == NULL || sp_cabling_reach(b, true, error) == NULL)
        return false;

    g_autoptr(GArray) from = list_ends(a, error);
    g_autoptr(GArray) to = from != NULL ? list_ends(b, error) : NULL;

    if (to == NULL)
        return false;
    if (share_a_port(from, to) || named.part == a->part || named.part == b->part)
        return sp_refuse(error, _("%s cannot be connected to itself; name another port"), path_a);
    if (!find_route(from, to, named, &route)) {
        if (cable != NULL)
            return sp_refuse(
                error,
                _("the %s does not fit between %s and %s; leave it out to get the stock cable"),
                named.model->name, path_a, path_b);
        return sp_refuse(error, _("no stock cable joins %s to %s; name a cable that fits both"),
                         path_a, path_b);
    }

    SpPort *free_a = prepare(route.a, error);
    SpPort *free_b = free_a != NULL ? prepare(route.b, error) : NULL;

    if (free_b == NULL)
        return false;
    if (route.cable.model != NULL) {
        SpPart *part = take_gear(bench, route.cable, error);

        if (part == NULL)
            return false;
        sp_port_mate(free_a, &part->ports[0]);
        free_a = &part->ports[1];
    }
    sp_port_mate(free_a, free_b);
    return true;
}

static bool fit(SpPort *port, const char *connector, GError **error)
{
    SpBench *bench = port->part->bench;
    g_autofree char *path = sp_port_path(port);
    Gear gear;

    if (!find_gear(bench, connector, SP_KIND_CONNECTOR, &gear, error))
        return false;
    if (gear.model->fit != NULL) {
        SpPart *part = take_gear(bench, gear, error);

        return part != NULL && gear.model->fit(part, port, error);
    }

    g_autoptr(GArray) ends = list_ends(port, error);

    if (ends == NULL)
        return false;
    for (uint32_t i = 0; i < ends->len && gear.part != port->part; i++) {
        const End end = g_array_index(ends, End, i);

        if (end_spec(end)->connector == gear.model->ports[0].connector) {
            SpPort *free_port = prepare(end, error);
            SpPart *part = free_port != NULL ? take_gear(bench, gear, error) : NULL;

            if (part != NULL)
                sp_port_mate(free_port, &part->ports[0]);
            return part != NULL;
        }
    }
    return sp_refuse(error, _("the %s does not fit %s; it needs a %s connector"), gear.model->name,
                     path, gear.model->ports[0].connector->name);
}

/* A refused command leaves none of the gear that it fetched. */
static bool finish(SpBench *bench, uint32_t parts_before, bool done)
{
    while (!done && bench->parts->len > parts_before)
        sp_bench_delete(bench, g_ptr_array_index(bench->parts, bench->parts->len - 1));
    return done;
}

/* A part that a command names is not put away while it runs, even if it came from stock. */
static bool hold(SpPart *part)
{
    const bool stock = part->stock;

    part->stock = false;
    return stock;
}

bool sp_cabling_connect(SpPort *a, SpPort *b, const char *cable, GError **error)
{
    SpBench *bench = a->part->bench;
    const uint32_t before = bench->parts->len;
    const bool a_is_stock = hold(a->part);
    const bool b_is_stock = hold(b->part);
    const bool done = lay(a, b, cable, error);

    b->part->stock = b_is_stock;
    a->part->stock = a_is_stock;
    return finish(bench, before, done);
}

bool sp_cabling_plug(SpPort *port, const char *connector, GError **error)
{
    SpBench *bench = port->part->bench;
    const uint32_t before = bench->parts->len;
    const bool is_stock = hold(port->part);
    const bool done = fit(port, connector, error);

    port->part->stock = is_stock;
    return finish(bench, before, done);
}
