/* Runs a machine for a slice of time, with the fastest loop that the processor has. */
#ifndef TURING_RUN_H
#define TURING_RUN_H

#include "machine.h"

enum { SLICE_ACTIONS = 1 << 21, SLOW_PATH_ACTIONS = 8, STEPS_TO_NEW_CELL = 16 };

INLINE uint32_t stops_by_bytes(const Scan *scan, const uint8_t *kinds) {
    uint32_t stops = 0;
    for (int i = 0; i < 32; i++) stops |= (uint32_t)scan->stops[kinds[i]] << i;
    return stops;
}

#define NAMED(name) name##_portably
#define TARGET
#define STOPS_IN stops_by_bytes
#include "loop.h"
#undef NAMED
#undef TARGET
#undef STOPS_IN

#if defined(__GNUC__) && defined(__x86_64__)
#include <immintrin.h>
#define NAMED(name) name##_with_vectors
#define TARGET __attribute__((target("avx2,bmi,bmi2")))
#define STOPS_IN stops_by_vector

/* One shuffle finds a byte by the kind's low half, another the bit in it by the high half. */
TARGET INLINE uint32_t stops_by_vector(const Scan *scan, const uint8_t *kinds) {
    __m256i cells = _mm256_loadu_si256((const __m256i *)kinds);
    __m256i lower = _mm256_broadcastsi128_si256(_mm_loadu_si128((const __m128i *)scan->nibbles[0]));
    __m256i upper = _mm256_broadcastsi128_si256(_mm_loadu_si128((const __m128i *)scan->nibbles[1]));
    __m256i bytes = _mm256_or_si256(_mm256_shuffle_epi8(lower, cells),
                                    _mm256_shuffle_epi8(upper, _mm256_xor_si256(cells, _mm256_set1_epi8(-128))));
    __m256i bits = _mm256_shuffle_epi8(_mm256_set1_epi64x((long long)0x8040201008040201u),
                                       _mm256_and_si256(_mm256_srli_epi16(cells, 4), _mm256_set1_epi8(15)));
    return (uint32_t)_mm256_movemask_epi8(_mm256_cmpeq_epi8(_mm256_and_si256(bytes, bits), bits));
}

#include "loop.h"
#define HAS_VECTORS (__builtin_cpu_supports("avx2") && __builtin_cpu_supports("bmi") && __builtin_cpu_supports("bmi2"))
#else
#define apply_actions_with_vectors apply_actions_portably
#define HAS_VECTORS false
#endif

/* A step at a time and no index: the `plain` engine. */
static uint64_t apply_plainly(Machine *machine, uint64_t actions) {
    const char *table = (const char *)machine->table.actions, *row = table + machine->at.row, *from = NULL;
    Cell *cell = machine->tape.cells + machine->at.head;
    uint64_t applied = 0;
    while (applied < actions && !from) {
        const Action *action = (const Action *)(row + *cell);
        if (RARELY(action->check != *cell)) break;
        if (RARELY(action->then >= ATTENTION)) from = row;
        *cell = action->write;
        cell += MOVE_OF(action);
        row = table + action->next;
        applied++;
    }
    machine->at.head = cell - machine->tape.cells;
    machine->at.row = (uint32_t)(row - table);
    machine->steps += applied;
    if (from) note_entry(machine, from == row);
    return applied;
}

static uint64_t apply_skipping(Machine *machine, uint64_t actions, uint64_t spare, bool use_vectors) {
    if (actions > machine->windows.pause) actions = machine->windows.pause;
    uint64_t applied = (use_vectors ? apply_actions_with_vectors : apply_actions_portably)(machine, actions, spare);
    machine->windows.pause -= applied;
    return applied;
}

/* Steps on for as long as the head keeps reaching new cells, each of which would end the other loops. A cell that
 * needs more than being blanked is left to `settle_head`. Returns the number of steps. */
static uint64_t apply_outwards(Machine *machine, uint64_t actions) {
    Tape *tape = &machine->tape;
    const Table *table = &machine->table;
    int64_t head = machine->at.head, first = tape->first, last = tape->last, low = head, high = head;
    uint32_t row = machine->at.row;
    uint64_t applied = 0;
    Cell cell = tape->cells[head];
    for (uint64_t grown = 0; applied < actions && applied - grown < STEPS_TO_NEW_CELL;) {
        const Action *action = rule_for(table, row, cell);
        if (!action || action->then >= ATTENTION) break;
        int move = MOVE_OF(action);
        write_cell(tape, head, action->write, action->kind);
        head += move, row = action->next, applied++;
        if (head < low) low = head;
        if (head > high) high = head;
        if ((cell = tape->cells[head]) != UNVISITED) continue;
        if (head <= MARGIN || head >= tape->capacity - MARGIN || last - first + 1 >= machine->at.max_cells) break;
        if (passes(table, row, BLANK, move)) break;
        if (move < 0) first = head;
        else last = head;
        write_cell(tape, head, cell = BLANK, machine->scans.kinds[BLANK / ACTION_BYTES]);
        grown = applied;
    }
    tape->first = first, tape->last = last;
    restack_marks(tape, low - 1, high + 1, head);
    machine->at.head = head, machine->at.row = row;
    machine->steps += applied;
    return applied;
}

/* Crosses one window, or leaves the next action to the loop. Returns the fuel used. */
static int64_t apply_remembered(Machine *machine, uint64_t budget) {
    uint64_t work = 0;
    const Crossing *crossing = crossing_at(&machine->windows, &machine->table, &machine->tape, machine->at.head,
                                           machine->at.row, &work);
    if (crossing && crossing->steps && crossing->steps <= budget) {
        machine->at.head = cross_window(crossing, &machine->tape, machine->at.head, machine->scans.kinds);
        machine->at.row = crossing->next_row;
        machine->steps += crossing->steps;
        weigh_windows(&machine->windows, crossing->actions, work);
    } else {
        machine->windows.pause = 1;
        weigh_windows(&machine->windows, 0, work);
    }
    return (int64_t)work;
}

/* Takes at most `budget` steps and leaves their number in `machine->steps`. */
static int run_slice(Machine *machine, uint64_t budget, bool use_vectors) {
    int stop;
    int64_t known = machine->tape.last - machine->tape.first;
    machine->steps = machine->charged = 0;
    for (int64_t fuel = SLICE_ACTIONS; (stop = between_steps(machine)) == GO_ON; fuel -= SLOW_PATH_ACTIONS) {
        uint64_t left = budget - machine->steps;
        if (!rule_for(&machine->table, machine->at.row, machine->tape.cells[machine->at.head])) stop = HALTED;
        else if (!left) stop = STEPS;
        else if (fuel <= 0) stop = SLICE;
        if (stop != GO_ON) break;
        /* Half of what is left goes to actions and half to their scans, so the loop needs no other check. */
        uint64_t actions = left - left / 2 < (uint64_t)fuel ? left - left / 2 : (uint64_t)fuel;
        if (!machine->skips) fuel -= (int64_t)apply_plainly(machine, actions);
        else if (machine->tape.last - machine->tape.first > known) fuel -= (int64_t)apply_outwards(machine, actions);
        else if (machine->windows.pause) fuel -= (int64_t)apply_skipping(machine, actions, left - actions, use_vectors);
        else fuel -= apply_remembered(machine, left);
        known = machine->tape.last - machine->tape.first;
    }
    charge_steps(machine);
    return stop;
}

#endif
