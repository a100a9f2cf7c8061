#include "core/bench.h"

#include "core/wire.h"

/* An error lists no more part names than this. */
#define MAX_LISTED 24

static void update_power(SpPart *part)
{
    const SpBench *bench = part->bench;
    bool powered = true;

    if (part->model->bus != NULL)
        powered = part->slot != 0 && bench->chassis->switched_on && !bench->rail_failed[SP_RAIL_5V];
    else if (part->model->own_supply)
        powered = part->switched_on;
    sp_part_set_powered(part, powered);
}

/* The host is the last to get power and the first to lose it, so it never sees half a system. */
static void update_all_power(SpBench *bench)
{
    if (bench->host != NULL && (!bench->chassis->switched_on || bench->rail_failed[SP_RAIL_5V]))
        update_power(bench->host);
    for (uint32_t i = 0; i < bench->parts->len; i++) {
        SpPart *part = g_ptr_array_index(bench->parts, i);

        if (part != bench->host)
            update_power(part);
    }
    if (bench->host != NULL)
        update_power(bench->host);
}

static SpPart *make_part(SpBench *bench, const char *name, const SpModel *model)
{
    SpPart *part = sp_part_new(bench, model, name);

    g_ptr_array_add(bench->parts, part);
    g_hash_table_insert(bench->by_name, g_ascii_strdown(name, -1), part);
    bench->revision++;
    return part;
}

SpBench *sp_bench_new(const SpModel *const *models, const SpModel *chassis)
{
    SpBench *bench = g_new0(SpBench, 1);

    sp_clock_init(&bench->clock);
    bench->models = models;
    bench->parts = g_ptr_array_new();
    bench->by_name = g_hash_table_new_full(g_str_hash, g_str_equal, g_free, NULL);
    bench->observers = g_array_new(false, false, sizeof(SpObservation));
    bench->chassis = make_part(bench, "chassis", chassis);
    return bench;
}

void sp_bench_free(SpBench *bench)
{
    if (bench == NULL)
        return;
    g_array_set_size(bench->observers, 0);
    sp_bench_switch_power(bench, NULL, false);
    for (uint32_t i = 0; i < bench->parts->len; i++)
        sp_part_set_powered(g_ptr_array_index(bench->parts, i), false);
    while (bench->parts->len > 0) {
        SpPart *part = g_ptr_array_steal_index(bench->parts, bench->parts->len - 1);

        bench->slots[part->slot] = NULL;
        sp_part_free(part);
    }
    g_ptr_array_unref(bench->parts);
    g_hash_table_unref(bench->by_name);
    g_array_unref(bench->observers);
    sp_clock_clear(&bench->clock);
    g_free(bench);
}

void sp_bench_set_seed(SpBench *bench, uint32_t seed)
{
    bench->seed = seed;
    bench->random.state = seed;
    bench->revision++;
}

const SpModel *sp_models_find(const SpModel *const *models, const char *name, GError **error)
{
    for (uint32_t i = 0; models[i] != NULL; i++) {
        if (sp_same_word(models[i]->name, name))
            return models[i];
    }

    g_autoptr(GString) known = g_string_new(NULL);

    for (uint32_t i = 0; models[i] != NULL; i++)
        sp_list_append(known, models[i]->name);
    sp_refuse(error, _("there is no model \"%s\"; the models are %s"), name, known->str);
    return NULL;
}

const SpModel *sp_bench_find_model(const SpBench *bench, const char *name, GError **error)
{
    return sp_models_find(bench->models, name, error);
}

SpPart *sp_bench_find(const SpBench *bench, const char *name, GError **error)
{
    g_autofree char *key = g_ascii_strdown(name, -1);
    SpPart *found = g_hash_table_lookup(bench->by_name, key);

    if (found != NULL || error == NULL)
        return found;

    g_autoptr(GString) known = g_string_new(NULL);
    uint32_t listed = 0;

    for (uint32_t i = 0; i < bench->parts->len && listed <= MAX_LISTED; i++) {
        const SpPart *part = g_ptr_array_index(bench->parts, i);

        if (!part->stock)
            sp_list_append(known, listed++ < MAX_LISTED ? part->name : "...");
    }
    sp_refuse(error, _("there is no part \"%s\"; the bench has %s"), name, known->str);
    return NULL;
}

