/* A bench: a clock, a chassis, and the parts in and around it. */
#pragma once

#include "core/part.h"
#include "core/random.h"

#define SP_MAX_PARTS 4096
#define SP_MAX_SLOTS 32
#define SP_MAX_NAME 40

typedef enum {
    SP_RAIL_5V,
    SP_RAIL_PLUS,  /* +15 V or +12 V, for line drivers. */
    SP_RAIL_MINUS, /* -15 V or -12 V. */
    SP_N_RAILS,
} SpRail;

/* What the script needs of a backplane. Its model's name is the name of the system. */
struct SpChassisOps {
    uint32_t slots; /* Numbered from 1. */
    uint8_t radix;  /* Of addresses and words: 8 or 16. */
    uint8_t word_bits;
    uint8_t address_step; /* From one word to the next. */
    bool daisy_chain;     /* An empty slot cuts off the interrupts of the boards behind it. */
    /* Optional: may refuse a board for a slot. */
    bool (*fits)(const SpPart *chassis, const SpPart *board, uint32_t slot, GError **error);
    /* Optional: the slot for a board when none is named, or 0. The default is the lowest free. */
    uint32_t (*next_slot)(const SpPart *chassis, const SpPart *board);
    void (*slots_changed)(SpPart *chassis);
    /* Checks an address as it was typed, and gives the one to put on the bus. */
    bool (*resolve)(const SpPart *chassis, uint32_t typed, uint32_t *address, GError **error);
    /* One bus cycle. False means no reply. */
    bool (*examine)(SpPart *chassis, uint32_t address, uint32_t *word);
    bool (*deposit)(SpPart *chassis, uint32_t address, uint32_t word);
    void (*reset)(SpPart *chassis);
};

/* Every hook is optional. They are called from inside events, so they may look at the bench and
 * stop its clock, but not change it. */
typedef struct {
    void (*leds_changed)(SpPart *part, void *data);
    void (*received)(SpPart *terminal, uint8_t byte, void *data);
    void (*displayed)(SpPart *terminal, const uint8_t *bytes, size_t length, void *data);
    void (*deleting)(SpPart *part, void *data);
    void (*slots_changed)(SpBench *bench, void *data);
} SpObserver;

/* Runs the clock to `until` in its own time. It returns false if the clock was stopped, or if
 * it gives up, in which case it also sets the bench's `cancelled`. */
typedef bool (*SpPacer)(SpBench *bench, SpTime until, void *data);

struct SpBench {
    SpClock clock;
    const SpModel *const *models; /* Ends with NULL. */
    GPtrArray *parts;             /* In the order of their making. */
    GHashTable *by_name;
    SpPart *chassis;
    SpPart *host;
    SpPart *slots[SP_MAX_SLOTS + 1];
    bool rail_failed[SP_N_RAILS];
    uint32_t seed;
    SpRandom random;
    uint32_t safety_errors; /* Boards seated or pulled under power. */
    uint64_t revision;      /* Goes up whenever anything that a saved bench holds has changed. */
    GArray *observers;
    SpPacer pacer;
    void *pacer_data;
    bool cancelled;
};

/* A bench that holds only a chassis, named "chassis", with the power off. */
SpBench *sp_bench_new(const SpModel *const *models, const SpModel *chassis);
void sp_bench_free(SpBench *bench);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(SpBench, sp_bench_free)

void sp_bench_set_seed(SpBench *bench, uint32_t seed);

const SpModel *sp_models_find(const SpModel *const *models, const char *name, GError **error);
const SpModel *sp_bench_find_model(const SpBench *bench, const char *name, GError **error);
SpPart *sp_bench_find(const SpBench *bench, const char *name, GError **error);

SpPart *sp_bench_add(SpBench *bench, const char *name, const SpModel *model, GError **error);

/* Adds stock gear under the first free name of the form MODEL-N. */
SpPart *sp_bench_add_stock(SpBench *bench, const char *model, GError **error);
void sp_bench_delete(SpBench *bench, SpPart *part);

/* Slot 0 means the next free one. */
bool sp_bench_insert(SpBench *bench, SpPart *board, uint32_t slot, GError **error);
void sp_bench_remove(SpBench *bench, SpPart *board);

/* Works the switch of one part that has its own supply, or of them all if `part` is NULL. */
void sp_bench_switch_power(SpBench *bench, SpPart *part, bool on);

/* For a chassis. Without +5 V the seated boards are dead. They are told of the other rails
 * through their damage_changed hook. */
void sp_bench_set_rail(SpBench *bench, SpRail rail, bool failed);

/* Runs the clock through the pacer, if there is one. Never call it from inside an event.
 * Returns false if it ended early. */
bool sp_bench_run_until(SpBench *bench, SpTime until);

void sp_bench_observe(SpBench *bench, const SpObserver *observer, void *data);
void sp_bench_unobserve(SpBench *bench, const SpObserver *observer, const void *data);

typedef struct {
    const SpObserver *hooks;
    void *data;
} SpObservation;

/* For core/: calls one hook of every observer. */
#define SP_BENCH_NOTIFY(bench, hook, ...)                                                          \
    for (uint32_t each = 0; each < (bench)->observers->len; each++) {                              \
        const SpObservation *seen = &g_array_index((bench)->observers, SpObservation, each);       \
                                                                                                   \
        if (seen->hooks->hook != NULL)                                                             \
            seen->hooks->hook(__VA_ARGS__, seen->data);                                            \
    }

/* For a pacer that runs at once, but cancels a command that is still running at `limit`. */
bool sp_bench_run_within(SpBench *bench, SpTime until, SpTime limit);
