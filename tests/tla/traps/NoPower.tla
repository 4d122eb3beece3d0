---- MODULE NoPower ----
\* A step raises to a power that is below 0.
EXTENDS Integers, Sequences
CONSTANTS P, Max
Rounds == 0..Max
VARIABLES rnd, x
Init == rnd = [p \in P |-> 0] /\ x = 0
Next == \E p \in P, s \in Rounds : s > rnd[p] /\ rnd' = [rnd EXCEPT ![p] = s] /\ x' = 2 ^ (rnd[p] - 1)
Inv == \A p \in P : rnd[p] <= Max
====
