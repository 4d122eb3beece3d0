; Obligation 1 of 1 for UniformAgreement: schema 1, in tav's encoding 1.
; Every run of this schema that breaks the property would satisfy the query. It must be unsat.
(set-logic QF_LIA)

; The parameters, and what is assumed of them.
(declare-const N Int) (assert (>= N 0))
(declare-const T Int) (assert (>= T 0))
(assert (>= N (+ (* 2 T) 1)))

; Configuration 0 is initial. What is not declared is 0.
(declare-const loc_not_crashed_not_sent_Relay@0 Int) (assert (>= loc_not_crashed_not_sent_Relay@0 0))
(declare-const loc_start@0 Int) (assert (>= loc_start@0 0))
(declare-const loc_clock@0 Int) (assert (>= loc_clock@0 0))
(assert (>= (+ loc_not_crashed_not_sent_Relay@0 loc_start@0) N))
(assert (>= N (+ loc_not_crashed_not_sent_Relay@0 loc_start@0)))
(assert (>= loc_clock@0 1))
(assert (>= 1 loc_clock@0))

; Segment 1: any number of steps. FROM->TO.i@1 is how often rule i fires in it.
(declare-const loc_not_crashed_not_sent_Relay->loc_sent_Relay.0@1 Int) (assert (>= loc_not_crashed_not_sent_Relay->loc_sent_Relay.0@1 0))
(declare-const loc_delivered->loc_sent_Relay_delivered.8@1 Int) (assert (>= loc_delivered->loc_sent_Relay_delivered.8@1 0))
(define-fun group.0@1 () Int (+ loc_not_crashed_not_sent_Relay->loc_sent_Relay.0@1 loc_delivered->loc_sent_Relay_delivered.8@1))
(declare-const loc_not_crashed_not_sent_Relay->loc_delivered.1@1 Int) (assert (>= loc_not_crashed_not_sent_Relay->loc_delivered.1@1 0))
(declare-const loc_start->loc_start_delivered.4@1 Int) (assert (>= loc_start->loc_start_delivered.4@1 0))
(declare-const loc_sent_Relay->loc_sent_Relay_delivered.6@1 Int) (assert (>= loc_sent_Relay->loc_sent_Relay_delivered.6@1 0))
(declare-const loc_sent_Relay_start->loc_sent_Relay_delivered.10@1 Int) (assert (>= loc_sent_Relay_start->loc_sent_Relay_delivered.10@1 0))
(define-fun group.1@1 () Int (+ loc_not_crashed_not_sent_Relay->loc_delivered.1@1 loc_start->loc_start_delivered.4@1 loc_sent_Relay->loc_sent_Relay_delivered.6@1 loc_sent_Relay_start->loc_sent_Relay_delivered.10@1))
(declare-const loc_not_crashed_not_sent_Relay->loc_crashed.2@1 Int) (assert (>= loc_not_crashed_not_sent_Relay->loc_crashed.2@1 0))
(declare-const loc_start->loc_crashed.5@1 Int) (assert (>= loc_start->loc_crashed.5@1 0))
(declare-const loc_sent_Relay->loc_crashed.7@1 Int) (assert (>= loc_sent_Relay->loc_crashed.7@1 0))
(declare-const loc_delivered->loc_crashed_delivered.9@1 Int) (assert (>= loc_delivered->loc_crashed_delivered.9@1 0))
(declare-const loc_sent_Relay_start->loc_crashed.11@1 Int) (assert (>= loc_sent_Relay_start->loc_crashed.11@1 0))
(declare-const loc_start_delivered->loc_crashed_delivered.13@1 Int) (assert (>= loc_start_delivered->loc_crashed_delivered.13@1 0))
(declare-const loc_sent_Relay_delivered->loc_crashed_delivered.14@1 Int) (assert (>= loc_sent_Relay_delivered->loc_crashed_delivered.14@1 0))
(define-fun group.2@1 () Int (+ loc_not_crashed_not_sent_Relay->loc_crashed.2@1 loc_start->loc_crashed.5@1 loc_sent_Relay->loc_crashed.7@1 loc_delivered->loc_crashed_delivered.9@1 loc_sent_Relay_start->loc_crashed.11@1 loc_start_delivered->loc_crashed_delivered.13@1 loc_sent_Relay_delivered->loc_crashed_delivered.14@1))
(declare-const loc_start->loc_sent_Relay_start.3@1 Int) (assert (>= loc_start->loc_sent_Relay_start.3@1 0))
(declare-const loc_start_delivered->loc_sent_Relay_delivered.12@1 Int) (assert (>= loc_start_delivered->loc_sent_Relay_delivered.12@1 0))
(define-fun group.3@1 () Int (+ loc_start->loc_sent_Relay_start.3@1 loc_start_delivered->loc_sent_Relay_delivered.12@1))

