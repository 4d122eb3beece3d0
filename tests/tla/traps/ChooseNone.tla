---- MODULE ChooseNone ----
\* A CHOOSE in a function has no candidate.
EXTENDS Integers, FiniteSets, Sequences, TLC
CONSTANT P
VARIABLES pc, peer
Init == pc = [p \in P |-> "a"] /\ peer = [p \in P |-> p]
Next == \E p \in P : pc[p] = "a" /\ pc' = [pc EXCEPT ![p] = "b"] /\ peer' = [q \in P |-> IF q = p THEN CHOOSE r \in P \ {q} : pc[r] = "a" ELSE peer[q]]
Inv == \A p \in P : pc[p] \in {"a","b"}
====
