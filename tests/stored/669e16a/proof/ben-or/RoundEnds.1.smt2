; Obligation 1 of 1 for RoundEnds: schema 1, in tav's encoding 1.
; Every run of this schema that breaks the property would satisfy the query. It must be unsat.
(set-logic QF_LIA)

; The parameters, and what is assumed of them.
(declare-const N Int) (assert (>= N 0))
(declare-const T Int) (assert (>= T 0))

; (N / 2)
(declare-const quotient.0 Int)
(assert (>= N (* 2 quotient.0)))
(assert (>= (+ (* 2 quotient.0) 1) N))
(assert (>= N (+ (* 2 T) 1)))

; Configuration 0 is initial. What is not declared is 0.
(declare-const loc_estimate_0@0 Int) (assert (>= loc_estimate_0@0 0))
(declare-const loc_estimate_1@0 Int) (assert (>= loc_estimate_1@0 0))
(declare-const loc_estimate_0_not_crashed_not_sent_Report@0 Int) (assert (>= loc_estimate_0_not_crashed_not_sent_Report@0 0))
(declare-const loc_estimate_1_not_crashed_not_sent_Report@0 Int) (assert (>= loc_estimate_1_not_crashed_not_sent_Report@0 0))
(declare-const loc_clock@0 Int) (assert (>= loc_clock@0 0))
(assert (>= (+ loc_estimate_0@0 loc_estimate_1@0) N))
(assert (>= N (+ loc_estimate_0@0 loc_estimate_1@0)))
(assert (>= loc_estimate_0_not_crashed_not_sent_Report@0 loc_estimate_0@0))
(assert (>= loc_estimate_0@0 loc_estimate_0_not_crashed_not_sent_Report@0))
(assert (>= loc_estimate_1_not_crashed_not_sent_Report@0 loc_estimate_1@0))
(assert (>= loc_estimate_1@0 loc_estimate_1_not_crashed_not_sent_Report@0))
(assert (>= loc_clock@0 1))
(assert (>= 1 loc_clock@0))

; To break the property, from here on: loc_estimate_0_not_crashed_not_sent_Report != 0 || loc_estimate_1_not_crashed_not_sent_Report != 0 || loc_not_crashed_sent_Report != 0 || ...
(assert (>= (+ loc_estimate_0_not_crashed_not_sent_Report@0 loc_estimate_1_not_crashed_not_sent_Report@0) 1))

