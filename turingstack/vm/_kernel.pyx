# cython: language_level=3, boundscheck=False, wraparound=False
"""The native kernel as a Python object. The machinery is in native/; `kernel.py` completes the `Engine`."""

from cpython cimport array
from libc.stdint cimport int8_t, int64_t, uint8_t, uint16_t, uint32_t, uint64_t
from libc.stdlib cimport calloc
from libc.string cimport memcpy, memset

import array

cdef extern from "native/run.h" nogil:
    enum:
        ACTION_BYTES, FOREIGN, BLANK, CHANNELS, END_OF_INPUT, OUT_OF_MEMORY, IS_PORT, IS_WATCHED, IS_BREAKPOINT
    ctypedef uint32_t Cell
    ctypedef struct Action:
        pass
    ctypedef struct Rules:
        size_t count
        const uint32_t *states
        const uint32_t *reads
        const uint32_t *writes
        const uint32_t *nexts
        const int8_t *moves
    ctypedef struct Table:
        uint32_t state_count, symbol_count
        size_t size
    ctypedef struct Tape:
        Cell *cells
        int64_t origin, first, last
    ctypedef struct Port:
        uint32_t state, base
        int channel
        bint sends
        Cell digits[256]
        Cell end
    ctypedef struct Queue:
        uint16_t *items
        size_t start, end
    ctypedef struct Charge:
        uint64_t steps, entries
    ctypedef struct Position:
        int64_t head, max_cells, last_watched
        uint32_t row
        int sending
    ctypedef struct Machine:
        Table table
        Tape tape
        Position at
        bint left_wall, skips, watching
        uint8_t *roles
        Port *ports
        size_t port_count
        Queue incoming[4]
        Queue outgoing[4]
        Charge *charges
        uint64_t steps
    bint HAS_VECTORS
    int MOVE_OF(const Action *action)
    Cell CELL_OF(uint32_t symbol)
    uint32_t SYMBOL_OF(Cell cell)
    uint32_t state_of_row(Table *table, uint32_t row)
    const Action *rule_for(const Table *table, uint32_t row, Cell cell)
    const Port *current_port(Machine *machine)
    bint reserve(Queue *queue, size_t more)
    bint load_rules(Machine *machine, const Rules *rules)
    bint set_tape(Machine *machine, const Cell *cells, int64_t count, int64_t first_cell, int64_t head_cell)
    void link_actions(Machine *machine)
    int run_slice(Machine *machine, uint64_t budget, bint use_vectors)
    void free_machine(Machine *machine)

FOREIGN_SYMBOL = 0xFFFFFFFF


cdef int require(bint allocated) except -1:
    if not allocated:
        raise MemoryError
    return 0


cdef const uint32_t *column(const uint32_t[::1] values, size_t count, uint32_t bound) except NULL:
    cdef uint32_t highest = 0
    cdef size_t i
    for i in range(<size_t>values.shape[0]):
        highest = max(highest, values[i])
    if <size_t>values.shape[0] != count or highest >= bound:
        raise ValueError("a rule names a state or symbol that the table does not have")
    return &values[0]


cdef bytes queued(Queue *queue):
    if queue.start == queue.end:
        return b""
    return (<char *>(queue.items + queue.start))[: 2 * (queue.end - queue.start)]


