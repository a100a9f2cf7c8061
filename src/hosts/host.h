/* Every system's host is a part named "host" whose struct begins with an SpHost. It runs either
 * the built-in test set, while its control `program` is `test-set`, or its processor. */
#pragma once

#include "core/bench.h"

typedef struct SpTestSet SpTestSet;
typedef struct SpProcessorOps SpProcessorOps; /* See hosts/processor.h. */

typedef struct {
    SpPart part;
    SpTestSet *test_set;
    const SpProcessorOps *processor; /* NULL on a host that has none. */
} SpHost;

/* `program` is the first control of every host. */
#define SP_HOST_PROGRAM 0

typedef enum {
    SP_PROGRAM_NONE,
    SP_PROGRAM_TEST_SET,
} SpProgram;

/* clang-format off */
#define SP_HOST_PROGRAM_ROW                                                                        \
    {.name = "program", .help = N_("With test-set, the built-in test set serves every line"),      \
     .type = SP_CONTROL_CHOICE, .choices = (const char *const[]){V_("none"), V_("test-set"), NULL}}
/* clang-format on */
