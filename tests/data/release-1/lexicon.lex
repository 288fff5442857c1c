CONTINUATIONS (/N = Number) END
LEXICON Root fox /N "Fox N"; spy /N "Secret agent N" END
LEXICON Number 0 # "SG"; +s # "PL" END
