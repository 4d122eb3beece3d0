---- MODULE Functions ----
Identity(v) == v
====
