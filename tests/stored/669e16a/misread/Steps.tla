---- MODULE Steps ----
\* The first release had another automaton for this, and did not read the two files beside it.
EXTENDS Functions
CONSTANT P
(* --algorithm Steps { process (p \in P) variable x = 0; { one: x := 1; two: await \E q \in P : pc[q] = "one"; x := 2 } } *)
Small == P = {} \/ \E q \in P : x[q] # 2
Zero == \A q \in P : x[q] = 0
====
