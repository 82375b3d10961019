-- Accepts w#w, where w is any binary word.
{states: Q0,Q1,Q2,Q3,Q4,Q5,Q6,Q7,A,R}
{start: Q0}
{accept: A}
{reject: R}
{alpha: 0,1,#}
{tape-alpha: 0,1,#,x}

-- Cross out the next digit on the left, and remember it.
rwRt Q0 0 x Q1;
rwRt Q0 1 x Q2;
rRt Q0 # Q7;

-- Carry a 0 to the right half, where it must come next.
rRl Q1 0;  rRl Q1 1;  rRt Q1 # Q3;
rRl Q3 x;  rwLt Q3 0 x Q5;

-- The same for a 1.
rRl Q2 0;  rRl Q2 1;  rRt Q2 # Q4;
rRl Q4 x;  rwLt Q4 1 x Q5;

-- Go back to the last cross on the left.
rLl Q5 x;  rLt Q5 # Q6;
rLl Q6 0;  rLl Q6 1;  rRt Q6 x Q0;

-- The left half is used up, so the right one must be too.
rRl Q7 x;  rRt Q7 _ A;