; Configuration 1 is configuration 0 plus the effects of those rules.
(declare-const loc_not_crashed_not_sent_Relay@1 Int) (assert (>= loc_not_crashed_not_sent_Relay@1 0))
(assert (= (+ loc_not_crashed_not_sent_Relay@1 loc_not_crashed_not_sent_Relay->loc_sent_Relay.0@1 loc_not_crashed_not_sent_Relay->loc_delivered.1@1 loc_not_crashed_not_sent_Relay->loc_crashed.2@1) loc_not_crashed_not_sent_Relay@0))
(declare-const loc_start@1 Int) (assert (>= loc_start@1 0))
(assert (= (+ loc_start@1 loc_start->loc_start_delivered.4@1 loc_start->loc_crashed.5@1 loc_start->loc_sent_Relay_start.3@1) loc_start@0))
(declare-const loc_sent_Relay@1 Int) (assert (>= loc_sent_Relay@1 0))
(assert (= (+ loc_sent_Relay@1 loc_sent_Relay->loc_sent_Relay_delivered.6@1 loc_sent_Relay->loc_crashed.7@1) loc_not_crashed_not_sent_Relay->loc_sent_Relay.0@1))
(declare-const loc_delivered@1 Int) (assert (>= loc_delivered@1 0))
(assert (= (+ loc_delivered@1 loc_delivered->loc_sent_Relay_delivered.8@1 loc_delivered->loc_crashed_delivered.9@1) loc_not_crashed_not_sent_Relay->loc_delivered.1@1))
(declare-const loc_crashed@1 Int) (assert (>= loc_crashed@1 0))
(assert (= loc_crashed@1 (+ loc_not_crashed_not_sent_Relay->loc_crashed.2@1 loc_start->loc_crashed.5@1 loc_sent_Relay->loc_crashed.7@1 loc_sent_Relay_start->loc_crashed.11@1)))
(declare-const loc_sent_Relay_start@1 Int) (assert (>= loc_sent_Relay_start@1 0))
(assert (= (+ loc_sent_Relay_start@1 loc_sent_Relay_start->loc_sent_Relay_delivered.10@1 loc_sent_Relay_start->loc_crashed.11@1) loc_start->loc_sent_Relay_start.3@1))
(declare-const loc_start_delivered@1 Int) (assert (>= loc_start_delivered@1 0))
(assert (= (+ loc_start_delivered@1 loc_start_delivered->loc_crashed_delivered.13@1 loc_start_delivered->loc_sent_Relay_delivered.12@1) loc_start->loc_start_delivered.4@1))
(declare-const loc_sent_Relay_delivered@1 Int) (assert (>= loc_sent_Relay_delivered@1 0))
(assert (= (+ loc_sent_Relay_delivered@1 loc_sent_Relay_delivered->loc_crashed_delivered.14@1) (+ loc_delivered->loc_sent_Relay_delivered.8@1 loc_sent_Relay->loc_sent_Relay_delivered.6@1 loc_sent_Relay_start->loc_sent_Relay_delivered.10@1 loc_start_delivered->loc_sent_Relay_delivered.12@1)))
(declare-const loc_crashed_delivered@1 Int) (assert (>= loc_crashed_delivered@1 0))
(assert (= loc_crashed_delivered@1 (+ loc_delivered->loc_crashed_delivered.9@1 loc_start_delivered->loc_crashed_delivered.13@1 loc_sent_Relay_delivered->loc_crashed_delivered.14@1)))
(declare-const n_Relay@1 Int) (assert (>= n_Relay@1 0))
(assert (= n_Relay@1 (+ group.0@1 group.3@1)))
(declare-const n_crashed@1 Int) (assert (>= n_crashed@1 0))
(assert (= n_crashed@1 group.2@1))

