NAME        pack
OBJSENSE
  MAX
ROWS
 N  obj     
 L  r0      
 L  r1      
 L  r2      
 L  r3      
 G  low     
COLUMNS
    MARK0000  'MARKER'                 'INTORG'
    x0        obj       20
    x0        r0        8
    x0        r1        17
    x0        r2        8.5
    x0        r3        18.5
    x0        low       1
    x1        obj       11.25
    x1        r0        19
    x1        r1        12.5
    x1        r2        14
    x1        r3        9
    x2        obj       18.5
    x2        r0        17.5
    x2        r1        0.5
    x2        r2        10
    x2        r3        9.5
    x3        obj       10
    x3        r0        4.5
    x3        r1        2.5
    x3        r2        13.5
    x3        r3        4
    x4        obj       3.5
    x4        r0        12
    x4        r1        5.5
    x4        r2        16.5
    x4        r3        2.5
    x5        obj       12.25
    x5        r0        19.5
    x5        r1        19
    x5        r2        12.5
    x5        r3        15.5
    x6        obj       2.5
    x6        r0        15.5
    x6        r1        1.5
    x6        r2        18.5
    x6        r3        15.5
    x7        obj       4.75
    x7        r0        19
    x7        r1        10
    x7        r2        11.5
    x7        r3        3
    x8        obj       5.75
    x8        r0        2.5
    x8        r1        1
    x8        r2        17.5
    x8        r3        11.5
    x9        obj       21.5
    x9        r0        19.5
    x9        r1        9
    x9        r2        19
    x9        r3        2.5
    x10       obj       19.5
    x10       r0        0.5
    x10       r1        15.5
    x10       r2        13.5
    x10       r3        13.5
    x11       obj       3.5
    x11       r0        15.5
    x11       r1        19.5
    x11       r2        19
    x11       r3        5
    x12       obj       8.75
    x12       r0        8.5
    x12       r1        12.5
    x12       r2        7.5
    x12       r3        1
    x13       obj       15.5
    x13       r0        18
    x13       r1        14
    x13       r2        11
    x13       r3        9.5
    x14       obj       11.75
    x14       r0        7.5
    x14       r1        13
    x14       r2        1
    x14       r3        14
    x15       obj       22
    x15       r0        6.5
    x15       r1        18.5
    x15       r2        9
    x15       r3        13.5
    x16       obj       10.75
    x16       r0        15.5
    x16       r1        14.5
    x16       r2        19.5
    x16       r3        4
    x17       obj       7.25
    x17       r0        17.5
    x17       r1        4.5
    x17       r2        5.5
    x17       r3        1.5
    x18       obj       3.75
    x18       r0        18
    x18       r1        12
    x18       r2        10.5
    x18       r3        19.5
    x19       obj       13.25
    x19       r0        15.5
    x19       r1        3.5
    x19       r2        17.5
    x19       r3        20
    x20       obj       12.5
    x20       r0        13
    x20       r1        1.5
    x20       r2        18.5
    x20       r3        1.5
    x21       obj       14
    x21       r0        5
    x21       r1        4.5
    x21       r2        18.5
    x21       r3        12.5
    x22       obj       6.75
    x22       r0        7.5
    x22       r1        16
    x22       r2        3.5
    x22       r3        19
    x23       obj       14.5
    x23       r0        5
    x23       r1        7
    x23       r2        7
    x23       r3        11
    MARK0001  'MARKER'                 'INTEND'
RHS
    RHS_V     r0        101
    RHS_V     r1        101
    RHS_V     r2        101
    RHS_V     r3        101
    RHS_V     low       -2
BOUNDS
 MI BOUND     x0      
 UI BOUND     x0        3
 LI BOUND     x1        0
 LI BOUND     x2        0
 LI BOUND     x3        0
 LI BOUND     x4        0
 LI BOUND     x5        0
 LI BOUND     x6        0
 LI BOUND     x7        0
 LI BOUND     x8        0
 LI BOUND     x9        0
 LI BOUND     x10       0
 LI BOUND     x11       0
 LI BOUND     x12       0
 LI BOUND     x13       0
 LI BOUND     x14       0
 LI BOUND     x15       0
 LI BOUND     x16       0
 LI BOUND     x17       0
 LI BOUND     x18       0
 LI BOUND     x19       0
 LI BOUND     x20       0
 LI BOUND     x21       0
 LI BOUND     x22       0
 LI BOUND     x23       0
ENDATA
