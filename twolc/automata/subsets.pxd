from twolc.automata.store cimport Ints, Sequences, pointer
