---- MODULE NextLeader ----
\* In the last round a step asks who leads the next.
EXTENDS Integers
CONSTANTS N, Max
P == 0..(N-1)
Rounds == 0..Max
VARIABLES rnd, pc
Init == rnd = [p \in P |-> 0] /\ pc = [p \in P |-> "a"]
Next == \E p \in P :
  \/ \E r \in Rounds : r > rnd[p] /\ rnd' = [rnd EXCEPT ![p] = r] /\ UNCHANGED pc
  \/ rnd[p] = Max /\ p = (rnd[p] + 1) % N /\ pc' = [pc EXCEPT ![p] = "bad"] /\ UNCHANGED rnd
Inv == \A p \in P : pc[p] # "bad"
====
