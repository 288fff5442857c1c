# Each case is an analysis and its forms. A form after ~ must not come out.
Tests:
  Vowel harmony:
    ev+N+Pl+Nom: evler
    okul+N+Pl+Nom: okullar
    okul+N+Sg+Acc: okulu
    okul+N+Pl+Acc: okulları
    göz+N+Sg+Acc: gözü
    gül+N+Pl+Abl: güllerden

  Final devoicing:
    kitap+N+Sg+Nom: [kitap, ~kitab]
    kitap+N+Sg+Acc: kitabı
    kitap+N+Sg+Loc: kitapta
    ağaç+N+Sg+Dat: ağaca
    ağaç+N+Pl+Nom: ağaçlar
    sepet+N+Sg+Acc: sepeti

  Between vowels:
    kapı+N+Sg+Dat: kapıya
    köprü+N+Sg+Acc: köprüyü
