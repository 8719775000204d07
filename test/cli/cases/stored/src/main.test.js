check(1);
