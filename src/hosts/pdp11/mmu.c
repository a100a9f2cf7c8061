#include "hosts/pdp11/mmu.h"

#define SR0_ENABLE 01
#define SR0_PLACE 0156 /* The mode and page of the last reference. */
#define SR0_MAINTENANCE 0400
#define SR0_READ_ONLY 020000
#define SR0_PAGE_LENGTH 040000
#define SR0_NONRESIDENT 0100000
#define SR0_ERRORS 0160000

#define SR3_22_BIT 020
#define SR3_BITS 060

#define PDR_RESIDENT 02
#define PDR_WRITABLE 04
#define PDR_DOWNWARD 010
#define PDR_WRITTEN 0100
#define PDR_BITS 077416

#define BLOCK 0100

typedef struct {
    uint32_t first;
    uint32_t end;
} Extent;

/* The offsets within a page that its length field allows. */
static Extent extent_of(uint32_t pdr)
{
    const uint32_t length = (pdr >> 8 & 0177) * BLOCK;

    return pdr & PDR_DOWNWARD ? (Extent){length, PDP_PAGE_SIZE} : (Extent){0, length + BLOCK};
}

/* Modes 1 and 2 have no registers, so all of their pages are nonresident. */
static uint32_t errors_of(const SpPdpMmu *mmu, uint32_t mode, uint32_t address, bool writing)
{
    const uint32_t pdr = mmu->pdr[mode][address / PDP_PAGE_SIZE];
    const uint32_t offset = address % PDP_PAGE_SIZE;
    const Extent extent = extent_of(pdr);
    uint32_t errors = 0;

    if (mode != PDP_KERNEL && mode != PDP_USER)
        return SR0_NONRESIDENT;
    if (!(pdr & PDR_RESIDENT))
        errors |= SR0_NONRESIDENT;
    else if (writing && !(pdr & PDR_WRITABLE))
        errors |= SR0_READ_ONLY;
    if (offset < extent.first || offset >= extent.end)
        errors |= SR0_PAGE_LENGTH;
    return errors;
}

static uint32_t unmapped(const SpPdpCpu *cpu, uint32_t address)
{
    return address >= SP_IO_PAGE_16 ? cpu->bus->io_page + address - SP_IO_PAGE_16 : address;
}

static uint32_t relocated(const SpPdpCpu *cpu, uint32_t mode, uint32_t address)
{
    uint32_t sum = cpu->mmu.par[mode][address / PDP_PAGE_SIZE] * BLOCK + address % PDP_PAGE_SIZE;

    if (cpu->mmu.sr3 & SR3_22_BIT)
        return sum & 017777777;
    sum &= 0777777;
    return sum >= SP_IO_PAGE_18 ? cpu->bus->io_page + sum - SP_IO_PAGE_18 : sum;
}

static SpPdpWindow window_of(const SpPdpCpu *cpu, uint32_t mode, uint32_t page)
{
    const bool mapped = cpu->mmu.sr0 & SR0_ENABLE;
    const uint32_t pdr = cpu->mmu.pdr[mode][page];
    const Extent extent = mapped ? extent_of(pdr) : (Extent){0, PDP_PAGE_SIZE};
    const uint32_t first = page * PDP_PAGE_SIZE + extent.first;
    const uint32_t physical = mapped ? relocated(cpu, mode, first) : unmapped(cpu, first);
    const uint32_t top = cpu->mmu.sr3 & SR3_22_BIT ? cpu->bus->memory_size
                                                   : MIN(cpu->bus->memory_size, SP_IO_PAGE_18);

    if (physical >= top || (mapped ? !(pdr & PDR_RESIDENT) : cpu->mmu.sr0 & SR0_MAINTENANCE))
        return (SpPdpWindow){0};

    const uint32_t length = MIN(extent.end - extent.first, top - physical);
    /* The first write to a page goes the slow way, to set its W bit. */
    const bool writable = !mapped || ((pdr & PDR_WRITABLE) && (pdr & PDR_WRITTEN));

    return (SpPdpWindow){(uint8_t *)cpu->bus->memory + physical, first, length,
                         writable ? length : 0};
}

static void update_window(SpPdpCpu *cpu, uint32_t mode, uint32_t page)
{
    cpu->mmu.windows[mode][page] = window_of(cpu, mode, page);
    if (mode == sp_pdp_mode(cpu)) {
        cpu->windows[page] = cpu->mmu.windows[mode][page];
        sp_pdp_attend(cpu);
    }
}

static void update_windows(SpPdpCpu *cpu)
{
    for (uint32_t mode = 0; mode < PDP_MODES; mode++) {
        for (uint32_t page = 0; page < PDP_PAGES; page++)
            update_window(cpu, mode, page);
    }
}

uint16_t sp_pdp_mmu_sr2(const SpPdpCpu *cpu)
{
    return cpu->mmu.sr0 & SR0_ERRORS ? cpu->mmu.sr2 : cpu->instruction_address;
}

