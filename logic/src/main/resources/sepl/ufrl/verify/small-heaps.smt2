; Regions, short sequences and small maps, without quantifiers. Text in braces is repeated for each slot.
(declare-sort Reg 0)
(declare-fun reg.has (Reg Int Int Int) Bool)

(declare-datatypes ((Sq 0)) (((sq.make (sq.size Int) {(sq.# Int)}))))
(define-fun sq.at ((s Sq) (i Int)) Int ELEMENT)
(define-fun sq.empty () Sq (sq.make 0 {0}))
(define-fun sq.one ((x Int)) Sq (sq.make 1 {x}))
(define-fun sq.concat ((s Sq) (t Sq)) Sq
  (sq.make (+ (sq.size s) (sq.size t)) {(ite (< # (sq.size s)) (sq.# s) (sq.at t (- # (sq.size s))))}))
(define-fun sq.take ((s Sq) (n Int)) Sq (sq.make n {(sq.# s)}))
(define-fun sq.drop ((s Sq) (n Int)) Sq (sq.make (- (sq.size s) n) {(sq.at s (+ # n))}))
(define-fun sq.update ((s Sq) (n Int) (x Int)) Sq (sq.make (sq.size s) {(ite (= n #) x (sq.# s))}))
(define-fun sq.has ((s Sq) (x Int)) Bool (or {(and (< # (sq.size s)) (= (sq.# s) x))}))
(define-fun sq.equal ((s Sq) (t Sq)) Bool
  (and (= (sq.size s) (sq.size t)) {(=> (< # (sq.size s)) (= (sq.# s) (sq.# t)))}))

; A map is its keys, all different, and their values in the same order.
(declare-datatypes ((Mp 0)) (((mp.make (mp.keys Sq) (mp.values Sq)))))
(define-fun mp.size ((m Mp)) Int (sq.size (mp.keys m)))
(define-fun mp.has ((m Mp) (k Int)) Bool (sq.has (mp.keys m) k))
(define-fun mp.place ((m Mp) (k Int)) Int
  (+ {(ite (or (<= (mp.size m) #) (sq.has (sq.take (mp.keys m) (+ # 1)) k)) 0 1)} 0))
(define-fun mp.at ((m Mp) (k Int)) Int (sq.at (mp.values m) (mp.place m k)))
(define-fun mp.empty () Mp (mp.make sq.empty sq.empty))
(define-fun mp.update ((m Mp) (k Int) (x Int)) Mp
  (mp.make (sq.take (sq.update (mp.keys m) (mp.place m k) k) (ite (mp.has m k) (mp.size m) (+ (mp.size m) 1)))
           (sq.update (mp.values m) (mp.place m k) x)))
(define-fun sq.without ((s Sq) (n Int)) Sq (sq.make (- (sq.size s) 1) {(ite (< # n) (sq.# s) (sq.at s (+ # 1)))}))
(define-fun mp.remove ((m Mp) (k Int)) Mp
  (ite (mp.has m k) (mp.make (sq.without (mp.keys m) (mp.place m k)) (sq.without (mp.values m) (mp.place m k))) m))
(define-fun mp.equal ((m Mp) (n Mp)) Bool
  (and (= (mp.size m) (mp.size n))
       {(=> (< # (mp.size m))
            (and (mp.has n (sq.# (mp.keys m))) (= (sq.# (mp.values m)) (mp.at n (sq.# (mp.keys m))))))}))
(define-fun mp.ok ((m Mp)) Bool
  (and (<= 0 (mp.size m) (+ {1} (- 1)))
       {(=> (< # (mp.size m)) (not (sq.has (sq.take (mp.keys m) #) (sq.# (mp.keys m)))))}))
