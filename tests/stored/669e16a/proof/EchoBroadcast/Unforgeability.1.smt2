; Obligation 1 of 1 for Unforgeability: schema 1, in tav's encoding 1.
; Every run of this schema that breaks the property would satisfy the query. It must be unsat.
(set-logic QF_LIA)

; The parameters, and what is assumed of them.
(declare-const N Int) (assert (>= N 0))
(declare-const T Int) (assert (>= T 0))
(declare-const F Int) (assert (>= F 0))
(assert (>= N (+ (* 3 T) 1)))
(assert (>= T F))

; Configuration 0 is initial. What is not declared is 0.
(declare-const loc_Good@0 Int) (assert (>= loc_Good@0 0))
(declare-const loc_Bad@0 Int) (assert (>= loc_Bad@0 0))
(declare-const n_started@0 Int) (assert (>= n_started@0 0))
(assert (>= (+ loc_Good@0 loc_Bad@0) N))
(assert (>= N (+ loc_Good@0 loc_Bad@0)))
(assert (>= (+ loc_Good@0 F) N))
(assert (>= N (+ loc_Good@0 F)))
(assert (>= loc_Bad@0 F))
(assert (>= F loc_Bad@0))
(assert (>= n_started@0 loc_Bad@0))
(assert (>= loc_Bad@0 n_started@0))

; To break the property, here: loc_Good_started == 0

; Segment 1: any number of steps. FROM->TO.i@1 is how often rule i fires in it.
(declare-const loc_Good->loc_Good_echoed.0@1 Int) (assert (>= loc_Good->loc_Good_echoed.0@1 0))
(declare-const loc_Good_accepted->loc_Good_echoed_accepted.5@1 Int) (assert (>= loc_Good_accepted->loc_Good_echoed_accepted.5@1 0))
(define-fun group.0@1 () Int (+ loc_Good->loc_Good_echoed.0@1 loc_Good_accepted->loc_Good_echoed_accepted.5@1))
(declare-const loc_Good->loc_Good_accepted.1@1 Int) (assert (>= loc_Good->loc_Good_accepted.1@1 0))
(declare-const loc_Good_echoed->loc_Good_echoed_accepted.4@1 Int) (assert (>= loc_Good_echoed->loc_Good_echoed_accepted.4@1 0))
(define-fun group.1@1 () Int (+ loc_Good->loc_Good_accepted.1@1 loc_Good_echoed->loc_Good_echoed_accepted.4@1))

; Configuration 1 is configuration 0 plus the effects of those rules.
(declare-const loc_Good@1 Int) (assert (>= loc_Good@1 0))
(assert (= (+ loc_Good@1 loc_Good->loc_Good_echoed.0@1 loc_Good->loc_Good_accepted.1@1) loc_Good@0))
(declare-const loc_Good_echoed@1 Int) (assert (>= loc_Good_echoed@1 0))
(assert (= (+ loc_Good_echoed@1 loc_Good_echoed->loc_Good_echoed_accepted.4@1) loc_Good->loc_Good_echoed.0@1))
(declare-const loc_Good_accepted@1 Int) (assert (>= loc_Good_accepted@1 0))
(assert (= (+ loc_Good_accepted@1 loc_Good_accepted->loc_Good_echoed_accepted.5@1) loc_Good->loc_Good_accepted.1@1))
(declare-const loc_Good_echoed_accepted@1 Int) (assert (>= loc_Good_echoed_accepted@1 0))
(assert (= loc_Good_echoed_accepted@1 (+ loc_Good_accepted->loc_Good_echoed_accepted.5@1 loc_Good_echoed->loc_Good_echoed_accepted.4@1)))
(declare-const n_started@1 Int) (assert (>= n_started@1 0))
(assert (= n_started@1 (+ n_started@0 group.0@1)))

; The guard n_started >= T + 1
(assert (=> (>= group.0@1 1) (>= n_started@1 (+ T 2))))

; The guard n_started >= N - T
(assert (=> (>= group.1@1 1) (>= (+ n_started@1 T) N)))

; To break the property, here: loc_Good_accepted != 0 || loc_Good_started_accepted != 0 || loc_Good_echoed_accepted != 0
(assert (>= (+ loc_Good_accepted@1 loc_Good_echoed_accepted@1) 1))

; Atom 0 is n_started >= T + 1. flip.0@1 is when it turns true in segment 1.
(define-fun atom.0.before@1 () Bool (>= n_started@0 (+ T 1)))
(define-fun atom.0.after@1 () Bool (>= n_started@1 (+ T 1)))
(declare-const flip.0@1 Int)

; Atom 1 is n_started >= N - T. flip.1@1 is when it turns true in segment 1.
(define-fun atom.1.before@1 () Bool (>= (+ n_started@0 T) N))
(define-fun atom.1.after@1 () Bool (>= (+ n_started@1 T) N))
(declare-const flip.1@1 Int)

; Only rules that can fire before atom 0 flips can flip it, and those that cannot fire after do not overshoot.
(define-fun early.0.0@1 () Int (ite atom.0.before@1 group.0@1 0))
(assert (=> (and (not atom.0.before@1) atom.0.after@1) (and (>= (+ n_started@0 early.0.0@1) (+ T 1)) (>= (+ T 1) n_started@0))))

; Only rules that can fire before atom 1 flips can flip it, and those that cannot fire after do not overshoot.
(define-fun early.1.0@1 () Int (ite (or atom.0.before@1 (and atom.0.after@1 (>= flip.1@1 (+ flip.0@1 1)))) group.0@1 0))
(assert (=> (and (not atom.1.before@1) atom.1.after@1) (and (>= (+ n_started@0 T early.1.0@1) N) (>= N (+ n_started@0 T)))))

(check-sat)