cdef int requeue(Queue *queue, bytes items) except -1:
    queue.start = queue.end
    require(reserve(queue, len(items) // 2 + 1))
    memcpy(queue.items, <char *>items, len(items))
    queue.end = len(items) // 2
    return 0


cdef class NativeMachine:
    cdef Machine machine
    cdef bint use_vectors

    def __cinit__(self, table, list ports, bint left_wall, bint skips, bint portable):
        """`ports` holds (state, channel, sends, digits, end) by rising state, with symbols as numbers."""
        cdef Machine *machine = &self.machine
        cdef Rules rules
        cdef const int8_t[::1] moves = table.moves
        cdef size_t i
        require(table.state_count < 1 << 28 and len(table.symbols) < 1 << 27)
        machine.table.state_count, machine.table.symbol_count = table.state_count, len(table.symbols)
        machine.left_wall, machine.skips = left_wall, skips
        self.use_vectors = HAS_VECTORS and not portable
        memset(&rules, 0, sizeof(rules))
        rules.count = moves.shape[0]
        if rules.count:
            rules.states = column(table.states, rules.count, machine.table.state_count)
            rules.nexts = column(table.nexts, rules.count, machine.table.state_count)
            rules.reads = column(table.reads, rules.count, machine.table.symbol_count)
            rules.writes = column(table.writes, rules.count, machine.table.symbol_count)
            rules.moves = &moves[0]
        for i in range(rules.count):
            if not -1 <= moves[i] <= 1:
                raise ValueError("a rule moves more than one cell")
        self._set_ports(ports)
        require(load_rules(machine, &rules))

    cdef int _set_ports(self, list ports) except -1:
        cdef Machine *machine = &self.machine
        cdef Port *port
        machine.ports = <Port *>calloc(len(ports) + 1, sizeof(Port))
        require(machine.ports != NULL)
        for state, channel, sends, digits, end in ports:
            if not (0 <= state < machine.table.state_count and 0 <= channel < CHANNELS and len(digits) in (16, 256)):
                raise ValueError("a port's state, channel or number of digits is out of range")
            port = &machine.ports[machine.port_count]
            port.state, port.channel, port.sends = state, channel, sends
            port.base, port.end = len(digits), CELL_OF(end)
            for value, digit in enumerate(digits):
                port.digits[value] = CELL_OF(digit)
            machine.port_count += 1
        return 0

    def __dealloc__(self):
        free_machine(&self.machine)

    @property
    def table_bytes(self):
        return self.machine.table.size * ACTION_BYTES

    @property
    def state(self):
        return state_of_row(&self.machine.table, self.machine.at.row)

    @property
    def head(self):
        return self.machine.at.head - self.machine.tape.origin

    @property
    def waiting(self):
        return current_port(&self.machine).channel

    @property
    def last_watched(self):
        return None if self.machine.at.last_watched < 0 else self.machine.at.last_watched

    @property
    def blank_move(self):
        cdef const Action *action = rule_for(&self.machine.table, self.machine.at.row, BLANK)
        return MOVE_OF(action) if action else 0

    def reset(self, const uint32_t[::1] symbols, int64_t first_cell, int64_t head, int64_t max_cells):
        """`symbols` are the visited cells, the head's among them."""
        cdef Machine *machine = &self.machine
        cdef array.array cells = array.clone(array.array("I"), symbols.shape[0], False)
        cdef Py_ssize_t i
        for i in range(symbols.shape[0]):
            cells.data.as_uints[i] = CELL_OF(symbols[i]) if symbols[i] < machine.table.symbol_count else FOREIGN
        memset(&machine.at, 0, sizeof(Position))
        machine.at.max_cells, machine.at.last_watched, machine.at.sending = max_cells, -1, -1
        require(set_tape(machine, cells.data.as_uints, symbols.shape[0], first_cell, head))
        for i in range(CHANNELS):
            machine.incoming[i].start = machine.incoming[i].end
            machine.outgoing[i].start = machine.outgoing[i].end
        if machine.charges:
            memset(machine.charges, 0, (machine.table.state_count + 1) * sizeof(Charge))

    def run(self, uint64_t budget):
        """The reason to stop and the steps taken."""
        cdef int stop
        with nogil:
            stop = run_slice(&self.machine, budget, self.use_vectors)
        require(stop != OUT_OF_MEMORY)
        return stop, self.machine.steps

    def visited(self):
        cdef Tape *tape = &self.machine.tape
        return tape.first - tape.origin, tape.last + 1 - tape.origin

    def written(self):
        cdef Tape *tape = &self.machine.tape
        cdef int64_t first = tape.first, last = tape.last
        while first <= last and tape.cells[first] == BLANK:
            first += 1
        while first <= last and tape.cells[last] == BLANK:
            last -= 1
        return first - tape.origin, last + 1 - tape.origin

    def symbols(self, int64_t start, Py_ssize_t count, int64_t stride):
        cdef Tape *tape = &self.machine.tape
        cdef array.array symbols = array.clone(array.array("I"), count, True)
        cdef Py_ssize_t i
        cdef int64_t position
        for i in range(count):
            position = tape.origin + start + i * stride
            if tape.first <= position <= tape.last:
                symbols.data.as_uints[i] = 0xFFFFFFFFu if tape.cells[position] == FOREIGN else SYMBOL_OF(tape.cells[position])
        return symbols

    def feed(self, unsigned channel, const uint8_t[::1] data):
        cdef Queue *queue = &self.machine.incoming[channel % CHANNELS]
        cdef Py_ssize_t i
        require(reserve(queue, data.shape[0] + 1))
        queue.items[queue.end] = END_OF_INPUT
        for i in range(data.shape[0]):
            queue.items[queue.end + i] = data[i]
        queue.end += data.shape[0] or 1

    def drain(self, unsigned channel):
        cdef Queue *queue = &self.machine.outgoing[channel % CHANNELS]
        cdef bytearray data = bytearray(queue.end - queue.start)
        cdef char *text = data
        cdef size_t i
        for i in range(queue.end - queue.start):
            text[i] = <char>queue.items[queue.start + i]
        queue.start = queue.end
        return bytes(data)

    def watch(self, states, breakpoints):
        cdef Machine *machine = &self.machine
        cdef uint32_t state
        if not machine.charges:
            machine.charges = <Charge *>calloc(machine.table.state_count + 1, sizeof(Charge))
            require(machine.charges != NULL)
        for state in range(machine.table.state_count):
            machine.roles[state] &= IS_PORT
        machine.watching = False
        for role, group in ((IS_WATCHED, states), (IS_WATCHED | IS_BREAKPOINT, breakpoints)):
            for state in group:
                if state < machine.table.state_count:
                    machine.roles[state] |= role
                    machine.watching = True
        link_actions(machine)

    def charges(self):
        cdef Charge *charges = self.machine.charges
        cdef size_t i
        found = {}
        for i in range(self.machine.table.state_count + 1 if charges else 0):
            if charges[i].steps or charges[i].entries:
                found[i - 1 if i else None] = (charges[i].steps, charges[i].entries)
        return found

    def snapshot(self):
        cdef Machine *machine = &self.machine
        cdef Tape *tape = &machine.tape
        return (
            (<char *>(tape.cells + tape.first))[: (tape.last - tape.first + 1) * sizeof(Cell)],
            tape.first - tape.origin,
            self.head,
            (<char *>&machine.at)[: sizeof(Position)],
            [(queued(&machine.incoming[i]), queued(&machine.outgoing[i])) for i in range(CHANNELS)],
        )

    def restore(self, bytes cells, int64_t first_cell, int64_t head, bytes position, list queues):
        """Takes the parts of this machine's own snapshot."""
        cdef Machine *machine = &self.machine
        cdef int channel
        memcpy(&machine.at, <char *>position, sizeof(Position))
        require(set_tape(machine, <Cell *><char *>cells, len(cells) // sizeof(Cell), first_cell, head))
        for channel in range(CHANNELS):
            requeue(&machine.incoming[channel], queues[channel][0])
            requeue(&machine.outgoing[channel], queues[channel][1])
