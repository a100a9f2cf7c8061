/* A model describes one kind of part in tables, which the script, the window, saving and the
 * lessons all read. Models are constant, so any thread may read them.
 *
 * Every table ends with a zeroed row and may be NULL. A row with a `count` is a bank: the name
 * "E101-" with first 1 and count 10 stands for E101-1 to E101-10. Text for people is marked
 * with N_(). */
#pragma once

#include "core/facts.h"

typedef enum {
    SP_KIND_CHASSIS,
    SP_KIND_HOST,
    SP_KIND_BOARD,
    SP_KIND_UNIT, /* A box outside the chassis, such as a remote multiplexer or a supply. */
    SP_KIND_TERMINAL,
    SP_KIND_MODEM,
    SP_KIND_PANEL,
    SP_KIND_CABLE,
    SP_KIND_CONNECTOR, /* A test connector, or anything else that `plug` fits. */
    SP_KIND_INSTRUMENT,
} SpKind;

typedef enum {
    SP_CONTROL_SWITCH, /* off 0, on 1 */
    SP_CONTROL_JUMPER, /* out 0, in 1 */
    SP_CONTROL_CHOICE, /* An index into `choices`. */
    SP_CONTROL_NUMBER, /* Decimal, from `min` to `max`. */
    SP_CONTROL_OCTAL,
    SP_CONTROL_TEXT,
} SpControlType;

typedef struct {
    const char *name;
    const char *help;
    SpControlType type;
    /* Only two-position controls form banks. A bank's value has bit 0 for its first member. */
    uint8_t first;
    uint8_t count;
    int32_t initial;
    int32_t min;
    int32_t max;
    const char *const *choices; /* Ends with NULL. "in|22k" is one choice with a second name. */
    const char *initial_text;
    bool inner; /* Out of reach while the board is seated. Scripts may still set it. */
} SpControl;

typedef struct {
    const char *name;
    const char *help;
    uint8_t first;
    uint8_t count; /* Up to 64. */
} SpFault;

/* A physical connector. Two ports mate if they share one. Pins are numbered from 1. */
typedef struct {
    const char *name;
    uint8_t pins;
    const char *const *pin_names; /* From pin 1. NULL if the pins go by number. */
} SpConnector;

typedef struct {
    const char *name;
    const char *help;
    const SpConnector *connector; /* NULL if the port has `reach`. */
    uint8_t first;
    uint8_t count;
    /* What `connect` goes by when no cable is named. `role` says what the port is ("dte",
     * "dce", "sync-dte"). `serves`, on a cable's end, lists the roles that it is made for,
     * separated by spaces. `lead` is the cable that brings a board's header out to a standard
     * connector. */
    const char *role;
    const char *serves;
    const char *lead;
    /* For a name such as line0 that stands for a connector on other gear. Returns that port.
     * If the stock panel and ribbons are missing it fits them when `build` is set, and otherwise
     * returns NULL. `member` counts from 0 within the bank. */
    SpPort *(*reach)(SpPart *part, uint32_t member, bool build, GError **error);
} SpPortSpec;

/* A conductor inside a passive part. Ports are counted across the whole table, banks expanded. */
typedef struct {
    uint8_t port_a;
    uint8_t pin_a;
    uint8_t port_b;
    uint8_t pin_b;
} SpLink;

typedef struct {
    const char *name;
    uint8_t shift;
    uint8_t width;
} SpField;

typedef enum {
    SP_ACCESS_NONE, /* Not on the bus. */
    SP_ACCESS_READ,
    SP_ACCESS_WRITE,
    SP_ACCESS_BOTH,
} SpAccess;

typedef struct {
    const char *name;
    const char *help;
    uint8_t width;
    const SpField *fields;
    uint8_t offset; /* In bytes from the board's first register. */
    SpAccess access;
} SpRegister;

/* A lamp, a test point for the meter, or an action. */
typedef struct {
    const char *name;
    const char *help;
} SpLabel;

typedef enum {
    SP_MILLIVOLTS,
    SP_OHMS, /* To ground. */
} SpQuantity;

typedef struct {
    /* Queues keys, which leave at the line's rate. */
    void (*type)(SpPart *part, const uint8_t *keys, size_t length);
    void (*send_break)(SpPart *part);
} SpTerminalOps;

typedef struct SpChassisOps SpChassisOps;

struct SpModel {
    const char *name;  /* In scripts: "dzs11-ea". */
    const char *title; /* For people: "DZS11-EA". */
    const char *summary;
    SpKind kind;
    /* The systems whose slots take it, separated by spaces: "unibus". A part with a bus draws
     * power from the chassis while it is seated. One with `own_supply` has a power switch. Any
     * other is passive, and always counts as powered. */
    const char *bus;
    bool own_supply;
    bool stock;          /* A cable that `connect` may choose when none is named. */
    size_t size;         /* Of the part's struct, which begins with an SpPart. 0 for a bare one. */
    const void *variant; /* For the model's own use. */

