#include "engine/capture.h"
#include "engine/engine.h"
#include "gear/cabling.h"

struct SpStatus {
    const SpTap *tap;
    void *value;
};

/* The half of a snapshot that changes only with the bench's revision. */
typedef struct {
    uint64_t bench_revision;
    SpPartState *parts;
    GHashTable *by_name; /* From the name in lower case to 1 + the index. */
    GPtrArray *blocks;
    GPtrArray *facts;
} Setup;

typedef struct {
    SpSnapshot public;
    Setup *setup;
    SpPartState *parts;
    GPtrArray *statuses;
} Snapshot;

static void clear_status(void *data)
{
    const SpStatus *status = data;

    if (status->tap->free_status != NULL)
        status->tap->free_status(status->value);
}

SpStatus *sp_status_new(const SpTap *tap, void *value)
{
    SpStatus *status = g_atomic_rc_box_new(SpStatus);

    *status = (SpStatus){tap, value};
    return status;
}

void sp_status_unref(SpStatus *status)
{
    g_atomic_rc_box_release_full(status, clear_status);
}

static void *keep(Setup *setup, void *block)
{
    g_ptr_array_add(setup->blocks, block);
    return block;
}

static int32_t find_index(const Setup *setup, const char *name)
{
    g_autofree char *key = g_ascii_strdown(name, -1);

    return GPOINTER_TO_INT(g_hash_table_lookup(setup->by_name, key)) - 1;
}

static SpPortRef refer_to(const Setup *setup, const SpPort *port)
{
    if (port == NULL)
        return (SpPortRef){.part = -1};
    return (SpPortRef){find_index(setup, port->part->name), (uint32_t)(port - port->part->ports)};
}

static const SpPortState *copy_ports(Setup *setup, const SpPart *part)
{
    SpPortState *ports = keep(setup, g_new(SpPortState, part->n_ports));

    for (uint32_t i = 0; i < part->n_ports; i++) {
        SpPort *port = &part->ports[i];
        const SpPort *reached = sp_cabling_reach(port, false, NULL);
        const char *path = keep(setup, sp_port_path(port));

        ports[i] = (SpPortState){
            .name = strchr(path, '.') + 1,
            .path = path,
            .spec = port->spec,
            .member = port->member,
            .reach = refer_to(setup, reached),
            .peer = refer_to(setup, reached != NULL ? reached->peer : NULL),
            .far_end = refer_to(setup, reached != NULL ? sp_cabling_far_end(reached) : NULL),
        };
    }
    return ports;
}

static SpPartState copy_setup(Setup *setup, const SpPart *part)
{
    const SpModel *model = part->model;
    SpFacts *config = sp_part_config(part);
    uint32_t controls = 0;
    uint32_t faults = 0;
    uint32_t registers = 0;

    while (model->controls != NULL && model->controls[controls].name != NULL)
        controls++;
    while (model->faults != NULL && model->faults[faults].name != NULL)
        faults++;
    while (model->registers != NULL && model->registers[registers].name != NULL)
        registers++;

    const char **texts = keep(setup, g_new0(const char *, controls + 1));

    for (uint32_t row = 0; row < controls; row++)
        texts[row] = part->texts[row] != NULL ? keep(setup, g_strdup(part->texts[row])) : NULL;
    g_ptr_array_add(setup->facts, config);
    return (SpPartState){
        .name = keep(setup, g_strdup(part->name)),
        .model = model,
        .slot = part->slot,
        .switched_on = part->switched_on,
        .stock = part->stock,
        .fixture = part->fixture,
        .controls = keep(setup, g_memdup2(part->controls, controls * sizeof(int32_t))),
        .texts = texts,
        .faults = keep(setup, g_memdup2(part->faults, faults * sizeof(uint64_t))),
        .ports = copy_ports(setup, part),
        .n_ports = part->n_ports,
        .config = config,
        .n_registers = registers,
    };
}

