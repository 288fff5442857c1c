from twolc.automata.graph cimport Arcs, Graph
from twolc.automata.splitter cimport Splitter
from twolc.automata.store cimport Ints, Pairs, ints_of
