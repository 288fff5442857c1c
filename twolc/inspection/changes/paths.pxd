cimport cython

from twolc.automata.graph cimport Graph
from twolc.automata.store cimport Ints
