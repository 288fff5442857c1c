cimport cython

from twolc.automata.graph cimport Arcs
from twolc.automata.store cimport Ints, Pairs, Sequences, ints_of
from twolc.transducers.outlook cimport Outlook
