/* The instructions of the Nova 1200 and their times, without the multiply-divide option.
 *
 * Known inaccuracies: an instruction has all its effects at its start, and the data channel's
 * cycles are charged to the processor at the end of the instruction in which they fall. */
#include "hosts/nova/cpu.h"

#define ALC_TIME 1350
#define JUMP_TIME 1350
#define MOVE_TIME 2550
#define MODIFY_TIME 3150
#define SKIP_TIME 1350
#define INDIRECT_TIME 1200
#define AUTO_INDEX_TIME 600
#define INPUT_TIME 2550
#define OUTPUT_TIME 3150
#define INTERRUPT_TIME 1200 /* Storing the PC. The JMP @1 follows. */

#define JMP_INDIRECT_1 002001
#define JMP_SELF 000400
#define JMP_BACK_1 000777
#define ADDRESS SP_NOVA_ADDRESS_MASK

/* A chain of indirect addresses may never end, so it is followed this far at a time. */
#define LEVELS_AT_A_TIME 16
#define LONGEST_SLICE SP_SECOND

/* What changes with every instruction, kept out of memory while the processor runs. */
typedef struct {
    SpTime time;
    uint32_t pc;
    uint32_t carry; /* In its place above a word: 0 or 0200000. */
} Hot;

#define CARRY 0200000U
#define HOT static inline __attribute__((always_inline))

HOT void skip(Hot *hot)
{
    hot->pc = (hot->pc + 1) & ADDRESS;
    hot->time += SKIP_TIME;
}

HOT uint32_t arithmetic(uint32_t function, uint32_t source, uint32_t destination)
{
    switch (function) {
    case 0: /* COM */
        return source ^ 0177777;
    case 1: /* NEG */
        return (source ^ 0177777) + 1;
    case 2: /* MOV */
        return source;
    case 3: /* INC */
        return source + 1;
    case 4: /* ADC */
        return (source ^ 0177777) + destination;
    case 5: /* SUB */
        return (source ^ 0177777) + destination + 1;
    case 6: /* ADD */
        return source + destination;
    default: /* AND */
        return source & destination;
    }
}

HOT uint32_t shift(uint32_t how, uint32_t value)
{
    if (how == 1)
        return (value << 1 | value >> 16) & 0377777;
    if (how == 2)
        return (value >> 1 | value << 16) & 0377777;
    return (value & CARRY) | (value >> 8 & 0377) | (value & 0377) << 8;
}

HOT void calculate(SpNovaCpu *cpu, Hot *hot, uint32_t instruction, uint32_t function)
{
    static const uint32_t carry_kept[] = {CARRY, 0, 0, CARRY};
    static const uint32_t carry_flipped[] = {0, 0, CARRY, CARRY};
    uint16_t *destination = &cpu->ac[instruction >> 11 & 3];
    const uint32_t base = instruction >> 4 & 3;
    uint32_t result = arithmetic(function, cpu->ac[instruction >> 13 & 3], *destination) ^
                      (hot->carry & carry_kept[base]) ^ carry_flipped[base];

    if (instruction & 0300)
        result = shift(instruction >> 6 & 3, result);
    if (!(instruction & 010)) {
        *destination = (uint16_t)result;
        hot->carry = result & CARRY;
    }
    hot->time += ALC_TIME;
    if (instruction & 7) {
        /* The three bits are: on zero result, on zero carry, and the reverse of those. */
        const uint32_t zeros = ((uint16_t)result == 0 ? 4U : 0) | (result & CARRY ? 0 : 2U);

        if (((zeros & instruction) != 0) != (instruction & 1))
            skip(hot);
    }
}

HOT uint32_t direct_address(const SpNovaCpu *cpu, uint32_t at, uint32_t instruction, uint32_t mode)
{
    const uint32_t displacement = ((instruction & 0377) ^ 0200) - 0200;

    if (mode == 0)
        return instruction & 0377;
    return ((mode == 1 ? at : cpu->ac[mode]) + displacement) & ADDRESS;
}

