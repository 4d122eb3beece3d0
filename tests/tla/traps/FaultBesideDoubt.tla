---- MODULE FaultBesideDoubt ----
\* A count with no value is added to a number that is not followed.
EXTENDS Integers, FiniteSets
CONSTANTS P, None
VARIABLES x, v
Init == x = [p \in P |-> 0] /\ v = [p \in P |-> None]
C == Cardinality({q \in P : x[v[q]] = 1})
Next == \E p \in P : C + Cardinality(P) * Cardinality(P) > 0 /\ x' = [x EXCEPT ![p] = 1] /\ v' = v
Inv == \A p \in P : x[p] < 5
====
