---- MODULE Ledger ----
(* Multi-Paxos. One promise covers all lines of the ledger, and a quorum is a number of messages. *)
EXTENDS Integers, FiniteSets
CONSTANTS Nodes, Lines, Choices, Last, Nothing
Terms == 0..Last

VARIABLES floor, backed, promises, offers, votes

Init == /\ floor = [n \in Nodes |-> -1]
        /\ backed = [n \in Nodes |-> [l \in Lines |-> [term |-> -1, choice |-> Nothing]]]
        /\ promises = {} /\ offers = {} /\ votes = {}

IsMajority(S) == 2 * Cardinality(S) > Cardinality(Nodes)

Promise(n, t) ==
  /\ t > floor[n]
  /\ floor' = [floor EXCEPT ![n] = t]
  /\ promises' = promises \cup {[from |-> n, term |-> t, past |-> backed[n]]}
  /\ UNCHANGED <<backed, offers, votes>>

Offer(t, l, c) ==
  /\ \A o \in offers : o.term # t \/ o.line # l
  /\ LET heard == {[from |-> m.from, last |-> m.past[l]] : m \in {k \in promises : k.term = t}}
     IN /\ IsMajority(heard)
        /\ \/ \A m \in heard : m.last.term = -1
           \/ \E m \in heard : m.last.choice = c /\ \A k \in heard : m.last.term >= k.last.term
  /\ offers' = offers \cup {[term |-> t, line |-> l, choice |-> c]}
  /\ UNCHANGED <<floor, backed, promises, votes>>

Vote(n, o) ==
  /\ o.term >= floor[n]
  /\ floor' = [floor EXCEPT ![n] = o.term]
  /\ backed' = [backed EXCEPT ![n][o.line] = [term |-> o.term, choice |-> o.choice]]
  /\ votes' = votes \cup {[from |-> n, term |-> o.term, line |-> o.line, choice |-> o.choice]}
  /\ UNCHANGED <<promises, offers>>

Next == \/ \E n \in Nodes, t \in Terms : Promise(n, t)
        \/ \E t \in Terms, l \in Lines, c \in Choices : Offer(t, l, c)
        \/ \E n \in Nodes, o \in offers : Vote(n, o)

Won(l, c) == \E t \in Terms : IsMajority({m \in votes : m.term = t /\ m.line = l /\ m.choice = c})
Inv == \A l \in Lines : \A c, d \in Choices : Won(l, c) /\ Won(l, d) => c = d
====
