/* The operator's console, the tape reader and the bootstrap. */
#include "hosts/pdp11/disassemble.h"
#include "hosts/pdp11/pdp11.h"
#include "hosts/pdp11/tape.h"

#define SWITCH_REGISTER 0777570
#define ROM_ADDRESS 0773000
#define ROM_ENTRY_WITH_UNIT 0173002
#define GENERAL_REGISTERS 0177700
#define BOOT_BLOCK 512

/* Reads the first two sectors of a drive into address 0 and jumps there, with the unit in R0 and
 * the controller's address in R1, where DEC's boot blocks expect them. */
/* clang-format off */
static const uint16_t bootstrap[] = {
    0005000,                   /*        CLR R0                                            */
    0012706, 0002000,          /*        MOV #2000,SP                                      */
    0012701, 0174400,          /*        MOV #RLCS,R1                                      */
    0012761, 0000013, 0000004, /*        MOV #13,4(R1)                                     */
    0004567, 0000076, 0002000, /*        JSR R5,DO       Get Status, and reset the drive   */
    0004567, 0000070, 0004000, /*        JSR R5,DO       Read Header                       */
    0016102, 0000006,          /*        MOV 6(R1),R2                                      */
    0042702, 0000177,          /*        BIC #177,R2                                       */
    0005202,                   /*        INC R2                                            */
    0010261, 0000004,          /*        MOV R2,4(R1)                                      */
    0004567, 0000044, 0003000, /*        JSR R5,DO       Seek back to cylinder 0           */
    0005061, 0000002,          /*        CLR 2(R1)                                         */
    0005061, 0000004,          /*        CLR 4(R1)                                         */
    0012761, 0177400, 0000006, /*        MOV #-400,6(R1)                                   */
    0004567, 0000020, 0006000, /*        JSR R5,DO       Read Data                         */
    0005002,                   /*        CLR R2                                            */
    0005003,                   /*        CLR R3                                            */
    0005004,                   /*        CLR R4                                            */
    0005005,                   /*        CLR R5                                            */
    0005007,                   /*        CLR PC                                            */
    0000000,                   /* FAIL:  HALT                                              */
    0000776,                   /*        BR FAIL                                           */
    0012502,                   /* DO:    MOV (R5)+,R2    The function, with its bytes swapped */
    0050002,                   /*        BIS R0,R2                                         */
    0000302,                   /*        SWAB R2                                           */
    0010211,                   /*        MOV R2,(R1)                                       */
    0105711,                   /* WAIT:  TSTB (R1)                                         */
    0100376,                   /*        BPL WAIT                                          */
    0005711,                   /*        TST (R1)                                          */
    0100766,                   /*        BMI FAIL                                          */
    0000205,                   /*        RTS R5                                            */
};
/* clang-format on */

static const char *const drive_names[] = {"rl0", "rl1", "rl2", "rl3", NULL};

static bool is_running(const SpHost *host)
{
    return ((const SpPdp11 *)host)->cpu.state != PDP_HALTED;
}

static uint32_t get_pc(const SpHost *host)
{
    return ((const SpPdp11 *)host)->cpu.r[PDP_PC];
}

/* An 11/23-PLUS has no switch register of its own, and systems on disk tell it from an 11/24 by
 * that. So there the console's is on the bus only for programs that are run from the console. */
static void connect_switches(SpPdp11 *pdp, bool in_use)
{
    sp_bus_place_device(&pdp->console.switch_register, SWITCH_REGISTER,
                        in_use || !pdp->cpu.variant->qbus ? 2 : 0);
}

static void set_switches(SpHost *host, uint32_t word)
{
    connect_switches((SpPdp11 *)host, true);
    ((SpPdp11 *)host)->console.switches = word;
}

static void follow_processor(SpPdp11 *pdp)
{
    pdp->console.manual = pdp->console.address_error = false;
    pdp->console.last_key = KEY_OTHER;
}

static void resume(SpHost *host)
{
    follow_processor((SpPdp11 *)host);
    sp_pdp_cpu_resume(&((SpPdp11 *)host)->cpu);
}

static void halt(SpHost *host)
{
    if (is_running(host))
        sp_pdp_cpu_halt(&((SpPdp11 *)host)->cpu, V_("console"));
}

static void step(SpHost *host)
{
    follow_processor((SpPdp11 *)host);
    sp_pdp_cpu_step(&((SpPdp11 *)host)->cpu);
}

static bool start(SpHost *host, uint32_t address, GError **error)
{
    SpPdp11 *pdp = (SpPdp11 *)host;

    if (address == SP_NO_ADDRESS && !pdp->console.tape_loaded)
        return sp_refuse(error, _("no tape has been loaded; give an address, as in \"start 200\""));
    if (address == SP_NO_ADDRESS)
        address = pdp->console.tape_start;
    if (address == SP_NO_ADDRESS)
        return sp_refuse(error, _("the tape has no start address; give one, as in \"start 200\""));
    if (address % 2 != 0)
        return sp_refuse(error, _("%o is an odd address; words are at even ones"), address);
    connect_switches(pdp, (address & ~2U) != (ROM_ADDRESS & 0177777));
    sp_pdp_cpu_reset(&pdp->cpu);
    sp_bus_init(pdp->cpu.bus);
    pdp->cpu.r[PDP_PC] = address;
    resume(host);
    return true;
}

