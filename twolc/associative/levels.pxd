cimport cython

from twolc.associative.dictionary cimport Dictionary
from twolc.associative.model cimport (
    Basic, Category, Context, Ending, Fit, Gradation, Model, Paradigm, Slot, Stem, Stems, Tree,
    code_of,
)

@cython.final
@cython.no_gc
@cython.freelist(128)
cdef class Segmentation:
    cdef readonly int at
    cdef int cost
    cdef readonly list slots
    cdef readonly Segmentation rest
    cdef str own_tags, all_tags
    cpdef str tags(self)

@cython.final
@cython.no_gc
@cython.freelist(64)
cdef class Root:
    cdef readonly str text, gradation
    cdef readonly int cost
    cdef unsigned long long code

@cython.final
@cython.no_gc
@cython.freelist(64)
cdef class Hypothesis:
    cdef readonly str base
    cdef readonly Root root
    cdef readonly Stem stem
    cdef readonly Segmentation segmentation
    cdef readonly int cost
    cdef Slot slot

@cython.final
@cython.no_gc
@cython.freelist(64)
cdef class Reading:
    cdef readonly str base, tags
    cdef readonly Category category
    cdef readonly int cost
    cdef readonly Hypothesis hypothesis

@cython.final
cdef class Search:
    cdef readonly Model model
    cdef long long steps
    cpdef int spend(self, int steps) except -1
    cpdef list segmentations(self, str word, list slots)
    cpdef list hypotheses(self, str word, list paths, bint listed, Dictionary sieve=*, bint derived=*)
    cpdef list roots(self, str word, int end, int grade)
    cdef list gradations(self, Tree side, str word, int end)
    cpdef list guessed(self, list hypotheses, bint listed=*)
    cpdef list confirmed(self, list hypotheses, Dictionary dictionary, int derivations)
    cdef int derived(self, str base, list slots, Dictionary dictionary, int derivations) except -2
    cpdef list known(self, str word, list slots, Dictionary dictionary, int derivations=*)

cpdef dict analyses(list readings)
