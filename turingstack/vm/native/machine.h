/* A machine in motion: everything that the run loop leaves to slower code. The stepper defines what each part means. */
#ifndef TURING_MACHINE_H
#define TURING_MACHINE_H

#include "windows.h"

enum { HALTED, STEPS, SLICE, CELLS, INPUT, ENDLESS, WATCH, OUT_OF_MEMORY, GO_ON }; /* as `Stop`, and two more */
enum { IS_PORT = 1, IS_WATCHED = 2, IS_BREAKPOINT = 4 };
enum { CHANNELS = 4, END_OF_INPUT = 256, OUTPUT_BYTES = 1 << 16 };

typedef struct {
    uint32_t state, base; /* base is 16 or 256 */
    int channel;
    bool sends;
    Cell digits[256], end;
} Port;

typedef struct {
    uint16_t *items; /* bytes and END_OF_INPUT */
    size_t start, end, capacity;
} Queue;

typedef struct {
    uint64_t steps, entries;
} Charge;

/* Where the machine stands, the tape and queues apart. */
typedef struct {
    int64_t head; /* in the tape's arrays */
    uint32_t row;
    int64_t max_cells, last_watched;
    int sending;
    bool port_due, break_due;
} Position;

typedef struct {
    Table table;
    Scans scans;
    Tape tape;
    Windows windows;
    Position at;
    bool left_wall, skips, watching;
    uint8_t *roles; /* by state */
    Port *ports; /* by rising state */
    size_t port_count;
    Queue incoming[CHANNELS], outgoing[CHANNELS];
    Charge *charges; /* by state plus one */
    uint64_t steps, charged; /* in this slice */
} Machine;

static bool reserve(Queue *queue, size_t more) {
    if (queue->start == queue->end) queue->start = queue->end = 0;
    if (queue->end + more <= queue->capacity) return true;
    size_t count = queue->end - queue->start, capacity = 2 * count + more + 64;
    uint16_t *items = malloc(capacity * sizeof *items);
    if (!items) return false;
    if (count) memcpy(items, queue->items + queue->start, count * sizeof *items);
    free(queue->items);
    *queue = (Queue){items, 0, count, capacity};
    return true;
}

/* Tells each action what follows it. Called again whenever the states' roles change. */
static void link_actions(Machine *machine) {
    Table *table = &machine->table;
    const Scans *scans = &machine->scans;
    forget_windows(&machine->windows);
    for (size_t i = 0; i < table->size; i++) {
        Action *action = &table->actions[i];
        if (action->check == NO_CHECK) continue;
        uint32_t state = state_of_row(table, action->next);
        bool loops = action->next == row_of_action(table, i);
        action->kind = scans->kinds[action->write / ACTION_BYTES];
        int move = MOVE_OF(action), follows = NOTHING;
        bool passes_on = loops && action->write == action->check && move;
        action->scan = passes_on ? scans->on_loop[move > 0][state] : scans->on_entry[state];
        if (machine->roles[state] & (loops ? IS_PORT : IS_PORT | IS_WATCHED)) follows = ATTENTION;
        else if (action->scan && scans->scans[action->scan].direction == move)
            follows = scans->scans[action->scan].stop_count ? SEARCH : TO_MARK;
        action->then = (uint8_t)(follows + move + STAY);
    }
}

/* The machine's ports, wall and counts of states and symbols are already set. */
static bool load_rules(Machine *machine, const Rules *rules) {
    RulesByState groups = {0};
    Table *table = &machine->table;
    if (!(machine->roles = calloc(table->state_count, 1))) return false;
    for (size_t i = 0; i < machine->port_count; i++) machine->roles[machine->ports[i].state] = IS_PORT;
    bool loaded = group_rules(&groups, rules, table->state_count) && pack_table(table, rules, &groups) &&
                  start_scans(&machine->scans, table) &&
                  (!machine->skips || find_scans(&machine->scans, table, rules, &groups, machine->roles));
    free(groups.order), free(groups.starts);
    if (loaded) link_actions(machine);
    return loaded;
}

static void free_machine(Machine *machine) {
    free_table(&machine->table);
    free_scans(&machine->scans);
    free_tape(&machine->tape);
    forget_windows(&machine->windows);
    for (int channel = 0; channel < CHANNELS; channel++)
        free(machine->incoming[channel].items), free(machine->outgoing[channel].items);
    free(machine->roles), free(machine->ports), free(machine->charges);
}

static bool set_tape(Machine *machine, const Cell *cells, int64_t count, int64_t first_cell, int64_t head_cell) {
    if (!lay_tape(&machine->tape, cells, count, first_cell, machine->scans.kinds, machine->left_wall)) return false;
    machine->at.head = machine->tape.origin + head_cell;
    restack_marks(&machine->tape, 0, machine->tape.capacity, machine->at.head);
    return true;
}

