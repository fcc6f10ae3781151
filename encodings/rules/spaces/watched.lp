% Run with --project. Answer sets that differ only in items that are not watched count as one.
#defined watched/1.  % watched(Item)
#project keep(Item) : watched(Item).