; The guard n_Relay >= 1
(assert (=> (>= group.0@1 1) (>= n_Relay@1 2)))

; The guard 2*n_Relay > N
(assert (=> (>= group.1@1 1) (>= (* 2 n_Relay@1) (+ N 1))))

; The guard n_crashed < T
(assert (=> (>= group.2@1 1) (>= T 1)))

; To break the property, here: loc_delivered != 0 || loc_start_delivered != 0 || loc_sent_Relay_delivered != 0 || loc_crashed_delivered != 0
(assert (>= (+ loc_delivered@1 loc_start_delivered@1 loc_sent_Relay_delivered@1 loc_crashed_delivered@1) 1))

; To break the property, from here on: loc_not_crashed_not_sent_Relay != 0 || loc_start != 0 || loc_sent_Relay != 0 || loc_sent_Relay_start != 0
(assert (>= (+ loc_not_crashed_not_sent_Relay@1 loc_start@1 loc_sent_Relay@1 loc_sent_Relay_start@1) 1))

; Segment 2: any number of steps. FROM->TO.i@2 is how often rule i fires in it.
(declare-const loc_not_crashed_not_sent_Relay->loc_sent_Relay.0@2 Int) (assert (>= loc_not_crashed_not_sent_Relay->loc_sent_Relay.0@2 0))
(declare-const loc_delivered->loc_sent_Relay_delivered.8@2 Int) (assert (>= loc_delivered->loc_sent_Relay_delivered.8@2 0))
(define-fun group.0@2 () Int (+ loc_not_crashed_not_sent_Relay->loc_sent_Relay.0@2 loc_delivered->loc_sent_Relay_delivered.8@2))
(declare-const loc_not_crashed_not_sent_Relay->loc_delivered.1@2 Int) (assert (>= loc_not_crashed_not_sent_Relay->loc_delivered.1@2 0))
(declare-const loc_start->loc_start_delivered.4@2 Int) (assert (>= loc_start->loc_start_delivered.4@2 0))
(declare-const loc_sent_Relay->loc_sent_Relay_delivered.6@2 Int) (assert (>= loc_sent_Relay->loc_sent_Relay_delivered.6@2 0))
(declare-const loc_sent_Relay_start->loc_sent_Relay_delivered.10@2 Int) (assert (>= loc_sent_Relay_start->loc_sent_Relay_delivered.10@2 0))
(define-fun group.1@2 () Int (+ loc_not_crashed_not_sent_Relay->loc_delivered.1@2 loc_start->loc_start_delivered.4@2 loc_sent_Relay->loc_sent_Relay_delivered.6@2 loc_sent_Relay_start->loc_sent_Relay_delivered.10@2))
(declare-const loc_not_crashed_not_sent_Relay->loc_crashed.2@2 Int) (assert (>= loc_not_crashed_not_sent_Relay->loc_crashed.2@2 0))
(declare-const loc_start->loc_crashed.5@2 Int) (assert (>= loc_start->loc_crashed.5@2 0))
(declare-const loc_sent_Relay->loc_crashed.7@2 Int) (assert (>= loc_sent_Relay->loc_crashed.7@2 0))
(declare-const loc_delivered->loc_crashed_delivered.9@2 Int) (assert (>= loc_delivered->loc_crashed_delivered.9@2 0))
(declare-const loc_sent_Relay_start->loc_crashed.11@2 Int) (assert (>= loc_sent_Relay_start->loc_crashed.11@2 0))
(declare-const loc_start_delivered->loc_crashed_delivered.13@2 Int) (assert (>= loc_start_delivered->loc_crashed_delivered.13@2 0))
(declare-const loc_sent_Relay_delivered->loc_crashed_delivered.14@2 Int) (assert (>= loc_sent_Relay_delivered->loc_crashed_delivered.14@2 0))
(define-fun group.2@2 () Int (+ loc_not_crashed_not_sent_Relay->loc_crashed.2@2 loc_start->loc_crashed.5@2 loc_sent_Relay->loc_crashed.7@2 loc_delivered->loc_crashed_delivered.9@2 loc_sent_Relay_start->loc_crashed.11@2 loc_start_delivered->loc_crashed_delivered.13@2 loc_sent_Relay_delivered->loc_crashed_delivered.14@2))
(declare-const loc_start->loc_sent_Relay_start.3@2 Int) (assert (>= loc_start->loc_sent_Relay_start.3@2 0))
(declare-const loc_start_delivered->loc_sent_Relay_delivered.12@2 Int) (assert (>= loc_start_delivered->loc_sent_Relay_delivered.12@2 0))
(define-fun group.3@2 () Int (+ loc_start->loc_sent_Relay_start.3@2 loc_start_delivered->loc_sent_Relay_delivered.12@2))