static Setup *new_setup(const SpBench *bench)
{
    const uint32_t count = bench != NULL ? bench->parts->len : 0;
    Setup *setup = g_atomic_rc_box_new(Setup);

    *setup = (Setup){
        .bench_revision = bench != NULL ? bench->revision : 0,
        .parts = g_new(SpPartState, count),
        .by_name = g_hash_table_new_full(g_str_hash, g_str_equal, g_free, NULL),
        .blocks = g_ptr_array_new_with_free_func(g_free),
        .facts = g_ptr_array_new_with_free_func((GDestroyNotify)g_array_unref),
    };
    for (uint32_t i = 0; i < count; i++) {
        const SpPart *part = g_ptr_array_index(bench->parts, i);

        g_hash_table_insert(setup->by_name, g_ascii_strdown(part->name, -1),
                            GUINT_TO_POINTER(i + 1));
    }
    for (uint32_t i = 0; i < count; i++)
        setup->parts[i] = copy_setup(setup, g_ptr_array_index(bench->parts, i));
    return setup;
}

static void clear_setup(void *data)
{
    Setup *setup = data;

    g_free(setup->parts);
    g_hash_table_unref(setup->by_name);
    g_ptr_array_unref(setup->blocks);
    g_ptr_array_unref(setup->facts);
}

static void copy_live_state(SpPartState *state, const SpPart *part)
{
    uint32_t *registers = g_new(uint32_t, state->n_registers);

    for (uint32_t i = 0; i < state->n_registers; i++)
        registers[i] = part->model->peek(part, i);
    state->registers = registers;
    state->powered = part->powered;
    state->leds = part->leds;
    state->caption = part->model->caption != NULL ? part->model->caption(part) : NULL;
    state->status = sp_part_status(part);
}

SpSnapshot *sp_snapshot_capture(const SpBench *bench, uint64_t generation, const SpSnapshot *last)
{
    Snapshot *whole = g_atomic_rc_box_new0(Snapshot);
    SpSnapshot *snapshot = &whole->public;
    Setup *old = last != NULL ? ((const Snapshot *)last)->setup : NULL;
    const bool same = old != NULL && last->generation == generation &&
                      (bench == NULL || bench->revision == old->bench_revision);

    whole->setup = same ? g_atomic_rc_box_acquire(old) : new_setup(bench);
    whole->statuses = g_ptr_array_new_with_free_func((GDestroyNotify)sp_status_unref);
    snapshot->generation = generation;
    snapshot->revision = last != NULL ? last->revision + !same : 0;
    if (bench == NULL)
        return snapshot;

    snapshot->n_parts = bench->parts->len;
    snapshot->parts = whole->parts =
        g_memdup2(whole->setup->parts, snapshot->n_parts * sizeof(SpPartState));
    snapshot->chassis = &snapshot->parts[0];
    snapshot->time = bench->clock.now;
    snapshot->power = bench->chassis->switched_on;
    snapshot->safety_errors = bench->safety_errors;
    for (uint32_t i = 0; i < snapshot->n_parts; i++) {
        const SpPart *part = g_ptr_array_index(bench->parts, i);

        copy_live_state(&whole->parts[i], part);
        if (part == bench->host)
            snapshot->host = &snapshot->parts[i];
        if (part->slot != 0)
            snapshot->slots[part->slot] = &snapshot->parts[i];
    }
    return snapshot;
}

uint8_t *sp_snapshot_brightness(SpSnapshot *snapshot, uint32_t part)
{
    return ((Snapshot *)snapshot)->parts[part].brightness;
}

void sp_snapshot_add_status(SpSnapshot *snapshot, SpStatus *status)
{
    g_ptr_array_add(((Snapshot *)snapshot)->statuses, g_atomic_rc_box_acquire(status));
}

static bool facts_differ(const SpFacts *a, const SpFacts *b)
{
    for (uint32_t i = 0; i < MIN(a->len, b->len); i++) {
        const SpFact *one = &g_array_index(a, SpFact, i);
        const SpFact *other = &g_array_index(b, SpFact, i);

        if (strcmp(one->key, other->key) != 0 || strcmp(one->value, other->value) != 0)
            return true;
    }
    return a->len != b->len;
}

static bool parts_differ(const SpPartState *a, const SpPartState *b)
{
    return a->powered != b->powered || a->leds != b->leds ||
           memcmp(a->brightness, b->brightness, sizeof a->brightness) != 0 ||
           g_strcmp0(a->caption, b->caption) != 0 || facts_differ(a->status, b->status) ||
           (a->n_registers > 0 &&
            memcmp(a->registers, b->registers, a->n_registers * sizeof(uint32_t)) != 0);
}

