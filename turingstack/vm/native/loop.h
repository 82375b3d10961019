/* The inner loop. run.h includes this once for each way of looking at 32 cells, given as STOPS_IN; NAMED makes the
 * names differ and TARGET names the processor features. */

TARGET INLINE uint64_t NAMED(stops_in_block)(const Scan *scan, const uint8_t *kinds) {
    return STOPS_IN(scan, kinds) | (uint64_t)STOPS_IN(scan, kinds + 32) << 32;
}

/* The first cell from `from` on that stops the scan, found through the index. It is at `mark` at the latest. */
TARGET INLINE int64_t NAMED(far_stop)(Tape *tape, const Scan *scan, int64_t from, int64_t mark, int direction) {
    int64_t block = from >> 6;
    uint64_t ahead = direction > 0 ? ~(uint64_t)0 << (from & 63) : ~(uint64_t)0 >> (63 - (from & 63));
    /* Asking the index costs a search for each stop kind, so with many of them reading on is cheaper at first. */
    for (uint32_t patience = scan->stop_count / 2 + (tape->indexed[scan->stop_kinds[0]] ? 0 : 16);; block += direction) {
        if (patience) {
            patience--;
        } else {
            for (uint32_t i = 0; i < scan->stop_count; i++)
                if (RARELY(!tape->indexed[scan->stop_kinds[i]])) start_indexing(tape, scan->stop_kinds[i]);
            int64_t nearest = search_index(tape, scan->stop_kinds[0], block, mark >> 6, direction);
            for (uint32_t i = 1; i < scan->stop_count; i++)
                nearest = search_index(tape, scan->stop_kinds[i], block, nearest, direction);
            block = nearest;
        }
        uint64_t stops = NAMED(stops_in_block)(scan, tape->kinds + block * BLOCK);
        uint64_t found = block == from >> 6 ? stops & ahead : stops;
        if (found) return block * BLOCK + (direction > 0 ? lowest_bit(found) : highest_bit(found));
        for (uint32_t i = 0; !stops && !patience && i < scan->stop_count; i++)
            drop_from_index(tape, block, scan->stop_kinds[i]);
    }
}

TARGET OUT_OF_LINE int64_t NAMED(far_stop_right)(Tape *tape, const Scan *scan, int64_t from, int64_t mark) {
    return NAMED(far_stop)(tape, scan, from, mark, 1);
}

TARGET OUT_OF_LINE int64_t NAMED(far_stop_left)(Tape *tape, const Scan *scan, int64_t from, int64_t mark) {
    return NAMED(far_stop)(tape, scan, from, mark, -1);
}

/* Applies at most `actions` actions, whose scans may take `spare` more steps in all. Comes back early where no rule
 * fits or a state needs attention. Returns the number of actions applied.
 *
 * Each way of moving has its own branch. The processor guesses it, and so reads the next cell before it has this rule.
 */
TARGET static uint64_t NAMED(apply_actions)(Machine *machine, uint64_t actions, uint64_t spare) {
    Tape *tape = &machine->tape;
    const char *table = (const char *)machine->table.actions, *row = table + machine->at.row;
    Cell *cells = tape->cells;
    uint8_t *kinds = tape->kinds;
    uint32_t *left = tape->left_mark, *right = tape->right_mark;
    int64_t head = machine->at.head, spare_left = (int64_t)spare, stop;
    uint64_t actions_left = actions;
    const Action *action = NULL;
    bool needs_attention = false;
    while (actions_left) {
        Cell cell = cells[head];
        action = (const Action *)(row + cell);
        if (RARELY(action->check != cell)) break;
        actions_left--;
        unsigned kind = action->kind, then = action->then;
        row = table + action->next;
        cells[head] = action->write;
        kinds[head] = (uint8_t)kind;
        if (RARELY(tape->indexed[kind])) enter_in_index(tape, head >> 6, kind);
        left[1] = right[-1] = (uint32_t)head; /* pushed, if at all, by moving the top */
        if (then == GO_LEFT) {
            right -= kind == MARK;
            left -= kinds[--head] == MARK;
            continue;
        }
        if (then == GO_RIGHT) {
            left += kind == MARK;
            right += kinds[++head] == MARK;
            continue;
        }
        if (then == TO_MARK + GO_RIGHT) {
            left += kind == MARK;
            stop = *right++;
            if (RARELY((spare_left -= stop - head - 1) < 0)) goto stopped_short;
            head = stop;
        } else if (then == TO_MARK + GO_LEFT) {
            right -= kind == MARK;
            stop = *left--;
            if (RARELY((spare_left -= head - 1 - stop) < 0)) goto stopped_short;
            head = stop;
        } else if (then == SEARCH + GO_LEFT) {
            const Scan *scan = &machine->scans.scans[action->scan];
            uint32_t stops;
            right -= kind == MARK;
            if ((stops = STOPS_IN(scan, kinds + head - 32))) stop = head - 32 + highest_bit(stops);
            else if ((stops = STOPS_IN(scan, kinds + head - 64))) stop = head - 64 + highest_bit(stops);
            else stop = NAMED(far_stop_left)(tape, scan, head - 65, *left);
            left -= stop == *left;
            if (RARELY((spare_left -= head - 1 - stop) < 0)) goto stopped_short;
            head = stop;
        } else if (then == SEARCH + GO_RIGHT) {
            const Scan *scan = &machine->scans.scans[action->scan];
            uint32_t stops;
            left += kind == MARK;
            if ((stops = STOPS_IN(scan, kinds + head + 1))) stop = head + 1 + lowest_bit(stops);
            else if ((stops = STOPS_IN(scan, kinds + head + 33))) stop = head + 33 + lowest_bit(stops);
            else stop = NAMED(far_stop_right)(tape, scan, head + 65, *right);
            right += stop == *right;
            if (RARELY((spare_left -= stop - head - 1) < 0)) goto stopped_short;
            head = stop;
        } else if (then != STAY) {
            needs_attention = true;
            break;
        }
    }
    goto done;

stopped_short: /* The steps ran out inside a scan, before the cell at `stop`. */
    if (stop > head) head = stop + spare_left, right -= kinds[stop] == MARK;
    else head = stop - spare_left, left += kinds[stop] == MARK;
    spare_left = 0;

done:
    tape->left_mark = left, tape->right_mark = right;
    machine->at.head = head;
    machine->at.row = (uint32_t)(row - table);
    machine->steps += actions - actions_left + spare - (uint64_t)spare_left;
    if (needs_attention) {
        machine->at.head += MOVE_OF(action);
        restack_marks(tape, head - 1, head + 1, machine->at.head);
        note_entry(machine, (const char *)action - action->check == row);
    }
    return actions - actions_left;
}