; Configuration 2 is configuration 1 plus the effects of those rules.
(declare-const loc_not_crashed_not_sent_Relay@2 Int) (assert (>= loc_not_crashed_not_sent_Relay@2 0))
(assert (= (+ loc_not_crashed_not_sent_Relay@2 loc_not_crashed_not_sent_Relay->loc_sent_Relay.0@2 loc_not_crashed_not_sent_Relay->loc_delivered.1@2 loc_not_crashed_not_sent_Relay->loc_crashed.2@2) loc_not_crashed_not_sent_Relay@1))
(declare-const loc_start@2 Int) (assert (>= loc_start@2 0))
(assert (= (+ loc_start@2 loc_start->loc_start_delivered.4@2 loc_start->loc_crashed.5@2 loc_start->loc_sent_Relay_start.3@2) loc_start@1))
(declare-const loc_sent_Relay@2 Int) (assert (>= loc_sent_Relay@2 0))
(assert (= (+ loc_sent_Relay@2 loc_sent_Relay->loc_sent_Relay_delivered.6@2 loc_sent_Relay->loc_crashed.7@2) (+ loc_sent_Relay@1 loc_not_crashed_not_sent_Relay->loc_sent_Relay.0@2)))
(declare-const loc_delivered@2 Int) (assert (>= loc_delivered@2 0))
(assert (= (+ loc_delivered@2 loc_delivered->loc_sent_Relay_delivered.8@2 loc_delivered->loc_crashed_delivered.9@2) (+ loc_delivered@1 loc_not_crashed_not_sent_Relay->loc_delivered.1@2)))
(declare-const loc_crashed@2 Int) (assert (>= loc_crashed@2 0))
(assert (= loc_crashed@2 (+ loc_crashed@1 loc_not_crashed_not_sent_Relay->loc_crashed.2@2 loc_start->loc_crashed.5@2 loc_sent_Relay->loc_crashed.7@2 loc_sent_Relay_start->loc_crashed.11@2)))
(declare-const loc_sent_Relay_start@2 Int) (assert (>= loc_sent_Relay_start@2 0))
(assert (= (+ loc_sent_Relay_start@2 loc_sent_Relay_start->loc_sent_Relay_delivered.10@2 loc_sent_Relay_start->loc_crashed.11@2) (+ loc_sent_Relay_start@1 loc_start->loc_sent_Relay_start.3@2)))
(declare-const loc_start_delivered@2 Int) (assert (>= loc_start_delivered@2 0))
(assert (= (+ loc_start_delivered@2 loc_start_delivered->loc_crashed_delivered.13@2 loc_start_delivered->loc_sent_Relay_delivered.12@2) (+ loc_start_delivered@1 loc_start->loc_start_delivered.4@2)))
(declare-const loc_sent_Relay_delivered@2 Int) (assert (>= loc_sent_Relay_delivered@2 0))
(assert (= (+ loc_sent_Relay_delivered@2 loc_sent_Relay_delivered->loc_crashed_delivered.14@2) (+ loc_sent_Relay_delivered@1 loc_delivered->loc_sent_Relay_delivered.8@2 loc_sent_Relay->loc_sent_Relay_delivered.6@2 loc_sent_Relay_start->loc_sent_Relay_delivered.10@2 loc_start_delivered->loc_sent_Relay_delivered.12@2)))
(declare-const loc_crashed_delivered@2 Int) (assert (>= loc_crashed_delivered@2 0))
(assert (= loc_crashed_delivered@2 (+ loc_crashed_delivered@1 loc_delivered->loc_crashed_delivered.9@2 loc_start_delivered->loc_crashed_delivered.13@2 loc_sent_Relay_delivered->loc_crashed_delivered.14@2)))
(declare-const n_Relay@2 Int) (assert (>= n_Relay@2 0))
(assert (= n_Relay@2 (+ n_Relay@1 group.0@2 group.3@2)))
(declare-const n_crashed@2 Int) (assert (>= n_crashed@2 0))
(assert (= n_crashed@2 (+ n_crashed@1 group.2@2)))
(assert (>= (+ loc_not_crashed_not_sent_Relay@2 loc_start@2 loc_sent_Relay@2 loc_sent_Relay_start@2) 1))

