from twolc.automata.store cimport Ints, Sequences
from twolc.runtime.lookup cimport Lookup
from twolc.runtime.results cimport Bytes, Results
