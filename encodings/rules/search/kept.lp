% An answer set is read by the items that it keeps.
#show keep/1.
