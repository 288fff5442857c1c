from twolc.automata.graph cimport Graph
from twolc.automata.store cimport Ints, ints_of
from twolc.formats.scanning cimport Labels
