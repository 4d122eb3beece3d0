---- MODULE Election ----
(* A leader for each term. A candidate keeps a tally of the grants that it has read. *)
EXTENDS Integers, FiniteSets
CONSTANT Servers
Terms == 0..2

VARIABLES term, asks, grants, tally, leads
vars == <<term, asks, grants, tally, leads>>

Init == /\ term = [s \in Servers |-> 0]
        /\ tally = [s \in Servers |-> {}]
        /\ asks = {} /\ grants = {} /\ leads = {}

Ask(s, t) ==
  /\ t > term[s]
  /\ asks' = asks \cup {[from |-> s, term |-> t]}
  /\ UNCHANGED <<term, grants, tally, leads>>

Grant(s, a) ==
  /\ a.term > term[s]
  /\ term' = [term EXCEPT ![s] = a.term]
  /\ grants' = grants \cup {[from |-> s, to |-> a.from, term |-> a.term]}
  /\ UNCHANGED <<asks, tally, leads>>

Read(s, g) ==
  /\ g.to = s
  /\ tally' = [tally EXCEPT ![s] = @ \cup {<<g.from, g.term>>}]
  /\ UNCHANGED <<term, asks, grants, leads>>

Lead(s, t) ==
  /\ 2 * Cardinality({v \in Servers : <<v, t>> \in tally[s]}) > Cardinality(Servers)
  /\ leads' = leads \cup {<<s, t>>}
  /\ UNCHANGED <<term, asks, grants, tally>>

Next == \E s \in Servers : \/ \E t \in Terms : Ask(s, t) \/ Lead(s, t)
                           \/ \E a \in asks : Grant(s, a)
                           \/ \E g \in grants : Read(s, g)

OneLeader == \A l, m \in leads : l[2] = m[2] => l[1] = m[1]
====
