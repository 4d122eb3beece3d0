; Obligation 1 of 2 for Stuck: schema 1.1, in tav's encoding 1.
; Every run of this schema that breaks the property would satisfy the query. It must be unsat.
(set-logic QF_LIA)

; The parameters, and what is assumed of them.
(declare-const N Int) (assert (>= N 0))
(assert (>= N 1))

; Configuration 0 is initial. What is not declared is 0.
(declare-const A@0 Int) (assert (>= A@0 0))
(assert (>= A@0 N))
(assert (>= N A@0))

; Segment 1: any number of steps. FROM->TO.i@1 is how often rule i fires in it.
(declare-const A->B.0@1 Int) (assert (>= A->B.0@1 0))
(declare-const B->C.1@1 Int) (assert (>= B->C.1@1 0))
(declare-const A->D.2@1 Int) (assert (>= A->D.2@1 0))

; Configuration 1 is configuration 0 plus the effects of those rules.
(declare-const A@1 Int) (assert (>= A@1 0))
(assert (= (+ A@1 A->B.0@1 A->D.2@1) A@0))
(declare-const B@1 Int) (assert (>= B@1 0))
(assert (= (+ B@1 B->C.1@1) A->B.0@1))
(declare-const C@1 Int) (assert (>= C@1 0))
(assert (= C@1 B->C.1@1))
(declare-const D@1 Int) (assert (>= D@1 0))
(assert (= D@1 A->D.2@1))
(declare-const x@1 Int) (assert (>= x@1 0))
(assert (= x@1 B->C.1@1))
(declare-const y@1 Int) (assert (>= y@1 0))
(assert (= y@1 A->D.2@1))

; The guard x >= 1
(assert (=> (>= A->B.0@1 1) (>= x@1 1)))

; Segment 2: one step. FROM->TO.i@2 is how often rule i fires in it.
(declare-const B->C.1@2 Int) (assert (>= B->C.1@2 0))

; Configuration 2 is configuration 1 plus the effects of those rules.
(declare-const B@2 Int) (assert (>= B@2 0))
(assert (= (+ B@2 B->C.1@2) B@1))
(declare-const C@2 Int) (assert (>= C@2 0))
(assert (= C@2 (+ C@1 B->C.1@2)))
(declare-const x@2 Int) (assert (>= x@2 0))
(assert (= x@2 (+ x@1 B->C.1@2)))
(assert (= B->C.1@2 1))
(assert (>= B@1 B->C.1@2))

; This step makes true: x >= 1
(assert (not (>= x@1 1)))
(assert (>= x@2 1))

; Segment 3: any number of steps. FROM->TO.i@3 is how often rule i fires in it.
(declare-const A->B.0@3 Int) (assert (>= A->B.0@3 0))
(declare-const B->C.1@3 Int) (assert (>= B->C.1@3 0))
(declare-const A->D.2@3 Int) (assert (>= A->D.2@3 0))

; Configuration 3 is configuration 2 plus the effects of those rules.
(declare-const A@3 Int) (assert (>= A@3 0))
(assert (= (+ A@3 A->B.0@3 A->D.2@3) A@1))
(declare-const B@3 Int) (assert (>= B@3 0))
(assert (= (+ B@3 B->C.1@3) (+ B@2 A->B.0@3)))
(declare-const C@3 Int) (assert (>= C@3 0))
(assert (= C@3 (+ C@2 B->C.1@3)))
(declare-const D@3 Int) (assert (>= D@3 0))
(assert (= D@3 (+ D@1 A->D.2@3)))
(declare-const x@3 Int) (assert (>= x@3 0))
(assert (= x@3 (+ x@2 B->C.1@3)))
(declare-const y@3 Int) (assert (>= y@3 0))
(assert (= y@3 (+ y@1 A->D.2@3)))

; The guard x >= 1
(assert (=> (>= A->B.0@3 1) (>= x@3 1)))

; To break the property, here: C != 0
(assert (>= C@3 1))

(check-sat)
