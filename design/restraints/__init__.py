"""Where unbraced lengths and K factors come from, for all codes.

`layout.lay_out` does the work, in this order, and hands on the plain data of `segments`:

1. `geometry/`    the frame as runs of collinear members, and as lines that carry on past kinks
2. `joints/`      what holds each joint, and where the stated flange braces fall
3. `lengths/`     the segments from one restraint to the next: `lengths.unbraced` gives each its length and its reason,
                  and `lengths.k_factors` its K1 and K2
4. `overwrites`   the engineer's own lengths and K factors, which have the last word

`member_cells` then cuts each member into cells, each of which lies in one segment of every kind.
`strong_laps` says where a lap is stronger than the section.
"""