static bool load(SpHost *host, GBytes *tape, GError **error)
{
    SpPdp11 *pdp = (SpPdp11 *)host;
    uint32_t address = 0;

    if (!sp_pdp_tape_load(g_bytes_get_data(tape, NULL), g_bytes_get_size(tape),
                          pdp->cpu.bus->memory, &address, error))
        return false;
    halt(host); /* Whatever was running has just been overwritten. */
    pdp->console.tape_loaded = true;
    pdp->console.tape_start = address;
    return true;
}

static void describe(const SpHost *host, SpFacts *facts)
{
    static const char *const names[] = {"r0", "r1", "r2", "r3", "r4", "r5", "sp"};
    const SpPdpCpu *cpu = &((const SpPdp11 *)host)->cpu;

    sp_facts_add_word(facts, N_("state"), is_running(host) ? V_("running") : V_("halted"));
    sp_facts_add(facts, "pc", "%06o", cpu->r[PDP_PC]);
    for (size_t i = 0; i < G_N_ELEMENTS(names); i++)
        sp_facts_add(facts, names[i], "%06o", cpu->r[i]);
    sp_facts_add(facts, "psw", "%06o", sp_pdp_get_psw(cpu));
    sp_facts_add(facts, N_("instructions"), "%" G_GUINT64_FORMAT, (guint64)cpu->instructions);
    if (!is_running(host) && cpu->halt_reason != NULL)
        sp_facts_add_word(facts, N_("stopped by"), cpu->halt_reason);
}

static uint32_t disassemble(const SpHost *host, uint32_t address, GString *line)
{
    return sp_pdp_disassemble(&((const SpPdp11 *)host)->cpu, address, line);
}

static bool check_disk(const SpDisk *disk, GError **error)
{
    uint32_t address = 0;

    if (disk->length < RL_CAPACITY / 2 &&
        sp_pdp_tape_load(disk->bytes, disk->length, NULL, &address, NULL))
        return sp_refuse(error, _("this is a paper tape, not a disk image; \"load\" reads tapes"));
    return true;
}

static void attach(SpHost *host, uint32_t drive, SpDisk *disk)
{
    sp_rl_attach(&((SpPdp11 *)host)->rl, drive, disk);
}

static bool boot(SpHost *host, uint32_t drive, GError **error)
{
    static const uint8_t blank[BOOT_BLOCK] = {0};
    SpPdp11 *pdp = (SpPdp11 *)host;
    const SpDisk *disk = pdp->rl.drives[drive].disk;

    if (disk == NULL)
        return sp_refuse(error, _("rl%u is empty; attach a disk image first"), drive);
    if (memcmp(disk->bytes, blank, sizeof blank) == 0)
        return sp_refuse(error, _("the disk in rl%u is not bootable: its boot block is blank"),
                         drive);
    start(host, ROM_ENTRY_WITH_UNIT, NULL);
    pdp->cpu.r[0] = drive;
    sp_pdp_set_psw(&pdp->cpu, PSW_PRIORITY);
    return true;
}

static bool need_halt(const SpHost *host, GError **error)
{
    return !is_running(host) || sp_refuse(error, _("the processor is running; halt it first"));
}

static uint16_t shown_address(const SpPdp11 *pdp)
{
    return pdp->console.manual ? pdp->console.address : pdp->cpu.r[PDP_PC];
}

static bool is_general_register(uint16_t address)
{
    return (address & ~7U) == GENERAL_REGISTERS;
}

static bool press_load_address(SpHost *host, GError **error)
{
    SpPdpConsole *console = &((SpPdp11 *)host)->console;

    if (!need_halt(host, error))
        return false;
    follow_processor((SpPdp11 *)host);
    console->manual = true;
    console->address = console->switches;
    console->data = 0;
    return true;
}

/* The same key twice running moves on to the next word. */
static bool examine_or_deposit(SpPdp11 *pdp, SpPdpLastKey key, GError **error)
{
    SpPdpConsole *console = &pdp->console;
    SpBus *bus = pdp->cpu.bus;
    uint16_t address = shown_address(pdp);
    uint32_t physical = 0;

    if (!need_halt(&pdp->host, error))
        return false;
    if (console->last_key == key)
        address =
            is_general_register(address) ? GENERAL_REGISTERS | ((address + 1) & 7) : address + 2;
    console->manual = true;
    console->last_key = key;
    console->address = address;
    console->data = console->switches;
    if (is_general_register(address)) {
        if (key == KEY_DEPOSIT)
            pdp->cpu.r[address & 7] = console->switches;
        console->data = pdp->cpu.r[address & 7];
        console->address_error = false;
    } else {
        console->address_error =
            !sp_bus_resolve(&bus->part, address, &physical, NULL) ||
            !(key == KEY_DEPOSIT ? sp_bus_write(bus, physical, console->data, SP_LANE_WORD)
                                 : sp_bus_read(bus, physical, &console->data));
    }
    return true;
}

