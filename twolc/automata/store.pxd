cimport cython

cdef int* pointer(object numbers) except? NULL

@cython.final
cdef class Ints:
    cdef object store
    cdef int* at
    cdef readonly int size
    cdef int capacity
    cdef bint owns_memory
    cdef int reserve(self, long long capacity) except -1
    cdef inline int push(self, int value) except -1
    cdef inline int pop(self) noexcept
    cdef int pad(self, long long size, int value) except -1
    cdef void sort(self, int start) noexcept
    cpdef object to_array(self)

cpdef Ints ints_of(object numbers)

cdef class Numbering:
    cdef readonly int count
    cdef str limit
    cdef long long most
    cdef unsigned int mask
    cdef Ints slots
    cdef int claim(self, unsigned int slot, unsigned int code) except -1

@cython.final
cdef class Sequences(Numbering):
    cdef Ints items, starts
    cdef int number(self, Ints key) except -1

@cython.final
cdef class Pairs(Numbering):
    cdef Ints items
    cdef int number(self, int left, int right) except -1
    cdef int find(self, int left, int right) noexcept
    cdef inline unsigned int slot(self, int left, int right, int code) noexcept
    cdef inline int left(self, int number) noexcept
    cdef inline int right(self, int number) noexcept
