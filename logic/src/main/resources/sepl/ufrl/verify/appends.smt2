; An element keeps its index when another is appended. This carries the elements of a sequence to the ones built from it.
(assert (forall ((s Sq) (x Int))
  (! (= (sq.at (sq.concat s (sq.one x)) (sq.size s)) x) :pattern ((sq.concat s (sq.one x))))))
(assert (forall ((s Sq) (x Int) (i Int))
  (! (=> (and (<= 0 i) (< i (sq.size s))) (= (sq.at (sq.concat s (sq.one x)) i) (sq.at s i)))
     :pattern ((sq.concat s (sq.one x)) (sq.at s i)))))
