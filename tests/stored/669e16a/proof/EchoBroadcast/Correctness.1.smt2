; Obligation 1 of 1 for Correctness: schema 1, in tav's encoding 1.
; Every run of this schema that breaks the property would satisfy the query. It must be unsat.
(set-logic QF_LIA)

; The parameters, and what is assumed of them.
(declare-const N Int) (assert (>= N 0))
(declare-const T Int) (assert (>= T 0))
(declare-const F Int) (assert (>= F 0))
(assert (>= N (+ (* 3 T) 1)))
(assert (>= T F))

; Configuration 0 is initial. What is not declared is 0.
(declare-const loc_Good_started@0 Int) (assert (>= loc_Good_started@0 0))
(declare-const loc_Good_started_watched@0 Int) (assert (>= loc_Good_started_watched@0 0))
(declare-const loc_Bad@0 Int) (assert (>= loc_Bad@0 0))
(declare-const loc_Bad_watched@0 Int) (assert (>= loc_Bad_watched@0 0))
(declare-const loc_Good_not_echoed@0 Int) (assert (>= loc_Good_not_echoed@0 0))
(declare-const loc_Good_started_not_echoed@0 Int) (assert (>= loc_Good_started_not_echoed@0 0))
(declare-const loc_Bad_not_echoed@0 Int) (assert (>= loc_Bad_not_echoed@0 0))
(declare-const loc_Good_not_accepted@0 Int) (assert (>= loc_Good_not_accepted@0 0))
(declare-const loc_Good_watched_not_accepted@0 Int) (assert (>= loc_Good_watched_not_accepted@0 0))
(declare-const loc_Bad_not_accepted@0 Int) (assert (>= loc_Bad_not_accepted@0 0))
(declare-const loc_Bad_watched_not_accepted@0 Int) (assert (>= loc_Bad_watched_not_accepted@0 0))
(declare-const loc_clock@0 Int) (assert (>= loc_clock@0 0))
(declare-const n_echoed@0 Int) (assert (>= n_echoed@0 0))
(assert (>= (+ loc_Good_started@0 loc_Good_started_watched@0 loc_Bad@0 loc_Bad_watched@0) N))
(assert (>= N (+ loc_Good_started@0 loc_Good_started_watched@0 loc_Bad@0 loc_Bad_watched@0)))
(assert (>= loc_Good_not_echoed@0 0))
(assert (>= 0 loc_Good_not_echoed@0))
(assert (>= loc_Good_started_not_echoed@0 (+ loc_Good_started@0 loc_Good_started_watched@0)))
(assert (>= (+ loc_Good_started@0 loc_Good_started_watched@0) loc_Good_started_not_echoed@0))
(assert (>= loc_Bad_not_echoed@0 (+ loc_Bad@0 loc_Bad_watched@0)))
(assert (>= (+ loc_Bad@0 loc_Bad_watched@0) loc_Bad_not_echoed@0))
(assert (>= loc_Good_not_accepted@0 loc_Good_started@0))
(assert (>= loc_Good_started@0 loc_Good_not_accepted@0))
(assert (>= loc_Good_watched_not_accepted@0 loc_Good_started_watched@0))
(assert (>= loc_Good_started_watched@0 loc_Good_watched_not_accepted@0))
(assert (>= loc_Bad_not_accepted@0 loc_Bad@0))
(assert (>= loc_Bad@0 loc_Bad_not_accepted@0))
(assert (>= loc_Bad_watched_not_accepted@0 loc_Bad_watched@0))
(assert (>= loc_Bad_watched@0 loc_Bad_watched_not_accepted@0))
(assert (>= (+ loc_Good_started@0 loc_Good_started_watched@0 F) N))
(assert (>= N (+ loc_Good_started@0 loc_Good_started_watched@0 F)))
(assert (>= (+ loc_Bad@0 loc_Bad_watched@0) F))
(assert (>= F (+ loc_Bad@0 loc_Bad_watched@0)))
(assert (>= 1 (+ loc_Good_started_watched@0 loc_Bad_watched@0)))
(assert (>= n_echoed@0 loc_Bad_not_echoed@0))
(assert (>= loc_Bad_not_echoed@0 n_echoed@0))
(assert (>= loc_clock@0 1))
(assert (>= 1 loc_clock@0))

