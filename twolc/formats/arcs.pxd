from twolc.automata.graph cimport Arcs
from twolc.automata.store cimport Ints, ints_of
