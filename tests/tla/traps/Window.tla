---- MODULE Window ----
\* The first round depends on the last.
EXTENDS Integers
CONSTANTS P, Max
Rounds == (Max - 2)..Max
VARIABLES rnd
Init == rnd = [p \in P |-> 0]
Next == \E p \in P, r \in Rounds : r > rnd[p] /\ rnd' = [rnd EXCEPT ![p] = r]
Inv == \A p \in P : rnd[p] \in Rounds
====