; Segment 1: any number of steps. FROM->TO.i@1 is how often rule i fires in it.
(declare-const loc_estimate_0_not_crashed_not_sent_Report->loc_not_crashed_sent_Report.0@1 Int) (assert (>= loc_estimate_0_not_crashed_not_sent_Report->loc_not_crashed_sent_Report.0@1 0))
(declare-const loc_estimate_0_not_crashed_not_sent_Report->loc_crashed.1@1 Int) (assert (>= loc_estimate_0_not_crashed_not_sent_Report->loc_crashed.1@1 0))
(declare-const loc_estimate_1_not_crashed_not_sent_Report->loc_crashed.3@1 Int) (assert (>= loc_estimate_1_not_crashed_not_sent_Report->loc_crashed.3@1 0))
(declare-const loc_not_crashed_sent_Report->loc_crashed.7@1 Int) (assert (>= loc_not_crashed_sent_Report->loc_crashed.7@1 0))
(declare-const loc_not_crashed_sent_Report_2->loc_crashed.13@1 Int) (assert (>= loc_not_crashed_sent_Report_2->loc_crashed.13@1 0))
(declare-const loc_next->loc_crashed.14@1 Int) (assert (>= loc_next->loc_crashed.14@1 0))
(define-fun group.1@1 () Int (+ loc_estimate_0_not_crashed_not_sent_Report->loc_crashed.1@1 loc_estimate_1_not_crashed_not_sent_Report->loc_crashed.3@1 loc_not_crashed_sent_Report->loc_crashed.7@1 loc_not_crashed_sent_Report_2->loc_crashed.13@1 loc_next->loc_crashed.14@1))
(declare-const loc_estimate_1_not_crashed_not_sent_Report->loc_not_crashed_sent_Report.2@1 Int) (assert (>= loc_estimate_1_not_crashed_not_sent_Report->loc_not_crashed_sent_Report.2@1 0))
(declare-const loc_not_crashed_sent_Report->loc_not_crashed_sent_Report_2.4@1 Int) (assert (>= loc_not_crashed_sent_Report->loc_not_crashed_sent_Report_2.4@1 0))
(declare-const loc_not_crashed_sent_Report->loc_not_crashed_sent_Report_2.5@1 Int) (assert (>= loc_not_crashed_sent_Report->loc_not_crashed_sent_Report_2.5@1 0))
(declare-const loc_not_crashed_sent_Report->loc_not_crashed_sent_Report_2.6@1 Int) (assert (>= loc_not_crashed_sent_Report->loc_not_crashed_sent_Report_2.6@1 0))
(declare-const loc_not_crashed_sent_Report_2->loc_next.8@1 Int) (assert (>= loc_not_crashed_sent_Report_2->loc_next.8@1 0))
(declare-const loc_not_crashed_sent_Report_2->loc_next.9@1 Int) (assert (>= loc_not_crashed_sent_Report_2->loc_next.9@1 0))
(declare-const loc_not_crashed_sent_Report_2->loc_next.10@1 Int) (assert (>= loc_not_crashed_sent_Report_2->loc_next.10@1 0))
(declare-const loc_not_crashed_sent_Report_2->loc_next.11@1 Int) (assert (>= loc_not_crashed_sent_Report_2->loc_next.11@1 0))
(declare-const loc_not_crashed_sent_Report_2->loc_next.12@1 Int) (assert (>= loc_not_crashed_sent_Report_2->loc_next.12@1 0))

