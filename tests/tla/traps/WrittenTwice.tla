---- MODULE WrittenTwice ----
\* One step writes one entry of a shared function for two reasons, and then the entry is written back.
EXTENDS Integers
CONSTANTS P, Max
Rounds == 0..Max
VARIABLES slot, pc, turn
Init == slot = [r \in Rounds |-> "free"] /\ pc = [p \in P |-> "a"] /\ turn = "take"
Next == \E p \in P, lo, hi \in Rounds : lo <= hi /\ hi <= 0 /\ UNCHANGED pc /\
  \/ turn = "take" /\ turn' = "give" /\ slot' = [r \in Rounds |-> IF r = lo \/ r = hi THEN "taken" ELSE slot[r]]
  \/ turn = "give" /\ turn' = "done" /\ slot' = [slot EXCEPT ![lo] = "free"]
Inv == turn = "done" => slot[0] = "taken"
====
