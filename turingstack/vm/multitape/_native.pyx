# cython: language_level=3, boundscheck=False, wraparound=False, auto_pickle=False
"""`loop.Loop` and `search.Search` in C. Those two explain the algorithms; here is only how their data is laid out."""

cimport cython
from cpython cimport array
from libc.stdint cimport int32_t, int64_t, uint8_t, uint32_t, uint64_t
from libc.stdlib cimport calloc, free, realloc
from libc.string cimport memcpy, memset

import array

from turingstack.vm.engine import Stop
from turingstack.vm.multitape.configuration import BREAKPOINT
from turingstack.vm.multitape.search import Finding

cdef enum:
    NEXT, DRIFTING_HEADS, TAPES  # an action; from TAPES on it has a write and a move for each tape
cdef enum:
    KEEP = -1
    MOST_LOOKUP_WORDS = 1 << 24
    BLANKS = 0
    WALL = 1
cdef enum:
    TOP, REST, HEIGHT, FIRST_ABOVE, BESIDE, NODE_WORDS  # a stack's node; those that rest on it make a list
cdef enum:
    PARENT, CHOICE, WAYS_IN  # what follows a configuration's own words


@cython.final
cdef class Words:
    """An array that grows."""

    cdef uint32_t *at
    cdef size_t size, room

    def __dealloc__(self):
        free(self.at)

    cdef int64_t grow(self, size_t count) except -1:
        """Add zeros, and return where they begin. Pointers into the array no longer hold."""
        cdef void *moved
        if self.size + count > self.room:
            moved = realloc(self.at, (self.size + count) * 2 * sizeof(uint32_t))
            if moved == NULL:
                raise MemoryError
            self.at, self.room = <uint32_t *> moved, (self.size + count) * 2
        memset(self.at + self.size, 0, count * sizeof(uint32_t))
        self.size += count
        return self.size - count


@cython.final
cdef class Lookup:
    """Remembers the rulebook's answers in a trie: a word for each state, then a row of symbols for each tape.

    A leaf is the number of actions, then the actions. Symbols that the machine does not name share the last column.
    """

    cdef Words trie
    cdef object actions
    cdef uint32_t state_count, foreign
    cdef int tapes, action_size
    cdef bint left_wall

    def __init__(self, rulebook):
        self.actions, self.tapes = rulebook.actions, rulebook.machine.tapes
        self.state_count, self.foreign = rulebook.names.state_count, len(rulebook.names.symbols)
        self.action_size, self.left_wall = TAPES + 2 * self.tapes, rulebook.machine.conventions.left_wall
        self.trie = Words()
        self.trie.grow(self.state_count)

    cdef inline const int32_t *find(self, uint32_t state, const uint32_t *scanned) except NULL:
        cdef const uint32_t *trie = self.trie.at
        cdef uint32_t place = trie[state]
        cdef int tape
        for tape in range(self.tapes):
            if not place:
                break
            place = trie[place + min(scanned[tape], self.foreign)]
        return <const int32_t *> trie + place if place else self.learn(state, scanned)

    cdef const int32_t *learn(self, uint32_t state, const uint32_t *scanned) except NULL:
        cdef Words trie = self.trie
        cdef uint32_t slot = state, place
        if trie.size > MOST_LOOKUP_WORDS + self.state_count:
            trie.size = 0
            trie.grow(self.state_count)
        reads = tuple([min(scanned[tape], self.foreign) for tape in range(self.tapes)])
        actions = self.actions(state, reads)
        leaf = [len(actions)]
        for action in actions:
            leaf += action.next, sum(map(abs, action.moves)) if action.drifts else 0
            for read, write, move in zip(reads, action.writes, action.moves):
                leaf += KEEP if write == read else write, move
        for read in reads:
            if not trie.at[slot]:
                place = trie.grow(self.foreign + 1)
                trie.at[slot] = place
            slot = trie.at[slot] + read
        place = trie.grow(len(leaf))
        for index, word in enumerate(leaf):
            trie.at[place + <size_t> index] = <int32_t> word
        trie.at[slot] = place
        return <const int32_t *> trie.at + place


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