; Configuration 1 is configuration 0 plus the effects of those rules.
(declare-const loc_estimate_0_not_crashed_not_sent_Report@1 Int) (assert (>= loc_estimate_0_not_crashed_not_sent_Report@1 0))
(assert (= (+ loc_estimate_0_not_crashed_not_sent_Report@1 loc_estimate_0_not_crashed_not_sent_Report->loc_not_crashed_sent_Report.0@1 loc_estimate_0_not_crashed_not_sent_Report->loc_crashed.1@1) loc_estimate_0_not_crashed_not_sent_Report@0))
(declare-const loc_estimate_1_not_crashed_not_sent_Report@1 Int) (assert (>= loc_estimate_1_not_crashed_not_sent_Report@1 0))
(assert (= (+ loc_estimate_1_not_crashed_not_sent_Report@1 loc_estimate_1_not_crashed_not_sent_Report->loc_crashed.3@1 loc_estimate_1_not_crashed_not_sent_Report->loc_not_crashed_sent_Report.2@1) loc_estimate_1_not_crashed_not_sent_Report@0))
(declare-const loc_not_crashed_sent_Report@1 Int) (assert (>= loc_not_crashed_sent_Report@1 0))
(assert (= (+ loc_not_crashed_sent_Report@1 loc_not_crashed_sent_Report->loc_crashed.7@1 loc_not_crashed_sent_Report->loc_not_crashed_sent_Report_2.4@1 loc_not_crashed_sent_Report->loc_not_crashed_sent_Report_2.5@1 loc_not_crashed_sent_Report->loc_not_crashed_sent_Report_2.6@1) (+ loc_estimate_0_not_crashed_not_sent_Report->loc_not_crashed_sent_Report.0@1 loc_estimate_1_not_crashed_not_sent_Report->loc_not_crashed_sent_Report.2@1)))
(declare-const loc_crashed@1 Int) (assert (>= loc_crashed@1 0))
(assert (= loc_crashed@1 (+ loc_estimate_0_not_crashed_not_sent_Report->loc_crashed.1@1 loc_estimate_1_not_crashed_not_sent_Report->loc_crashed.3@1 loc_not_crashed_sent_Report->loc_crashed.7@1 loc_not_crashed_sent_Report_2->loc_crashed.13@1 loc_next->loc_crashed.14@1)))
(declare-const loc_not_crashed_sent_Report_2@1 Int) (assert (>= loc_not_crashed_sent_Report_2@1 0))
(assert (= (+ loc_not_crashed_sent_Report_2@1 loc_not_crashed_sent_Report_2->loc_crashed.13@1 loc_not_crashed_sent_Report_2->loc_next.8@1 loc_not_crashed_sent_Report_2->loc_next.9@1 loc_not_crashed_sent_Report_2->loc_next.10@1 loc_not_crashed_sent_Report_2->loc_next.11@1 loc_not_crashed_sent_Report_2->loc_next.12@1) (+ loc_not_crashed_sent_Report->loc_not_crashed_sent_Report_2.4@1 loc_not_crashed_sent_Report->loc_not_crashed_sent_Report_2.5@1 loc_not_crashed_sent_Report->loc_not_crashed_sent_Report_2.6@1)))
(declare-const loc_next@1 Int) (assert (>= loc_next@1 0))
(assert (= (+ loc_next@1 loc_next->loc_crashed.14@1) (+ loc_not_crashed_sent_Report_2->loc_next.8@1 loc_not_crashed_sent_Report_2->loc_next.9@1 loc_not_crashed_sent_Report_2->loc_next.10@1 loc_not_crashed_sent_Report_2->loc_next.11@1 loc_not_crashed_sent_Report_2->loc_next.12@1)))
(declare-const n_crashed@1 Int) (assert (>= n_crashed@1 0))
(assert (= n_crashed@1 group.1@1))
(declare-const n_Report_0_or_Report_1@1 Int) (assert (>= n_Report_0_or_Report_1@1 0))
(assert (= n_Report_0_or_Report_1@1 (+ loc_estimate_0_not_crashed_not_sent_Report->loc_not_crashed_sent_Report.0@1 loc_estimate_1_not_crashed_not_sent_Report->loc_not_crashed_sent_Report.2@1)))
(declare-const n_Report_0@1 Int) (assert (>= n_Report_0@1 0))
(assert (= n_Report_0@1 loc_estimate_0_not_crashed_not_sent_Report->loc_not_crashed_sent_Report.0@1))
(declare-const n_Report_1@1 Int) (assert (>= n_Report_1@1 0))
(assert (= n_Report_1@1 loc_estimate_1_not_crashed_not_sent_Report->loc_not_crashed_sent_Report.2@1))
(declare-const n_Propose_0_or_Propose_1_or_Propose_none@1 Int) (assert (>= n_Propose_0_or_Propose_1_or_Propose_none@1 0))
(assert (= n_Propose_0_or_Propose_1_or_Propose_none@1 (+ loc_not_crashed_sent_Report->loc_not_crashed_sent_Report_2.4@1 loc_not_crashed_sent_Report->loc_not_crashed_sent_Report_2.5@1 loc_not_crashed_sent_Report->loc_not_crashed_sent_Report_2.6@1)))
(declare-const n_Propose_0@1 Int) (assert (>= n_Propose_0@1 0))
(assert (= n_Propose_0@1 loc_not_crashed_sent_Report->loc_not_crashed_sent_Report_2.5@1))
(declare-const n_crashed_sent_Report@1 Int) (assert (>= n_crashed_sent_Report@1 0))
(assert (= n_crashed_sent_Report@1 (+ loc_not_crashed_sent_Report->loc_not_crashed_sent_Report_2.4@1 loc_not_crashed_sent_Report->loc_not_crashed_sent_Report_2.6@1)))
(declare-const n_sent_Propose_none@1 Int) (assert (>= n_sent_Propose_none@1 0))
(assert (= n_sent_Propose_none@1 loc_not_crashed_sent_Report->loc_not_crashed_sent_Report_2.4@1))
(declare-const n_Propose_1@1 Int) (assert (>= n_Propose_1@1 0))
(assert (= n_Propose_1@1 loc_not_crashed_sent_Report->loc_not_crashed_sent_Report_2.6@1))
(declare-const n_crashed_sent_Report_2@1 Int) (assert (>= n_crashed_sent_Report_2@1 0))
(assert (= n_crashed_sent_Report_2@1 (+ loc_not_crashed_sent_Report->loc_not_crashed_sent_Report_2.4@1 loc_not_crashed_sent_Report->loc_not_crashed_sent_Report_2.5@1)))
(assert (>= (+ loc_estimate_0_not_crashed_not_sent_Report@1 loc_estimate_1_not_crashed_not_sent_Report@1 loc_not_crashed_sent_Report@1 loc_not_crashed_sent_Report_2@1) 1))

