---- MODULE PastLast ----
\* A quantifier reaches past the last round, though no state does.
EXTENDS Integers
CONSTANTS Max
P == {"a", "b"}
Rounds == 0..Max
VARIABLES rnd
Init == rnd = [p \in P |-> 0]
Next == \E p \in P, r \in Rounds : r > rnd[p] /\ (\E s \in r..(r + 2) : s > r) /\ rnd' = [rnd EXCEPT ![p] = r]
Inv == \A p \in P : rnd[p] < Max
====
