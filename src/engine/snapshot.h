/* A snapshot is all that the window knows of the bench at one moment. It never changes and holds
 * no pointer into the core, so any thread may read it for as long as it holds a reference. */
#pragma once

#include "core/bench.h"

#define SP_MAX_LEDS 32

typedef struct SpSnapshot SpSnapshot;
typedef struct SpTap SpTap; /* See engine/engine.h. */

/* A port of the same snapshot: snapshot->parts[part].ports[port]. `part` is -1 for none. */
typedef struct {
    int32_t part;
    uint32_t port;
} SpPortRef;

typedef struct {
    const char *name; /* "J1" */
    const char *path; /* "dz.J1" */
    const SpPortSpec *spec;
    uint32_t member;
    SpPortRef reach;   /* The connector that it stands for: itself, or one on its panel. */
    SpPortRef peer;    /* What is mated with that connector. */
    SpPortRef far_end; /* The other end of the cables in that connector. */
} SpPortState;

typedef struct {
    /* These change only with the snapshot's `revision`. */
    const char *name;
    const SpModel *model;
    uint32_t slot; /* 0 when not seated. */
    bool switched_on;
    bool stock;
    bool fixture;
    const int32_t *controls;  /* By table row, as in SpPart. */
    const char *const *texts; /* By table row, for text controls. */
    const uint64_t *faults;   /* By table row. */
    const SpPortState *ports; /* Banks expanded. */
    uint32_t n_ports;
    const SpFacts *config;

    /* These change as the clock runs. */
    bool powered;
    uint32_t leds;
    uint8_t brightness[SP_MAX_LEDS]; /* The duty cycle since the last snapshot, from 0 to 255. */
    const char *caption;             /* Translated. NULL if the model has none. */
    const SpFacts *status;
    const uint32_t *registers; /* By table row. */
    uint32_t n_registers;
} SpPartState;

struct SpSnapshot {
    SpTime time;
    double speed; /* 0 is the maximum. */
    bool paused;
    bool fast_forward;
    const char *busy;    /* The command that is running the clock, or NULL. */
    bool power;          /* The chassis's switch. */
    uint64_t generation; /* Goes up whenever the whole bench is replaced. */
    uint64_t revision;   /* Goes up with that, and with any change that a saved bench holds. */
    uint32_t safety_errors;
    bool can_undo;
    bool can_redo;
    bool modified; /* Since it was opened or saved. */

    /* In the order of their making, the chassis first. None before there is a bench. */
    const SpPartState *parts;
    uint32_t n_parts;
    const SpPartState *chassis;
    const SpPartState *host;
    const SpPartState *slots[SP_MAX_SLOTS + 1];
};

SpSnapshot *sp_snapshot_ref(const SpSnapshot *snapshot);
void sp_snapshot_unref(SpSnapshot *snapshot);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(SpSnapshot, sp_snapshot_unref)

/* These ignore letter case, and give NULL if there is no such thing or the name is NULL. */
const SpPartState *sp_snapshot_find(const SpSnapshot *snapshot, const char *name);
const SpPortState *sp_snapshot_find_port(const SpSnapshot *snapshot, const char *path);

/* What a reference points to, or NULL. */
const SpPartState *sp_snapshot_part_at(const SpSnapshot *snapshot, SpPortRef ref);
const SpPortState *sp_snapshot_port_at(const SpSnapshot *snapshot, SpPortRef ref);

/* The last status that a tap published, or NULL. The pointer is the same from one snapshot to
 * the next until the tap publishes another. */
const void *sp_snapshot_status(const SpSnapshot *snapshot, const SpTap *tap);

/* As their namesakes in core/part.h. */
int32_t sp_state_get_control(const SpPartState *part, SpItem control);
char *sp_state_format_control(const SpPartState *part, SpItem control);
char *sp_state_label_control(const SpPartState *part, SpItem control); /* The same, for people. */
bool sp_state_has_fault(const SpPartState *part, SpItem fault);
