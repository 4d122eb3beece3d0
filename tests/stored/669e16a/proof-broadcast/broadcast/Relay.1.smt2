; Obligation 1 of 1 for Relay: schema 1, in tav's encoding 1.
; Every run of this schema that breaks the property would satisfy the query. It must be unsat.
(set-logic QF_LIA)

; The parameters, and what is assumed of them.
(declare-const N Int) (assert (>= N 0))
(declare-const T Int) (assert (>= T 0))
(declare-const F Int) (assert (>= F 0))
(assert (>= N (+ (* 3 T) 1)))
(assert (>= T F))
(assert (>= T 1))

; Configuration 0 is initial. What is not declared is 0.
(declare-const loc_not_sent_Echo_not_start@0 Int) (assert (>= loc_not_sent_Echo_not_start@0 0))
(declare-const loc_start@0 Int) (assert (>= loc_start@0 0))
(declare-const loc_clock@0 Int) (assert (>= loc_clock@0 0))
(assert (>= (+ loc_not_sent_Echo_not_start@0 loc_start@0 F) N))
(assert (>= N (+ loc_not_sent_Echo_not_start@0 loc_start@0 F)))
(assert (>= loc_clock@0 1))
(assert (>= 1 loc_clock@0))

; Segment 1: any number of steps. FROM->TO.i@1 is how often rule i fires in it.
(declare-const loc_not_sent_Echo_not_start->loc_sent_Echo.0@1 Int) (assert (>= loc_not_sent_Echo_not_start->loc_sent_Echo.0@1 0))
(declare-const loc_start->loc_sent_Echo_start.1@1 Int) (assert (>= loc_start->loc_sent_Echo_start.1@1 0))
(declare-const loc_sent_Echo->loc_sent_Echo_accepted.2@1 Int) (assert (>= loc_sent_Echo->loc_sent_Echo_accepted.2@1 0))
(declare-const loc_sent_Echo_start->loc_sent_Echo_accepted.3@1 Int) (assert (>= loc_sent_Echo_start->loc_sent_Echo_accepted.3@1 0))
(define-fun group.2@1 () Int (+ loc_sent_Echo->loc_sent_Echo_accepted.2@1 loc_sent_Echo_start->loc_sent_Echo_accepted.3@1))

; Configuration 1 is configuration 0 plus the effects of those rules.
(declare-const loc_not_sent_Echo_not_start@1 Int) (assert (>= loc_not_sent_Echo_not_start@1 0))
(assert (= (+ loc_not_sent_Echo_not_start@1 loc_not_sent_Echo_not_start->loc_sent_Echo.0@1) loc_not_sent_Echo_not_start@0))
(declare-const loc_start@1 Int) (assert (>= loc_start@1 0))
(assert (= (+ loc_start@1 loc_start->loc_sent_Echo_start.1@1) loc_start@0))
(declare-const loc_sent_Echo@1 Int) (assert (>= loc_sent_Echo@1 0))
(assert (= (+ loc_sent_Echo@1 loc_sent_Echo->loc_sent_Echo_accepted.2@1) loc_not_sent_Echo_not_start->loc_sent_Echo.0@1))
(declare-const loc_sent_Echo_start@1 Int) (assert (>= loc_sent_Echo_start@1 0))
(assert (= (+ loc_sent_Echo_start@1 loc_sent_Echo_start->loc_sent_Echo_accepted.3@1) loc_start->loc_sent_Echo_start.1@1))
(declare-const loc_sent_Echo_accepted@1 Int) (assert (>= loc_sent_Echo_accepted@1 0))
(assert (= loc_sent_Echo_accepted@1 (+ loc_sent_Echo->loc_sent_Echo_accepted.2@1 loc_sent_Echo_start->loc_sent_Echo_accepted.3@1)))
(declare-const n_Echo@1 Int) (assert (>= n_Echo@1 0))
(assert (= n_Echo@1 (+ loc_not_sent_Echo_not_start->loc_sent_Echo.0@1 loc_start->loc_sent_Echo_start.1@1)))

; The guard n_Echo >= T - F + 1
(assert (=> (>= loc_not_sent_Echo_not_start->loc_sent_Echo.0@1 1) (>= (+ n_Echo@1 F) (+ T 2))))

; The guard n_Echo >= N - T - F
(assert (=> (>= group.2@1 1) (>= (+ n_Echo@1 T F) N)))

; To break the property, here: loc_sent_Echo_accepted != 0
(assert (>= loc_sent_Echo_accepted@1 1))

; To break the property, from here on: loc_not_sent_Echo_not_start != 0 || loc_start != 0 || loc_sent_Echo != 0 || loc_sent_Echo_start != 0
(assert (>= (+ loc_not_sent_Echo_not_start@1 loc_start@1 loc_sent_Echo@1 loc_sent_Echo_start@1) 1))

