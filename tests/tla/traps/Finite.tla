---- MODULE Finite ----
\* A set that is not read is taken to be finite.
EXTENDS Integers, FiniteSets, Sequences
CONSTANTS P, Value
VARIABLES x
Init == x \in [P -> Value]
Next == \E p \in P, v \in Value : x' = [x EXCEPT ![p] = v]
Inv == IsFiniteSet(Seq(Value))
====
