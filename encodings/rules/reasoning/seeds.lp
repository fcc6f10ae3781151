% The facts, as Python gives them: by what they say of an individual, of a pair, or of a profile.
#defined seed/2.  % seed(Context, Node):  the context has Node in any case
