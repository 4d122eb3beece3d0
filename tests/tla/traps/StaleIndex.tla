---- MODULE StaleIndex ----
\* A step writes a shared function at an index that it changes for all processes.
EXTENDS Integers
CONSTANTS P, Max
Rounds == 0..Max
VARIABLES slot, rnd, pc, done
Init == slot = [r \in Rounds |-> "free"] /\ rnd = [p \in P |-> 0] /\ pc = [p \in P |-> "a"] /\ done = FALSE
Next == \E p \in P, r \in Rounds :
  /\ ~done /\ done' = TRUE /\ r > 0 /\ pc' = [pc EXCEPT ![p] = "b"]
  /\ slot' = [slot EXCEPT ![rnd[p]] = "taken"]
  /\ rnd' = [q \in P |-> r]
Inv == \A p \in P, r \in Rounds : pc[p] = "b" /\ r > 0 /\ r <= rnd[p] => slot[rnd[p]] # "free"
====
