NAME a
OBJSENSE
 MAX
ROWS
 N cost
 L r1
 E r2
 G r3
COLUMNS
 m 'MARKER' 'INTORG'
 x cost 1 r1 2
 m 'MARKER' 'INTEND'
 y r2 1 r3 1
RHS
 rhs r1 4 cost 1
RANGES
 rng r2 -2
BOUNDS
 UP b x 4
 MI b y
 BV b x
ENDATA
