# The native twin of `loop.py`.

ctypedef struct Strip:
    uint32_t *head
    uint32_t *first
    uint32_t *last
    uint32_t *origin
    uint32_t *start
    uint32_t *end


@cython.final
cdef class NativeLoop:
    cdef Lookup lookup
    cdef Strip *strips
    cdef Words scanned
    slice_steps = 1 << 20

    def __init__(self, Lookup lookup):
        self.lookup, self.scanned = lookup, Words()
        self.scanned.grow(lookup.tapes)
        self.strips = <Strip *> calloc(lookup.tapes, sizeof(Strip))
        if self.strips == NULL:
            raise MemoryError

    def __dealloc__(self):
        free(self.strips)

    def run(self, now, int64_t budget, array.array choices, watches):
        """It also comes back, with SLICE, when a tape needs a larger buffer."""
        cdef Lookup lookup = self.lookup
        cdef Strip *strip
        cdef Strip *strips = self.strips
        cdef uint32_t *scanned = self.scanned.at
        cdef const uint8_t *roles = <bytearray?> watches.roles
        cdef unsigned long long *charged = (<array.array?> watches.steps).data.as_ulonglongs
        cdef unsigned long long *entries = (<array.array?> watches.entries).data.as_ulonglongs
        cdef const int32_t *action
        cdef int tape, tapes = lookup.tapes, new_cells = 0, role = 0, breakpoint = BREAKPOINT, move
        cdef bint left_wall = lookup.left_wall, is_full = False
        cdef uint32_t state = now.state
        cdef int64_t taken = 0, paid = 0, watched = now.last_watched, before = now.steps, chosen = len(choices)
        cdef int64_t cells_left = min(now.max_cells, 1 << 62) - now.visited_cells
        self.load(now.strips)
        try:
            while True:
                action = lookup.find(state, scanned)
                if not action[0]:
                    return Stop.HALTED
                if taken == budget:
                    return Stop.STEPS
                action += 1
                if before + taken < chosen:
                    action += choices.data.as_uints[before + taken] * lookup.action_size
                new_cells = 0
                for tape in range(tapes):
                    strip, move = &strips[tape], action[TAPES + 2 * tape + 1]
                    if action[TAPES + 2 * tape] != KEEP:
                        strip.head[0] = action[TAPES + 2 * tape]
                    strip.head += move
                    if strip.head > strip.last:
                        strip.last, new_cells = strip.head, new_cells + 1
                        is_full |= strip.head == strip.end
                    elif strip.head < strip.first:
                        if left_wall:
                            strip.head = strip.first
                        else:
                            strip.first, new_cells = strip.head, new_cells + 1
                            is_full |= strip.head == strip.start
                    scanned[tape] = strip.head[0]
                taken += 1
                if roles[action[NEXT]] and <uint32_t> action[NEXT] != state:
                    charged[watched if watched >= 0 else lookup.state_count] += taken - paid
                    watched, paid, role = action[NEXT], taken, roles[action[NEXT]]
                    entries[watched] += 1
                state = action[NEXT]
                if new_cells or role == breakpoint:
                    cells_left -= new_cells
                    if cells_left < 0:
                        return Stop.CELLS
                    if role == breakpoint:
                        return Stop.WATCH
                    if new_cells == action[DRIFTING_HEADS]:
                        return Stop.ENDLESS
                    if is_full:
                        return Stop.SLICE
        finally:
            charged[watched if watched >= 0 else lookup.state_count] += taken - paid
            now.state, now.steps, now.last_watched = state, before + taken, watched
            self.store(now.strips)

    cdef load(self, list strips):
        cdef Strip *strip
        cdef array.array buffer
        cdef int tape
        for tape in range(self.lookup.tapes):
            strip, given = &self.strips[tape], strips[tape]
            buffer = given.buffer
            strip.start = <uint32_t *> buffer.data.as_uints
            strip.end, strip.origin = strip.start + len(buffer) - 1, strip.start + <int64_t> given.origin
            strip.first, strip.last = strip.origin + <int64_t> given.first, strip.origin + <int64_t> given.last
            strip.head = strip.origin + <int64_t> given.head
            self.scanned.at[tape] = strip.head[0]

    cdef store(self, list strips):
        cdef Strip *strip
        cdef int tape
        for tape in range(self.lookup.tapes):
            strip, given = &self.strips[tape], strips[tape]
            given.head = strip.head - strip.origin
            given.first, given.last = strip.first - strip.origin, strip.last - strip.origin
            given.make_room()
