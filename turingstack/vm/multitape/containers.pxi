# Arrays and sets of 32-bit words.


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
