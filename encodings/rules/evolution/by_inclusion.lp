% World `w` is closer if its distance is a proper subset.
#program comparison(w).
closer(w) :- saves(w, _), not spends(w, _).
#program base.
