/* Connecting ports the way a technician would, with the stock cables and panels. */
#pragma once

#include "core/bench.h"

/* The connector that a port stands for: itself, or one on its stock panel. With `build` unset,
 * NULL (and no error) if that panel is not fitted. */
SpPort *sp_cabling_reach(SpPort *port, bool build, GError **error);

/* The port at the other end of the cables in this one. It may be a loose cable's free end, or a
 * test connector. NULL if the port is empty. */
SpPort *sp_cabling_far_end(const SpPort *port);

/* `cable` and `connector` name a model or a part on the bench. `cable` may be NULL. A refusal may
 * come after a board's kit has been moved, which the script's commands then undo. */
bool sp_cabling_connect(SpPort *a, SpPort *b, const char *cable, GError **error);
bool sp_cabling_plug(SpPort *port, const char *connector, GError **error);

/* Empties a port, and puts away the stock cables and connectors that hung from it. */
bool sp_cabling_disconnect(SpPort *port, GError **error);
