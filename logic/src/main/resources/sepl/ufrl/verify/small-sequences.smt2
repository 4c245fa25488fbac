; Short sequences, without quantifiers. Text in braces is repeated for each slot, with its number for #.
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
