% Of equally cheap outcomes, rather take one that removes and rescues less.
% The rescue is only estimated here, by the gaps: axioms of cl(K) that lie next to an item.
#defined edit_level/1.  % edit_level(Level):          it lies below the levels of all costs
#defined written/1.     % written(Item)
#defined gap/2.         % gap(Gap, Size):             it stands for so many assertions
#defined gap_is/2.      % gap_is(Gap, Item):          the gap is in dispute itself
#defined way/2.         % way(Gap, Way):              two other axioms give it
#defined takes/2.       % takes(Way, Item)

% A gap has to be rescued if it stays, and each way to it has lost an item.
broken(Way) :- takes(Way, Item), drop(Item).
rescued(Gap) :- gap(Gap, _), keep(Item) : gap_is(Gap, Item); broken(Way) : way(Gap, Way).

#minimize { 1@Level, written(Item) : drop(Item), written(Item), edit_level(Level) }.
#minimize { Size@Level, rescued(Gap) : rescued(Gap), gap(Gap, Size), edit_level(Level) }.
