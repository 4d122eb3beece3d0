---- MODULE Three ----
\* The property holds for these three voters, and fails for four.
EXTENDS Vote
CONSTANTS a, b, c
Listed == {a, b, c}
====
