/* The instruction loop, the PSW, traps and interrupts.
 *
 * Instructions run back to back up to the clock's horizon. Anything that could call for a trap or
 * an interrupt ends that run through sp_pdp_attend(), so what happens between two instructions
 * depends only on the machine's state, and never on where a run was cut. A failed reference
 * leaves its instruction by longjmp(). */
#include "hosts/pdp11/opcodes.h"
#include "hosts/pdp11/operands.h"

#define PSW_ADDRESS 0777776
#define EMERGENCY_STACK 4

static uint32_t priority_of(const SpPdpCpu *cpu)
{
    return (cpu->psw & PSW_PRIORITY) >> 5;
}

static bool is_interrupted(const SpPdpCpu *cpu)
{
    return cpu->bus->request_level > priority_of(cpu);
}

uint16_t sp_pdp_get_psw(const SpPdpCpu *cpu)
{
    return cpu->psw | (cpu->n >> 12 & PSW_N) | (cpu->nonzero == 0 ? PSW_Z : 0) |
           (cpu->v >> 14 & PSW_V) | cpu->c;
}

void sp_pdp_set_psw(SpPdpCpu *cpu, uint32_t psw)
{
    const uint32_t mode = psw >> 14;

    if (mode != sp_pdp_mode(cpu)) {
        cpu->stack_pointers[cpu->psw >> 15] = cpu->r[PDP_SP];
        cpu->r[PDP_SP] = cpu->stack_pointers[psw >> 15];
        memcpy(cpu->windows, cpu->mmu.windows[mode], sizeof cpu->windows);
        sp_pdp_attend(cpu);
    }
    cpu->psw = psw & cpu->variant->psw_bits & ~PSW_CODES;
    sp_pdp_set_codes(cpu, psw);
    if ((psw & PSW_T) || is_interrupted(cpu))
        sp_pdp_attend(cpu);
}

void sp_pdp_begin_cycle(SpPdpCpu *cpu)
{
    if (!cpu->stepping)
        cpu->clock->now = cpu->now;
}

void sp_pdp_end_cycle(SpPdpCpu *cpu)
{
    cpu->limit = MIN(cpu->limit, cpu->clock->horizon);
}

void sp_pdp_cpu_halt(SpPdpCpu *cpu, const char *reason)
{
    cpu->state = PDP_HALTED;
    cpu->halt_reason = reason;
    sp_timer_stop(&cpu->timer);
    sp_pdp_attend(cpu);
}

PDP_INLINE uint32_t read_vector(SpPdpCpu *cpu, uint32_t address)
{
    if (sp_pdp_mode(cpu) == PDP_KERNEL)
        return read_memory(cpu, address & WORD_MASK, 0);
    return sp_pdp_mmu_read(cpu, address & WORD_MASK, ACCESS_KERNEL);
}

void sp_pdp_trap(SpPdpCpu *cpu, uint32_t vector)
{
    const uint32_t old_pc = cpu->r[PDP_PC];
    const uint32_t old_psw = sp_pdp_get_psw(cpu);

    cpu->trap_in_progress = vector;
    cpu->after_rtt = false;

    const uint32_t pc = read_vector(cpu, vector);
    const uint32_t psw = read_vector(cpu, vector + 2);

    sp_pdp_set_psw(cpu, (psw & ~030000U) | (old_psw >> 14) << 12);
    push(cpu, old_psw);
    push(cpu, old_pc);
    cpu->r[PDP_PC] = pc;
    cpu->trap_in_progress = 0;
    cpu->now += cpu->variant->times.trap;
}

/* A reference has failed while a trap was being taken. */
static void abort_trap(SpPdpCpu *cpu, uint32_t vector)
{
    const bool in_kernel = sp_pdp_mode(cpu) == PDP_KERNEL;
    const uint32_t failed = cpu->trap_in_progress;

    cpu->trap_in_progress = 0;
    if (in_kernel && cpu->variant->has_emergency_stack && !cpu->on_emergency_stack) {
        cpu->on_emergency_stack = true;
        cpu->abort_vector = VECTOR_BUS_ERROR;
        cpu->r[PDP_SP] = EMERGENCY_STACK;
    } else if (failed == vector || cpu->on_emergency_stack) {
        cpu->abort_vector = 0;
        cpu->on_emergency_stack = false;
        sp_pdp_cpu_halt(cpu, V_("double bus error"));
    }
}

void sp_pdp_abort(SpPdpCpu *cpu, uint32_t vector)
{
    cpu->abort_vector = vector;
    if (cpu->trap_in_progress != 0)
        abort_trap(cpu, vector);
    cpu->now += cpu->variant->times.base[TIME_OTHER];
    _longjmp(cpu->abort, 1);
}

/* Takes the most urgent trap that the last instruction has earned, if there is one. */
static bool take_trap(SpPdpCpu *cpu)
{
    uint32_t vector = cpu->abort_vector;

    cpu->abort_vector = 0;
    if (vector == 0 && (cpu->psw & PSW_T) && !cpu->after_rtt)
        vector = VECTOR_TRACE;
    if (vector == 0 && cpu->stack_overflow)
        vector = VECTOR_BUS_ERROR;
    if (vector == 0)
        return false;
    sp_pdp_trap(cpu, vector);
    /* The overflow trap's own pushes do not count. */
    if (vector == VECTOR_BUS_ERROR)
        cpu->stack_overflow = cpu->on_emergency_stack = false;
    return true;
}

static bool take_interrupt(SpPdpCpu *cpu)
{
    if (!is_interrupted(cpu))
        return false;
    sp_pdp_begin_cycle(cpu);

    const int32_t vector = sp_bus_acknowledge(cpu->bus, priority_of(cpu));

    if (vector < 0)
        return false;
    cpu->state = PDP_RUNNING;
    sp_pdp_trap(cpu, (uint32_t)vector);
    return true;
}