@cython.final
cdef class Records:
    """Numbers records as they are first met. A record is `width` words, and its first `key_width` tell it apart."""

    cdef Words words, slots
    cdef size_t width, key_width, count

    def __init__(self, size_t key_width, size_t width):
        self.key_width, self.width, self.words, self.slots = key_width, width, Words(), Words()
        self.slots.grow(64)

    cdef inline uint32_t *record(self, size_t number) noexcept:
        return self.words.at + number * self.width

    cdef inline size_t hash(self, const uint32_t *key) noexcept:
        cdef uint64_t mixed = 0
        cdef size_t word
        for word in range(self.key_width):
            mixed = (mixed ^ mixed >> 29 ^ key[word]) * 0x9E3779B97F4A7C15ULL
        return mixed >> 32

    cdef inline uint32_t *slot_of(self, const uint32_t *key) noexcept:
        """A slot holds a record's number plus one, or 0."""
        cdef size_t index = self.hash(key), word
        cdef const uint32_t *other
        while True:
            index &= self.slots.size - 1
            if not self.slots.at[index]:
                break
            other = self.record(self.slots.at[index] - 1)
            for word in range(self.key_width):
                if other[word] != key[word]:
                    break
            else:
                break
            index += 1
        return self.slots.at + index

    cdef inline int64_t number(self, const uint32_t *key) except -1:
        cdef uint32_t *slot = self.slot_of(key)
        if slot[0]:
            return slot[0] - 1
        self.words.grow(self.width)
        memcpy(self.record(self.count), key, self.key_width * sizeof(uint32_t))
        self.count += 1
        slot[0] = self.count
        if 2 * self.count > self.slots.size:
            self.spread(2 * self.slots.size)
        return self.count - 1

    cdef spread(self, size_t size):
        cdef size_t number, index
        self.slots.size = 0
        self.slots.grow(size)
        for number in range(self.count):
            index = self.hash(self.record(number)) & (size - 1)
            while self.slots.at[index]:
                index = (index + 1) & (size - 1)
            self.slots.at[index] = number + 1