; The guard n_Relay >= 1
(assert (=> (>= group.0@2 1) (>= n_Relay@2 2)))

; The guard 2*n_Relay > N
(assert (=> (>= group.1@2 1) (>= (* 2 n_Relay@2) (+ N 1))))

; The guard n_crashed < T
(assert (=> (>= group.2@2 1) (>= T (+ n_crashed@1 1))))

; To break the property, from here on: (loc_not_crashed_not_sent_Relay != 0 || loc_start != 0 || loc_sent_Relay != 0 || loc_sent_Relay_start != 0) && loc_start == 0 && loc_delivered == 0 && ...
(assert (>= (+ loc_not_crashed_not_sent_Relay@2 loc_start@2 loc_sent_Relay@2 loc_sent_Relay_start@2) 1))
(assert (>= 0 (+ loc_start@2 loc_delivered@2 loc_start_delivered@2)))
(assert (or (>= 0 loc_not_crashed_not_sent_Relay@2) (and (>= 0 (+ loc_sent_Relay@2 loc_sent_Relay_start@2 loc_sent_Relay_delivered@2)) (>= N (+ (* 2 loc_sent_Relay@2) (* 2 loc_sent_Relay_start@2) (* 2 loc_sent_Relay_delivered@2))))))
(assert (or (>= 0 loc_sent_Relay@2) (and (>= n_Relay@2 1) (>= N 2) (>= N (+ (* 2 loc_sent_Relay@2) (* 2 loc_sent_Relay_start@2) (* 2 loc_sent_Relay_delivered@2))))))
(assert (or (>= 0 loc_sent_Relay_start@2) (>= N (+ (* 2 loc_sent_Relay@2) (* 2 loc_sent_Relay_start@2) (* 2 loc_sent_Relay_delivered@2)))))

; The run does not halt: a self-loop is enabled, or a cycle turns.
(assert (>= (+ loc_not_crashed_not_sent_Relay@2 loc_start@2 loc_sent_Relay@2 loc_delivered@2 loc_crashed@2 loc_sent_Relay_start@2 loc_start_delivered@2 loc_sent_Relay_delivered@2 loc_crashed_delivered@2 loc_clock@0) 1))

; Atom 0 is n_Relay >= 1. flip.0@1 is when it turns true in segment 1.
(define-fun atom.0.after@1 () Bool (>= n_Relay@1 1))
(declare-const flip.0@1 Int)

