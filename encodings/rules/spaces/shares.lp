% Which groups of items an outcome keeps whole. How often it does so is a share.
#defined in_group/2.  % in_group(Group, Item)

found(Group) :- in_group(Group, _), keep(Item) : in_group(Group, Item).

#show found/1.
