cimport cython

from twolc.automata.store cimport Ints

@cython.final
cdef class Bytes:
    cdef bytearray store
    cdef unsigned char* at
    cdef Py_ssize_t size, capacity
    cdef int reserve(self, Py_ssize_t capacity) except -1
    cdef int extend(self, Bytes source, Py_ssize_t start, Py_ssize_t end) except -1
    cdef bytes between(self, Py_ssize_t start, Py_ssize_t end)
    cdef str text(self, Py_ssize_t start, Py_ssize_t end)

@cython.final
cdef class Results:
    cdef object view
    cdef Bytes spellings, texts
    cdef Ints spelling_starts, traits, starts, order
    cdef int longest_spelling
    cdef bint is_weighted, keeps_symbols
    cdef list label_weights, weights, symbols
    cdef int clear(self, bint keeps_symbols) except -1
    cdef int add(self, Ints path, int length, Ints word) except -1
    cdef int put_lighter_first(self) except -1
    cdef list as_texts(self)
    cdef list in_full(self)
