% A rival to a proposal of models.lp, whose I and J are assumed: a model of N that is closer.
:- not closer(rival).
#show.
