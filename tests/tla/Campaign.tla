---- MODULE Campaign ----
(* A leader for each term. A candidate begins its tally anew in each campaign. *)
EXTENDS Integers, FiniteSets
CONSTANTS Servers, LastTerm, Nobody

VARIABLES term, role, backs, tally, grants

Init == /\ term = [s \in Servers |-> 0]
        /\ role = [s \in Servers |-> "follows"]
        /\ backs = [s \in Servers |-> Nobody]
        /\ tally = [s \in Servers |-> {}]
        /\ grants = {}

Stand(s) ==
  /\ term[s] < LastTerm
  /\ term' = [term EXCEPT ![s] = @ + 1]
  /\ role' = [role EXCEPT ![s] = "stands"]
  /\ backs' = [backs EXCEPT ![s] = s]
  /\ tally' = [tally EXCEPT ![s] = {s}]
  /\ UNCHANGED grants

CatchUp(s, o) ==
  /\ term[o] > term[s]
  /\ term' = [term EXCEPT ![s] = term[o]]
  /\ role' = [role EXCEPT ![s] = "follows"]
  /\ backs' = [backs EXCEPT ![s] = Nobody]
  /\ UNCHANGED <<tally, grants>>

Grant(s, o) ==
  /\ role[o] = "stands" /\ term[o] = term[s] /\ backs[s] = Nobody
  /\ backs' = [backs EXCEPT ![s] = o]
  /\ grants' = grants \cup {[from |-> s, to |-> o, term |-> term[s]]}
  /\ UNCHANGED <<term, role, tally>>

Count(s, g) ==
  /\ g.to = s /\ g.term = term[s]
  /\ tally' = [tally EXCEPT ![s] = @ \cup {g.from}]
  /\ UNCHANGED <<term, role, backs, grants>>

Win(s) ==
  /\ role[s] = "stands" /\ 2 * Cardinality(tally[s]) > Cardinality(Servers)
  /\ role' = [role EXCEPT ![s] = "leads"]
  /\ UNCHANGED <<term, backs, tally, grants>>

Next == \E s \in Servers : \/ Stand(s) \/ Win(s)
                           \/ \E o \in Servers : CatchUp(s, o) \/ Grant(s, o)
                           \/ \E g \in grants : Count(s, g)

OneLeader == \A s, o \in Servers : role[s] = "leads" /\ role[o] = "leads" /\ term[s] = term[o] => s = o
====
