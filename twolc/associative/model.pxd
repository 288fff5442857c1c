cimport cython

@cython.final
cdef class Context:
    cdef const int[::1] symbols, columns, table, finals
    cdef int width, known
    cdef bint negated
    cpdef bint holds(self, str text, int at) except -1

@cython.final
cdef class Tree:
    cdef int lock
    cdef str letters
    cdef readonly list branches, rules
    cdef Tree branch(self, str text, int at)

@cython.final
cdef class Slot:
    cdef readonly str name
    cdef readonly Tree endings, stems
    cdef readonly list categories

@cython.final
cdef class Ending:
    cdef readonly str key, tags
    cdef readonly list checks, after
    cdef readonly int cost

@cython.final
cdef class Fit:
    cdef readonly Context context
    cdef readonly int cost

@cython.final
cdef class Category:
    cdef readonly str name, tag
    cdef readonly list fits, derived, samples

@cython.final
cdef class Paradigm:
    cdef readonly str name, inherent
    cdef readonly int grade
    cdef readonly list fits
    cdef readonly Category category

@cython.final
cdef class Basic:
    cdef readonly str text
    cdef list contexts
    cdef unsigned long long code, scale
    cdef Tree suffixes
    cdef bint suffixed
    cdef unsigned long long code_after(self, unsigned long long root_code) noexcept

@cython.final
cdef class Stem:
    cdef readonly Paradigm paradigm
    cdef readonly Context context
    cdef readonly str alternant, tags
    cdef readonly list basic
    cdef readonly int grade, cost
    cdef readonly bint graded
    cdef readonly object place

@cython.final
cdef class Stems:
    cdef int grade
    cdef bint whole_word
    cdef readonly list basic, rules

@cython.final
cdef class Gradation:
    cdef readonly str name, strong, weak
    cdef readonly Context context, following
    cdef readonly int cost, unchanged

@cython.final
cdef class Model:
    cdef public list final, compounds
    cdef readonly Tree by_strong, by_weak, suffixes
    cdef readonly dict categories, entries
    cdef readonly set paradigms
    cdef public int beam

cdef int bit_of(unsigned long long number) noexcept
cdef unsigned long long code_of(str text, int start, int end) noexcept
