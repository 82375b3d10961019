/* Remembers what the machine did in a window of cells around the head, and repeats that in one go.
 *
 * From a given state and window, all is fixed until the head leaves the window. That is worth keeping for a machine
 * that works long in one place with few symbols, as a counter does. For others it only costs, so the kernel keeps an
 * account, and when that runs out leaves windows alone for twice as long as the last time.
 */
#ifndef TURING_WINDOWS_H
#define TURING_WINDOWS_H

#include "tape.h"

enum { WINDOW = 16, CROSSINGS = 1 << 13, LONGEST_CROSSING = 1 << 16 };
/* In actions of the run loop. */
enum { LOOKUP_COST = 32, FIRST_CREDIT = 1 << 12, MOST_CREDIT = 1 << 16, FIRST_PAUSE = 1 << 12, LONGEST_PAUSE = 1 << 24 };

typedef struct {
    Cell before[WINDOW], after[WINDOW]; /* the head starts on cell WINDOW / 2 */
    uint32_t row, next_row, steps;
    uint32_t actions; /* the steps that were no part of a scan */
    int32_t travel;
} Crossing;

typedef struct {
    Crossing *crossings; /* by hash; the later of two replaces the earlier */
    int64_t credit;
    uint64_t pause, next_pause; /* actions until windows are tried again */
} Windows;

static void forget_windows(Windows *windows) {
    free(windows->crossings);
    *windows = (Windows){NULL, FIRST_CREDIT, FIRST_PAUSE, FIRST_PAUSE};
}

static void weigh_windows(Windows *windows, uint64_t gain, uint64_t cost) {
    windows->credit += (int64_t)gain - (int64_t)cost;
    if (windows->credit > MOST_CREDIT) windows->credit = MOST_CREDIT, windows->next_pause = FIRST_PAUSE;
    if (windows->credit > 0) return;
    if (windows->next_pause < LONGEST_PAUSE) windows->next_pause *= 2;
    windows->credit = FIRST_CREDIT, windows->pause = windows->next_pause;
}

static void record_crossing(Crossing *crossing, const Table *table, const Cell *cells, uint32_t row) {
    int head = WINDOW / 2;
    *crossing = (Crossing){.row = row};
    memcpy(crossing->before, cells, sizeof crossing->before);
    memcpy(crossing->after, cells, sizeof crossing->after);
    for (; 0 <= head && head < WINDOW && crossing->steps < LONGEST_CROSSING; crossing->steps++) {
        const Action *action = rule_for(table, row, crossing->after[head]);
        if (!action || action->then >= ATTENTION) break;
        crossing->actions += action->next != row || action->write != action->check || MOVE_OF(action) == 0;
        crossing->after[head] = action->write;
        head += MOVE_OF(action);
        row = action->next;
    }
    crossing->next_row = row, crossing->travel = head - WINDOW / 2;
}

/* Adds what it cost to `work`. NULL if there is no memory for windows. */
static const Crossing *crossing_at(Windows *windows, const Table *table, const Tape *tape, int64_t head, uint32_t row,
                                   uint64_t *work) {
    *work += LOOKUP_COST;
    if (!windows->crossings && !(windows->crossings = calloc(CROSSINGS, sizeof(Crossing)))) return NULL;
    const Cell *cells = tape->cells + head - WINDOW / 2;
    uint64_t hash = row;
    for (int i = 0; i < WINDOW; i += 2) hash = hash * 0x9E3779B97F4A7C15u + (cells[i] | (uint64_t)cells[i + 1] << 20);
    Crossing *crossing = &windows->crossings[mix_bits(hash) % CROSSINGS];
    /* An unused entry cannot match: its cells are all UNVISITED, and the head's never is. */
    if (crossing->row != row || memcmp(crossing->before, cells, sizeof crossing->before)) {
        record_crossing(crossing, table, cells, row);
        *work += crossing->actions;
    }
    return crossing;
}

/* Returns where the head is then. */
static int64_t cross_window(const Crossing *crossing, Tape *tape, int64_t head, const uint8_t *kinds) {
    int64_t low = head - WINDOW / 2;
    for (int i = 0; i < WINDOW; i++)
        write_cell(tape, low + i, crossing->after[i], kinds[crossing->after[i] / ACTION_BYTES]);
    restack_marks(tape, low - 1, low + WINDOW, head + crossing->travel);
    return head + crossing->travel;
}

#endif
