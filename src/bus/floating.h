/* DEC's rules for floating device addresses and vectors. */
#pragma once

#include "core/base.h"

typedef struct {
    const char *option; /* Lower case: "dh11". For a gap, the type that it follows or stands for. */
    bool gap;
    uint32_t unit;    /* From 0, among devices of this option. */
    uint32_t address; /* In its 18-bit spelling. 0 if the option has only a vector assigned. */
    uint32_t vector;  /* 0 for a gap, or for an option with no floating vector. */
} SpAssignment;

/* Takes options as "dh11:2" or "dzs11-ea", in a list that ends with NULL. An option may be
 * repeated. Returns a GArray of SpAssignment: the devices and the gaps, in address order. */
GArray *sp_floating_assign(const char *const *options, GError **error);

/* The same for options that are separated by spaces or commas. */
GArray *sp_floating_assign_text(const char *options, GError **error);
GPtrArray *sp_floating_split(const char *options); /* Into a list of their names. */

/* NULL if there is no such device. */
const SpAssignment *sp_floating_find(const GArray *assignments, const char *option, uint32_t unit);

/* Whether the rules cover an option, given without a count. */
bool sp_floating_knows(const char *option);

/* Every option that they cover, sorted. */
GStrv sp_floating_options(void);
