/* Branches, jumps, traps, and the instructions that work on the PSW or across modes. */
#include "hosts/pdp11/opcodes.h"
#include "hosts/pdp11/operands.h"

#define N (cpu->n >> 15 & 1)
#define Z (cpu->nonzero == 0)
#define V (cpu->v >> 15 & 1)
#define C (cpu->c)

PDP_INLINE void branch(SpPdpCpu *cpu, int32_t words)
{
    cpu->r[PDP_PC] = (cpu->r[PDP_PC] + words * 2) & WORD_MASK;
    cpu->now += cpu->variant->times.branch_taken;
}

#define BRANCH(name, condition)                                                                    \
    static void name(SpPdpCpu *cpu, uint32_t ir)                                                   \
    {                                                                                              \
        if (condition)                                                                             \
            branch(cpu, (int8_t)ir);                                                               \
    }

BRANCH(br, true)
BRANCH(bne, !Z)
BRANCH(beq, Z)
BRANCH(bge, N == V)
BRANCH(blt, N != V)
BRANCH(bgt, !Z && N == V)
BRANCH(ble, Z || N != V)
BRANCH(bpl, !N)
BRANCH(bmi, N)
BRANCH(bhi, !C && !Z)
BRANCH(blos, C || Z)
BRANCH(bvc, !V)
BRANCH(bvs, V)
BRANCH(bcc, !C)
BRANCH(bcs, C)

static void sob(SpPdpCpu *cpu, uint32_t ir)
{
    uint32_t *reg = &cpu->r[ir >> 6 & 7];

    *reg = (*reg - 1) & WORD_MASK;
    if (*reg != 0)
        branch(cpu, -(int32_t)(ir & 077));
}

void sp_pdp_reserved(SpPdpCpu *cpu, uint32_t ir)
{
    sp_pdp_trap(cpu, VECTOR_RESERVED);
}

/* A register has no address to jump to. */
static void illegal(SpPdpCpu *cpu, uint32_t ir)
{
    sp_pdp_trap(cpu, VECTOR_BUS_ERROR);
}

static void jmp(SpPdpCpu *cpu, uint32_t ir)
{
    cpu->r[PDP_PC] = address_of(cpu, ir, 0);
}

static void jsr(SpPdpCpu *cpu, uint32_t ir)
{
    const uint32_t target = address_of(cpu, ir, 0);
    uint32_t *link = &cpu->r[ir >> 6 & 7];

    push(cpu, *link);
    *link = cpu->r[PDP_PC];
    cpu->r[PDP_PC] = target;
}

static void rts(SpPdpCpu *cpu, uint32_t ir)
{
    cpu->r[PDP_PC] = cpu->r[ir & 7];

    const uint32_t word = pop(cpu);

    cpu->r[ir & 7] = word;
}

static void mark(SpPdpCpu *cpu, uint32_t ir)
{
    cpu->r[PDP_SP] = (cpu->r[PDP_PC] + (ir & 077) * 2) & WORD_MASK;
    rts(cpu, 5);
}

static void emt(SpPdpCpu *cpu, uint32_t ir)
{
    sp_pdp_trap(cpu, VECTOR_EMT);
}

static void trap(SpPdpCpu *cpu, uint32_t ir)
{
    sp_pdp_trap(cpu, VECTOR_TRAP);
}

static void change_codes(SpPdpCpu *cpu, uint32_t ir)
{
    const bool set = ir & 020;

    if (ir & PSW_N)
        cpu->n = set ? SIGN : 0;
    if (ir & PSW_Z)
        cpu->nonzero = !set;
    if (ir & PSW_V)
        cpu->v = set ? SIGN : 0;
    if (ir & PSW_C)
        cpu->c = set;
}

static bool is_privileged(const SpPdpCpu *cpu)
{
    return sp_pdp_mode(cpu) == PDP_KERNEL;
}

/* A user can neither change the priority nor clear a mode bit. */
static void return_from_trap(SpPdpCpu *cpu, bool rtt)
{
    const uint32_t pc = pop(cpu);
    uint32_t psw = pop(cpu);

    if (!is_privileged(cpu))
        psw = (psw & ~PSW_PRIORITY) | (cpu->psw & (PSW_MODES | PSW_PRIORITY));
    cpu->r[PDP_PC] = pc;
    sp_pdp_set_psw(cpu, psw);
    cpu->after_rtt = rtt && (psw & PSW_T);
    cpu->now += cpu->variant->times.rti;
}

static void reset(SpPdpCpu *cpu)
{
    sp_pdp_begin_cycle(cpu);
    sp_bus_init(cpu->bus);
    sp_pdp_end_cycle(cpu);
    cpu->now += cpu->variant->times.reset;
}

static void operate(SpPdpCpu *cpu, uint32_t ir)
{
    enum { HALT, WAIT, RTI, BPT, IOT, RESET, RTT, MFPT };

    if (ir == HALT && is_privileged(cpu)) {
        sp_pdp_cpu_halt(cpu, V_("HALT instruction"));
    } else if (ir == WAIT) {
        cpu->state = PDP_WAITING;
        sp_pdp_attend(cpu);
    } else if (ir == RTI || ir == RTT) {
        return_from_trap(cpu, ir == RTT);
    } else if (ir == BPT || ir == IOT) {
        sp_pdp_trap(cpu, ir == BPT ? VECTOR_TRACE : VECTOR_IOT);
    } else if (ir == RESET) {
        if (is_privileged(cpu))
            reset(cpu);
    } else if (ir == MFPT && cpu->variant->processor_type != 0) {
        cpu->r[0] = cpu->variant->processor_type;
    } else {
        sp_pdp_reserved(cpu, ir);
    }
}