static uint32_t mode_of(const SpPdpCpu *cpu, uint32_t access)
{
    if (access & ACCESS_KERNEL)
        return PDP_KERNEL;
    return access & ACCESS_PREVIOUS ? cpu->psw >> 12 & 3 : sp_pdp_mode(cpu);
}

G_NORETURN static void bus_error(SpPdpCpu *cpu, uint32_t address, uint32_t access)
{
    const uint32_t spec = access >> ACCESS_OPERAND_SHIFT;

    if (spec >> 3 == 2 && cpu->variant->abort_undoes_increment)
        cpu->r[spec & 7] = address;
    sp_pdp_abort(cpu, VECTOR_BUS_ERROR);
}

static uint32_t translate(SpPdpCpu *cpu, uint32_t address, uint32_t access)
{
    SpPdpMmu *mmu = &cpu->mmu;

    if (!(access & ACCESS_BYTE) && (address & 1) && cpu->variant->traps_odd_addresses)
        bus_error(cpu, address, access);
    if (!(mmu->sr0 & SR0_ENABLE) &&
        !((mmu->sr0 & SR0_MAINTENANCE) && (access & ACCESS_DESTINATION)))
        return unmapped(cpu, address);

    const uint32_t mode = mode_of(cpu, access);
    const uint32_t page = address / PDP_PAGE_SIZE;
    const uint32_t errors = errors_of(mmu, mode, address, access & ACCESS_WRITE);

    if (!(mmu->sr0 & SR0_ERRORS)) {
        mmu->sr2 = cpu->instruction_address;
        mmu->sr0 = (mmu->sr0 & ~SR0_PLACE) | errors | mode << 5 | page << 1;
    }
    if (errors != 0)
        sp_pdp_abort(cpu, VECTOR_MMU);
    return relocated(cpu, mode, address);
}

static bool is_internal(const SpPdpCpu *cpu, uint32_t physical)
{
    const SpPdpMmu *mmu = &cpu->mmu;

    if (physical < cpu->bus->io_page)
        return false;

    const SpBusDevice *device = cpu->bus->decode[physical % SP_IO_PAGE_SIZE / 2];

    return device == &mmu->status || device == &mmu->status3 || device == &mmu->kernel_pdrs ||
           device == &mmu->kernel_pars || device == &mmu->user_pdrs || device == &mmu->user_pars;
}

static void note_write(SpPdpCpu *cpu, uint32_t address, uint32_t physical, uint32_t access)
{
    const uint32_t mode = mode_of(cpu, access);
    const uint32_t page = address / PDP_PAGE_SIZE;
    uint16_t *pdr = &cpu->mmu.pdr[mode][page];

    if ((cpu->mmu.sr0 & SR0_ENABLE) && !(*pdr & PDR_WRITTEN) && !is_internal(cpu, physical)) {
        *pdr |= PDR_WRITTEN;
        update_window(cpu, mode, page);
    }
}

uint32_t sp_pdp_mmu_read(SpPdpCpu *cpu, uint32_t address, uint32_t access)
{
    const uint32_t physical = translate(cpu, address, access);
    uint16_t word = 0;

    sp_pdp_begin_cycle(cpu);

    const bool answered = sp_bus_read(cpu->bus, physical & ~1U, &word);

    sp_pdp_end_cycle(cpu);
    if (!answered)
        bus_error(cpu, address, access);
    return access & ACCESS_BYTE ? word >> (address & 1) * 8 & 0377 : word;
}

void sp_pdp_mmu_write(SpPdpCpu *cpu, uint32_t address, uint32_t value, uint32_t access)
{
    const uint32_t physical = translate(cpu, address, access | ACCESS_WRITE);
    uint32_t lanes = SP_LANE_WORD;

    if (access & ACCESS_BYTE) {
        lanes = address & 1 ? SP_LANE_HIGH : SP_LANE_LOW;
        value = (value & 0377) * 0401;
    }
    note_write(cpu, address, physical, access);
    sp_pdp_begin_cycle(cpu);

    const bool answered = sp_bus_write(cpu->bus, physical & ~1U, value, lanes);

    sp_pdp_end_cycle(cpu);
    if (!answered)
        bus_error(cpu, address, access);
}

bool sp_pdp_mmu_locate(const SpPdpCpu *cpu, uint32_t address, uint32_t *physical)
{
    const bool mapped = cpu->mmu.sr0 & SR0_ENABLE;

    *physical = mapped ? relocated(cpu, sp_pdp_mode(cpu), address) : unmapped(cpu, address);
    return !mapped || errors_of(&cpu->mmu, sp_pdp_mode(cpu), address, false) == 0;
}

static uint16_t merge(uint16_t old, uint16_t value, uint16_t bits)
{
    return (old & ~bits) | (value & bits);
}

