% Which names are empty, and because of which others? Only the last step is shown.

#show unsatisfiable(Node) : broken(Node).
#show because(Sub, Sup) : empty(all, Sup), step(all, Sub, Sup).
#show because(X, Demanded) : empty(all, Demanded), demands(X, Demanded).
#show.
