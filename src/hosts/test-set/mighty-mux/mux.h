/* What the test set's server and its diagnostic share for the Mighty-Mux. */
#pragma once

#include "boards/mighty-mux/control-words.h"
#include "hosts/test-set/mighty-mux/platform.h"

#define SETTLE (5 * SP_MS)

#define SP_MUX_9600_8N1 (SP_PCON_NO_PARITY | SP_PCON_LENGTH | SP_PCON_SPEED)

typedef struct {
    bool open;    /* Its first port control output is done. */
    bool busy;    /* OCW holds a command that is not done yet. */
    bool carrier; /* Device Status. */
    bool wants_control;
    bool shut; /* IDN is left set, because the port floods. */
    uint8_t format;
    uint32_t flood;
} SpMuxLine;

typedef struct {
    SpJob job;
    SpMuxSheet sheet;
    /* While serving. */
    SpMuxLine lines[SP_MUX_PORTS];
    bool started;
    bool complained;
    /* While exercising: the ports under test. */
    uint32_t first;
    uint32_t count;
} SpMuxJob;

static inline uint16_t sp_mux_io(SpMuxJob *mux, SpNovaTransfer transfer, SpNovaPulse pulse)
{
    return sp_nova_io(sp_nova_job_bus(&mux->job), mux->sheet.code, transfer, pulse, 0);
}

static inline bool sp_mux_has_flag(const SpMuxJob *mux, SpNovaFlag flag)
{
    return (sp_nova_flags(sp_nova_job_bus(&mux->job), mux->sheet.code) & flag) != 0;
}

static inline uint32_t sp_mux_address(const SpMuxJob *mux, uint32_t port, SpMuxWord word)
{
    return mux->sheet.base + port * mux->sheet.block_size + word;
}

static inline uint16_t sp_mux_get(const SpMuxJob *mux, uint32_t port, SpMuxWord word)
{
    return sp_nova_read(sp_nova_job_bus(&mux->job), sp_mux_address(mux, port, word));
}

static inline void sp_mux_put(SpMuxJob *mux, uint32_t port, SpMuxWord word, uint32_t value)
{
    sp_nova_write(sp_nova_job_bus(&mux->job), sp_mux_address(mux, port, word), (uint16_t)value);
}

/* Writes OCW, leaving its Device Status bit as it was (4.2). */
static inline void sp_mux_command(SpMuxJob *mux, uint32_t port, uint32_t command)
{
    sp_mux_put(mux, port, SP_MUX_OCW,
               (sp_mux_get(mux, port, SP_MUX_OCW) & SP_OCW_STATUS) | command);
}

void sp_mux_exercise(SpJob *job, SpLoopback mode);

/* The tests that need test cables: see loopback.c. */
void sp_mux_test_lines(SpMuxJob *mux, bool staggered);

/* For the diagnostic: clears the Mux and every control block on the sheet. */
void sp_mux_prepare(SpMuxJob *mux);