static void write_page_register(SpPdpCpu *cpu, uint32_t mode, bool is_par, uint32_t page,
                                uint16_t value, uint16_t lanes)
{
    uint16_t *par = &cpu->mmu.par[mode][page];
    uint16_t *pdr = &cpu->mmu.pdr[mode][page];

    if (is_par)
        *par = merge(*par, value, lanes & (cpu->variant->qbus ? 0177777 : 07777));
    else
        *pdr = merge(*pdr, value, lanes & PDR_BITS);
    *pdr &= ~PDR_WRITTEN;
    update_window(cpu, mode, page);
}

#define PAGE_REGISTERS(name, mode, field, is_par)                                                  \
    static uint16_t read_##name(void *data, uint32_t offset)                                       \
    {                                                                                              \
        return ((SpPdpCpu *)data)->mmu.field[mode][offset / 2];                                    \
    }                                                                                              \
    static void write_##name(void *data, uint32_t offset, uint16_t value, uint16_t lanes)          \
    {                                                                                              \
        write_page_register(data, mode, is_par, offset / 2, value, lanes);                         \
    }                                                                                              \
    static const SpBusOps name##_ops = {read_##name, write_##name};

PAGE_REGISTERS(kernel_pdr, PDP_KERNEL, pdr, false)
PAGE_REGISTERS(kernel_par, PDP_KERNEL, par, true)
PAGE_REGISTERS(user_pdr, PDP_USER, pdr, false)
PAGE_REGISTERS(user_par, PDP_USER, par, true)

/* SR0, SR1 (which is always zero) and SR2. */
static uint16_t read_status(void *data, uint32_t offset)
{
    const SpPdpCpu *cpu = data;

    if (offset == 0)
        return cpu->mmu.sr0;
    return offset == 4 ? sp_pdp_mmu_sr2(cpu) : 0;
}

static void write_status(void *data, uint32_t offset, uint16_t value, uint16_t lanes)
{
    SpPdpCpu *cpu = data;
    const uint16_t before = cpu->mmu.sr0;

    if (offset != 0)
        return;
    cpu->mmu.sr2 = sp_pdp_mmu_sr2(cpu);
    cpu->mmu.sr0 = merge(before, value, lanes & cpu->variant->sr0_bits);
    if ((before ^ cpu->mmu.sr0) & (SR0_ENABLE | SR0_MAINTENANCE))
        update_windows(cpu);
}

void sp_pdp_mmu_reset(SpPdpCpu *cpu)
{
    cpu->mmu.sr0 = 0;
    cpu->mmu.sr3 = 0;
    update_windows(cpu);
}

static void init_status(void *data)
{
    sp_pdp_mmu_reset(data);
}

static uint16_t read_status3(void *data, uint32_t offset)
{
    return ((SpPdpCpu *)data)->mmu.sr3;
}

static void write_status3(void *data, uint32_t offset, uint16_t value, uint16_t lanes)
{
    SpPdpCpu *cpu = data;

    cpu->mmu.sr3 = merge(cpu->mmu.sr3, value, lanes & SR3_BITS);
    update_windows(cpu);
}

static void add(SpPdpCpu *cpu, SpPart *part, SpBusDevice *device, const SpBusOps *ops,
                uint32_t address, uint32_t words)
{
    sp_bus_add_device(device, part, ops, cpu);
    sp_bus_place_device(device, address, words * 2);
}

void sp_pdp_mmu_init(SpPdpCpu *cpu, SpPart *part)
{
    static const SpBusOps status_ops = {read_status, write_status, init_status};
    static const SpBusOps status3_ops = {read_status3, write_status3};
    SpPdpMmu *mmu = &cpu->mmu;

    add(cpu, part, &mmu->kernel_pdrs, &kernel_pdr_ops, 0772300, PDP_PAGES);
    add(cpu, part, &mmu->kernel_pars, &kernel_par_ops, 0772340, PDP_PAGES);
    add(cpu, part, &mmu->user_pdrs, &user_pdr_ops, 0777600, PDP_PAGES);
    add(cpu, part, &mmu->user_pars, &user_par_ops, 0777640, PDP_PAGES);
    add(cpu, part, &mmu->status, &status_ops, 0777572, 3);
    add(cpu, part, &mmu->status3, &status3_ops, 0772516, cpu->variant->qbus ? 1 : 0);
    update_windows(cpu);
}

void sp_pdp_mmu_clear(SpPdpCpu *cpu)
{
    sp_bus_remove_device(&cpu->mmu.kernel_pdrs);
    sp_bus_remove_device(&cpu->mmu.kernel_pars);
    sp_bus_remove_device(&cpu->mmu.user_pdrs);
    sp_bus_remove_device(&cpu->mmu.user_pars);
    sp_bus_remove_device(&cpu->mmu.status);
    sp_bus_remove_device(&cpu->mmu.status3);
}