static void mtps(SpPdpCpu *cpu, uint32_t ir)
{
    const uint32_t byte = read_operand(cpu, ir, ACCESS_BYTE | ACCESS_DESTINATION);
    const uint32_t bits = is_privileged(cpu) ? PSW_PRIORITY | PSW_CODES : PSW_CODES;

    sp_pdp_set_psw(cpu, (cpu->psw & ~bits) | (byte & bits));
}

/* The previous mode's stack pointer, if that is what an operand names and it is not in use. */
static uint16_t *other_stack_pointer(SpPdpCpu *cpu, uint32_t ir)
{
    const uint32_t previous = cpu->psw >> 13 & 1;

    if ((ir & 077) != PDP_SP || previous == cpu->psw >> 15)
        return NULL;
    return &cpu->stack_pointers[previous];
}

static void move_from_previous(SpPdpCpu *cpu, uint32_t ir)
{
    const uint16_t *other = other_stack_pointer(cpu, ir);
    uint32_t word = other != NULL ? *other : cpu->r[ir & 7];

    if (!is_register(ir))
        word = sp_pdp_mmu_read(cpu, address_of(cpu, ir, 0), ACCESS_PREVIOUS | ACCESS_DESTINATION);
    push(cpu, set_nzv(cpu, word, 0, 0));
}

static void move_to_previous(SpPdpCpu *cpu, uint32_t ir)
{
    const uint32_t word = set_nzv(cpu, pop(cpu), 0, 0);
    uint16_t *other = other_stack_pointer(cpu, ir);

    if (!is_register(ir))
        sp_pdp_mmu_write(cpu, address_of(cpu, ir, ACCESS_WRITE), word,
                         ACCESS_PREVIOUS | ACCESS_DESTINATION);
    else if (other != NULL)
        *other = word;
    else
        cpu->r[ir & 7] = word;
}

const SpPdpOpcode sp_pdp_control_opcodes[] = {
    {"HALT WAIT RTI BPT IOT RESET RTT MFPT", 0000000, FORM_GROUP, TIME_OTHER, .run = {operate}},
    {"JMP", 0000100, FORM_SINGLE, TIME_JMP, USE_JUMP, {illegal, jmp}},
    {"RTS", 0000200, FORM_REGISTER, TIME_RTS, .run = {rts}},
    {"NOP", 0000240, FORM_CODES, TIME_CODES, .run = {change_codes}},
    {"BR", 0000400, FORM_BRANCH, TIME_BRANCH, .run = {br}},
    {"BNE", 0001000, FORM_BRANCH, TIME_BRANCH, .run = {bne}},
    {"BEQ", 0001400, FORM_BRANCH, TIME_BRANCH, .run = {beq}},
    {"BGE", 0002000, FORM_BRANCH, TIME_BRANCH, .run = {bge}},
    {"BLT", 0002400, FORM_BRANCH, TIME_BRANCH, .run = {blt}},
    {"BGT", 0003000, FORM_BRANCH, TIME_BRANCH, .run = {bgt}},
    {"BLE", 0003400, FORM_BRANCH, TIME_BRANCH, .run = {ble}},
    {"BPL", 0100000, FORM_BRANCH, TIME_BRANCH, .run = {bpl}},
    {"BMI", 0100400, FORM_BRANCH, TIME_BRANCH, .run = {bmi}},
    {"BHI", 0101000, FORM_BRANCH, TIME_BRANCH, .run = {bhi}},
    {"BLOS", 0101400, FORM_BRANCH, TIME_BRANCH, .run = {blos}},
    {"BVC", 0102000, FORM_BRANCH, TIME_BRANCH, .run = {bvc}},
    {"BVS", 0102400, FORM_BRANCH, TIME_BRANCH, .run = {bvs}},
    {"BCC", 0103000, FORM_BRANCH, TIME_BRANCH, .run = {bcc}},
    {"BCS", 0103400, FORM_BRANCH, TIME_BRANCH, .run = {bcs}},
    {"JSR", 0004000, FORM_FROM_REG, TIME_JSR, USE_JUMP, {illegal, jsr}},
    {"MARK", 0006400, FORM_MARK, TIME_MARK, .run = {mark}},
    {"MFPI", 0006500, FORM_SINGLE, TIME_MFPI, USE_READ, {move_from_previous}},
    {"MFPD", 0106500, FORM_SINGLE, TIME_MFPI, USE_READ, {move_from_previous}},
    {"MTPI", 0006600, FORM_SINGLE, TIME_MTPI, USE_WRITE, {move_to_previous}},
    {"MTPD", 0106600, FORM_SINGLE, TIME_MTPI, USE_WRITE, {move_to_previous}},
    {"MTPS", 0106400, FORM_SINGLE, TIME_MTPS, USE_READ, {mtps}},
    {"SOB", 0077000, FORM_SOB, TIME_SOB, .run = {sob}},
    {"EMT", 0104000, FORM_TRAP, TIME_OTHER, .run = {emt}},
    {"TRAP", 0104400, FORM_TRAP, TIME_OTHER, .run = {trap}},
    {0},
};