/* Returns false if the chain goes on. Whether it does is settled before any auto-indexing. */
HOT bool follow_chain(SpNovaBus *bus, Hot *hot, uint32_t *address)
{
    for (uint32_t level = 0; level < LEVELS_AT_A_TIME; level++) {
        const uint32_t word = bus->memory[*address];
        uint32_t next = word;

        hot->time += INDIRECT_TIME;
        if (*address >> 4 == 1) {
            next += *address & 010 ? 0177777 : 1;
            bus->memory[*address] = (uint16_t)next;
            hot->time += AUTO_INDEX_TIME;
        }
        *address = next & ADDRESS;
        if (!(word & SP_NOVA_BIT(0)))
            return true;
    }
    return false;
}

/* `operation` is the instruction's first five bits. */
HOT void reference(SpNovaCpu *cpu, SpNovaBus *bus, Hot *hot, uint32_t operation, uint32_t address)
{
    if (operation >= 010) { /* STA */
        sp_nova_write(bus, address, cpu->ac[operation & 3]);
        hot->time += MOVE_TIME;
    } else if (operation >= 4) { /* LDA */
        cpu->ac[operation & 3] = bus->memory[address];
        hot->time += MOVE_TIME;
    } else if (operation >= 2) { /* ISZ, DSZ */
        const uint16_t word = (uint16_t)(bus->memory[address] + (operation == 2 ? 1 : -1));

        sp_nova_write(bus, address, word);
        hot->time += MODIFY_TIME;
        if (word == 0)
            skip(hot);
    } else { /* JMP, JSR */
        if (operation == 1)
            cpu->ac[3] = (uint16_t)hot->pc;
        hot->pc = address;
        hot->time += JUMP_TIME;
    }
}

/* Returns false if the instruction is left unfinished. */
HOT bool reference_indirect(SpNovaCpu *cpu, Hot *hot, uint32_t instruction, uint32_t address)
{
    if (follow_chain(cpu->bus, hot, &address)) {
        reference(cpu, cpu->bus, hot, instruction >> 11, address);
        return true;
    }
    cpu->deferring = true;
    cpu->deferred_instruction = (uint16_t)instruction;
    cpu->deferred_address = (uint16_t)address;
    return false;
}

/* The cases of one switch on an instruction's first byte, so that each is compiled for its own
 * operation and addressing mode. */
/* clang-format off */
#define DIRECT(operation, mode)                                                                    \
    case (operation) << 3 | (mode):                                                                \
        reference(cpu, bus, &hot, operation, direct_address(cpu, at, instruction, mode));          \
        continue
#define REFERENCE(operation)                                                                       \
    DIRECT(operation, 0); DIRECT(operation, 1); DIRECT(operation, 2); DIRECT(operation, 3)
#define FOUR(first) case (first): case (first) + 010: case (first) + 020: case (first) + 030
#define CALCULATION(function)                                                                      \
    FOUR(0200 | (function)): FOUR(0240 | (function)): FOUR(0300 | (function)):                     \
    FOUR(0340 | (function)):                                                                       \
        calculate(cpu, &hot, instruction, function);                                               \
        continue
/* clang-format on */

/* Runs the instructions that start before `limit`. It stops early at one that it cannot finish by
 * itself, and returns that if it is for I/O, and otherwise 0. */