; Segment 2: any number of steps. FROM->TO.i@2 is how often rule i fires in it.
(declare-const loc_not_sent_Echo_not_start->loc_sent_Echo.0@2 Int) (assert (>= loc_not_sent_Echo_not_start->loc_sent_Echo.0@2 0))
(declare-const loc_start->loc_sent_Echo_start.1@2 Int) (assert (>= loc_start->loc_sent_Echo_start.1@2 0))
(declare-const loc_sent_Echo->loc_sent_Echo_accepted.2@2 Int) (assert (>= loc_sent_Echo->loc_sent_Echo_accepted.2@2 0))
(declare-const loc_sent_Echo_start->loc_sent_Echo_accepted.3@2 Int) (assert (>= loc_sent_Echo_start->loc_sent_Echo_accepted.3@2 0))
(define-fun group.2@2 () Int (+ loc_sent_Echo->loc_sent_Echo_accepted.2@2 loc_sent_Echo_start->loc_sent_Echo_accepted.3@2))

; Configuration 2 is configuration 1 plus the effects of those rules.
(declare-const loc_not_sent_Echo_not_start@2 Int) (assert (>= loc_not_sent_Echo_not_start@2 0))
(assert (= (+ loc_not_sent_Echo_not_start@2 loc_not_sent_Echo_not_start->loc_sent_Echo.0@2) loc_not_sent_Echo_not_start@1))
(declare-const loc_start@2 Int) (assert (>= loc_start@2 0))
(assert (= (+ loc_start@2 loc_start->loc_sent_Echo_start.1@2) loc_start@1))
(declare-const loc_sent_Echo@2 Int) (assert (>= loc_sent_Echo@2 0))
(assert (= (+ loc_sent_Echo@2 loc_sent_Echo->loc_sent_Echo_accepted.2@2) (+ loc_sent_Echo@1 loc_not_sent_Echo_not_start->loc_sent_Echo.0@2)))
(declare-const loc_sent_Echo_start@2 Int) (assert (>= loc_sent_Echo_start@2 0))
(assert (= (+ loc_sent_Echo_start@2 loc_sent_Echo_start->loc_sent_Echo_accepted.3@2) (+ loc_sent_Echo_start@1 loc_start->loc_sent_Echo_start.1@2)))
(declare-const loc_sent_Echo_accepted@2 Int) (assert (>= loc_sent_Echo_accepted@2 0))
(assert (= loc_sent_Echo_accepted@2 (+ loc_sent_Echo_accepted@1 loc_sent_Echo->loc_sent_Echo_accepted.2@2 loc_sent_Echo_start->loc_sent_Echo_accepted.3@2)))
(declare-const n_Echo@2 Int) (assert (>= n_Echo@2 0))
(assert (= n_Echo@2 (+ n_Echo@1 loc_not_sent_Echo_not_start->loc_sent_Echo.0@2 loc_start->loc_sent_Echo_start.1@2)))
(assert (>= (+ loc_not_sent_Echo_not_start@2 loc_start@2 loc_sent_Echo@2 loc_sent_Echo_start@2) 1))

; The guard n_Echo >= T - F + 1
(assert (=> (>= loc_not_sent_Echo_not_start->loc_sent_Echo.0@2 1) (>= (+ n_Echo@2 F) (+ T 2))))

; The guard n_Echo >= N - T - F
(assert (=> (>= group.2@2 1) (>= (+ n_Echo@2 T F) N)))

; To break the property, from here on: (loc_not_sent_Echo_not_start != 0 || loc_start != 0 || loc_sent_Echo != 0 || loc_sent_Echo_start != 0) && loc_start == 0 && (loc_not_sent_Echo_not_start == 0 ...
(assert (>= (+ loc_not_sent_Echo_not_start@2 loc_start@2 loc_sent_Echo@2 loc_sent_Echo_start@2) 1))
(assert (>= 0 loc_start@2))
(assert (or (>= 0 loc_not_sent_Echo_not_start@2) (>= T n_Echo@2)))
(assert (or (>= 0 loc_sent_Echo@2) (and (>= (+ n_Echo@2 F) (+ T 1)) (>= N (+ (* 2 T) 2)) (>= N (+ n_Echo@2 T 1)))))
(assert (or (>= 0 loc_sent_Echo_start@2) (>= N (+ n_Echo@2 T 1))))

; The run does not halt: a self-loop is enabled, or a cycle turns.
(assert (>= (+ loc_not_sent_Echo_not_start@2 loc_start@2 loc_sent_Echo@2 loc_sent_Echo_start@2 loc_sent_Echo_accepted@2 loc_clock@0) 1))

(check-sat)