; To break the property, here: loc_Good == 0 && loc_Good_watched == 0 && (loc_Good_watched != 0 || loc_Good_started_watched != 0)
(assert (>= loc_Good_started_watched@0 1))

; To break the property, from here on: loc_Good_accepted_watched == 0

; Segment 1: any number of steps. FROM->TO.i@1 is how often rule i fires in it.
(declare-const loc_Good_not_echoed->loc_Good_echoed.0@1 Int) (assert (>= loc_Good_not_echoed->loc_Good_echoed.0@1 0))
(declare-const loc_Good_started_not_echoed->loc_Good_echoed.1@1 Int) (assert (>= loc_Good_started_not_echoed->loc_Good_echoed.1@1 0))
(declare-const loc_Good_not_accepted->loc_Good_accepted.2@1 Int) (assert (>= loc_Good_not_accepted->loc_Good_accepted.2@1 0))

; Configuration 1 is configuration 0 plus the effects of those rules.
(declare-const loc_Good_not_echoed@1 Int) (assert (>= loc_Good_not_echoed@1 0))
(assert (= (+ loc_Good_not_echoed@1 loc_Good_not_echoed->loc_Good_echoed.0@1) loc_Good_not_echoed@0))
(declare-const loc_Good_started_not_echoed@1 Int) (assert (>= loc_Good_started_not_echoed@1 0))
(assert (= (+ loc_Good_started_not_echoed@1 loc_Good_started_not_echoed->loc_Good_echoed.1@1) loc_Good_started_not_echoed@0))
(declare-const loc_Good_echoed@1 Int) (assert (>= loc_Good_echoed@1 0))
(assert (= loc_Good_echoed@1 (+ loc_Good_not_echoed->loc_Good_echoed.0@1 loc_Good_started_not_echoed->loc_Good_echoed.1@1)))
(declare-const loc_Good_not_accepted@1 Int) (assert (>= loc_Good_not_accepted@1 0))
(assert (= (+ loc_Good_not_accepted@1 loc_Good_not_accepted->loc_Good_accepted.2@1) loc_Good_not_accepted@0))
(declare-const loc_Good_accepted@1 Int) (assert (>= loc_Good_accepted@1 0))
(assert (= loc_Good_accepted@1 loc_Good_not_accepted->loc_Good_accepted.2@1))
(declare-const n_echoed@1 Int) (assert (>= n_echoed@1 0))
(assert (= n_echoed@1 (+ n_echoed@0 loc_Good_not_echoed->loc_Good_echoed.0@1 loc_Good_started_not_echoed->loc_Good_echoed.1@1)))

; The guard n_echoed >= T + 1
(assert (=> (>= loc_Good_not_echoed->loc_Good_echoed.0@1 1) (>= n_echoed@1 (+ T 2))))

; The guard n_echoed >= N - T
(assert (=> (>= loc_Good_not_accepted->loc_Good_accepted.2@1 1) (>= (+ n_echoed@1 T) N)))

; To break the property, from here on: loc_Good_accepted_watched == 0 && loc_Good_started_not_echoed == 0 && ((loc_Good_not_echoed == 0 && loc_Good_started_not_echoed == 0) || loc_Good_echoed <= T) ...
(assert (>= 0 loc_Good_started_not_echoed@1))
(assert (or (>= 0 (+ loc_Good_not_echoed@1 loc_Good_started_not_echoed@1)) (>= T loc_Good_echoed@1)))
(assert (or (>= 0 (+ loc_Good_not_accepted@1 loc_Good_watched_not_accepted@0)) (>= N (+ loc_Good_echoed@1 T 1))))

; The run does not halt: a self-loop is enabled, or a cycle turns.
(assert (>= (+ loc_Good_started@0 loc_Good_started_watched@0 loc_Bad@0 loc_Bad_watched@0 loc_Good_not_echoed@1 loc_Good_started_not_echoed@1 loc_Bad_not_echoed@0 loc_Good_echoed@1 loc_Good_not_accepted@1 loc_Good_watched_not_accepted@0 loc_Bad_not_accepted@0 loc_Bad_watched_not_accepted@0 loc_Good_accepted@1 loc_clock@0) 1))

(check-sat)
