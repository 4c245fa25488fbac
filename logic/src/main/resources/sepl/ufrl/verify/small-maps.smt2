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
(define-fun mp.put ((wanted Bool) (m Mp) (k Int) (x Int)) Mp (ite wanted (mp.update m k x) m))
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
