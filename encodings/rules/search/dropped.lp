% An answer set is read by the items that it drops.
#show drop/1.
