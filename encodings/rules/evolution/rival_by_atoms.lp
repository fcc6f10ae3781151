% Atoms change one by one, so the rival stays near J.
#minimize { 1@1, Name, Of : forced(rival, Name, Of, _); 1@0, Unit : back(rival, Unit) }.