static uint32_t execute(SpNovaCpu *cpu, Hot *state, SpTime limit)
{
    SpNovaBus *bus = cpu->bus;
    Hot hot = *state;
    uint64_t count = 0;
    uint32_t io = 0;

    while (hot.time < limit) {
        const uint32_t at = hot.pc;
        const uint32_t instruction = bus->memory[at];

        hot.pc = (at + 1) & ADDRESS;
        count++;
        switch (instruction >> 8) {
            /* clang-format off */
            REFERENCE(0); REFERENCE(1); REFERENCE(2); REFERENCE(3);
            REFERENCE(4); REFERENCE(5); REFERENCE(6); REFERENCE(7);
            REFERENCE(8); REFERENCE(9); REFERENCE(10); REFERENCE(11);
            CALCULATION(0); CALCULATION(1); CALCULATION(2); CALCULATION(3);
            CALCULATION(4); CALCULATION(5); CALCULATION(6); CALCULATION(7);
            /* clang-format on */
        default:
            break;
        }
        if (instruction >> 13 == 3) {
            io = instruction;
            break;
        }
        if (!reference_indirect(cpu, &hot, instruction,
                                direct_address(cpu, at, instruction, instruction >> 8 & 3)))
            break;
    }
    cpu->instructions += count;
    *state = hot;
    return io;
}

static void processor_io(SpNovaCpu *cpu, SpNovaTransfer transfer, SpNovaPulse pulse, uint16_t *ac)
{
    if (transfer == SP_NOVA_DIA) /* READS */
        *ac = cpu->switches;
    else if (transfer == SP_NOVA_DIB) /* INTA */
        *ac = sp_nova_acknowledge(cpu->bus);
    else if (transfer == SP_NOVA_DOB) /* MSKO */
        sp_nova_mask_out(cpu->bus, *ac);
    else if (transfer == SP_NOVA_DIC) /* With C, IORST. Alone it leaves interrupts on. */
        sp_nova_reset_devices(cpu->bus);
    else if (transfer == SP_NOVA_DOC) /* HALT */
        cpu->running = false;
    if (pulse == SP_NOVA_START || pulse == SP_NOVA_CLEAR) {
        cpu->interrupts_held = pulse == SP_NOVA_START && !cpu->interrupts_on;
        cpu->interrupts_on = pulse == SP_NOVA_START;
    }
}

/* `test` is BN, BZ, DN or DZ. The processor's own DONE is power failure. */
static bool test_flag(const SpNovaCpu *cpu, uint32_t code, uint32_t test)
{
    const uint32_t own = cpu->interrupts_on ? SP_NOVA_BUSY : 0;
    const uint32_t flags = code == SP_NOVA_PROCESSOR_CODE ? own : sp_nova_flags(cpu->bus, code);

    return ((flags & (test & 2 ? SP_NOVA_DONE : SP_NOVA_BUSY)) != 0) != (test & 1);
}

static bool is_interrupted(const SpNovaCpu *cpu)
{
    return cpu->interrupts_on && cpu->bus->interrupt_request;
}

/* Nothing can end a waiting loop before the next event, so its whole turns are only counted. */
static void idle(SpNovaCpu *cpu, Hot *hot, SpTime limit, SpTime turn, uint32_t length)
{
    if (limit > hot->time && !is_interrupted(cpu)) {
        const SpTime turns = (limit - hot->time) / turn;

        hot->time += turns * turn;
        cpu->instructions += (uint64_t)turns * length;
    }
}

static void input_output(SpNovaCpu *cpu, Hot *hot, uint32_t instruction, SpTime limit)
{
    const SpNovaTransfer transfer = (SpNovaTransfer)(instruction >> 8 & 7);
    const SpNovaPulse pulse = (SpNovaPulse)(instruction >> 6 & 3);
    const uint32_t code = instruction & 077;
    const bool input = transfer % 2 != 0;
    uint16_t *ac = &cpu->ac[instruction >> 11 & 3];

    cpu->timer.clock->now = hot->time;
    hot->time += input ? INPUT_TIME : OUTPUT_TIME;
    if (transfer == SP_NOVA_SKIP) {
        if (test_flag(cpu, code, pulse))
            hot->pc = (hot->pc + 1) & ADDRESS;
        else if (cpu->bus->memory[hot->pc] == JMP_BACK_1)
            idle(cpu, hot, limit, INPUT_TIME + JUMP_TIME, 2);
    } else if (code == SP_NOVA_PROCESSOR_CODE) {
        processor_io(cpu, transfer, pulse, ac);
    } else if (input) {
        *ac = sp_nova_io(cpu->bus, code, transfer, pulse, 0);
    } else {
        sp_nova_io(cpu->bus, code, transfer, pulse, *ac);
    }
}

