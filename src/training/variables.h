/* A lesson's variables: `let` lines give them values from the seed, and {name} stands for them. */
#pragma once

#include "core/bench.h"

typedef GHashTable SpVariables; /* From lower-case names to text. */

SpVariables *sp_variables_new(void);

/* Takes what follows `let`, already expanded. */
bool sp_variables_define(SpVariables *variables, uint32_t seed, const char *definition,
                         GError **error);

/* For commands and checks. */
char *sp_variables_expand(SpVariables *variables, const char *text, GError **error);

/* For prose, which may also quote the bench: {config mux address}. With no bench, or no such
 * reading, that gives "?". */
char *sp_variables_expand_prose(SpVariables *variables, const SpBench *bench, const char *text,
                                GError **error);

/* For prose that has been translated, in which words such as "odd" are translated too. */
char *sp_variables_expand_translation(SpVariables *variables, const SpBench *bench,
                                      const char *text);