static bool press_examine(SpHost *host, GError **error)
{
    return examine_or_deposit((SpPdp11 *)host, KEY_EXAMINE, error);
}

static bool press_deposit(SpHost *host, GError **error)
{
    return examine_or_deposit((SpPdp11 *)host, KEY_DEPOSIT, error);
}

static bool press_start(SpHost *host, GError **error)
{
    return need_halt(host, error) && start(host, shown_address((SpPdp11 *)host), error);
}

void sp_pdp_console_report(const SpPdp11 *pdp, SpFacts *facts)
{
    const SpPdpConsole *console = &pdp->console;
    const SpPdpCpu *cpu = &pdp->cpu;
    const bool lit = pdp->host.part.powered;
    uint16_t data = cpu->state == PDP_RUNNING ? console->display : cpu->r[0];

    if (console->manual)
        data = console->data;
    describe(&pdp->host, facts);
    sp_facts_add_word(facts, N_("waiting"), cpu->state == PDP_WAITING ? V_("yes") : V_("no"));
    sp_facts_add_word(facts, N_("mode"),
                      sp_pdp_mode(cpu) == PDP_KERNEL ? V_("kernel") : V_("user"));
    sp_facts_add_word(facts, N_("memory management"), cpu->mmu.sr0 & 1 ? V_("on") : V_("off"));
    sp_facts_add(facts, N_("address lights"), "%06o", lit ? shown_address(pdp) : 0);
    sp_facts_add(facts, N_("data lights"), "%06o", lit ? data : 0);
    sp_facts_add_word(facts, N_("address error"),
                      lit && console->address_error ? V_("yes") : V_("no"));
    sp_facts_add(facts, N_("switches"), "%06o", console->switches);
    if (console->tape_loaded && console->tape_start == SP_NO_ADDRESS)
        sp_facts_add_word(facts, N_("tape start"), V_("none"));
    else if (console->tape_loaded)
        sp_facts_add(facts, N_("tape start"), "%06o", console->tape_start);
    sp_facts_add(facts, N_("drives"), "%d", RL_DRIVES);
    for (uint32_t drive = 0; drive < RL_DRIVES; drive++) {
        const SpDisk *disk = pdp->rl.drives[drive].disk;

        if (disk != NULL)
            sp_facts_add_phrase(facts, drive_names[drive],
                                disk->writable ? N_("%s (writable)") : "%s", disk->name);
    }
}

static uint16_t read_switches(void *data, uint32_t offset)
{
    return ((SpPdpConsole *)data)->switches;
}

static void write_display(void *data, uint32_t offset, uint16_t value, uint16_t lanes)
{
    SpPdpConsole *console = data;

    console->display = (console->display & ~lanes) | (value & lanes);
}

static uint16_t read_rom(void *data, uint32_t offset)
{
    return bootstrap[offset / 2];
}

static void write_rom(void *data, uint32_t offset, uint16_t value, uint16_t lanes)
{
}

void sp_pdp_console_init(SpPdp11 *pdp)
{
    static const SpBusOps switch_ops = {read_switches, write_display};
    static const SpBusOps rom_ops = {read_rom, write_rom};
    SpPdpConsole *console = &pdp->console;

    sp_bus_add_device(&console->switch_register, &pdp->host.part, &switch_ops, console);
    connect_switches(pdp, false);
    sp_bus_add_device(&console->rom, &pdp->host.part, &rom_ops, console);
    sp_bus_place_device(&console->rom, ROM_ADDRESS, sizeof bootstrap);
}

void sp_pdp_console_clear(SpPdp11 *pdp)
{
    sp_bus_remove_device(&pdp->console.switch_register);
    sp_bus_remove_device(&pdp->console.rom);
}

const SpProcessorOps sp_pdp11_processor = {
    .max_switches = 0177777,
    .max_address = 0177777,
    .is_running = is_running,
    .pc = get_pc,
    .set_switches = set_switches,
    .start = start,
    .halt = halt,
    .resume = resume,
    .step = step,
    .load = load,
    .describe = describe,
    .disassemble = disassemble,
    .keys =
        (const SpPanelKey[]){
            {"load-address", press_load_address},
            {"examine", press_examine},
            {"deposit", press_deposit},
            {"start", press_start, .runs = true},
            {0},
        },
    .drives =
        &(const SpDriveOps){
            .names = drive_names,
            .title = "RL02",
            .capacity = RL_CAPACITY,
            .sector_size = RL_SECTOR_SIZE,
            .check = check_disk,
            .attach = attach,
            .boot = boot,
        },
};