PDP_INLINE void perform(SpPdpCpu *cpu, uint32_t pc, uint32_t ir)
{
    const SpPdpDecoded *decoded = &cpu->decoded[ir >> 3];

    cpu->r[PDP_PC] = (pc + 2) & WORD_MASK;
    cpu->instruction_address = pc;
    cpu->instructions++;
    decoded->run(cpu, ir);
    cpu->now += decoded->time;
}

/* Runs until the limit, or until the program leaves the window that it is in. Any change to the
 * windows brings the limit in. */
static G_GNUC_NO_INLINE void execute_in_window(SpPdpCpu *cpu)
{
    const SpPdpWindow *window = &cpu->windows[cpu->r[PDP_PC] / PDP_PAGE_SIZE];
    const uint16_t *code = (const uint16_t *)(const void *)window->memory;
    const uint32_t first = window->first;
    const uint32_t words = window->readable / 2;

    while (cpu->now < cpu->limit) {
        const uint32_t offset = cpu->r[PDP_PC] - first;
        /* Rotating an odd offset puts it out of range too. */
        uint32_t index = offset >> 1 | offset << 31;
        uint32_t pc = cpu->r[PDP_PC];

        if (index >= words)
            break;
        /* Counting along a run of one-word instructions lets the host fetch ahead. */
        do {
            perform(cpu, pc, code[index++]);
            pc += 2;
        } while (cpu->r[PDP_PC] == pc && index < words && cpu->now < cpu->limit);
    }
}

/* At least one instruction, and more until the limit. */
static void execute(SpPdpCpu *cpu, SpTime limit)
{
    cpu->limit = cpu->psw & PSW_T ? 0 : limit;
    cpu->after_rtt = false;
    do {
        perform(cpu, cpu->r[PDP_PC], read_memory(cpu, cpu->r[PDP_PC], 0));
        execute_in_window(cpu);
    } while (cpu->now < cpu->limit);
}

static bool is_asleep(const SpPdpCpu *cpu)
{
    return cpu->state == PDP_HALTED ||
           (cpu->state == PDP_WAITING && !is_interrupted(cpu) && !(cpu->psw & PSW_T));
}

static void run(void *data)
{
    SpPdpCpu *cpu = data;

    cpu->now = cpu->clock->now;
    cpu->executing = true;
    (void)_setjmp(cpu->abort);
    while (!is_asleep(cpu) && cpu->now < cpu->clock->horizon) {
        if (take_trap(cpu))
            cpu->state = PDP_RUNNING;
        else if (!take_interrupt(cpu) && cpu->state == PDP_RUNNING)
            execute(cpu, cpu->clock->horizon);
    }
    cpu->executing = false;
    if (!is_asleep(cpu))
        sp_timer_start_at(&cpu->timer, cpu->now);
}

static void wake(void *data)
{
    SpPdpCpu *cpu = data;

    if (!is_interrupted(cpu))
        return;
    sp_pdp_attend(cpu);
    if (cpu->state == PDP_WAITING && !cpu->executing && !sp_timer_is_running(&cpu->timer))
        sp_timer_start_at(&cpu->timer, cpu->now);
}

void sp_pdp_cpu_resume(SpPdpCpu *cpu)
{
    cpu->state = PDP_RUNNING;
    sp_timer_start(&cpu->timer, 0);
}

/* A step is an interrupt or an instruction, and then the traps that it earned. */
void sp_pdp_cpu_step(SpPdpCpu *cpu)
{
    cpu->stepping = cpu->executing = true;
    cpu->halt_reason = V_("step");
    cpu->state = PDP_RUNNING;
    if (_setjmp(cpu->abort) == 0 && !take_trap(cpu) && !take_interrupt(cpu))
        execute(cpu, 0);
    if (cpu->state != PDP_HALTED) {
        cpu->state = PDP_HALTED;
        take_trap(cpu);
    }
    cpu->stepping = cpu->executing = false;
}

void sp_pdp_cpu_reset(SpPdpCpu *cpu)
{
    cpu->abort_vector = 0;
    cpu->stack_overflow = cpu->on_emergency_stack = cpu->after_rtt = false;
    sp_pdp_set_psw(cpu, 0);
}

static uint16_t read_psw(void *data, uint32_t offset)
{
    return sp_pdp_get_psw(data);
}

/* Only a trap or a return changes the T bit. */
static void write_psw(void *data, uint32_t offset, uint16_t value, uint16_t lanes)
{
    const uint32_t bits = lanes & ~PSW_T;

    sp_pdp_set_psw(data, (sp_pdp_get_psw(data) & ~bits) | (value & bits));
    wake(data);
}

void sp_pdp_cpu_init(SpPdpCpu *cpu, SpPart *part, const SpPdpVariant *variant)
{
    static const SpBusOps psw_ops = {read_psw, write_psw};

    cpu->variant = variant;
    cpu->bus = sp_bus_of(part);
    cpu->clock = part->clock;
    sp_pdp_set_codes(cpu, 0);
    sp_pdp_fill_decoder(cpu);
    sp_part_init_timer(part, &cpu->timer, run, cpu);
    sp_bus_add_device(&cpu->psw_register, part, &psw_ops, cpu);
    sp_bus_place_device(&cpu->psw_register, PSW_ADDRESS, 2);
    sp_pdp_mmu_init(cpu, part);
    cpu->bus->requested = wake;
    cpu->bus->requested_data = cpu;
}

void sp_pdp_cpu_clear(SpPdpCpu *cpu)
{
    cpu->bus->requested = NULL;
    sp_bus_remove_device(&cpu->psw_register);
    sp_pdp_mmu_clear(cpu);
}