static bool is_valid_name(const char *name)
{
    size_t length = 0;

    while (g_ascii_isalnum(name[length]) || name[length] == '-' || name[length] == '_')
        length++;
    return length > 0 && length <= SP_MAX_NAME && name[length] == '\0';
}

SpPart *sp_bench_add(SpBench *bench, const char *name, const SpModel *model, GError **error)
{
    if (!is_valid_name(name)) {
        sp_refuse(error,
                  _("\"%s\" cannot be a name; use up to %d letters (A to Z), digits, - and _"),
                  name, SP_MAX_NAME);
    } else if (sp_bench_find(bench, name, NULL) != NULL) {
        sp_refuse(error, _("there is already a part named \"%s\"; choose another name"), name);
    } else if (bench->parts->len >= SP_MAX_PARTS) {
        sp_refuse(error, _("a bench holds at most %d parts"), SP_MAX_PARTS);
    } else if (model->kind == SP_KIND_CHASSIS || (model->kind == SP_KIND_HOST && bench->host)) {
        sp_refuse(error, _("a bench has one chassis and one host, which \"system\" supplies"));
    } else {
        SpPart *part = make_part(bench, name, model);

        if (model->kind == SP_KIND_HOST)
            bench->host = part;
        part->switched_on = model->own_supply && bench->chassis->switched_on;
        update_power(part);
        return part;
    }
    return NULL;
}

static bool is_taken(const SpBench *bench, const SpModel *model, uint32_t number)
{
    g_autofree char *name = g_strdup_printf("%s-%u", model->name, number);

    return number < 2 * SP_MAX_PARTS && sp_bench_find(bench, name, NULL) != NULL;
}

SpPart *sp_bench_add_stock(SpBench *bench, const char *model, GError **error)
{
    const SpModel *found = sp_bench_find_model(bench, model, error);

    if (found == NULL)
        return NULL;

    /* Doubling and then halving finds a free number in a few looks, however many are taken. */
    uint32_t taken = 0;
    uint32_t vacant = 1;

    for (; is_taken(bench, found, vacant); vacant *= 2)
        taken = vacant;
    while (vacant - taken > 1) {
        const uint32_t middle = taken + (vacant - taken) / 2;

        *(is_taken(bench, found, middle) ? &taken : &vacant) = middle;
    }

    g_autofree char *name = g_strdup_printf("%s-%u", found->name, vacant);
    SpPart *part = sp_bench_add(bench, name, found, error);

    if (part != NULL)
        part->stock = true;
    return part;
}

void sp_bench_delete(SpBench *bench, SpPart *part)
{
    g_autofree char *key = g_ascii_strdown(part->name, -1);

    g_assert(part != bench->chassis && part != bench->host);
    sp_bench_remove(bench, part);
    sp_part_set_powered(part, false);
    for (uint32_t i = 0; i < part->n_ports; i++)
        sp_port_unmate(&part->ports[i]);
    SP_BENCH_NOTIFY(bench, deleting, part);
    g_hash_table_remove(bench->by_name, key);
    g_ptr_array_remove(bench->parts, part);
    sp_part_free(part);
    bench->revision++;
}

static void move_board(SpBench *bench, SpPart *board, uint32_t slot)
{
    const SpChassisOps *ops = bench->chassis->model->chassis;

    if (bench->chassis->switched_on)
        bench->safety_errors++;
    sp_part_set_powered(board, false);
    bench->slots[board->slot] = NULL;
    board->slot = slot;
    if (slot != 0)
        bench->slots[slot] = board;
    bench->revision++;
    if (ops->slots_changed != NULL)
        ops->slots_changed(bench->chassis);
    update_power(board);
    SP_BENCH_NOTIFY(bench, slots_changed, bench);
}

