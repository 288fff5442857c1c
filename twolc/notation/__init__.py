"""The notations: a Lark grammar for each, and its lowering to elementary rules."""
