"""A program written against the API of release 1. It is run in this folder."""

import pickle
import sys
import warnings
from pathlib import Path

import twolc
from twolc import Analyzer, Diagnostic, Guesser, Lexicon, Rules, TruncatedWarning, TwolcError

scratch = Path(sys.argv[1])

rules = Rules.load(path="rules.twol", resolve=False, encoding=None)
print(rules.names, rules.warnings, rules.generate(lexical="spy+s"))
print(rules.accepts(pairs=[("a", "a")]), rules.accepts([("y", "i")]))
print(Rules.parse(text=rules.tables(), resolve=True).generate("fox+s"))
print([len(dfa.states) for dfa in rules.to_pyformlang()])
rules.save(path=scratch / "saved", format="tables")
print(Rules.load(scratch / "saved").names)

lexicon = Lexicon.load("lexicon.lexc", encoding="utf-8")
print(lexicon.warnings, sorted(lexicon.to_networkx().edges(data="entries")))
print(Analyzer([rules], Lexicon.parse(text="LEXICON Root\ncat # ;")).analyze("cat"))

unbuilt = Analyzer(rules=rules, lexicon=lexicon)
unbuilt.save(path=scratch / "saved.fst", format=None)
copy = pickle.loads(pickle.dumps(unbuilt))
for analyzer in unbuilt, unbuilt.build(), Analyzer.load(path=scratch / "saved.fst"), copy:
    print(analyzer.warnings, analyzer.analyze(word="Spies", fold_case=True))
    print(analyzer.generate(analysis="stop+V+Past"), analyzer.paradigm(entry="fox"))
    print(analyzer.analyze_many(words=["xiv", "unfox"], fold_case=False))
    print(analyzer.generate_many(analyses=["fox+N+Pl", "dog+N+Pl"]))

guesser = Guesser.load(model="model.assoc", dictionary="words.dict", encoding=None)
print(guesser.warnings, guesser.guess(word="Spies", fold_case=True))
print(Guesser.parse(model=Path("model.assoc").read_text()).guess_many(words=["spies"]))

try:
    Lexicon.parse("LEXICON Root\ncat #")
except TwolcError as error:
    found = error.diagnostics[0]
    print(isinstance(found, Diagnostic), found.severity, found.code)
    print(all(isinstance(text, str) for text in (found.message, found.advice, twolc.__version__)))
    print([found.as_json()[key] for key in ("severity", "code", "line", "column")])

with warnings.catch_warnings(record=True) as caught, twolc.limited(results=1):
    warnings.simplefilter("always")
    print(len(unbuilt.analyze("spies")), caught[0].category is TruncatedWarning)
