% The concepts that are to be forgotten.
#defined forgotten/1.  % forgotten(Node)
