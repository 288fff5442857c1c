"""The files of other tools: HFST, foma, AT&T and PC-KIMMO."""
