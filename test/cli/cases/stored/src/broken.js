let total = ;
