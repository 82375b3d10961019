/* The inner loop. run.h includes this once for each way of looking at 32 cells, given as STOPS_IN; NAMED makes the
 * names differ and TARGET names the processor features. */

TARGET INLINE uint64_t NAMED(stops_in_block)(const Scan *scan, const uint8_t *kinds) {
    return STOPS_IN(scan, kinds) | (uint64_t)STOPS_IN(scan, kinds + 32) << 32;
}

/* The first cell from `from` on that stops the scan, found through the index. */
TARGET INLINE int64_t NAMED(far_stop)(Tape *tape, const Scan *scan, int64_t from, int direction) {
    int64_t block = from >> 6, edge = (direction > 0 ? tape->last + 1 : tape->first - 1) >> 6;
    uint64_t ahead = direction > 0 ? ~(uint64_t)0 << (from & 63) : ~(uint64_t)0 >> (63 - (from & 63));
    /* Asking the index costs a search for each stop kind, so with many of them reading on is cheaper at first. */
    for (uint32_t patience = scan->stop_count / 4;; ahead = ~(uint64_t)0) {
        uint64_t stops = NAMED(stops_in_block)(scan, tape->kinds + block * BLOCK);
        if (stops & ahead) return block * BLOCK + (direction > 0 ? lowest_bit(stops & ahead) : highest_bit(stops & ahead));
        if (patience) {
            patience--, block += direction;
            continue;
        }
        int64_t nearest = edge;
        for (uint32_t i = scan->stop_count; i--;) {
            if (!stops) drop_from_index(tape, block, scan->stop_kinds[i]);
            nearest = nearest_block(tape, scan->stop_kinds[i], block + direction, nearest, direction);
        }
        block = nearest;
    }
}

TARGET OUT_OF_LINE int64_t NAMED(far_stop_right)(Tape *tape, const Scan *scan, int64_t from) {
    return NAMED(far_stop)(tape, scan, from, 1);
}

TARGET OUT_OF_LINE int64_t NAMED(far_stop_left)(Tape *tape, const Scan *scan, int64_t from) {
    return NAMED(far_stop)(tape, scan, from, -1);
}

/* Applies at most `actions` actions, whose scans may take `spare` more steps in all. Comes back early where no rule
 * fits or a state needs attention. Returns the number of actions applied. */
TARGET static uint64_t NAMED(apply_actions)(Machine *machine, uint64_t actions, uint64_t spare) {
    Tape *tape = &machine->tape;
    const char *table = (const char *)machine->table.actions, *row = table + machine->at.row;
    const Scan *scans = machine->scans.scans;
    Cell *cells = tape->cells;
    uint8_t *kinds = tape->kinds;
    const uint64_t *index = tape->index[0];
    int64_t head = machine->at.head;
    uint64_t actions_left = actions, spare_left = spare;
    const char *left_row = NULL;
    while (actions_left) {
        Cell cell = cells[head];
        const Action *action = (const Action *)(row + cell);
        if (RARELY(action->check != cell)) break;
        actions_left--;
        unsigned kind = action->kind, then = action->then;
        int64_t written = head;
        const char *from = row;
        row = table + action->next;
        head += action->move;
        cells[written] = action->write;
        kinds[written] = (uint8_t)kind;
        if (RARELY(!(index[(written >> 12) * KINDS + kind] >> (written >> 6 & 63) & 1)))
            enter_in_index(tape, written >> 6, kind);
        if (then == NOTHING) continue;
        if (RARELY(then == ATTENTION)) {
            left_row = from;
            break;
        }
        const Scan *scan = &scans[then];
        uint64_t distance;
        uint32_t stops;
        if (scan->direction > 0) {
            if ((stops = STOPS_IN(scan, kinds + head))) distance = (uint64_t)lowest_bit(stops);
            else if ((stops = STOPS_IN(scan, kinds + head + 32))) distance = 32 + (uint64_t)lowest_bit(stops);
            else distance = (uint64_t)(NAMED(far_stop_right)(tape, scan, head + 64) - head);
            head += (int64_t)distance;
        } else {
            if ((stops = STOPS_IN(scan, kinds + head - 31))) distance = 31 - (uint64_t)highest_bit(stops);
            else if ((stops = STOPS_IN(scan, kinds + head - 63))) distance = 63 - (uint64_t)highest_bit(stops);
            else distance = (uint64_t)(head - NAMED(far_stop_left)(tape, scan, head - 64));
            head -= (int64_t)distance;
        }
        if (RARELY(distance > spare_left)) {
            head -= scan->direction * (int64_t)(distance - spare_left);
            spare_left = 0;
            break;
        }
        spare_left -= distance;
    }
    machine->at.head = head;
    machine->at.row = (uint32_t)(row - table);
    machine->steps += actions - actions_left + spare - spare_left;
    if (left_row) note_entry(machine, left_row == row);
    return actions - actions_left;
}
