/* The tape, and the index that lets a scan jump.
 *
 * For each kind of symbol a bit says that a block of 64 cells may hold one; two levels above say the same of 64 blocks
 * and of 4096. A write sets its bits, and a scan that finds a block's promise empty clears them. Each kind also
 * remembers its last long run of clear bits, so that a head that shuttles between two places searches only once.
 */
#ifndef TURING_TAPE_H
#define TURING_TAPE_H

#include "scans.h"

enum { BLOCK = 64, LEVELS = 3, MARGIN = 4 * BLOCK, SMALLEST_TAPE = 4096 };

typedef struct {
    int64_t first, last; /* blocks */
} Gap;

typedef struct {
    Cell *cells;
    uint8_t *kinds;
    uint64_t *index[LEVELS]; /* [word * KINDS + kind] */
    Gap gaps[KINDS];
    int64_t capacity;
    int64_t origin; /* where cell 0 is */
    int64_t first, last; /* the visited cells; all others are UNVISITED, but for a WALL */
} Tape;

#if defined(__GNUC__)
#define lowest_bit(bits) __builtin_ctzll(bits)
#define highest_bit(bits) (63 - __builtin_clzll(bits))
#else
static inline int lowest_bit(uint64_t bits) {
    int place = 0;
    while (!(bits >> place & 1)) place++;
    return place;
}
static inline int highest_bit(uint64_t bits) {
    int place = 63;
    while (!(bits >> place & 1)) place--;
    return place;
}
#endif

INLINE uint64_t *index_word(const Tape *tape, int level, int64_t bit, unsigned kind) {
    return &tape->index[level][(bit >> 6) * KINDS + kind];
}

OUT_OF_LINE void enter_in_index(Tape *tape, int64_t block, unsigned kind) {
    Gap *gap = &tape->gaps[kind];
    if (gap->first <= block && block <= gap->last) {
        if (block - gap->first > gap->last - block) gap->last = block - 1;
        else gap->first = block + 1;
    }
    for (int level = 0; level < LEVELS; level++, block >>= 6)
        *index_word(tape, level, block, kind) |= (uint64_t)1 << (block & 63);
}

INLINE void drop_from_index(Tape *tape, int64_t block, unsigned kind) {
    for (int level = 0; level < LEVELS; level++, block >>= 6)
        if (*index_word(tape, level, block, kind) &= ~((uint64_t)1 << (block & 63))) break;
}

INLINE void write_cell(Tape *tape, int64_t position, Cell cell, unsigned kind) {
    tape->cells[position] = cell;
    tape->kinds[position] = (uint8_t)kind;
    if (RARELY(!(*index_word(tape, 0, position >> 6, kind) >> (position >> 6 & 63) & 1)))
        enter_in_index(tape, position >> 6, kind);
}

INLINE bool beyond(int64_t position, int64_t bound, int direction) {
    return direction > 0 ? position > bound : position < bound;
}

/* The nearest block from `block` on whose bit is set, or `bound` if none comes before it. */
INLINE int64_t search_index(const Tape *tape, unsigned kind, int64_t block, int64_t bound, int direction) {
    int level = 0;
    uint64_t bits;
    for (;;) {
        bits = *index_word(tape, level, block, kind);
        bits &= direction > 0 ? ~(uint64_t)0 << (block & 63) : ~(uint64_t)0 >> (63 - (block & 63));
        if (bits) break;
        if (level + 1 < LEVELS) level++, block = (block >> 6) + direction;
        else block = direction > 0 ? (block | 63) + 1 : (block & ~(int64_t)63) - 1;
        if (beyond(block, bound >> 6 * level, direction)) return bound;
    }
    for (;;) {
        block = (block & ~(int64_t)63) | (direction > 0 ? lowest_bit(bits) : highest_bit(bits));
        if (!level--) return beyond(block, bound, direction) ? bound : block;
        bits = *index_word(tape, level, block <<= 6, kind);
    }
}

/* As `search_index`, by way of the kind's gap. */
INLINE int64_t nearest_block(Tape *tape, unsigned kind, int64_t block, int64_t bound, int direction) {
    Gap *gap = &tape->gaps[kind];
    int64_t *near = direction > 0 ? &gap->first : &gap->last, *far = direction > 0 ? &gap->last : &gap->first;
    bool inside = gap->first <= block && block <= gap->last;
    int64_t from = inside ? *far + direction : block;
    if (!beyond(bound, from, direction)) return bound;
    int64_t found = search_index(tape, kind, from, bound, direction);
    if (!inside) {
        if (found == block) return found;
        if (gap->first > gap->last || *far + direction != block) *near = block;
    }
    *far = found - direction;
    return found;
}

static void free_tape(Tape *tape) {
    free(tape->cells);
    free(tape->kinds);
    for (int level = 0; level < LEVELS; level++) free(tape->index[level]);
    memset(tape, 0, sizeof *tape);
}

/* Replaces the tape by one with `count` visited cells and room on both sides. `cells` may be the old tape's. */
static bool lay_tape(Tape *tape, const Cell *cells, int64_t count, int64_t first_cell, const uint8_t *kinds, bool wall) {
    Tape laid = {.capacity = (3 * count + 4 * MARGIN + SMALLEST_TAPE - 1) / SMALLEST_TAPE * SMALLEST_TAPE};
    bool allocated = (laid.cells = calloc((size_t)laid.capacity, sizeof(Cell))) != NULL;
    allocated &= (laid.kinds = calloc((size_t)laid.capacity, 1)) != NULL;
    for (int level = 0; level < LEVELS; level++) {
        size_t words = (size_t)(laid.capacity >> 6 * (level + 2)) + 1;
        allocated &= (laid.index[level] = calloc(words * KINDS, sizeof(uint64_t))) != NULL;
    }
    if (!allocated) return free_tape(&laid), false;
    for (int kind = 0; kind < KINDS; kind++) laid.gaps[kind] = (Gap){0, -1};
    laid.first = (laid.capacity - count) / 2;
    laid.last = laid.first + count - 1;
    laid.origin = laid.first - first_cell;
    for (int64_t i = 0; i < count; i++) write_cell(&laid, laid.first + i, cells[i], kinds[cells[i] / ACTION_BYTES]);
    if (wall) laid.cells[laid.first - 1] = WALL;
    free_tape(tape);
    *tape = laid;
    return true;
}

#endif
