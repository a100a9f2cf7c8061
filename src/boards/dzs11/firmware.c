/* Start-up (C.7.1) and the GO/NO GO test (C.7.2). */
#include "boards/dzs11/dzs11.h"

/* The 8085's clock states for one turn of each loop. */
#define RAM_STATES 72
#define WRITE_STATES 180
#define START_STATES 300

/* Table C-3 numbers the ROMs from 1 and the RAM blocks after them. */
#define FIRST_RAM_CODE (DZ_ROMS + 1)

static const DzProgram go_no_go = {.name = V_("go/no go")};
static const DzProgram halted = {.name = V_("halted")};

static void take_step(void *data)
{
    Dzs11 *dz = data;

    dz->step(dz);
}

void dz_after(Dzs11 *dz, SpTime delay, DzStep step)
{
    dz->step = step;
    sp_timer_start(&dz->step_timer, delay);
}

static void serve_write(void *data)
{
    Dzs11 *dz = data;
    DzWrite write;

    if (dz_take_write(dz, &write))
        dz->program->written(dz, write);
    dz_service_writes(dz);
}

void dz_service_writes(Dzs11 *dz)
{
    if (dz->program != NULL && dz->program->written != NULL && dz->bus.lcs_count > 0 &&
        !sp_timer_is_running(&dz->lcs_timer))
        sp_timer_start(&dz->lcs_timer, DZ_STATES(WRITE_STATES));
}

void dz_enter(Dzs11 *dz, const DzProgram *program)
{
    dz->program = NULL;
    sp_timer_stop(&dz->step_timer);
    sp_timer_stop(&dz->lcs_timer);
    dz_network_stop(dz);
    dz_maintenance_stop(dz);
    dz_micro_reset(dz);
    for (uint32_t line = 0; line < DZ_LINES; line++)
        dz->parameters[line] = SP_LPR_DEFAULT;
    dz->program = program;
    dz_service_writes(dz);
}

void dz_stop(Dzs11 *dz)
{
    dz_enter(dz, NULL);
}

void dz_halt(Dzs11 *dz)
{
    dz_enter(dz, &halted);
    dz_set_enables(dz, 0);
}

bool dz_is_halted(const Dzs11 *dz)
{
    return dz->program == &halted;
}

void dz_obey_test_switch(Dzs11 *dz)
{
    if (dz_is_in_test(dz))
        dz_offline_start(dz);
}

bool dz_rom_is_good(const Dzs11 *dz, uint32_t rom)
{
    uint8_t sum = 0;

    for (uint32_t i = 0; i < DZ_ROM_SIZE; i++)
        sum += dz_read(dz, (uint16_t)(rom * DZ_ROM_SIZE + i));
    return sum == 1;
}

static bool ram_block_is_good(Dzs11 *dz, uint32_t block)
{
    static const uint8_t patterns[] = {0x55, 0xaa};

    for (uint32_t i = 0; i < DZ_RAM_BLOCK; i++) {
        const uint16_t address = (uint16_t)(DZ_RAM_BASE + block * DZ_RAM_BLOCK + i);

        for (size_t pattern = 0; pattern < G_N_ELEMENTS(patterns); pattern++) {
            dz_write(dz, address, patterns[pattern]);
            if (dz_read(dz, address) != patterns[pattern])
                return false;
        }
    }
    return true;
}

static void show_block(Dzs11 *dz);

/* With S1 at TEST the off-line microdiagnostic follows whatever the result, and finds the same
 * fault for itself. */
static void test_block(Dzs11 *dz)
{
    const bool good = dz->block < DZ_RAM_BLOCKS ? ram_block_is_good(dz, dz->block)
                                                : dz_rom_is_good(dz, dz->block - DZ_RAM_BLOCKS);

    if (good && ++dz->block < DZ_RAM_BLOCKS + DZ_ROMS)
        show_block(dz);
    else if (dz_is_in_test(dz))
        dz_offline_start(dz);
    else if (good)
        dz_network_start(dz);
    else
        dz_halt(dz);
}

/* Each block's error code goes up before it is tested, so a halt leaves the right one showing. */
static void show_block(Dzs11 *dz)
{
    const bool ram = dz->block < DZ_RAM_BLOCKS;

    sp_part_set_leds(&dz->part, DZ_LEDS_GO_NO_GO | (ram ? FIRST_RAM_CODE + dz->block
                                                        : dz->block - DZ_RAM_BLOCKS + 1));
    dz_after(dz,
             ram ? DZ_STATES(RAM_STATES * DZ_RAM_BLOCK) : DZ_STATES(DZ_ROM_STATES * DZ_ROM_SIZE),
             test_block);
}

static void check_flags(Dzs11 *dz)
{
    dz_set_rate(dz, dz_switched_rate(dz), dz_switched_external(dz));
    if (!dz_is_in_test(dz) && sp_input_is_on(&dz->micro.h883_flag)) {
        dz_maintenance_start(dz);
    } else {
        dz->block = 0;
        show_block(dz);
    }
}

bool dz_is_starting(const Dzs11 *dz)
{
    return dz->program == &go_no_go && dz->step == check_flags;
}

void dz_boot(Dzs11 *dz)
{
    if (!dz_has_clock(dz))
        return;
    dz_enter(dz, &go_no_go);
    dz->bus.msr = 0;
    dz_after(dz, DZ_STATES(START_STATES), check_flags);
}

void dz_firmware_init(Dzs11 *dz)
{
    sp_part_init_timer(&dz->part, &dz->step_timer, take_step, dz);
    sp_part_init_timer(&dz->part, &dz->lcs_timer, serve_write, dz);
    dz_maintenance_init(dz);
    dz_network_init(dz);
}
