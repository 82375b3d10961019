/* The tape, and the two indexes that let a scan jump.
 *
 * No scan crosses a mark, so the marks on either side of the head form two stacks, with the nearest on top. The cells
 * just outside the visited ones lie at the bottom.
 *
 * For each other kind of symbol a bit says that a block of 64 cells may hold one; two levels above say the same of 64
 * blocks and of 4096. A write sets its bits, and a scan that finds a block's promise empty clears them. That
 * costs time, so a kind is indexed only once a long scan has looked for it.
 */
#ifndef TURING_TAPE_H
#define TURING_TAPE_H

#include "scans.h"

enum { BLOCK = 64, LEVELS = 3, MARGIN = 4 * BLOCK, SMALLEST_TAPE = 4096 };

typedef struct {
    Cell *cells;
    uint8_t *kinds;
    uint64_t *index[LEVELS]; /* [word * KINDS + kind] */
    bool indexed[KINDS];
    uint32_t *marks; /* room for both stacks */
    uint32_t *left_mark, *right_mark; /* their tops, which grow towards each other; the head's cell is in neither */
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

INLINE void enter_in_index(Tape *tape, int64_t block, unsigned kind) {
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
    if (RARELY(tape->indexed[kind])) enter_in_index(tape, position >> 6, kind);
}

OUT_OF_LINE void start_indexing(Tape *tape, unsigned kind) {
    const uint8_t *end = tape->kinds + tape->last + 1;
    tape->indexed[kind] = true;
    for (const uint8_t *at = tape->kinds + tape->first; at < end && (at = memchr(at, (int)kind, (size_t)(end - at)));) {
        int64_t block = (at - tape->kinds) >> 6;
        enter_in_index(tape, block, kind);
        at = tape->kinds + (block + 1) * BLOCK;
    }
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

/* Makes the stacks true again after the cells from `low` to `high` have changed or the head has moved among them. */
INLINE void restack_marks(Tape *tape, int64_t low, int64_t high, int64_t head) {
    if (low < tape->first) low = tape->first - 1;
    if (high > tape->last) high = tape->last + 1;
    while (tape->left_mark > tape->marks && *tape->left_mark >= low) tape->left_mark--;
    while (tape->right_mark < tape->marks + tape->capacity - 1 && *tape->right_mark <= high) tape->right_mark++;
    for (int64_t at = low; at < head; at++)
        if (tape->kinds[at] == MARK) *++tape->left_mark = (uint32_t)at;
    for (int64_t at = high; at > head; at--)
        if (tape->kinds[at] == MARK) *--tape->right_mark = (uint32_t)at;
}

static void free_tape(Tape *tape) {
    free(tape->cells);
    free(tape->kinds);
    free(tape->marks);
    for (int level = 0; level < LEVELS; level++) free(tape->index[level]);
    memset(tape, 0, sizeof *tape);
}

/* Replaces the tape by one with `count` visited cells and room on both sides. `cells` may be the old tape's. */
static bool lay_tape(Tape *tape, const Cell *cells, int64_t count, int64_t first_cell, const uint8_t *kinds, bool wall) {
    Tape laid = {.capacity = (3 * count + 4 * MARGIN + SMALLEST_TAPE - 1) / SMALLEST_TAPE * SMALLEST_TAPE};
    if (laid.capacity > UINT32_MAX) return false;
    bool allocated = (laid.cells = calloc((size_t)laid.capacity, sizeof(Cell))) != NULL;
    allocated &= (laid.kinds = calloc((size_t)laid.capacity, 1)) != NULL;
    allocated &= (laid.marks = malloc((size_t)laid.capacity * sizeof *laid.marks)) != NULL;
    for (int level = 0; level < LEVELS; level++) {
        size_t words = (size_t)(laid.capacity >> 6 * (level + 2)) + 1;
        allocated &= (laid.index[level] = calloc(words * KINDS, sizeof(uint64_t))) != NULL;
    }
    if (!allocated) return free_tape(&laid), false;
    memcpy(laid.indexed, tape->indexed, sizeof laid.indexed);
    laid.first = (laid.capacity - count) / 2;
    laid.last = laid.first + count - 1;
    laid.origin = laid.first - first_cell;
    for (int64_t i = 0; i < count; i++) write_cell(&laid, laid.first + i, cells[i], kinds[cells[i] / ACTION_BYTES]);
    if (wall) laid.cells[laid.first - 1] = WALL;
    laid.left_mark = laid.marks, laid.right_mark = laid.marks + laid.capacity - 1;
    free_tape(tape);
    *tape = laid;
    return true;
}

#endif