; Atom 1 is 2*n_Relay > N. flip.1@1 is when it turns true in segment 1.
(define-fun atom.1.before@1 () Bool (>= 0 (+ N 1)))
(define-fun atom.1.after@1 () Bool (>= (* 2 n_Relay@1) (+ N 1)))
(declare-const flip.1@1 Int)

; Atom 2 is n_crashed >= T. flip.2@1 is when it turns true in segment 1.
(define-fun atom.2.before@1 () Bool (>= 0 T))
(define-fun atom.2.after@1 () Bool (>= n_crashed@1 T))
(declare-const flip.2@1 Int)

; Only rules that can fire before atom 0 flips can flip it, and those that cannot fire after do not overshoot.
(assert (=> atom.0.after@1 (>= group.3@1 1)))

; Only rules that can fire before atom 1 flips can flip it, and those that cannot fire after do not overshoot.
(define-fun early.1.0@1 () Int (ite (and atom.0.after@1 (>= flip.1@1 (+ flip.0@1 1))) group.0@1 0))
(assert (=> (and (not atom.1.before@1) atom.1.after@1) (and (>= (+ (* 2 early.1.0@1) (* 2 group.3@1)) (+ N 1)) (>= (+ N 2) 0))))

; Only rules that can fire before atom 2 flips can flip it, and those that cannot fire after do not overshoot.
(define-fun early.2.2@1 () Int (ite (>= T 1) group.2@1 0))
(define-fun done.2.2@1 () Int (ite atom.2.after@1 group.2@1 0))
(assert (=> (and (not atom.2.before@1) atom.2.after@1) (and (>= early.2.2@1 T) (>= T done.2.2@1))))

; Atom 0 is n_Relay >= 1. flip.0@2 is when it turns true in segment 2.
(define-fun atom.0.before@2 () Bool (>= n_Relay@1 1))
(define-fun atom.0.after@2 () Bool (>= n_Relay@2 1))
(declare-const flip.0@2 Int)

; Atom 1 is 2*n_Relay > N. flip.1@2 is when it turns true in segment 2.
(define-fun atom.1.before@2 () Bool (>= (* 2 n_Relay@1) (+ N 1)))
(define-fun atom.1.after@2 () Bool (>= (* 2 n_Relay@2) (+ N 1)))
(declare-const flip.1@2 Int)

; Atom 2 is n_crashed >= T. flip.2@2 is when it turns true in segment 2.
(define-fun atom.2.before@2 () Bool (>= n_crashed@1 T))
(define-fun atom.2.after@2 () Bool (>= n_crashed@2 T))
(declare-const flip.2@2 Int)

; Only rules that can fire before atom 0 flips can flip it, and those that cannot fire after do not overshoot.
(define-fun early.0.0@2 () Int (ite atom.0.before@2 group.0@2 0))
(assert (=> (and (not atom.0.before@2) atom.0.after@2) (and (>= (+ n_Relay@1 early.0.0@2 group.3@2) 1) (>= 1 n_Relay@1))))

; Only rules that can fire before atom 1 flips can flip it, and those that cannot fire after do not overshoot.
(define-fun early.1.0@2 () Int (ite (or atom.0.before@2 (and atom.0.after@2 (>= flip.1@2 (+ flip.0@2 1)))) group.0@2 0))
(assert (=> (and (not atom.1.before@2) atom.1.after@2) (and (>= (+ (* 2 n_Relay@1) (* 2 early.1.0@2) (* 2 group.3@2)) (+ N 1)) (>= (+ N 2) (* 2 n_Relay@1)))))

; Only rules that can fire before atom 2 flips can flip it, and those that cannot fire after do not overshoot.
(define-fun early.2.2@2 () Int (ite (>= T (+ n_crashed@1 1)) group.2@2 0))
(define-fun done.2.2@2 () Int (ite atom.2.after@2 group.2@2 0))
(assert (=> (and (not atom.2.before@2) atom.2.after@2) (and (>= (+ n_crashed@1 early.2.2@2) T) (>= T (+ n_crashed@1 done.2.2@2)))))

(check-sat)