/* Goes on to the next moment at which an interrupt could be taken or an event is due. */
static void advance(SpNovaCpu *cpu, Hot *hot, SpTime limit)
{
    if (cpu->deferring) {
        cpu->deferring = false;
        reference_indirect(cpu, hot, cpu->deferred_instruction, cpu->deferred_address);
        return;
    }
    if (cpu->interrupts_held) {
        cpu->interrupts_held = false;
        limit = hot->time + 1;
    } else if (is_interrupted(cpu)) {
        cpu->interrupts_on = false;
        cpu->bus->memory[0] = (uint16_t)hot->pc;
        hot->time += INTERRUPT_TIME;
        reference_indirect(cpu, hot, JMP_INDIRECT_1, 1);
        return;
    } else if (cpu->bus->memory[hot->pc] == JMP_SELF) {
        idle(cpu, hot, limit, JUMP_TIME, 1);
    }

    const uint32_t io = execute(cpu, hot, limit);

    if (io != 0)
        input_output(cpu, hot, io, limit);
}

static Hot load_state(const SpNovaCpu *cpu)
{
    return (Hot){cpu->timer.clock->now, cpu->pc, cpu->carry ? CARRY : 0};
}

static void store_state(SpNovaCpu *cpu, const Hot *hot)
{
    cpu->pc = (uint16_t)hot->pc;
    cpu->carry = hot->carry != 0;
}

static void run_slice(void *data)
{
    SpNovaCpu *cpu = data;
    const SpClock *clock = cpu->timer.clock;
    const SpTime end = clock->now + LONGEST_SLICE;
    Hot hot = load_state(cpu);

    cpu->stalled = cpu->bus->channel_hung;
    if (cpu->stalled)
        return;
    hot.time += cpu->bus->stolen;
    cpu->bus->stolen = 0;
    while (cpu->running && hot.time < MIN(clock->horizon, end))
        advance(cpu, &hot, MIN(clock->horizon, end));
    store_state(cpu, &hot);
    if (cpu->running) {
        sp_timer_start_at(&cpu->timer, hot.time);
    } else {
        sp_nova_open_channel(cpu->bus, false);
        cpu->halted(cpu->data);
    }
}

void sp_nova_cpu_init(SpNovaCpu *cpu, SpPart *host, SpCallback halted, void *data)
{
    *cpu = (SpNovaCpu){.bus = sp_nova_bus_of(host), .halted = halted, .data = data};
    sp_part_init_timer(host, &cpu->timer, run_slice, cpu);
}

void sp_nova_cpu_wake(void *data)
{
    SpNovaCpu *cpu = data;

    if (cpu->stalled && !cpu->bus->channel_hung) {
        cpu->stalled = false;
        sp_timer_start(&cpu->timer, 0);
    }
}

void sp_nova_cpu_run(SpNovaCpu *cpu)
{
    cpu->running = true;
    sp_nova_open_channel(cpu->bus, true);
    sp_timer_start(&cpu->timer, 0);
}

void sp_nova_cpu_stop(SpNovaCpu *cpu)
{
    if (!cpu->running)
        return;
    cpu->running = false;
    cpu->stalled = false;
    cpu->deferring = false;
    sp_timer_stop(&cpu->timer);
    sp_nova_open_channel(cpu->bus, false);
}

void sp_nova_cpu_step(SpNovaCpu *cpu)
{
    Hot hot = load_state(cpu);

    advance(cpu, &hot, hot.time + 1);
    store_state(cpu, &hot);
}
