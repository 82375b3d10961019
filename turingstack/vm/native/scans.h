/* Finds the scans in a table: states that keep their symbol, direction and state over some set of symbols.
 *
 * Symbols that no scan tells apart are of one kind, and the tape has a byte for each cell's kind, so a scan is a search
 * through bytes whatever the alphabet's size. Kind 0, the marks, stops every scan. There are at most 256 kinds: the
 * sets that most states use are taken first, and the rest run a step at a time.
 */
#ifndef TURING_SCANS_H
#define TURING_SCANS_H

#include "table.h"

enum { MARK = 0, KINDS = 256, MAX_SCAN_SETS = 4096, WIDE_SCAN = 8 };

typedef struct {
    uint8_t nibbles[2][16]; /* `stops` as bits, for vector look-up: [kind / 128][kind % 16] bit kind / 16 % 8 */
    int32_t direction;
    uint32_t stop_count; /* of kinds other than MARK */
    uint8_t stop_kinds[KINDS];
    bool stops[KINDS];
} Scan;

typedef struct {
    Scan *scans; /* from 1 */
    uint8_t *kinds; /* by cell value / ACTION_BYTES */
    uint16_t *on_entry; /* by state: the scan worth trying as soon as the state is entered */
    uint16_t *on_loop[2]; /* by state: its scan to the left and to the right */
} Scans;

typedef struct {
    uint64_t hash;
    uint32_t state, size, uses; /* the first state with this set */
    int8_t direction;
    uint16_t number;
} ScanSet;

typedef struct {
    const Table *table;
    const Rules *rules;
    const RulesByState *groups;
    uint32_t *seen, stamp; /* by symbol, so that a repeated rule counts once */
    uint32_t *members;
} ScanSearch;

INLINE uint64_t mix_bits(uint64_t bits) {
    bits *= 0x9E3779B97F4A7C15u;
    bits ^= bits >> 31;
    bits *= 0xD6E8FEB86659FD93u;
    return bits ^ bits >> 32;
}

INLINE bool passes(const Table *table, uint32_t row, Cell cell, int direction) {
    const Action *action = rule_for(table, row, cell);
    return action && action->next == row && action->write == cell && MOVE_OF(action) == direction;
}

/* Puts the symbols that a state passes in `members` and returns their number. */
static uint32_t collect_members(ScanSearch *search, uint32_t state, int direction) {
    const Rules *rules = search->rules;
    uint32_t size = 0, row = search->table->rows[state];
    search->stamp++;
    for (uint32_t at = search->groups->starts[state]; at < search->groups->starts[state + 1]; at++) {
        uint32_t rule = search->groups->order[at], symbol = rules->reads[rule];
        if (rules->nexts[rule] != state || rules->moves[rule] != direction) continue;
        if (search->seen[symbol] == search->stamp || !passes(search->table, row, CELL_OF(symbol), direction)) continue;
        search->seen[symbol] = search->stamp;
        search->members[size++] = symbol;
    }
    return size;
}

static bool has_members(const ScanSearch *search, const ScanSet *set, uint32_t size, int direction) {
    if (set->size != size || set->direction != direction) return false;
    for (uint32_t i = 0; i < size; i++)
        if (!passes(search->table, search->table->rows[set->state], CELL_OF(search->members[i]), direction)) return false;
    return true;
}

/* The distinct sets, and for each state and direction the set's index plus one. */
static ScanSet *distinct_sets(ScanSearch *search, const uint8_t *excluded, uint32_t *set_of, size_t *count) {
    size_t buckets = 16, state_count = search->table->state_count, loops = 0;
    for (size_t i = 0; i < search->rules->count; i++) loops += search->rules->states[i] == search->rules->nexts[i];
    if (loops > 2 * state_count) loops = 2 * state_count;
    while (buckets < 2 * loops) buckets *= 2;
    uint32_t *by_hash = calloc(buckets, sizeof *by_hash);
    ScanSet *sets = by_hash ? malloc((loops + 1) * sizeof *sets) : NULL;
    for (size_t side = 0; sets && side < 2 * state_count; side++) {
        uint32_t state = (uint32_t)(side / 2);
        int direction = side % 2 ? 1 : -1;
        uint32_t size = excluded[state] ? 0 : collect_members(search, state, direction);
        if (!size) continue;
        uint64_t hash = side % 2;
        for (uint32_t i = 0; i < size; i++) hash += mix_bits(search->members[i] + 1);
        size_t bucket = hash & (buckets - 1);
        for (; by_hash[bucket]; bucket = (bucket + 1) & (buckets - 1)) {
            const ScanSet *set = &sets[by_hash[bucket] - 1];
            if (set->hash == hash && has_members(search, set, size, direction)) break;
        }
        if (!by_hash[bucket]) {
            sets[*count] = (ScanSet){hash, state, size, 0, (int8_t)direction, 0};
            by_hash[bucket] = (uint32_t)++*count;
        }
        sets[(set_of[side] = by_hash[bucket]) - 1].uses++;
    }
    free(by_hash);
    return sets;
}