; The guard n_crashed < T
(assert (=> (>= group.1@1 1) (>= T 1)))

; The guard n_Report_0_or_Report_1 >= N - T && 2*n_Report_0 >= N - 2*T && 2*n_Report_1 >= N - 2*T && T + 2*(N / 2) >= N
(assert (=> (>= loc_not_crashed_sent_Report->loc_not_crashed_sent_Report_2.4@1 1) (and (>= (+ n_Report_0_or_Report_1@1 T) N) (>= (+ (* 2 n_Report_0@1) (* 2 T)) N) (>= (+ (* 2 n_Report_1@1) (* 2 T)) N) (>= (+ T (* 2 quotient.0)) N))))

; The guard n_Report_0_or_Report_1 >= N - T && 2*n_Report_0 > N
(assert (=> (>= loc_not_crashed_sent_Report->loc_not_crashed_sent_Report_2.5@1 1) (and (>= (+ n_Report_0_or_Report_1@1 T) N) (>= (* 2 n_Report_0@1) (+ N 1)))))

; The guard n_Report_0_or_Report_1 >= N - T && 2*n_Report_1 > N
(assert (=> (>= loc_not_crashed_sent_Report->loc_not_crashed_sent_Report_2.6@1 1) (and (>= (+ n_Report_0_or_Report_1@1 T) N) (>= (* 2 n_Report_1@1) (+ N 1)))))

; The guard n_Propose_0_or_Propose_1_or_Propose_none >= N - T && n_Propose_0 >= T + 1
(assert (=> (>= loc_not_crashed_sent_Report_2->loc_next.8@1 1) (and (>= (+ n_Propose_0_or_Propose_1_or_Propose_none@1 T) N) (>= n_Propose_0@1 (+ T 1)))))

; The guard n_Propose_0_or_Propose_1_or_Propose_none >= N - T && n_Propose_0 >= 1 && T >= 1 && n_crashed_sent_Report >= N - 2*T
(assert (=> (>= loc_not_crashed_sent_Report_2->loc_next.9@1 1) (and (>= (+ n_Propose_0_or_Propose_1_or_Propose_none@1 T) N) (>= n_Propose_0@1 1) (>= T 1) (>= (+ n_crashed_sent_Report@1 (* 2 T)) N))))

; The guard n_sent_Propose_none >= N - T
(assert (=> (>= loc_not_crashed_sent_Report_2->loc_next.10@1 1) (>= (+ n_sent_Propose_none@1 T) N)))

; The guard n_Propose_0_or_Propose_1_or_Propose_none >= N - T && n_Propose_1 >= T + 1
(assert (=> (>= loc_not_crashed_sent_Report_2->loc_next.11@1 1) (and (>= (+ n_Propose_0_or_Propose_1_or_Propose_none@1 T) N) (>= n_Propose_1@1 (+ T 1)))))

; The guard n_Propose_0_or_Propose_1_or_Propose_none >= N - T && n_Propose_1 >= 1 && T >= 1 && n_crashed_sent_Report_2 >= N - 2*T
(assert (=> (>= loc_not_crashed_sent_Report_2->loc_next.12@1 1) (and (>= (+ n_Propose_0_or_Propose_1_or_Propose_none@1 T) N) (>= n_Propose_1@1 1) (>= T 1) (>= (+ n_crashed_sent_Report_2@1 (* 2 T)) N))))