bool sp_snapshot_differs(const SpSnapshot *a, const SpSnapshot *b)
{
    const GPtrArray *statuses = ((const Snapshot *)a)->statuses;
    const GPtrArray *others = ((const Snapshot *)b)->statuses;

    if (a->revision != b->revision || a->speed != b->speed || a->paused != b->paused ||
        a->fast_forward != b->fast_forward || g_strcmp0(a->busy, b->busy) != 0 ||
        a->can_undo != b->can_undo || a->can_redo != b->can_redo || a->modified != b->modified ||
        statuses->len != others->len)
        return true;
    for (uint32_t i = 0; i < statuses->len; i++) {
        if (statuses->pdata[i] != others->pdata[i])
            return true;
    }
    for (uint32_t i = 0; i < a->n_parts; i++) {
        if (parts_differ(&a->parts[i], &b->parts[i]))
            return true;
    }
    return false;
}

SpSnapshot *sp_snapshot_ref(const SpSnapshot *snapshot)
{
    return g_atomic_rc_box_acquire((SpSnapshot *)snapshot);
}

static void clear_snapshot(void *data)
{
    Snapshot *whole = data;

    for (uint32_t i = 0; i < whole->public.n_parts; i++) {
        g_free((void *)whole->parts[i].registers);
        g_free((void *)whole->parts[i].caption);
        g_array_unref((SpFacts *)whole->parts[i].status);
    }
    g_free(whole->parts);
    g_free((void *)whole->public.busy);
    g_ptr_array_unref(whole->statuses);
    g_atomic_rc_box_release_full(whole->setup, clear_setup);
}

void sp_snapshot_unref(SpSnapshot *snapshot)
{
    g_atomic_rc_box_release_full(snapshot, clear_snapshot);
}

const SpPartState *sp_snapshot_find(const SpSnapshot *snapshot, const char *name)
{
    const int32_t index = name != NULL ? find_index(((const Snapshot *)snapshot)->setup, name) : -1;

    return index >= 0 ? &snapshot->parts[index] : NULL;
}

const SpPortState *sp_snapshot_find_port(const SpSnapshot *snapshot, const char *path)
{
    g_autofree char *name = path != NULL ? g_strndup(path, strcspn(path, ".")) : NULL;
    const SpPartState *part = sp_snapshot_find(snapshot, name);

    for (uint32_t i = 0; part != NULL && i < part->n_ports; i++) {
        if (sp_same_word(part->ports[i].path, path))
            return &part->ports[i];
    }
    return NULL;
}

const SpPartState *sp_snapshot_part_at(const SpSnapshot *snapshot, SpPortRef ref)
{
    return ref.part >= 0 ? &snapshot->parts[ref.part] : NULL;
}

const SpPortState *sp_snapshot_port_at(const SpSnapshot *snapshot, SpPortRef ref)
{
    return ref.part >= 0 ? &snapshot->parts[ref.part].ports[ref.port] : NULL;
}

const void *sp_snapshot_status(const SpSnapshot *snapshot, const SpTap *tap)
{
    const GPtrArray *statuses = ((const Snapshot *)snapshot)->statuses;

    for (uint32_t i = 0; i < statuses->len; i++) {
        const SpStatus *status = g_ptr_array_index(statuses, i);

        if (status->tap == tap)
            return status->value;
    }
    return NULL;
}

int32_t sp_state_get_control(const SpPartState *part, SpItem control)
{
    return sp_model_read_control(part->model, part->controls, control);
}

char *sp_state_format_control(const SpPartState *part, SpItem control)
{
    if (part->texts[control.row] != NULL)
        return g_strdup(part->texts[control.row]);
    return sp_control_format(&part->model->controls[control.row],
                             sp_state_get_control(part, control));
}

bool sp_state_has_fault(const SpPartState *part, SpItem fault)
{
    return (part->faults[fault.row] >> fault.member & 1) != 0;
}

char *sp_state_label_control(const SpPartState *part, SpItem control)
{
    const SpControl *row = &part->model->controls[control.row];

    return row->type == SP_CONTROL_TEXT
               ? sp_state_format_control(part, control)
               : sp_control_label(row, sp_state_get_control(part, control));
}
