from twolc.automata.dense cimport copy_rows
from twolc.automata.store cimport Ints, Sequences, ints_of
