---- MODULE AssertLost ----
\* An assertion fails, and its condition is not followed.
EXTENDS Integers, FiniteSets, Sequences, TLC
CONSTANT P, MaxRound
VARIABLES pc, rnd
Init == pc = [p \in P |-> "a"] /\ rnd = [p \in P |-> 0]
Next == \E p \in P : /\ rnd[p] < MaxRound
                     /\ Assert(rnd[p] % 2 = 0, "odd round")
                     /\ rnd' = [rnd EXCEPT ![p] = @ + 1] /\ pc' = [pc EXCEPT ![p] = "b"]
Inv == \A p \in P : pc[p] = "a" => rnd[p] = 0
====
