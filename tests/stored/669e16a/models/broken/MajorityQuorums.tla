--------------------------- MODULE MajorityQuorums ---------------------------
(* Each acceptor signs one value, and a value is chosen once a quorum has   *)
(* signed it. Majorities are too small: two may share only a traitor, who   *)
(* signs both. `2 * Cardinality(Q) > N + F` repairs it.                     *)
EXTENDS Naturals, FiniteSets
CONSTANTS Acceptors, Traitors, Values

N == Cardinality(Acceptors)
F == Cardinality(Traitors)
ASSUME Traitors \subseteq Acceptors /\ N > 3 * F

Quorums == {Q \in SUBSET Acceptors : 2 * Cardinality(Q) > N}

VARIABLES signed, chosen

Init == signed = {} /\ chosen = {}

Sign(a, v) == /\ a \in Traitors \/ \A w \in Values : <<a, w>> \notin signed
              /\ signed' = signed \cup {<<a, v>>}
              /\ UNCHANGED chosen

Choose(v) == /\ \E Q \in Quorums : \A a \in Q : <<a, v>> \in signed
             /\ chosen' = chosen \cup {v}
             /\ UNCHANGED signed

Next == \/ \E a \in Acceptors, v \in Values : Sign(a, v)
        \/ \E v \in Values : Choose(v)

OneValue == Cardinality(chosen) <= 1
=============================================================================
