cimport cython

from twolc.automata.graph cimport Arcs
from twolc.automata.store cimport Ints, Pairs
