* A maximisation, written as the minimisation of the negated objective.
NAME          MAXIMIN
ROWS
 N  COST
 E  U1_1
 E  O1_1
 L  T1_1
 L  Z1_1
 L  P1_1
 E  U2_1
 E  O2_1
 L  T2_1
 L  Z2_1
 L  P2_1
 E  D1
 L  L1
 L  S1
 L  S2
 L  S3
 L  S4
COLUMNS
    x1        U1_1      -1
    x1        O1_1      1
    x1        S2        1
    x1        S4        -1
    x2        U2_1      -1
    x2        O2_1      1
    x2        S1        -1
    x2        S3        1
    L         COST      -0.03125
    L         L1        1
    d1        D1        1
    d1        L1        -1
    a1_1      U1_1      1
    a1_1      O1_1      1
    a1_1      D1        -1
    u1_1      U1_1      -1
    u1_1      T1_1      1
    o1_1      O1_1      -1
    o1_1      Z1_1      1
    MARKER    'MARKER'                 'INTORG'
    t1_1      T1_1      -192
    t1_1      P1_1      1
    z1_1      Z1_1      -192
    z1_1      P1_1      1
    MARKER    'MARKER'                 'INTEND'
    a2_1      U2_1      1
    a2_1      O2_1      1
    a2_1      D1        -1
    u2_1      U2_1      -1
    u2_1      T2_1      1
    o2_1      O2_1      -1
    o2_1      Z2_1      1
    MARKER    'MARKER'                 'INTORG'
    t2_1      T2_1      -192
    t2_1      P2_1      1
    z2_1      Z2_1      -192
    z2_1      P2_1      1
    MARKER    'MARKER'                 'INTEND'
RHS
    RHS       U1_1      -32
    RHS       O1_1      32
    RHS       P1_1      1
    RHS       U2_1      -64
    RHS       O2_1      64
    RHS       P2_1      1
    RHS       S2        128
    RHS       S3        128
BOUNDS
 UP BOUND     x1        128
 UP BOUND     x2        128
 UP BOUND     t1_1      1
 UP BOUND     z1_1      1
 UP BOUND     t2_1      1
 UP BOUND     z2_1      1
ENDATA