; To break the property, from here on: (loc_estimate_0_not_crashed_not_sent_Report != 0 || loc_estimate_1_not_crashed_not_sent_Report != 0 || loc_not_crashed_sent_Report != 0 || ...
(assert (>= (+ loc_estimate_0_not_crashed_not_sent_Report@1 loc_estimate_1_not_crashed_not_sent_Report@1 loc_not_crashed_sent_Report@1 loc_not_crashed_sent_Report_2@1) 1))
(assert (>= 0 (+ loc_estimate_0_not_crashed_not_sent_Report@1 loc_estimate_1_not_crashed_not_sent_Report@1)))
(assert (or (>= 0 loc_not_crashed_sent_Report@1) (>= N (+ loc_not_crashed_sent_Report@1 loc_not_crashed_sent_Report_2@1 loc_next@1 T 1))))
(assert (or (>= 0 loc_not_crashed_sent_Report_2@1) (>= N (+ loc_not_crashed_sent_Report_2@1 loc_next@1 T 1))))

; The run does not halt: a self-loop is enabled, or a cycle turns.
(assert (>= (+ loc_estimate_0@0 loc_estimate_1@0 loc_estimate_0_not_crashed_not_sent_Report@1 loc_estimate_1_not_crashed_not_sent_Report@1 loc_not_crashed_sent_Report@1 loc_crashed@1 loc_not_crashed_sent_Report_2@1 loc_next@1 loc_clock@0) 1))

; Atom 0 is n_crashed >= T. flip.0@1 is when it turns true in segment 1.
(define-fun atom.0.before@1 () Bool (>= 0 T))
(define-fun atom.0.after@1 () Bool (>= n_crashed@1 T))
(declare-const flip.0@1 Int)

; Atom 1 is n_Report_0_or_Report_1 >= N - T. flip.1@1 is when it turns true in segment 1.
(define-fun atom.1.before@1 () Bool (>= T N))
(define-fun atom.1.after@1 () Bool (>= (+ n_Report_0_or_Report_1@1 T) N))
(declare-const flip.1@1 Int)

; Atom 2 is 2*n_Report_0 >= N - 2*T. flip.2@1 is when it turns true in segment 1.
(define-fun atom.2.before@1 () Bool (>= (* 2 T) N))
(define-fun atom.2.after@1 () Bool (>= (+ (* 2 n_Report_0@1) (* 2 T)) N))
(declare-const flip.2@1 Int)

; Atom 3 is 2*n_Report_1 >= N - 2*T. flip.3@1 is when it turns true in segment 1.
(define-fun atom.3.before@1 () Bool (>= (* 2 T) N))
(define-fun atom.3.after@1 () Bool (>= (+ (* 2 n_Report_1@1) (* 2 T)) N))
(declare-const flip.3@1 Int)

; Atom 4 is 2*n_Report_0 > N. flip.4@1 is when it turns true in segment 1.
(define-fun atom.4.before@1 () Bool (>= 0 (+ N 1)))
(define-fun atom.4.after@1 () Bool (>= (* 2 n_Report_0@1) (+ N 1)))
(declare-const flip.4@1 Int)

; Atom 5 is 2*n_Report_1 > N. flip.5@1 is when it turns true in segment 1.
(define-fun atom.5.before@1 () Bool (>= 0 (+ N 1)))
(define-fun atom.5.after@1 () Bool (>= (* 2 n_Report_1@1) (+ N 1)))
(declare-const flip.5@1 Int)

; Atom 6 is n_Propose_0_or_Propose_1_or_Propose_none >= N - T. flip.6@1 is when it turns true in segment 1.
(define-fun atom.6.before@1 () Bool (>= T N))
(define-fun atom.6.after@1 () Bool (>= (+ n_Propose_0_or_Propose_1_or_Propose_none@1 T) N))
(declare-const flip.6@1 Int)

; Atom 7 is n_Propose_0 >= T + 1. flip.7@1 is when it turns true in segment 1.
(define-fun atom.7.before@1 () Bool (>= 0 (+ T 1)))
(define-fun atom.7.after@1 () Bool (>= n_Propose_0@1 (+ T 1)))
(declare-const flip.7@1 Int)

; Atom 8 is n_Propose_0 >= 1. flip.8@1 is when it turns true in segment 1.
(define-fun atom.8.after@1 () Bool (>= n_Propose_0@1 1))
(declare-const flip.8@1 Int)

; Atom 9 is n_crashed_sent_Report >= N - 2*T. flip.9@1 is when it turns true in segment 1.
(define-fun atom.9.before@1 () Bool (>= (* 2 T) N))
(define-fun atom.9.after@1 () Bool (>= (+ n_crashed_sent_Report@1 (* 2 T)) N))
(declare-const flip.9@1 Int)

; Atom 10 is n_sent_Propose_none >= N - T. flip.10@1 is when it turns true in segment 1.
(define-fun atom.10.before@1 () Bool (>= T N))
(define-fun atom.10.after@1 () Bool (>= (+ n_sent_Propose_none@1 T) N))
(declare-const flip.10@1 Int)

; Atom 11 is n_Propose_1 >= T + 1. flip.11@1 is when it turns true in segment 1.
(define-fun atom.11.before@1 () Bool (>= 0 (+ T 1)))
(define-fun atom.11.after@1 () Bool (>= n_Propose_1@1 (+ T 1)))
(declare-const flip.11@1 Int)

; Atom 12 is n_Propose_1 >= 1. flip.12@1 is when it turns true in segment 1.
(define-fun atom.12.after@1 () Bool (>= n_Propose_1@1 1))
(declare-const flip.12@1 Int)

; Atom 13 is n_crashed_sent_Report_2 >= N - 2*T. flip.13@1 is when it turns true in segment 1.
(define-fun atom.13.before@1 () Bool (>= (* 2 T) N))
(define-fun atom.13.after@1 () Bool (>= (+ n_crashed_sent_Report_2@1 (* 2 T)) N))
(declare-const flip.13@1 Int)

; Only rules that can fire before atom 0 flips can flip it, and those that cannot fire after do not overshoot.
(define-fun early.0.1@1 () Int (ite (>= T 1) group.1@1 0))
(define-fun done.0.1@1 () Int (ite atom.0.after@1 group.1@1 0))
(assert (=> (and (not atom.0.before@1) atom.0.after@1) (and (>= early.0.1@1 T) (>= T done.0.1@1))))

; Only rules that can fire before atom 1 flips can flip it, and those that cannot fire after do not overshoot.
(assert (=> (and (not atom.1.before@1) atom.1.after@1) (and (>= (+ T loc_estimate_0_not_crashed_not_sent_Report->loc_not_crashed_sent_Report.0@1 loc_estimate_1_not_crashed_not_sent_Report->loc_not_crashed_sent_Report.2@1) N) (>= N T))))

; Only rules that can fire before atom 2 flips can flip it, and those that cannot fire after do not overshoot.
(assert (=> (and (not atom.2.before@1) atom.2.after@1) (and (>= (+ (* 2 T) (* 2 loc_estimate_0_not_crashed_not_sent_Report->loc_not_crashed_sent_Report.0@1)) N) (>= (+ N 1) (* 2 T)))))

; Only rules that can fire before atom 3 flips can flip it, and those that cannot fire after do not overshoot.
(assert (=> (and (not atom.3.before@1) atom.3.after@1) (and (>= (+ (* 2 T) (* 2 loc_estimate_1_not_crashed_not_sent_Report->loc_not_crashed_sent_Report.2@1)) N) (>= (+ N 1) (* 2 T)))))

; Only rules that can fire before atom 4 flips can flip it, and those that cannot fire after do not overshoot.
(assert (=> (and (not atom.4.before@1) atom.4.after@1) (and (>= (* 2 loc_estimate_0_not_crashed_not_sent_Report->loc_not_crashed_sent_Report.0@1) (+ N 1)) (>= (+ N 2) 0))))

; Only rules that can fire before atom 5 flips can flip it, and those that cannot fire after do not overshoot.
(assert (=> (and (not atom.5.before@1) atom.5.after@1) (and (>= (* 2 loc_estimate_1_not_crashed_not_sent_Report->loc_not_crashed_sent_Report.2@1) (+ N 1)) (>= (+ N 2) 0))))

; Only rules that can fire before atom 6 flips can flip it, and those that cannot fire after do not overshoot.
(define-fun early.6.3@1 () Int (ite (and (or atom.1.before@1 (and atom.1.after@1 (>= flip.6@1 (+ flip.1@1 1)))) (or atom.2.before@1 (and atom.2.after@1 (>= flip.6@1 (+ flip.2@1 1)))) (or atom.3.before@1 (and atom.3.after@1 (>= flip.6@1 (+ flip.3@1 1)))) (>= (+ T (* 2 quotient.0)) N)) loc_not_crashed_sent_Report->loc_not_crashed_sent_Report_2.4@1 0))
(define-fun early.6.4@1 () Int (ite (and (or atom.1.before@1 (and atom.1.after@1 (>= flip.6@1 (+ flip.1@1 1)))) (or atom.4.before@1 (and atom.4.after@1 (>= flip.6@1 (+ flip.4@1 1))))) loc_not_crashed_sent_Report->loc_not_crashed_sent_Report_2.5@1 0))
(define-fun early.6.5@1 () Int (ite (and (or atom.1.before@1 (and atom.1.after@1 (>= flip.6@1 (+ flip.1@1 1)))) (or atom.5.before@1 (and atom.5.after@1 (>= flip.6@1 (+ flip.5@1 1))))) loc_not_crashed_sent_Report->loc_not_crashed_sent_Report_2.6@1 0))
(assert (=> (and (not atom.6.before@1) atom.6.after@1) (and (>= (+ T early.6.3@1 early.6.4@1 early.6.5@1) N) (>= N T))))

; Only rules that can fire before atom 7 flips can flip it, and those that cannot fire after do not overshoot.
(define-fun early.7.4@1 () Int (ite (and (or atom.1.before@1 (and atom.1.after@1 (>= flip.7@1 (+ flip.1@1 1)))) (or atom.4.before@1 (and atom.4.after@1 (>= flip.7@1 (+ flip.4@1 1))))) loc_not_crashed_sent_Report->loc_not_crashed_sent_Report_2.5@1 0))
(assert (=> (and (not atom.7.before@1) atom.7.after@1) (and (>= early.7.4@1 (+ T 1)) (>= (+ T 1) 0))))

; Only rules that can fire before atom 8 flips can flip it, and those that cannot fire after do not overshoot.
(define-fun early.8.4@1 () Int (ite (and (or atom.1.before@1 (and atom.1.after@1 (>= flip.8@1 (+ flip.1@1 1)))) (or atom.4.before@1 (and atom.4.after@1 (>= flip.8@1 (+ flip.4@1 1))))) loc_not_crashed_sent_Report->loc_not_crashed_sent_Report_2.5@1 0))
(assert (=> atom.8.after@1 (>= early.8.4@1 1)))

; Only rules that can fire before atom 9 flips can flip it, and those that cannot fire after do not overshoot.
(define-fun early.9.3@1 () Int (ite (and (or atom.1.before@1 (and atom.1.after@1 (>= flip.9@1 (+ flip.1@1 1)))) (or atom.2.before@1 (and atom.2.after@1 (>= flip.9@1 (+ flip.2@1 1)))) (or atom.3.before@1 (and atom.3.after@1 (>= flip.9@1 (+ flip.3@1 1)))) (>= (+ T (* 2 quotient.0)) N)) loc_not_crashed_sent_Report->loc_not_crashed_sent_Report_2.4@1 0))
(define-fun early.9.5@1 () Int (ite (and (or atom.1.before@1 (and atom.1.after@1 (>= flip.9@1 (+ flip.1@1 1)))) (or atom.5.before@1 (and atom.5.after@1 (>= flip.9@1 (+ flip.5@1 1))))) loc_not_crashed_sent_Report->loc_not_crashed_sent_Report_2.6@1 0))
(assert (=> (and (not atom.9.before@1) atom.9.after@1) (and (>= (+ (* 2 T) early.9.3@1 early.9.5@1) N) (>= N (* 2 T)))))

; Only rules that can fire before atom 10 flips can flip it, and those that cannot fire after do not overshoot.
(define-fun early.10.3@1 () Int (ite (and (or atom.1.before@1 (and atom.1.after@1 (>= flip.10@1 (+ flip.1@1 1)))) (or atom.2.before@1 (and atom.2.after@1 (>= flip.10@1 (+ flip.2@1 1)))) (or atom.3.before@1 (and atom.3.after@1 (>= flip.10@1 (+ flip.3@1 1)))) (>= (+ T (* 2 quotient.0)) N)) loc_not_crashed_sent_Report->loc_not_crashed_sent_Report_2.4@1 0))
(assert (=> (and (not atom.10.before@1) atom.10.after@1) (and (>= (+ T early.10.3@1) N) (>= N T))))

; Only rules that can fire before atom 11 flips can flip it, and those that cannot fire after do not overshoot.
(define-fun early.11.5@1 () Int (ite (and (or atom.1.before@1 (and atom.1.after@1 (>= flip.11@1 (+ flip.1@1 1)))) (or atom.5.before@1 (and atom.5.after@1 (>= flip.11@1 (+ flip.5@1 1))))) loc_not_crashed_sent_Report->loc_not_crashed_sent_Report_2.6@1 0))
(assert (=> (and (not atom.11.before@1) atom.11.after@1) (and (>= early.11.5@1 (+ T 1)) (>= (+ T 1) 0))))

; Only rules that can fire before atom 12 flips can flip it, and those that cannot fire after do not overshoot.
(define-fun early.12.5@1 () Int (ite (and (or atom.1.before@1 (and atom.1.after@1 (>= flip.12@1 (+ flip.1@1 1)))) (or atom.5.before@1 (and atom.5.after@1 (>= flip.12@1 (+ flip.5@1 1))))) loc_not_crashed_sent_Report->loc_not_crashed_sent_Report_2.6@1 0))
(assert (=> atom.12.after@1 (>= early.12.5@1 1)))

; Only rules that can fire before atom 13 flips can flip it, and those that cannot fire after do not overshoot.
(define-fun early.13.3@1 () Int (ite (and (or atom.1.before@1 (and atom.1.after@1 (>= flip.13@1 (+ flip.1@1 1)))) (or atom.2.before@1 (and atom.2.after@1 (>= flip.13@1 (+ flip.2@1 1)))) (or atom.3.before@1 (and atom.3.after@1 (>= flip.13@1 (+ flip.3@1 1)))) (>= (+ T (* 2 quotient.0)) N)) loc_not_crashed_sent_Report->loc_not_crashed_sent_Report_2.4@1 0))
(define-fun early.13.4@1 () Int (ite (and (or atom.1.before@1 (and atom.1.after@1 (>= flip.13@1 (+ flip.1@1 1)))) (or atom.4.before@1 (and atom.4.after@1 (>= flip.13@1 (+ flip.4@1 1))))) loc_not_crashed_sent_Report->loc_not_crashed_sent_Report_2.5@1 0))
(assert (=> (and (not atom.13.before@1) atom.13.after@1) (and (>= (+ (* 2 T) early.13.3@1 early.13.4@1) N) (>= N (* 2 T)))))

(check-sat)