static uint32_t next_free_slot(const SpBench *bench, const SpPart *board)
{
    const SpChassisOps *ops = bench->chassis->model->chassis;

    if (ops->next_slot != NULL)
        return ops->next_slot(bench->chassis, board);
    for (uint32_t slot = 1; slot <= ops->slots; slot++) {
        if (bench->slots[slot] == NULL &&
            (ops->fits == NULL || ops->fits(bench->chassis, board, slot, NULL)))
            return slot;
    }
    return 0;
}

bool sp_bench_insert(SpBench *bench, SpPart *board, uint32_t slot, GError **error)
{
    const SpModel *chassis = bench->chassis->model;
    const SpChassisOps *ops = chassis->chassis;

    if (board->model->bus == NULL)
        return sp_refuse(error, _("%s is not a board, so it does not go in a slot"), board->name);
    if (!sp_words_contain(board->model->bus, chassis->name))
        return sp_refuse(error, _("%s does not fit a %s system; it is made for: %s"), board->name,
                         chassis->name, board->model->bus);
    if (board->slot != 0)
        return sp_refuse(error, _("%s is already in slot %u; remove it first"), board->name,
                         board->slot);
    if (slot == 0)
        slot = next_free_slot(bench, board);
    if (slot == 0)
        return sp_refuse(error, _("no free slot takes %s; remove a board first"), board->name);
    if (slot > ops->slots)
        return sp_refuse(error, _("there is no slot %u; the slots are 1 to %u"), slot, ops->slots);
    if (bench->slots[slot] != NULL)
        return sp_refuse(error, _("slot %u holds %s; remove it or choose another slot"), slot,
                         bench->slots[slot]->name);
    if (ops->fits != NULL && !ops->fits(bench->chassis, board, slot, error))
        return false;
    move_board(bench, board, slot);
    return true;
}

void sp_bench_remove(SpBench *bench, SpPart *board)
{
    if (board->slot != 0)
        move_board(bench, board, 0);
}

static void move_switch(SpPart *part, bool on)
{
    if (part->model->own_supply && part->switched_on != on) {
        part->switched_on = on;
        part->bench->revision++;
    }
}

void sp_bench_switch_power(SpBench *bench, SpPart *part, bool on)
{
    if (part != NULL)
        move_switch(part, on);
    for (uint32_t i = 0; part == NULL && i < bench->parts->len; i++)
        move_switch(g_ptr_array_index(bench->parts, i), on);
    if (part == NULL || part == bench->chassis)
        update_all_power(bench);
    else
        update_power(part);
}

void sp_bench_set_rail(SpBench *bench, SpRail rail, bool failed)
{
    if (bench->rail_failed[rail] == failed)
        return;
    bench->rail_failed[rail] = failed;
    update_all_power(bench);
    for (uint32_t i = 0; i < bench->parts->len; i++) {
        SpPart *part = g_ptr_array_index(bench->parts, i);

        if (part->model->bus != NULL && part->model->damage_changed != NULL)
            part->model->damage_changed(part);
    }
}

bool sp_bench_run_until(SpBench *bench, SpTime until)
{
    if (bench->cancelled)
        return false;
    if (bench->pacer != NULL)
        return bench->pacer(bench, until, bench->pacer_data);
    return sp_clock_run(&bench->clock, until);
}

void sp_bench_observe(SpBench *bench, const SpObserver *observer, void *data)
{
    const SpObservation observation = {observer, data};

    g_array_append_val(bench->observers, observation);
}

void sp_bench_unobserve(SpBench *bench, const SpObserver *observer, const void *data)
{
    for (uint32_t i = bench->observers->len; i-- > 0;) {
        const SpObservation *each = &g_array_index(bench->observers, SpObservation, i);

        if (each->hooks == observer && each->data == data)
            g_array_remove_index(bench->observers, i);
    }
}

bool sp_bench_run_within(SpBench *bench, SpTime until, SpTime limit)
{
    if (!sp_clock_run(&bench->clock, MIN(until, limit)))
        return false;
    bench->cancelled = until > limit;
    return !bench->cancelled;
}
