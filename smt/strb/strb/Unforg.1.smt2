; Obligation 1 of 1 for Unforg: schema 1, in tav's encoding 1.
; Every run of this schema that breaks the property would satisfy the query. It must be unsat.
(set-logic QF_LIA)

; The parameters, and what is assumed of them.
(declare-const N Int) (assert (>= N 0))
(declare-const T Int) (assert (>= T 0))
(declare-const F Int) (assert (>= F 0))
(assert (>= N (+ (* 3 T) 1)))
(assert (>= T F))

; Configuration 0 is initial. What is not declared is 0.
(declare-const loc_not_sent_Echo_not_start@0 Int) (assert (>= loc_not_sent_Echo_not_start@0 0))
(declare-const loc_clock@0 Int) (assert (>= loc_clock@0 0))
(assert (>= (+ loc_not_sent_Echo_not_start@0 F) N))
(assert (>= N (+ loc_not_sent_Echo_not_start@0 F)))
(assert (>= loc_clock@0 1))
(assert (>= 1 loc_clock@0))

; To break the property, here: loc_start == 0

; Segment 1: any number of steps. FROM->TO.i@1 is how often rule i fires in it.
(declare-const loc_not_sent_Echo_not_start->loc_sent_Echo.0@1 Int) (assert (>= loc_not_sent_Echo_not_start->loc_sent_Echo.0@1 0))
(declare-const loc_not_sent_Echo_not_start->loc_sent_Echo_accepted.1@1 Int) (assert (>= loc_not_sent_Echo_not_start->loc_sent_Echo_accepted.1@1 0))
(declare-const loc_sent_Echo->loc_sent_Echo_accepted.4@1 Int) (assert (>= loc_sent_Echo->loc_sent_Echo_accepted.4@1 0))

; Configuration 1 is configuration 0 plus the effects of those rules.
(declare-const loc_not_sent_Echo_not_start@1 Int) (assert (>= loc_not_sent_Echo_not_start@1 0))
(assert (= (+ loc_not_sent_Echo_not_start@1 loc_not_sent_Echo_not_start->loc_sent_Echo.0@1 loc_not_sent_Echo_not_start->loc_sent_Echo_accepted.1@1) loc_not_sent_Echo_not_start@0))
(declare-const loc_sent_Echo@1 Int) (assert (>= loc_sent_Echo@1 0))
(assert (= (+ loc_sent_Echo@1 loc_sent_Echo->loc_sent_Echo_accepted.4@1) loc_not_sent_Echo_not_start->loc_sent_Echo.0@1))
(declare-const loc_sent_Echo_accepted@1 Int) (assert (>= loc_sent_Echo_accepted@1 0))
(assert (= loc_sent_Echo_accepted@1 (+ loc_not_sent_Echo_not_start->loc_sent_Echo_accepted.1@1 loc_sent_Echo->loc_sent_Echo_accepted.4@1)))
(declare-const n_Echo@1 Int) (assert (>= n_Echo@1 0))
(assert (= n_Echo@1 (+ loc_not_sent_Echo_not_start->loc_sent_Echo.0@1 loc_not_sent_Echo_not_start->loc_sent_Echo_accepted.1@1)))

; The guard n_Echo >= T - F + 1
(assert (=> (>= loc_not_sent_Echo_not_start->loc_sent_Echo.0@1 1) (>= (+ n_Echo@1 F) (+ T 2))))

; The guard n_Echo >= N - T - F
(assert (=> (>= loc_not_sent_Echo_not_start->loc_sent_Echo_accepted.1@1 1) (>= (+ n_Echo@1 T F) (+ N 1))))

; The guard n_Echo >= N - T - F
(assert (=> (>= loc_sent_Echo->loc_sent_Echo_accepted.4@1 1) (>= (+ n_Echo@1 T F) N)))

; To break the property, here: loc_sent_Echo_accepted != 0
(assert (>= loc_sent_Echo_accepted@1 1))

; Atom 0 is n_Echo >= T - F + 1. flip.0@1 is when it turns true in segment 1.
(define-fun atom.0.before@1 () Bool (>= F (+ T 1)))
(define-fun atom.0.after@1 () Bool (>= (+ n_Echo@1 F) (+ T 1)))
(declare-const flip.0@1 Int)

; Atom 1 is n_Echo >= N - T - F. flip.1@1 is when it turns true in segment 1.
(define-fun atom.1.before@1 () Bool (>= (+ T F) N))
(define-fun atom.1.after@1 () Bool (>= (+ n_Echo@1 T F) N))
(declare-const flip.1@1 Int)

; Only rules that can fire before atom 0 flips can flip it, and those that cannot fire after do not overshoot.
(define-fun early.0.0@1 () Int (ite atom.0.before@1 loc_not_sent_Echo_not_start->loc_sent_Echo.0@1 0))
(define-fun early.0.1@1 () Int (ite (or atom.1.before@1 (and atom.1.after@1 (>= flip.0@1 (+ flip.1@1 1)))) loc_not_sent_Echo_not_start->loc_sent_Echo_accepted.1@1 0))
(assert (=> (and (not atom.0.before@1) atom.0.after@1) (and (>= (+ F early.0.0@1 early.0.1@1) (+ T 1)) (>= (+ T 1) F))))

; Only rules that can fire before atom 1 flips can flip it, and those that cannot fire after do not overshoot.
(define-fun early.1.0@1 () Int (ite (or atom.0.before@1 (and atom.0.after@1 (>= flip.1@1 (+ flip.0@1 1)))) loc_not_sent_Echo_not_start->loc_sent_Echo.0@1 0))
(define-fun early.1.1@1 () Int (ite atom.1.before@1 loc_not_sent_Echo_not_start->loc_sent_Echo_accepted.1@1 0))
(assert (=> (and (not atom.1.before@1) atom.1.after@1) (and (>= (+ T F early.1.0@1 early.1.1@1) N) (>= N (+ T F)))))

(check-sat)