/* Splits every kind that lies partly in the set. Changes nothing, and says so, if that makes too many. */
static bool split_kinds(uint8_t *kind_of, uint32_t *sizes, uint32_t *kind_count, const uint32_t *members, uint32_t size) {
    uint32_t inside[KINDS] = {0}, renamed[KINDS], count = *kind_count;
    for (uint32_t i = 0; i < size; i++) inside[kind_of[members[i]]]++;
    for (uint32_t kind = 0; kind < *kind_count; kind++)
        renamed[kind] = inside[kind] && inside[kind] < sizes[kind] ? count++ : kind;
    if (count > KINDS) return false;
    for (uint32_t i = 0; i < size; i++) {
        uint8_t *kind = &kind_of[members[i]];
        sizes[*kind]--;
        sizes[*kind = (uint8_t)renamed[*kind]]++;
    }
    *kind_count = count;
    return true;
}

static void describe_scan(Scan *scan, const uint8_t *kind_of, uint32_t kind_count, const uint32_t *members, uint32_t size) {
    memset(scan->stops, true, kind_count);
    for (uint32_t i = 0; i < size; i++) scan->stops[kind_of[members[i]]] = false;
    for (uint32_t kind = 0; kind < kind_count; kind++) {
        if (!scan->stops[kind]) continue;
        if (kind != MARK) scan->stop_kinds[scan->stop_count++] = (uint8_t)kind;
        scan->nibbles[kind / 128][kind % 16] |= (uint8_t)(1 << kind / 16 % 8);
    }
}

static int by_falling_worth(const void *left, const void *right) {
    const ScanSet *a = *(ScanSet *const *)left, *b = *(ScanSet *const *)right;
    uint64_t worth_a = (uint64_t)a->uses * a->size, worth_b = (uint64_t)b->uses * b->size;
    return worth_a != worth_b ? (worth_a < worth_b ? 1 : -1) : (a > b) - (a < b);
}

static bool choose_scans(Scans *scans, ScanSearch *search, ScanSet *sets, size_t count) {
    ScanSet **ranked = malloc((count + 1) * sizeof *ranked);
    scans->scans = calloc((count < MAX_SCAN_SETS ? count : MAX_SCAN_SETS) + 1, sizeof *scans->scans);
    if (!ranked || !scans->scans) return free(ranked), false;
    for (size_t i = 0; i < count; i++) ranked[i] = &sets[i];
    qsort(ranked, count, sizeof *ranked, by_falling_worth);
    uint8_t *kind_of = scans->kinds + BLANK / ACTION_BYTES;
    uint32_t sizes[KINDS] = {search->table->symbol_count + 1}, kind_count = 1;
    uint16_t chosen = 0;
    for (size_t i = 0; i < count && chosen < MAX_SCAN_SETS; i++) {
        uint32_t size = collect_members(search, ranked[i]->state, ranked[i]->direction);
        if (split_kinds(kind_of, sizes, &kind_count, search->members, size)) ranked[i]->number = ++chosen;
    }
    for (ScanSet *set = sets; set < sets + count; set++) {
        if (!set->number) continue;
        scans->scans[set->number].direction = set->direction;
        uint32_t size = collect_members(search, set->state, set->direction);
        describe_scan(&scans->scans[set->number], kind_of, kind_count, search->members, size);
    }
    free(ranked);
    return true;
}

static void assign_scans(Scans *scans, const ScanSearch *search, const ScanSet *sets, const uint32_t *set_of) {
    for (uint32_t state = 0; state < search->table->state_count; state++) {
        uint32_t rule_count = search->groups->starts[state + 1] - search->groups->starts[state], widest = 0;
        for (size_t side = 0; side < 2; side++) {
            if (!set_of[2 * (size_t)state + side]) continue;
            const ScanSet *set = &sets[set_of[2 * (size_t)state + side] - 1];
            scans->on_loop[side][state] = set->number;
            /* A state that passes few of its symbols seldom starts on one: wait until it does. */
            if (set->number && set->size > widest && (set->size >= WIDE_SCAN || 2 * set->size >= rule_count))
                scans->on_entry[state] = set->number, widest = set->size;
        }
    }
}

static bool start_scans(Scans *scans, const Table *table) {
    scans->kinds = calloc((size_t)table->symbol_count + BLANK / ACTION_BYTES, 1);
    scans->on_entry = calloc(3 * (size_t)table->state_count, sizeof *scans->on_entry);
    if (!scans->kinds || !scans->on_entry) return false;
    scans->on_loop[0] = scans->on_entry + table->state_count;
    scans->on_loop[1] = scans->on_loop[0] + table->state_count;
    return true;
}

/* `excluded` is by state: a port's state does something at every step, so it is no scan. */
static bool find_scans(Scans *scans, const Table *table, const Rules *rules, const RulesByState *groups,
                       const uint8_t *excluded) {
    ScanSearch search = {table, rules, groups, calloc(table->symbol_count, sizeof(uint32_t)), 0,
                         malloc(table->symbol_count * sizeof(uint32_t))};
    uint32_t *set_of = calloc(2 * (size_t)table->state_count, sizeof *set_of);
    size_t count = 0;
    ScanSet *sets = search.seen && search.members && set_of ? distinct_sets(&search, excluded, set_of, &count) : NULL;
    bool done = sets && choose_scans(scans, &search, sets, count);
    if (done) assign_scans(scans, &search, sets, set_of);
    free(sets), free(set_of), free(search.seen), free(search.members);
    return done;
}

static void free_scans(Scans *scans) {
    free(scans->scans);
    free(scans->kinds);
    free(scans->on_entry);
}

#endif