@cython.final
cdef class NativeSearch:
    cdef Lookup lookup
    cdef Records found
    cdef Words nodes, child, scanned, peeled
    cdef bytes goals
    cdef int64_t max_steps, max_cells
    cdef size_t max_configurations, expanded, level_end, chosen, peeled_count
    cdef bint is_cut_short
    cdef readonly int64_t depth
    slice_size = 50_000

    def __init__(self, Lookup lookup, start, bytes goals, int64_t max_steps, size_t max_configurations):
        cdef int64_t left, right
        self.lookup, self.goals = lookup, goals
        self.max_steps, self.max_cells = max_steps, min(start.max_cells, 1 << 62)
        self.max_configurations, self.level_end = max_configurations, 1
        self.nodes, self.found = Words(), Records(1 + 2 * lookup.tapes, 4 + 2 * lookup.tapes)
        self.child, self.scanned, self.peeled = Words(), Words(), Words()
        self.child.grow(self.found.key_width)
        self.scanned.grow(lookup.tapes)
        self.nodes.grow(2 * NODE_WORDS)  # BLANKS and WALL
        self.child.at[0] = start.state
        for tape, strip in enumerate(start.strips):
            left, right = WALL if lookup.left_wall else BLANKS, BLANKS
            for symbol in strip.cells(strip.first, strip.head):
                left = self.push(symbol, left)
            for symbol in reversed(strip.cells(strip.head, strip.last + 1)):
                right = self.push(symbol, right)
            self.child.at[1 + 2 * <int> tape], self.child.at[2 + 2 * <int> tape] = left, right
        self.found.number(self.child.at)

    @property
    def configurations(self):
        return self.found.count

    def advance(self, int64_t budget):
        for _ in range(budget):
            finding = self.expand() if self.expanded < self.found.count else self.peel()
            if finding is not None:
                return finding
        return Finding.NOTHING_YET

    def branch(self, finding):
        cdef size_t number = self.found.count - 1 if finding in (Finding.NOTHING_YET, Finding.ENDLESS) else self.chosen
        choices = array.array("I")
        while number:
            choices.append(self.notes(number)[CHOICE])
            number = self.notes(number)[PARENT]
        choices.reverse()
        return choices

    cdef object expand(self):
        cdef size_t number = self.expanded, count, child
        cdef const int32_t *leaf = self.fitting(number)
        cdef int choice
        if number == self.level_end:
            self.level_end, self.depth = self.found.count, self.depth + 1
        self.expanded += 1
        if not leaf[0] and self.goals[self.found.record(number)[0]]:
            self.chosen = number
            return Finding.GOAL
        if self.is_cut_short:
            return None
        if not leaf[0] or self.depth == self.max_steps:
            self.chosen, self.is_cut_short = number, leaf[0] != 0
            return None
        for choice in range(leaf[0]):
            self.make_child(number, leaf, choice)
            count = self.found.count
            if count == self.max_configurations and not self.found.slot_of(self.child.at)[0]:
                self.chosen = number
                return Finding.CONFIGURATIONS
            child = self.found.number(self.child.at)
            self.notes(child)[WAYS_IN] += 1
            if child == count:
                self.notes(child)[PARENT], self.notes(child)[CHOICE] = number, choice
                if self.child_cells() > self.max_cells:
                    self.chosen = child
                    return Finding.CELLS
        return None

    cdef object peel(self):
        cdef size_t number, child
        cdef const int32_t *leaf
        cdef int choice
        if self.is_cut_short:
            return Finding.STEPS
        if not self.peeled_count and not self.notes(0)[WAYS_IN]:
            self.peeled.grow(1)
        if not self.peeled.size:
            return Finding.ALL_HALT if self.peeled_count == self.found.count else Finding.ENDLESS
        self.peeled_count += 1
        self.peeled.size -= 1
        number = self.peeled.at[self.peeled.size]
        leaf = self.fitting(number)
        for choice in range(leaf[0]):
            self.make_child(number, leaf, choice)
            child = self.found.number(self.child.at)
            self.notes(child)[WAYS_IN] -= 1
            if not self.notes(child)[WAYS_IN]:
                self.peeled.grow(1)
                self.peeled.at[self.peeled.size - 1] = child
        return None

    cdef inline uint32_t *node(self, size_t number) noexcept:
        return self.nodes.at + number * NODE_WORDS

    cdef inline uint32_t *notes(self, size_t number) noexcept:
        return self.found.record(number) + self.found.key_width

    cdef const int32_t *fitting(self, size_t number) except NULL:
        cdef const uint32_t *packed = self.found.record(number)
        cdef int tape
        for tape in range(self.lookup.tapes):
            self.scanned.at[tape] = self.node(packed[2 + 2 * tape])[TOP]
        return self.lookup.find(packed[0], self.scanned.at)

    cdef int make_child(self, size_t number, const int32_t *leaf, int choice) except -1:
        cdef const uint32_t *packed = self.found.record(number)
        cdef const int32_t *action = leaf + 1 + choice * self.lookup.action_size
        cdef uint32_t left, right, write
        cdef int tape, move
        self.child.at[0] = action[NEXT]
        for tape in range(self.lookup.tapes):
            left, right, move = packed[1 + 2 * tape], packed[2 + 2 * tape], action[TAPES + 2 * tape + 1]
            write = self.scanned.at[tape] if action[TAPES + 2 * tape] == KEEP else action[TAPES + 2 * tape]
            if move > 0:
                left, right = self.push(write, left), self.node(right)[REST]
            else:
                if write != self.scanned.at[tape]:
                    right = self.push(write, self.node(right)[REST])
                if move < 0 and left != WALL:
                    right = self.push(self.node(left)[TOP], right)
                    left = self.node(left)[REST]
            self.child.at[1 + 2 * tape], self.child.at[2 + 2 * tape] = left, right
        return 0

    cdef int64_t child_cells(self) noexcept:
        cdef int64_t cells = 0
        cdef int tape
        for tape in range(self.lookup.tapes):
            cells += self.node(self.child.at[1 + 2 * tape])[HEIGHT]
            cells += max(self.node(self.child.at[2 + 2 * tape])[HEIGHT], 1U)
        return cells

    cdef int64_t push(self, uint32_t symbol, uint32_t rest) except -1:
        cdef size_t node = self.node(rest)[FIRST_ABOVE]
        if not symbol and rest == BLANKS:
            return BLANKS
        while node and self.node(node)[TOP] != symbol:
            node = self.node(node)[BESIDE]
        if not node:
            node = self.nodes.grow(NODE_WORDS) // NODE_WORDS
            if node >> 32:
                raise MemoryError
            self.node(node)[TOP], self.node(node)[REST] = symbol, rest
            self.node(node)[HEIGHT] = self.node(rest)[HEIGHT] + 1
            self.node(node)[BESIDE] = self.node(rest)[FIRST_ABOVE]
            self.node(rest)[FIRST_ABOVE] = node
        return node
