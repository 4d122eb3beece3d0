; Obligation 1 of 1 for Integrity: schema 1, in tav's encoding 1.
; Every run of this schema that breaks the property would satisfy the query. It must be unsat.
(set-logic QF_LIA)

; The parameters, and what is assumed of them.
(declare-const N Int) (assert (>= N 0))
(declare-const T Int) (assert (>= T 0))
(declare-const F Int) (assert (>= F 0))
(assert (>= N (+ (* 3 T) 1)))
(assert (>= T F))

; Configuration 0 is initial. What is not declared is 0.
(declare-const loc_not_sender@0 Int) (assert (>= loc_not_sender@0 0))
(declare-const loc_sender@0 Int) (assert (>= loc_sender@0 0))
(declare-const loc_not_sent_Send@0 Int) (assert (>= loc_not_sent_Send@0 0))
(declare-const loc_sender_not_sent_Send@0 Int) (assert (>= loc_sender_not_sent_Send@0 0))
(declare-const loc_not_sent_Echo@0 Int) (assert (>= loc_not_sent_Echo@0 0))
(declare-const loc_not_sent_Ready@0 Int) (assert (>= loc_not_sent_Ready@0 0))
(declare-const loc_not_delivered@0 Int) (assert (>= loc_not_delivered@0 0))
(declare-const n_sender@0 Int) (assert (>= n_sender@0 0))
(assert (>= (+ loc_not_sender@0 loc_sender@0 F) N))
(assert (>= N (+ loc_not_sender@0 loc_sender@0 F)))
(assert (>= loc_not_sent_Send@0 loc_not_sender@0))
(assert (>= loc_not_sender@0 loc_not_sent_Send@0))
(assert (>= loc_sender_not_sent_Send@0 loc_sender@0))
(assert (>= loc_sender@0 loc_sender_not_sent_Send@0))
(assert (>= (+ loc_not_sent_Echo@0 F) N))
(assert (>= N (+ loc_not_sent_Echo@0 F)))
(assert (>= (+ loc_not_sent_Ready@0 F) N))
(assert (>= N (+ loc_not_sent_Ready@0 F)))
(assert (>= (+ loc_not_delivered@0 F) N))
(assert (>= N (+ loc_not_delivered@0 F)))
(assert (>= 1 loc_sender@0))
(assert (>= (+ loc_sender@0 F) 1))
(assert (>= n_sender@0 loc_sender@0))
(assert (>= loc_sender@0 n_sender@0))

; To break the property, here: loc_sender != 0
(assert (>= loc_sender@0 1))

; Segment 1: any number of steps. FROM->TO.i@1 is how often rule i fires in it.
(declare-const loc_sender_not_sent_Send->loc_sender_sent_Send_0.0@1 Int) (assert (>= loc_sender_not_sent_Send->loc_sender_sent_Send_0.0@1 0))
(declare-const loc_sender_not_sent_Send->loc_sender_sent_Send_1.1@1 Int) (assert (>= loc_sender_not_sent_Send->loc_sender_sent_Send_1.1@1 0))
(declare-const loc_not_sent_Echo->loc_sent_Echo.2@1 Int) (assert (>= loc_not_sent_Echo->loc_sent_Echo.2@1 0))
(declare-const loc_not_sent_Echo->loc_sent_Echo.3@1 Int) (assert (>= loc_not_sent_Echo->loc_sent_Echo.3@1 0))
(declare-const loc_not_sent_Ready->loc_sent_Ready.4@1 Int) (assert (>= loc_not_sent_Ready->loc_sent_Ready.4@1 0))
(declare-const loc_not_sent_Ready->loc_sent_Ready.5@1 Int) (assert (>= loc_not_sent_Ready->loc_sent_Ready.5@1 0))
(declare-const loc_not_delivered->loc_delivered_0.6@1 Int) (assert (>= loc_not_delivered->loc_delivered_0.6@1 0))
(declare-const loc_not_delivered->loc_delivered_1.7@1 Int) (assert (>= loc_not_delivered->loc_delivered_1.7@1 0))

