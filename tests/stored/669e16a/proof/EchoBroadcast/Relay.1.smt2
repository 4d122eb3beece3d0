; Obligation 1 of 1 for Relay: schema 1, in tav's encoding 1.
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
(declare-const loc_Good_started@0 Int) (assert (>= loc_Good_started@0 0))
(declare-const loc_Bad@0 Int) (assert (>= loc_Bad@0 0))
(declare-const loc_clock@0 Int) (assert (>= loc_clock@0 0))
(declare-const n_started@0 Int) (assert (>= n_started@0 0))
(assert (>= (+ loc_Good@0 loc_Good_started@0 loc_Bad@0) N))
(assert (>= N (+ loc_Good@0 loc_Good_started@0 loc_Bad@0)))
(assert (>= (+ loc_Good@0 loc_Good_started@0 F) N))
(assert (>= N (+ loc_Good@0 loc_Good_started@0 F)))
(assert (>= loc_Bad@0 F))
(assert (>= F loc_Bad@0))
(assert (>= n_started@0 loc_Bad@0))
(assert (>= loc_Bad@0 n_started@0))
(assert (>= loc_clock@0 1))
(assert (>= 1 loc_clock@0))

; Segment 1: any number of steps. FROM->TO.i@1 is how often rule i fires in it.
(declare-const loc_Good->loc_Good_echoed.0@1 Int) (assert (>= loc_Good->loc_Good_echoed.0@1 0))
(declare-const loc_Good_accepted->loc_Good_echoed_accepted.5@1 Int) (assert (>= loc_Good_accepted->loc_Good_echoed_accepted.5@1 0))
(define-fun group.0@1 () Int (+ loc_Good->loc_Good_echoed.0@1 loc_Good_accepted->loc_Good_echoed_accepted.5@1))
(declare-const loc_Good->loc_Good_accepted.1@1 Int) (assert (>= loc_Good->loc_Good_accepted.1@1 0))
(declare-const loc_Good_started->loc_Good_started_accepted.3@1 Int) (assert (>= loc_Good_started->loc_Good_started_accepted.3@1 0))
(declare-const loc_Good_echoed->loc_Good_echoed_accepted.4@1 Int) (assert (>= loc_Good_echoed->loc_Good_echoed_accepted.4@1 0))
(define-fun group.1@1 () Int (+ loc_Good->loc_Good_accepted.1@1 loc_Good_started->loc_Good_started_accepted.3@1 loc_Good_echoed->loc_Good_echoed_accepted.4@1))
(declare-const loc_Good_started->loc_Good_echoed.2@1 Int) (assert (>= loc_Good_started->loc_Good_echoed.2@1 0))
(declare-const loc_Good_started_accepted->loc_Good_echoed_accepted.6@1 Int) (assert (>= loc_Good_started_accepted->loc_Good_echoed_accepted.6@1 0))
(define-fun group.2@1 () Int (+ loc_Good_started->loc_Good_echoed.2@1 loc_Good_started_accepted->loc_Good_echoed_accepted.6@1))

; Configuration 1 is configuration 0 plus the effects of those rules.
(declare-const loc_Good@1 Int) (assert (>= loc_Good@1 0))
(assert (= (+ loc_Good@1 loc_Good->loc_Good_echoed.0@1 loc_Good->loc_Good_accepted.1@1) loc_Good@0))
(declare-const loc_Good_started@1 Int) (assert (>= loc_Good_started@1 0))
(assert (= (+ loc_Good_started@1 loc_Good_started->loc_Good_started_accepted.3@1 loc_Good_started->loc_Good_echoed.2@1) loc_Good_started@0))
(declare-const loc_Good_echoed@1 Int) (assert (>= loc_Good_echoed@1 0))
(assert (= (+ loc_Good_echoed@1 loc_Good_echoed->loc_Good_echoed_accepted.4@1) (+ loc_Good->loc_Good_echoed.0@1 loc_Good_started->loc_Good_echoed.2@1)))
(declare-const loc_Good_accepted@1 Int) (assert (>= loc_Good_accepted@1 0))
(assert (= (+ loc_Good_accepted@1 loc_Good_accepted->loc_Good_echoed_accepted.5@1) loc_Good->loc_Good_accepted.1@1))
(declare-const loc_Good_started_accepted@1 Int) (assert (>= loc_Good_started_accepted@1 0))
(assert (= (+ loc_Good_started_accepted@1 loc_Good_started_accepted->loc_Good_echoed_accepted.6@1) loc_Good_started->loc_Good_started_accepted.3@1))
(declare-const loc_Good_echoed_accepted@1 Int) (assert (>= loc_Good_echoed_accepted@1 0))
(assert (= loc_Good_echoed_accepted@1 (+ loc_Good_accepted->loc_Good_echoed_accepted.5@1 loc_Good_echoed->loc_Good_echoed_accepted.4@1 loc_Good_started_accepted->loc_Good_echoed_accepted.6@1)))
(declare-const n_started@1 Int) (assert (>= n_started@1 0))
(assert (= n_started@1 (+ n_started@0 group.0@1 group.2@1)))

; The guard n_started >= T + 1
(assert (=> (>= group.0@1 1) (>= n_started@1 (+ T 2))))

; The guard n_started >= N - T
(assert (=> (>= group.1@1 1) (>= (+ n_started@1 T) N)))

; To break the property, here: loc_Good_accepted != 0 || loc_Good_started_accepted != 0 || loc_Good_echoed_accepted != 0
(assert (>= (+ loc_Good_accepted@1 loc_Good_started_accepted@1 loc_Good_echoed_accepted@1) 1))

; To break the property, from here on: loc_Good != 0 || loc_Good_started != 0 || loc_Good_echoed != 0
(assert (>= (+ loc_Good@1 loc_Good_started@1 loc_Good_echoed@1) 1))

