from twolc.associative.dictionary cimport Dictionary
from twolc.associative.levels cimport Reading, Search