; Configuration 1 is configuration 0 plus the effects of those rules.
(declare-const loc_sender_not_sent_Send@1 Int) (assert (>= loc_sender_not_sent_Send@1 0))
(assert (= (+ loc_sender_not_sent_Send@1 loc_sender_not_sent_Send->loc_sender_sent_Send_0.0@1 loc_sender_not_sent_Send->loc_sender_sent_Send_1.1@1) loc_sender_not_sent_Send@0))
(declare-const loc_sender_sent_Send_0@1 Int) (assert (>= loc_sender_sent_Send_0@1 0))
(assert (= loc_sender_sent_Send_0@1 loc_sender_not_sent_Send->loc_sender_sent_Send_0.0@1))
(declare-const loc_sender_sent_Send_1@1 Int) (assert (>= loc_sender_sent_Send_1@1 0))
(assert (= loc_sender_sent_Send_1@1 loc_sender_not_sent_Send->loc_sender_sent_Send_1.1@1))
(declare-const loc_not_sent_Echo@1 Int) (assert (>= loc_not_sent_Echo@1 0))
(assert (= (+ loc_not_sent_Echo@1 loc_not_sent_Echo->loc_sent_Echo.2@1 loc_not_sent_Echo->loc_sent_Echo.3@1) loc_not_sent_Echo@0))
(declare-const loc_sent_Echo@1 Int) (assert (>= loc_sent_Echo@1 0))
(assert (= loc_sent_Echo@1 (+ loc_not_sent_Echo->loc_sent_Echo.2@1 loc_not_sent_Echo->loc_sent_Echo.3@1)))
(declare-const loc_not_sent_Ready@1 Int) (assert (>= loc_not_sent_Ready@1 0))
(assert (= (+ loc_not_sent_Ready@1 loc_not_sent_Ready->loc_sent_Ready.4@1 loc_not_sent_Ready->loc_sent_Ready.5@1) loc_not_sent_Ready@0))
(declare-const loc_sent_Ready@1 Int) (assert (>= loc_sent_Ready@1 0))
(assert (= loc_sent_Ready@1 (+ loc_not_sent_Ready->loc_sent_Ready.4@1 loc_not_sent_Ready->loc_sent_Ready.5@1)))
(declare-const loc_not_delivered@1 Int) (assert (>= loc_not_delivered@1 0))
(assert (= (+ loc_not_delivered@1 loc_not_delivered->loc_delivered_0.6@1 loc_not_delivered->loc_delivered_1.7@1) loc_not_delivered@0))
(declare-const loc_delivered_0@1 Int) (assert (>= loc_delivered_0@1 0))
(assert (= loc_delivered_0@1 loc_not_delivered->loc_delivered_0.6@1))
(declare-const loc_delivered_1@1 Int) (assert (>= loc_delivered_1@1 0))
(assert (= loc_delivered_1@1 loc_not_delivered->loc_delivered_1.7@1))
(declare-const n_Send_0_by_sender@1 Int) (assert (>= n_Send_0_by_sender@1 0))
(assert (= n_Send_0_by_sender@1 loc_sender_not_sent_Send->loc_sender_sent_Send_0.0@1))
(declare-const n_Send_1_by_sender@1 Int) (assert (>= n_Send_1_by_sender@1 0))
(assert (= n_Send_1_by_sender@1 loc_sender_not_sent_Send->loc_sender_sent_Send_1.1@1))
(declare-const n_Echo_0@1 Int) (assert (>= n_Echo_0@1 0))
(assert (= n_Echo_0@1 loc_not_sent_Echo->loc_sent_Echo.2@1))
(declare-const n_Echo_1@1 Int) (assert (>= n_Echo_1@1 0))
(assert (= n_Echo_1@1 loc_not_sent_Echo->loc_sent_Echo.3@1))
(declare-const n_Ready_0@1 Int) (assert (>= n_Ready_0@1 0))
(assert (= n_Ready_0@1 loc_not_sent_Ready->loc_sent_Ready.4@1))
(declare-const n_Ready_1@1 Int) (assert (>= n_Ready_1@1 0))
(assert (= n_Ready_1@1 loc_not_sent_Ready->loc_sent_Ready.5@1))

; The guard n_Send_0_by_sender >= n_sender
(assert (=> (>= loc_not_sent_Echo->loc_sent_Echo.2@1 1) (>= n_Send_0_by_sender@1 n_sender@0)))

; The guard n_Send_1_by_sender >= n_sender
(assert (=> (>= loc_not_sent_Echo->loc_sent_Echo.3@1 1) (>= n_Send_1_by_sender@1 n_sender@0)))

; The guard 2*n_Echo_0 > N + T - 2*F
(assert (=> (>= loc_not_sent_Ready->loc_sent_Ready.4@1 1) (>= (+ (* 2 n_Echo_0@1) (* 2 F)) (+ N T 1))))

; The guard 2*n_Echo_1 > N + T - 2*F
(assert (=> (>= loc_not_sent_Ready->loc_sent_Ready.5@1 1) (>= (+ (* 2 n_Echo_1@1) (* 2 F)) (+ N T 1))))

; The guard n_Ready_0 >= 2*T - F + 1
(assert (=> (>= loc_not_delivered->loc_delivered_0.6@1 1) (>= (+ n_Ready_0@1 F) (+ (* 2 T) 1))))

; The guard n_Ready_1 >= 2*T - F + 1
(assert (=> (>= loc_not_delivered->loc_delivered_1.7@1 1) (>= (+ n_Ready_1@1 F) (+ (* 2 T) 1))))

; To break the property, here: (loc_sender_sent_Send_0 == 0 && loc_delivered_0 != 0) || (loc_sender_sent_Send_1 == 0 && loc_delivered_1 != 0)
(assert (or (and (>= 0 loc_sender_sent_Send_0@1) (>= loc_delivered_0@1 1)) (and (>= 0 loc_sender_sent_Send_1@1) (>= loc_delivered_1@1 1))))

(check-sat)