; Segment 2: any number of steps. FROM->TO.i@2 is how often rule i fires in it.
(declare-const loc_Good->loc_Good_echoed.0@2 Int) (assert (>= loc_Good->loc_Good_echoed.0@2 0))
(declare-const loc_Good_accepted->loc_Good_echoed_accepted.5@2 Int) (assert (>= loc_Good_accepted->loc_Good_echoed_accepted.5@2 0))
(define-fun group.0@2 () Int (+ loc_Good->loc_Good_echoed.0@2 loc_Good_accepted->loc_Good_echoed_accepted.5@2))
(declare-const loc_Good->loc_Good_accepted.1@2 Int) (assert (>= loc_Good->loc_Good_accepted.1@2 0))
(declare-const loc_Good_started->loc_Good_started_accepted.3@2 Int) (assert (>= loc_Good_started->loc_Good_started_accepted.3@2 0))
(declare-const loc_Good_echoed->loc_Good_echoed_accepted.4@2 Int) (assert (>= loc_Good_echoed->loc_Good_echoed_accepted.4@2 0))
(define-fun group.1@2 () Int (+ loc_Good->loc_Good_accepted.1@2 loc_Good_started->loc_Good_started_accepted.3@2 loc_Good_echoed->loc_Good_echoed_accepted.4@2))
(declare-const loc_Good_started->loc_Good_echoed.2@2 Int) (assert (>= loc_Good_started->loc_Good_echoed.2@2 0))
(declare-const loc_Good_started_accepted->loc_Good_echoed_accepted.6@2 Int) (assert (>= loc_Good_started_accepted->loc_Good_echoed_accepted.6@2 0))
(define-fun group.2@2 () Int (+ loc_Good_started->loc_Good_echoed.2@2 loc_Good_started_accepted->loc_Good_echoed_accepted.6@2))

; Configuration 2 is configuration 1 plus the effects of those rules.
(declare-const loc_Good@2 Int) (assert (>= loc_Good@2 0))
(assert (= (+ loc_Good@2 loc_Good->loc_Good_echoed.0@2 loc_Good->loc_Good_accepted.1@2) loc_Good@1))
(declare-const loc_Good_started@2 Int) (assert (>= loc_Good_started@2 0))
(assert (= (+ loc_Good_started@2 loc_Good_started->loc_Good_started_accepted.3@2 loc_Good_started->loc_Good_echoed.2@2) loc_Good_started@1))
(declare-const loc_Good_echoed@2 Int) (assert (>= loc_Good_echoed@2 0))
(assert (= (+ loc_Good_echoed@2 loc_Good_echoed->loc_Good_echoed_accepted.4@2) (+ loc_Good_echoed@1 loc_Good->loc_Good_echoed.0@2 loc_Good_started->loc_Good_echoed.2@2)))
(declare-const loc_Good_accepted@2 Int) (assert (>= loc_Good_accepted@2 0))
(assert (= (+ loc_Good_accepted@2 loc_Good_accepted->loc_Good_echoed_accepted.5@2) (+ loc_Good_accepted@1 loc_Good->loc_Good_accepted.1@2)))
(declare-const loc_Good_started_accepted@2 Int) (assert (>= loc_Good_started_accepted@2 0))
(assert (= (+ loc_Good_started_accepted@2 loc_Good_started_accepted->loc_Good_echoed_accepted.6@2) (+ loc_Good_started_accepted@1 loc_Good_started->loc_Good_started_accepted.3@2)))
(declare-const loc_Good_echoed_accepted@2 Int) (assert (>= loc_Good_echoed_accepted@2 0))
(assert (= loc_Good_echoed_accepted@2 (+ loc_Good_echoed_accepted@1 loc_Good_accepted->loc_Good_echoed_accepted.5@2 loc_Good_echoed->loc_Good_echoed_accepted.4@2 loc_Good_started_accepted->loc_Good_echoed_accepted.6@2)))
(declare-const n_started@2 Int) (assert (>= n_started@2 0))
(assert (= n_started@2 (+ n_started@1 group.0@2 group.2@2)))
(assert (>= (+ loc_Good@2 loc_Good_started@2 loc_Good_echoed@2) 1))

; The guard n_started >= T + 1
(assert (=> (>= group.0@2 1) (>= n_started@2 (+ T 2))))

; The guard n_started >= N - T
(assert (=> (>= group.1@2 1) (>= (+ n_started@2 T) N)))

; To break the property, from here on: (loc_Good != 0 || loc_Good_started != 0 || loc_Good_echoed != 0) && loc_Good_started == 0 && loc_Good_started_accepted == 0 && ((loc_Good == 0 && ...
(assert (>= (+ loc_Good@2 loc_Good_started@2 loc_Good_echoed@2) 1))
(assert (>= 0 (+ loc_Good_started@2 loc_Good_started_accepted@2)))
(assert (or (>= 0 (+ loc_Good@2 loc_Good_started@2 loc_Good_accepted@2 loc_Good_started_accepted@2)) (>= T (+ loc_Good_echoed@2 loc_Good_echoed_accepted@2))))
(assert (or (>= 0 (+ loc_Good@2 loc_Good_started@2 loc_Good_echoed@2)) (>= N (+ loc_Good_echoed@2 loc_Good_echoed_accepted@2 T 1))))

; The run does not halt: a self-loop is enabled, or a cycle turns.
(assert (>= (+ loc_Good@2 loc_Good_started@2 loc_Bad@0 loc_Good_echoed@2 loc_Good_accepted@2 loc_Good_started_accepted@2 loc_Good_echoed_accepted@2 loc_clock@0) 1))

(check-sat)
