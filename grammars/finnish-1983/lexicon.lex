; The test lexicon of Koskenniemi (1983), Appendix B, transcribed from a damaged OCR text.
; The repairs are a model's readings, not checked against the printed book. With them it has the
; 67 lexicons, 301 entries, 788 nodes and 721 branches that Appendix C counts.
; An entry is: lexical string (0 for none), continuation class, "information".

CONTINUATIONS

  (/S = S0 S1 S2 S3)
  (/S* = S0 S1 S2 S5)
  (S0 = S0) (S01 = S0 S1)
  (S03 = S0 S3) (S04 = S0 S4) (S1 = S1)
  (S12 = S1 S2) (S123 = S1 S2 S3) (S13 = S1 S3)
  (S2 = S2)
  (S3 = S3) (S4 = S4)

  (/A = C1 C2 S0 S1 S2 S3)
  (/A* = C1 C2 S0 S1 S2 S5)
  (A1 = C1 S1)
  (A12 = C1 C2 S1 S2)
  (A123 = C1 C2 S1 S2 S3)
  (A13 = C1 S1 S3)
  (A12C1 = S1 S2 C1)
  (A2 = C2 S2)
  (C2 = C2)

  (P = P K0 #) (P1 = P)
  (K = K0 #) (K01 = K0 K1 #)
  (R = Root)

  (/V = V0 V1 V2 V3)
  (V0 = V0) (V012 = V0 V1 V2) (V02 = V0 V2)
  (V023 = V0 V2 V3)
  (V03 = V0 V3)
  (V1 = V1) (V12 = V1 V2) (V123 = V1 V2 V3)
  (V2 = V2) (V23 = V2 V3)
  (V3 = V3)

  (1-3-N = Sg1-Pl3 Neg)
  (1-3 = Sg1-Pl3)
  (4-N = Pe4 Neg)

  (0-i/S = 0-i/S) (0-i/A = 0-i/A)
  (mi/S = mi/S) (si/S = si/S) (si/A = si/A)
  (psi/S = psi/S) (tsi/S = tsi/S) (ksi = ksi)
  (0-e/S = 0-e/S)
  (r/S = r/S)
  (n-me/S = n-me/S) (n-me/A = n-me/A)
  (n-mA/S = n-mA/S) (n-mA/A = n-mA/A)
  (n-mPA = n-mPA)
  (nen/S = nen/S) (nen/A = nen/A)
  (s-kse/S = s-kse/S) (s-Te/S = s-Te/S)
  (s-:/S = s-:/S) (s-:/A = s-:/A)
  (is/A = is/A)
  (s-he/S = s-he/S)
  (t-e/S = t-e/S) (t-e/A = t-e/A) (t-:/S = t-:/S)
  (s-nTe = s-nTe) (Ut = Ut)
  (0-:/S = 0-:/S) (0-:/A = 0-:/A)

  (tA-s/V = tA-s/V)
  (tA-t,s/V = tA-t,s/V)
  (tÅ-s/V = tÅ-s/V)
  (te-s/V = te-s/V)
  (i-0/V = i-0/V)
  (E-0/V = E-0/V)
  ((ä)y/V = (ä)y/V)

  ((e)le/V = (e)le/V)
  ((a)ise/V = (a)ise/V)
  ((o)i/V = (o)i/V)
  (sE-0/V = sE-0/V)
  (ksE-s/V = ksE-s/V)
  ((e)ne/V = (e)ne/V)
  ((A):/V = (A):/V)
  (A/V = A/V)
  ((i)A/V = (i)A/V)
  (ise/V = ise/V)

  (# = ## #)
END

LEXICON 0-i/S 0 S0 ""; i S12 ""
LEXICON 0-i/A 0 S0 ""; i A12 ""
LEXICON mi/S mi S0 ""; mE S12 ""; n S3 ""
LEXICON si/S si S0 ""; sE S2 ""; TE S13 ""
LEXICON si/A si S0 ""; sE A2 ""; TE A13 ""
LEXICON psi/S psi S0 ""; psE S12 ""; s S3 ""
LEXICON tsi/S tsi S0 ""; tsE S12 ""; s S3 ""
LEXICON ksi ksi S0 ""; ksE S2 ""; hTe S1 ""; htA P "PTV SG"
LEXICON 0-e/S 0 S03 ""; E S12 ""
LEXICON r/S $r S03 ""; rE S12 ""
LEXICON n-me/S $n S03 ""; mE S12 ""
LEXICON n-me/A $n S03 ""; mE A12 ""
LEXICON n-mA/S $n S03 ""; mA A12 ""
LEXICON n-mA/A $n S03 ""; mA A12 ""
LEXICON n-mPA n S03 ""; mPA S12 ""
LEXICON nen/S nen K ""; sE S123 ""; s# R "NOM SG"
LEXICON nen/A nen K ""; sE A123 ""; s# R "NOM SG"
LEXICON s-kse/S s S03 ""; ksE S12 ""
LEXICON s-Te/S s S0 ""; TE S13 ""; ks S2 ""
LEXICON s-:/S $s S03 ""; : S12 ""
LEXICON s-:/A $s S03 ""; : A12 ""
LEXICON is/A $is S03 ""; i: A12C1 "";
  ein S03 "SUP"; eimPA S12 "SUP"; eimmin K "SUP MAN"
LEXICON s-he/S s S03 ""; hE S12 ""
LEXICON t-e/S t S03 ""; .e S1 ""; E S2 ""
LEXICON t-e/A t S03 ""; .e A1 ""; E A2 ""
LEXICON t-:/S t S03 ""; : S12 ""
LEXICON s-nTe s S0 ""; nTe S1 ""; ns S2 ""; 0 S4 ""
LEXICON Ut Ut S03 ""; e: A12 ""
LEXICON 0-:/S $ S04 ""; : S12 ""
LEXICON 0-:/A $ S04 ""; : A12 ""
LEXICON tA-s/V TA V023 ""; s V1 ""
LEXICON tA-t,s/V TA V023 ""; T V1 ""; s V1 ""
LEXICON tÅ-s/V TÅ /V ""; s V1 ""
LEXICON te-s/V TE V023 ""; s V1 ""
LEXICON i-0/V i V03 ""; 0 V12 ""
LEXICON E-0/V E V012 ""; 0 V3 ""
LEXICON (ä)y/V y V03 ""; v V12 ""
LEXICON (e)le/V lE V012 ""; $l V3 ""
LEXICON (a)ise/V isE V012 ""; $is V3 ""; is V3 ""
LEXICON (o)i/V i V03 ""; 0 V12 ""; itsE V012 ""
LEXICON sE-0/V sE V012 ""; 0 V3 ""
LEXICON ksE-s/V ksE V012 ""; s V3 ""
LEXICON (e)ne/V nE V012 ""; $t V3 ""
LEXICON (A):/V : V0 ""; s V1 ""; 0 V2 ""; $t V3 ""
LEXICON A/V .A V02 ""; s V1 ""; 0 V2 ""; $t V3 ""
LEXICON (i)A/V .A V02 ""; s V1 ""; $t V3 ""
LEXICON ise/V isE V012 ""; is V3 ""; AjA V02 ""

LEXICON S0
  0 K "NOM SG";
  # R "NOM SG"

LEXICON S1
  $+n K "GEN SG";
  $+n# R "GEN SG";
  +n P1 "NOM SG/PL / GEN SG";
  +nA P "ESS SG";
  !+A P "PTV SG";
  $+ksi K "TRA SG";
  $+kse P1 "TRA SG";
  $+ssA P "INE SG";
  $+stA P "ELA SG";
  3+:n P "ILL SG";
  4+h:n P "ILL SG";
  5+seen P "ILL SG";
  $+llA P "ADE SG";
  $+ltA P "ABL SG";
  $+lle P "ALL SG";
  $+ttA P "ABE SG";
  $+t K "NOM PL";
  %+en P "GEN PL"

LEXICON S2
  &+ien P "GEN PL";
  $6+iden P "GEN PL";
  $6+itten P "GEN PL";
  +inA P "ESS PL";
  7+iA P "PTV PL";
  $6+itA P "PTV PL";
  $+iksi K "TRA PL";
  $+ikse P1 "TRA PL";
  $+issA P "INE PL";
  $+istA P "ELA PL";
  2+iin P "ILL PL";
  8+ihin P "ILL PL";
  9+isiin P "ILL PL";
  $+illA P "ADE PL";
  $+iltA P "ABL PL";
  $+ille P "ALL PL";
  $+ittA P "ABE PL";
  +ine P "CMT";
  $+in K "INS PL"

LEXICON S3
  1+tA P "PTV SG";
  2+ten P "GEN PL"

LEXICON S4
  +ttA P "PTV SG"

LEXICON S5
  $+inA P "ESS PL";
  $8+ihin P "ILL PL";
  $+ine P "CMT"

LEXICON C1
  $@mpi S0 "CMP";
  $@mPA S12 "CMP";
  $@mmin K "CMP MAN";
  $+sti K "POS MAN"

LEXICON C2
  $+in S03 "SUP";
  $+imPA S12 "SUP";
  $+immin K "SUP MAN"

LEXICON P
  /ni K "SG1";
  /si K "SG2";
  /nsA K "SG3/PL3";
  /:n K "SG3/PL3";
  /mme K "PL1";
  /nne K "PL2"

LEXICON K0
  _hAn # "han";
  _kA:n # "kaan";
  _kin # "kin";
  _kO # "ko";
  _pA # "pa";
  _kinkO # "kin ko";
  _kA:nkO # "kaan ko";
  _kOhAn # "ko han";
  _kOs # "ko s";
  _pAhAn # "pa han";
  _pAs # "pa s"

LEXICON K1
  _s # "s"

LEXICON ##
; twolc: ignore[foreign-symbol]
  X # "Dummy"

LEXICON V0
  ( 1-3-N "PRES ACT";
  ($ K01 "IMPV ACT SG2";
  (mi nen/S "DVMI";
  (mA /S "DVMA ACT";
  (vA /A "PCP1 ACT";
  (mAtTO n-mA/A "PCP3"

LEXICON V1
  +i) 1-3 "PAST ACT"

LEXICON V2
  (isi) 1-3-N "COND ACT"

LEXICON V3
  (ne 1-3-N "POTN ACT";
  (kOOn K "IMPV ACT SG3";
  (kAAmme K "IMPV ACT PL1";
  (kAA K01 "IMPV ACT PL2";
  (kAAtte # "IMPV ACT PL2";
  (kOOt # "IMPV ACT PL3";
  (kO # "IMPV ACT NEG";
  *$DA 4-N "PRES PSS";
  *$Ztiin K "PAST PSS PE4";
  *$ZtAisi 4-N "COND PSS";
  *$ZtAne 4-N "POTN PSS";
  *$ZtAkO 4-N "IMPV PSS";
  (DA K "INF1 NOM";
  (DA+kse P1 "INF1 TRA";
  +De+ssA P "INF2 ACT INE";
  +Den K "INF2 ACT MAN";
  *$ZtAessA K "INF2 PSS INE";
  *$ZtAmAn K "DVMA PSS INS";
  *$ZtAvA /A "PCP1 PSS";
  (n Ut "PCP2 ACT";
  *$ZTU /A "PCP2 PSS"

LEXICON Sg1-Pl3
  $n K "SG1";
  $t K "SG2";
  : K "SG3";
  $mme K "PL1";
  $tte K "PL2";
  vAt K "PL3"

LEXICON Neg $ K "NEG"

LEXICON Pe4 :n K "PE4"

LEXICON Root
  kaTo /S "Failure of Crops S";
  katTo /S "Roof S";
  liuKu /S "Glide S";
  puKu /S "Dress S";
  aiTo /A "Genuine A";
  tunnetTu /A "Well-known A";
  auti.o /A "Desert A";
  risti /S "Cross S";
  kivE /S "Stone S";
  läPE /S "Hole S";
  kalsium 0-i/S "Calcium S";
  koira /S "Dog S";
  märKä /A "Wet A";
  kalÅ /S "Fish S";
  pahÅ /A "Bad A";
  raaKÅ /A "Raw A";
  harakKÅ /S* "Magpie S";
  yksikKö /S* "Unit S";
  rohke.a /A "Brave A";
  ma: /S "Earth S";
  sukla: /S "Chocolate S";
  kielE /S "Language S";
  lu mi/S "Snow S";
  kä si/S "Hand S";
  la psi/S "Child S";
  vei tsi/S "Knife S";
  ka ksi "Two";
  sisa r/S "Sister S";
  runotTa r/S "Muse S";
  polKi n-me/S "Pedal S";
  onnetTo n-mA/A "Unhappy A";
  pahi n-mPA "Worst";
  hevo nen/S "Horse S";
  rauhalli nen/A "Calm A";
  kato s-kse/S "Shed S";
  vastau s-kse/S "Answer S";
  rakkau s-Te/S "Love S";
  viera s-:/A "Guest/Strange A";
  raitT is/A "Sober A";
  mie s-he/S "Man S";
  kevy t-e/A "Light-weight A";
  kevä t-:/S "Spring (time) S";
  kahdeksa s-nTe "8th";
  kuoll Ut "Dead A";
  hankKe 0-:/S "Project S";
  kuTo /V "Knit V";
  muista /V "Remember V";
  venytTA /V "Stretch V";
  huu tA-s/V "Shout V";
  kiel tA-s/V "Deny V";
  sou tA-t,s/V "Row V";
  kanTÅ /V "Carry V";
  saar tÅ-s/V "Surround V";
  haKE /V "Fetch V";
  tun te-s/V "Feel V";
  lähTE /V "Depart V";
  vaaT i-0/V "Demand V";
  luenno i-0/V "Lecture V";
  sa: /V "Get V";
  jaKe (e)le/V "Distribute V";
  kä (ä)y/V "Go/Happen V";
  valit sE-0/V "Choose V";
  juo ksE-s/V "Run V";
  ranKa (a)ise/V "Punish V";
  paKe (e)ne/V "Flee V";
  rohKe (e)ne/V "Dare V";
  hakKa (A):/V "Hit V";
  raaha (A):/V "Drag V";
  kiiPe A/V "Climb V";
  helTi (i)A/V "Loosen V";
  koKo A/V "Assemble V";
  silpPu A/V "Chop V";
  vär ise/V "Vibrate V"

END
