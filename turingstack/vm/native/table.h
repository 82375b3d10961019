/* The rules, packed for the run loop.
 *
 * Rows overlap like the teeth of combs: the action for (state, symbol) is at the state's row plus the symbol, and
 * counts only if its `check` is that symbol. So memory follows the number of rules, not states times symbols.
 */
#ifndef TURING_TABLE_H
#define TURING_TABLE_H

#include <stdbool.h>
#include <stdint.h>
#include <stdlib.h>
#include <string.h>

#if defined(__GNUC__)
#define RARELY(condition) __builtin_expect(!!(condition), 0)
#define INLINE static inline __attribute__((always_inline))
#define OUT_OF_LINE static __attribute__((noinline))
#else
#define RARELY(condition) (condition)
#define INLINE static inline
#define OUT_OF_LINE static
#endif

/* A cell holds its symbol as an offset in bytes into a row. Three symbols come before the machine's own and fit no
 * rule, so the loop notices the tape's ends without testing for them. */
typedef uint32_t Cell;
enum { ACTION_BYTES = 16, UNVISITED = 0, WALL = 16, FOREIGN = 32, BLANK = 48, NO_CHECK = 1 };
#define CELL_OF(symbol) ((Cell)(symbol) * ACTION_BYTES + BLANK)
#define SYMBOL_OF(cell) (((cell) - BLANK) / ACTION_BYTES)

/* An action's `then` is one of these three moves plus what follows it: nothing, a scan that only a mark can stop, any
 * other scan, or a state that the loop must leave to slower code (a port or a watched state). */
enum { GO_LEFT, STAY, GO_RIGHT };
enum { NOTHING = 0, TO_MARK = 4, SEARCH = 8, ATTENTION = 12 };
#define MOVE_OF(action) (((action)->then & 3) - STAY)

typedef struct {
    uint32_t next; /* the next state's row, in bytes */
    Cell write;
    Cell check;
    uint8_t kind; /* of the symbol written; see scans.h */
    uint8_t then;
    uint16_t scan; /* for a SEARCH */
} Action;

typedef struct {
    size_t count;
    const uint32_t *states, *reads, *writes, *nexts;
    const int8_t *moves;
} Rules;

enum { REMEMBERED_ROWS = 1024 };

typedef struct {
    uint32_t state_count, symbol_count;
    Action *actions;
    size_t size;
    uint32_t *rows; /* by state, rising */
    uint32_t remembered[REMEMBERED_ROWS]; /* states lately looked up, by their row */
} Table;

INLINE Action *action_at(const Table *table, uint32_t row, Cell cell) {
    return (Action *)((char *)table->actions + row + cell);
}

INLINE const Action *rule_for(const Table *table, uint32_t row, Cell cell) {
    const Action *action = action_at(table, row, cell);
    return action->check == cell ? action : NULL;
}

/* The row that the action at this index belongs to. */
INLINE uint32_t row_of_action(const Table *table, size_t index) {
    return (uint32_t)(index * ACTION_BYTES - table->actions[index].check);
}

static uint32_t state_of_row(Table *table, uint32_t row) {
    uint32_t *memory = &table->remembered[row / ACTION_BYTES % REMEMBERED_ROWS];
    if (table->rows[*memory] == row) return *memory;
    uint32_t low = 0, high = table->state_count - 1;
    while (low < high) {
        uint32_t middle = low + (high - low) / 2;
        if (table->rows[middle] < row) low = middle + 1;
        else high = middle;
    }
    return *memory = low;
}

/* The rules' numbers grouped by state and otherwise in order: those of state s are order[starts[s] .. starts[s+1]). */
typedef struct {
    uint32_t *order, *starts;
} RulesByState;

static bool group_rules(RulesByState *groups, const Rules *rules, uint32_t state_count) {
    uint32_t *starts = groups->starts = calloc((size_t)state_count + 2, sizeof *starts);
    groups->order = malloc((rules->count + 1) * sizeof *groups->order);
    if (!starts || !groups->order) return false;
    for (size_t i = 0; i < rules->count; i++) starts[rules->states[i] + 2]++;
    for (size_t state = 0; state < state_count; state++) starts[state + 2] += starts[state + 1];
    for (size_t i = 0; i < rules->count; i++) groups->order[starts[rules->states[i] + 1]++] = (uint32_t)i;
    return true;
}

/* Gives each state the first row after the previous state's where its rules find room. */
static bool place_rows(Table *table, const Rules *rules, const RulesByState *groups) {
    size_t width = (size_t)table->symbol_count + BLANK / ACTION_BYTES, capacity = 0, row = 0;
    uint8_t *taken = NULL;
    for (uint32_t state = 0; state < table->state_count; state++, row++) {
        const uint32_t *first = groups->order + groups->starts[state], *end = groups->order + groups->starts[state + 1];
        if (row + 2 * width + 1 > capacity) {
            size_t larger = 2 * (row + 2 * width + 1);
            uint8_t *grown = row + 2 * width < UINT32_MAX / ACTION_BYTES ? realloc(taken, larger) : NULL;
            if (!grown) return free(taken), false;
            memset(grown + capacity, 0, larger - capacity);
            taken = grown, capacity = larger;
        }
        for (const uint32_t *rule = end; rule > first;) {
            uint32_t read = rules->reads[*--rule];
            if (!taken[row + read]) continue;
            while (taken[row + read]) row++;
            rule = end;
        }
        for (const uint32_t *rule = first; rule < end; rule++) taken[row + rules->reads[*rule]] = 1;
        table->rows[state] = (uint32_t)(row * ACTION_BYTES);
    }
    free(taken);
    table->size = row + width;
    return true;
}

static bool pack_table(Table *table, const Rules *rules, const RulesByState *groups) {
    table->rows = malloc(table->state_count * sizeof *table->rows);
    if (!table->rows || !place_rows(table, rules, groups)) return false;
    table->actions = malloc(table->size * sizeof *table->actions);
    if (!table->actions) return false;
    for (size_t i = 0; i < table->size; i++) table->actions[i] = (Action){.check = NO_CHECK};
    for (size_t i = 0; i < rules->count; i++) {
        Cell read = CELL_OF(rules->reads[i]);
        *action_at(table, table->rows[rules->states[i]], read) = (Action){
            .next = table->rows[rules->nexts[i]], .write = CELL_OF(rules->writes[i]), .check = read,
            .then = (uint8_t)(rules->moves[i] + STAY)};
    }
    return true;
}

static void free_table(Table *table) {
    free(table->actions);
    free(table->rows);
}

#endif