    const SpControl *controls;
    const SpPortSpec *ports;
    const SpFault *faults;
    const SpLabel *leds; /* Lowest number first, which is bit 0. Up to 32. */
    const SpRegister *registers;
    const SpLabel *test_points;
    /* Commands that take only the part's name, such as "dial". The window offers them as buttons.
     */
    const SpLabel *actions;
    const SpLink *links; /* Made by gear/cable.h. */

    /* Every hook is optional. */
    void (*init)(SpPart *part); /* The struct is zeroed and the controls are at their defaults. */
    void (*finalize)(SpPart *part);
    void (*power_on)(SpPart *part);
    /* By now the timers are stopped, the outputs released and the LEDs dark. */
    void (*power_off)(SpPart *part);
    /* May refuse a value before it is set. `text` is NULL unless the control holds text. */
    bool (*check)(const SpPart *part, uint32_t control, int32_t value, const char *text,
                  GError **error);
    void (*control_changed)(SpPart *part, uint32_t control);
    /* A fault was injected or repaired, or a supply rail moved. The hook damages or mends the
     * modelled hardware, and symptoms follow from that. */
    void (*damage_changed)(SpPart *part);
    void (*port_changed)(SpPart *part, SpPort *port); /* Something was plugged in or pulled. */
    /* For a test connector that takes more than one cable: `plug` calls this to fit it. */
    bool (*fit)(SpPart *connector, SpPort *port, GError **error);

    /* These only look: they never disturb the part. */
    void (*describe)(const SpPart *part, SpFacts *facts); /* What the controls decode to. */
    void (*report)(const SpPart *part, SpFacts *facts);   /* Live state and counters. */
    char *(*caption)(const SpPart *part);                 /* What the LEDs say, translated. */
    uint32_t (*peek)(const SpPart *part, uint32_t reg);
    int32_t (*measure)(const SpPart *part, uint32_t point, SpQuantity quantity);

    const SpChassisOps *chassis;
    const SpTerminalOps *terminal;
};

/* One switch, jumper, setting or fault: a table row and, in a bank, a member counted from 0. */
typedef struct {
    uint32_t row;
    uint32_t member;
} SpItem;

/* Each returns a GArray of SpItem, banks expanded. */
GArray *sp_model_list_controls(const SpModel *model);
GArray *sp_model_list_faults(const SpModel *model);

char *sp_model_control_name(const SpModel *model, SpItem control);
char *sp_model_fault_name(const SpModel *model, SpItem fault);

bool sp_model_find_control(const SpModel *model, const char *name, SpItem *control, GError **error);
bool sp_model_find_fault(const SpModel *model, const char *name, SpItem *fault, GError **error);

uint32_t sp_model_count_leds(const SpModel *model);

/* The LEDs as ones and zeros, highest number first. */
char *sp_model_format_leds(const SpModel *model, uint32_t leds);

/* Reads such a pattern, in which x matches either state and so is left out of `mask`. */
bool sp_model_parse_leds(const SpModel *model, const char *pattern, uint32_t *lit, uint32_t *mask,
                         GError **error);

/* The name of a table row's member: "E101-" and 3 give "E101-3". A count of 0 is no bank. */
char *sp_bank_name(const char *name, uint32_t first, uint32_t count, uint32_t member);

/* Matches a name against a table row, and gives the member. */
bool sp_bank_match(const char *name, uint32_t first, uint32_t count, const char *wanted,
                   uint32_t *member);

/* Appends a table row to a comma-separated list: "E101-1..10". */
void sp_bank_describe(GString *list, const char *name, uint32_t first, uint32_t count);

/* Whether a list of words separated by spaces holds `word`. Either may be NULL. */
bool sp_words_contain(const char *words, const char *word);

bool sp_control_has_two_positions(const SpControl *control);

/* One control's value, from those of all the rows of the model's table. */
static inline int32_t sp_model_read_control(const SpModel *model, const int32_t *values,
                                            SpItem control)
{
    const int32_t value = values[control.row];

    return model->controls[control.row].count > 0 ? value >> control.member & 1 : value;
}

/* A control's value as the script spells it, and back. Not for text controls. */
char *sp_control_format(const SpControl *control, int32_t value);
char *sp_control_label(const SpControl *control, int32_t value); /* The same, for people. */
bool sp_control_parse(const SpControl *control, const char *word, int32_t *value, GError **error);

/* What the control accepts, in words: "on, off". */
char *sp_control_accepts(const SpControl *control);

/* The setting of a new part, as the script spells it. */
char *sp_model_factory_value(const SpModel *model, SpItem control);
