from twolc.automata.store cimport Ints, Pairs, Sequences, pointer
