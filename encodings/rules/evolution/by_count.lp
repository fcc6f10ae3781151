% World `w` is closer if its distance has fewer units.
#program comparison(w).
closer(w) :- #sum { 1, Unit : saves(w, Unit); -1, Unit : spends(w, Unit) } > 0.
#program base.