/* For the head's cell or the one to its left. */
INLINE void put(Machine *machine, int64_t position, Cell cell) {
    write_cell(&machine->tape, position, cell, machine->scans.kinds[cell / ACTION_BYTES]);
    if (machine->skips) restack_marks(&machine->tape, machine->at.head - 2, machine->at.head + 1, machine->at.head);
}

/* Adds the cell next to the visited ones. The tape's arrays may move. */
static bool visit(Machine *machine, int64_t position) {
    Tape *tape = &machine->tape;
    *(position < tape->first ? &tape->first : &tape->last) = position;
    put(machine, position, BLANK);
    if (tape->first > MARGIN && tape->last < tape->capacity - MARGIN) return true;
    return set_tape(machine, tape->cells + tape->first, tape->last - tape->first + 1, tape->first - tape->origin,
                    machine->at.head - tape->origin);
}

/* Deals with a head that the last step took off the visited cells. */
static int settle_head(Machine *machine) {
    Tape *tape = &machine->tape;
    Position *at = &machine->at;
    if (tape->cells[at->head] == WALL) {
        at->head++;
        if (machine->skips) restack_marks(tape, at->head - 1, at->head, at->head);
    }
    if (tape->cells[at->head] != UNVISITED) return GO_ON;
    int outwards = at->head < tape->first ? -1 : 1;
    if (!visit(machine, at->head)) return OUT_OF_MEMORY;
    if (tape->last - tape->first >= at->max_cells) return CELLS;
    return !at->port_due && !at->break_due && passes(&machine->table, at->row, BLANK, outwards) ? ENDLESS : GO_ON;
}

static void charge_steps(Machine *machine) {
    if (machine->watching) machine->charges[machine->at.last_watched + 1].steps += machine->steps - machine->charged;
    machine->charged = machine->steps;
}

/* After an action marked ATTENTION. */
static void note_entry(Machine *machine, bool loops) {
    uint32_t state = state_of_row(&machine->table, machine->at.row);
    machine->at.port_due = machine->roles[state] & IS_PORT;
    if (loops || !(machine->roles[state] & IS_WATCHED)) return;
    charge_steps(machine);
    machine->at.last_watched = state;
    machine->at.break_due = machine->roles[state] & IS_BREAKPOINT;
    machine->charges[state + 1].entries++;
}

static const Port *current_port(Machine *machine) {
    uint32_t state = state_of_row(&machine->table, machine->at.row);
    size_t low = 0, high = machine->port_count - 1;
    while (low < high) {
        size_t middle = (low + high) / 2;
        if (machine->ports[middle].state < state) low = middle + 1;
        else high = middle;
    }
    return &machine->ports[low];
}

static unsigned digit_value(const Port *port, Cell cell) {
    if (cell == UNVISITED) cell = BLANK;
    for (unsigned digit = 0; digit < port->base; digit++)
        if (port->digits[digit] == cell) return digit;
    return 0;
}

static int send_byte(Machine *machine, const Port *port) {
    Position *at = &machine->at;
    Queue *queue = &machine->outgoing[port->channel];
    int previous = at->sending;
    at->sending = port->channel;
    if (previous >= 0 && previous != port->channel) return SLICE;
    if (!reserve(queue, 1)) return OUT_OF_MEMORY;
    const Cell *cell = &machine->tape.cells[at->head];
    queue->items[queue->end++] = (uint16_t)(digit_value(port, *cell) + (port->base == 16 ? 16 * digit_value(port, cell[-1]) : 0));
    at->port_due = false;
    return queue->end % OUTPUT_BYTES ? GO_ON : SLICE;
}

static int receive_byte(Machine *machine, const Port *port) {
    Position *at = &machine->at;
    Queue *queue = &machine->incoming[port->channel];
    if (queue->start == queue->end) return INPUT;
    unsigned item = queue->items[queue->start++];
    at->port_due = false;
    put(machine, at->head, item == END_OF_INPUT ? port->end : port->digits[item % port->base]);
    if (item == END_OF_INPUT || port->base != 16 || machine->tape.cells[at->head - 1] == WALL) return GO_ON;
    if (machine->tape.cells[at->head - 1] == UNVISITED && !visit(machine, at->head - 1)) return OUT_OF_MEMORY;
    put(machine, at->head - 1, port->digits[item / 16]);
    return GO_ON;
}

/* Does all that is due between two steps. */
static int between_steps(Machine *machine) {
    int stop = settle_head(machine);
    if (stop == GO_ON && machine->at.port_due) {
        const Port *port = current_port(machine);
        stop = port->sends ? send_byte(machine, port) : receive_byte(machine, port);
    }
    if (stop != GO_ON || !machine->at.break_due) return stop;
    machine->at.break_due = false;
    return WATCH;
}

#endif
